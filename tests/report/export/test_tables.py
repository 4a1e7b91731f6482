import csv
import io

import openpyxl
import pandas as pd
import pytest

from lexgp_core.planning.loading import load_study
from lexgp_core.planning.rows import plan_rows
from lexgp_core.planning.study import Study
from lexgp_core.report.export.tidy import to_csv
from lexgp_core.report.export.workbook import plan_workbook, template
from lexgp_core.tables.roles import first_scenario
from tests.tables.reading.files import read

AWKWARD = """Title
Unit;Region;=Staff;Papers;Spare
=1+1;@north;10,5;5;n/a
<b>x</b>;@north;20;7;2
http://a.example;south;12;9;3
001;south;30;8;4
{=2*2};south;;8;4
"""


@pytest.fixture
def awkward():
    table = read(AWKWARD)
    scenario = first_scenario(table).edit("data", leave_out=["{=2*2}"])
    return Study(table, scenario.edit("variables", "=Staff", change_pct=-7.25, max_cut_pct=20))


def test_the_workbook_holds_the_plan_as_numbers_with_totals_that_add_up(sample):
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(sample)), data_only=True)
    sheet = book["Allocation"]
    column = [cell.value for cell in sheet[4]].index("Public funding (k€): Target") + 1
    *cells, _gap, total = (row[0] for row in sheet.iter_rows(5, None, column, column))
    expected = sample.plan().targets["Public funding"].tolist()
    assert [cell.value for cell in cells] == pytest.approx(expected, rel=1e-14)
    assert total.value == pytest.approx(sum(expected))
    assert (cells[0].number_format, sheet.freeze_panes) == ("#,##0", "B5")
    assert {"Summary", "Totals", "Groups", "Prices", "Why", "Peers", "Methods", "Efficiency"} < set(
        book.sheetnames
    )
    for sheet in book:
        assert any("illustrative" in str(row[0]) for row in sheet.iter_rows(1, 5, values_only=True))


def test_names_stay_text_in_the_workbook(awkward):
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(awkward)))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"=1+1", "001", "{=2*2}"} < {cell.value for cell in cells if cell.data_type == "s"}
    assert all(cell.value.startswith("=SUM(") for cell in cells if cell.data_type == "f")
    assert not any(cell.hyperlink for cell in cells)


def test_the_workbook_alone_gives_the_plan_again(awkward, tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(plan_workbook(awkward))
    again = load_study(path)
    assert again.table.digest == awkward.table.digest
    assert again.plan().targets.equals(awkward.plan().targets)
    assert awkward.table.digest in openpyxl.load_workbook(path)["Scenario"]["A2"].value


def test_csv_in_both_dialects(awkward):
    rows = plan_rows(awkward.plan())
    plain = pd.read_csv(io.BytesIO(to_csv(rows)))
    spanish = pd.read_csv(io.BytesIO(to_csv(rows, decimal_comma=True)), sep=";", decimal=",")
    pd.testing.assert_frame_equal(plain, spanish)
    assert plain["target"].tolist() == pytest.approx(awkward.plan().targets.to_numpy().ravel())
    first = list(csv.reader(io.StringIO(to_csv(rows).decode())))[1]
    assert first[:3] == ["'=1+1", "'@north", "'=Staff"]


def test_csv_marks_every_start_of_a_formula_and_leaves_numbers_alone():
    names = [f"{start}1" for start in "=+-@\t\r"]
    text = to_csv(pd.DataFrame({"unit": names, "change": -1.5})).decode()
    assert list(csv.reader(io.StringIO(text)))[1:] == [[f"'{name}", "-1.5"] for name in names]


def test_only_the_spanish_dialect_has_the_mark_by_which_excel_knows_utf_8():
    rows = pd.DataFrame({"Año": [1.5], "n": [2]})
    assert to_csv(rows).decode() == "Año,n\r\n1.5,2\r\n"
    assert to_csv(rows, decimal_comma=True).decode() == "\ufeffAño;n\r\n1,5;2\r\n"


def test_the_template_gives_a_plan_that_is_called_illustrative():
    table = read(template())
    assert Study(table, first_scenario(table)).plan().illustrative


def test_a_short_workbook_lacks_only_what_takes_more_solves_and_says_so(lexgp):
    full, short = (
        pd.read_excel(
            io.BytesIO(lexgp("solve", "--format", "xlsx", *flag).stdout), None, engine="calamine"
        )
        for flag in ([], ["--short"])
    )
    assert full.keys() - short.keys() == {"Prices", "Methods", "Efficiency", "Influence"}
    assert all(short[name].equals(full[name]) for name in short.keys() - {"Summary"})
    assert ["short workbook" in book["Summary"].to_csv() for book in (full, short)] == [False, True]
