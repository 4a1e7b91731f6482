"""What does not solve, serve or draw does not wait for the libraries that do."""

import subprocess
import sys

import pytest

from tests.conftest import ROOT

SCRIPT = """
import importlib, sys
from lexgp_core.cli import main
for line in sys.argv[1:]:
    if line.startswith("import "):
        importlib.import_module(line.removeprefix("import "))
        continue
    sys.argv = ["lexgp", *line.split()]
    try:
        main()
    except SystemExit as stopped:
        assert not stopped.code, line
print("Loaded:", *sorted({"cvxpy", "streamlit", "matplotlib", "scipy.stats"} & sys.modules.keys()))
"""
FIRST_PAGE = ["import lexgp_core.report.export.briefing", "import lexgp_core.report.explain.advice"]
INSPECT = [f"inspect data/universities.csv --format {f}" for f in ("table", "json", "csv", "toml")]


@pytest.mark.parametrize(
    ("lines", "loaded"),
    [(["--help", "solve --help", *INSPECT], ""), (["solve", *FIRST_PAGE], " cvxpy")],
)
def test_only_what_is_needed_is_loaded(lines, loaded):
    output = subprocess.check_output([sys.executable, "-c", SCRIPT, *lines], cwd=ROOT)
    assert output.decode().splitlines()[-1] == "Loaded:" + loaded
