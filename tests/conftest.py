import gc
import os
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import pytest

from lexgp_core.planning.study import Study
from lexgp_core.tables.sample import PRESETS, presets, sample_table

ROOT = Path(__file__).parent.parent
LEXGP = [sys.executable, "-m", "lexgp_core"]


@pytest.fixture(autouse=True)
def _own_home(tmp_path_factory, monkeypatch):
    """Not in `tmp_path`, which lists the folders of all earlier tests to number its own."""
    monkeypatch.setenv("LEXGP_HOME", str(tmp_path_factory.getbasetemp() / uuid4().hex))


@pytest.fixture(scope="session")
def reference():
    """The folder of real tables and their right answers, which the project cannot ship."""
    if not (folder := os.environ.get("LEXGP_REFERENCE")):
        pytest.skip("LEXGP_REFERENCE does not name a folder of reference cases")
    return Path(folder).resolve()


@pytest.fixture
def sample():
    return Study(sample_table(), presets()[PRESETS["base"]])


@pytest.fixture
def lexgp(capsysbinary, monkeypatch):
    """Runs the command line in this process."""
    from lexgp_core.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lexgp", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsysbinary.readouterr()
        return subprocess.CompletedProcess(arguments, stopped.value.code, out, err.decode())

    return run


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A worker takes a file at a time, or all the browser's tests. The long ones start first."""

    def is_browsers(item):
        return item.path.parent.name == "browser"

    # The shared server takes its port once the tests with a server of their own are done with it.
    items.sort(key=lambda i: (not is_browsers(i), "url" in i.fixturenames, len(i.path.parts)))
    for item in items:
        group = "browser" if is_browsers(item) else item.module.__name__
        item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_finish():
    """The libraries stay loaded to the end, and each full collection would visit all of them."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_sessionfinish(session):
    """In CI a skipped test is a failure: it means that something was not installed."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
