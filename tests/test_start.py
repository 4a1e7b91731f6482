"""What does not solve, serve or draw does not wait for the libraries that do."""

import json
import subprocess
import sys
from importlib.metadata import version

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


def output_and_loaded(*lines):
    output = subprocess.check_output([sys.executable, "-c", SCRIPT, *lines], cwd=ROOT).decode()
    printed, _label, loaded = output.rpartition("Loaded:")
    return printed, loaded.split()


def test_help_and_inspect_load_none():
    assert output_and_loaded("--help", "solve --help", *INSPECT)[1] == []


def test_a_solve_loads_cvxpy_alone_and_highspy_prints_nothing():
    """highspy 1.16.0 prints a banner from C++, which may not be flushed until the process ends."""
    printed, loaded = output_and_loaded("solve --format json", *FIRST_PAGE)
    assert loaded == ["cvxpy"] + ["scipy.stats"] * (version("cvxpy") == "1.9.3")  # it imports that
    assert json.loads(printed)["targets"]
