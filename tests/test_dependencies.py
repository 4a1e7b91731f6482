"""What the code takes for granted of its libraries. A failure here names the one that changed."""

import ast
import io
import json
import re
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions

import cvxpy as cp
import numpy as np
import openpyxl
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from xlsxwriter.worksheet import Worksheet

from lexgp_core.report.charts.style import figure
from lexgp_core.report.export import sheets
from lexgp_core.report.export.workbook import plan_workbook
from lexgp_core.solver.compiler import _coefficients
from tests.conftest import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def imported_libraries():
    modules = set()
    for path in [ROOT / "app.py", *ROOT.glob("lexgp_core/**/*.py"), *ROOT.glob("pages/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    modules = {module.partition(".")[0] for module in modules}
    modules -= {*sys.stdlib_module_names, "lexgp_core", "pages"}
    providers = packages_distributions()
    return {canonicalize_name(providers.get(module, [module])[0]) for module in modules}


def test_the_declared_libraries_are_the_imported_ones():
    lines = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dask"]
    declared = {canonicalize_name(Requirement(line).name) for line in lines}
    assert imported_libraries() == declared - {"dask"}


def test_cvxpy_get_problem_matrix_starts_each_variable_at_its_first_column():
    """For `compile_program`, which also expects a matrix to be laid out column by column."""
    row, matrix = cp.Variable(2), cp.Variable((2, 3))
    weights = {row: np.array([7, 8]), matrix: np.array([[1, 2, 3], [4, 5, 6]])}
    total = sum(cp.sum(cp.multiply(weight, variable)) for variable, weight in weights.items())
    first = {matrix.id: 0, row.id: 6}
    found, constants = _coefficients([total + 9], {k: np.array([at]) for k, at in first.items()}, 8)
    (entries,) = found.toarray()
    assert constants.tolist() == [9]
    assert entries[first[row.id] :][:2].tolist() == [7, 8]
    assert entries[first[matrix.id] :][:6].tolist() == [1, 4, 2, 5, 3, 6]


def test_plotly_validate_switch_leaves_a_figure_unchecked():
    drawn = figure([{"type": "bar", "opacity": 2}], {}, {}, height=-1).to_dict()
    assert (drawn["data"][0]["opacity"], drawn["layout"]["height"]) == (2, -1)


def test_plotly_clickmode_can_be_set_on_an_unchecked_figure():
    drawn = figure([{"type": "bar", "y": [1]}], {}, {})
    expected = json.loads(drawn.to_json())
    drawn.layout.clickmode = expected["layout"]["clickmode"] = "event+select"
    assert json.loads(drawn.to_json()) == expected


def test_xlsxwriter_keeps_text_that_looks_like_its_markup():
    """3.2.0 takes it for rich text, and writes it as raw XML."""
    names = ["<r>R&D</r>", "<r><t>Library</t></r>"]
    (book := sheets.Book()).add_lines("names", names)
    sheet = openpyxl.load_workbook(io.BytesIO(book.close()))["names"]
    assert [name for (name,) in sheet.values] == names


def test_xlsxwriter_writes_the_cells_that_the_quick_sheet_does(sample, monkeypatch):
    def parts():
        with zipfile.ZipFile(io.BytesIO(plan_workbook(sample, short=True))) as book:
            return [book.read(name) for name in book.namelist() if name.startswith("xl/")]

    quick = parts()
    monkeypatch.setattr(sheets, "_QuickSheet", Worksheet)
    assert quick == [re.sub(rb' spans="\d+:\d+"', b"", part) for part in parts()]
