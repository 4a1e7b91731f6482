"""The dashboard's baselines, served on loopback."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.servers import dashboard, free_port, running

RELEASED = "cd91bcd"
ROOT = Path(__file__).resolve().parents[1]

_OFFLINE = {
    "server.address": "127.0.0.1",
    "server.headless": "true",
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": "false",
    "logger.hideWelcomeMessage": "true",
}


@contextmanager
def bare_page(folder: Path, *, collects_garbage: bool = True) -> Iterator[str]:
    """Streamlit collects garbage after each run, unless told not to, as LexGP tells it."""
    port = free_port()
    settings = _OFFLINE | {"server.port": port, "runner.postScriptGC": collects_garbage}
    command = [sys.executable, "-m", "streamlit", "run", ROOT / "benchmarks/bare_page.py"]
    with running([*command, *(f"--{k}={v}" for k, v in settings.items())], folder, port=port):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def released(folder: Path) -> Iterator[str]:
    """From the repository's history, on the same libraries and the same store."""
    (source := folder / RELEASED).mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
    subprocess.run(["tar", "x"], cwd=source, input=archive, check=True)
    with dashboard(folder, command=[sys.executable, "-m", "lexgp_core"], PYTHONPATH=source) as url:
        yield url
