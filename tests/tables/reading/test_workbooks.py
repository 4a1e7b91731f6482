import datetime
import io
import json
import random
import subprocess
import sys
import zipfile
from contextlib import suppress

import openpyxl
import pytest
import xlsxwriter
import xlwt
from python_calamine import CalamineWorkbook

from lexgp_core import DataError
from lexgp_core.tables.reading.workbook import Workbook
from tests.tables.reading.files import read

TABLE = [["Unit", "a", "b"], ["A", 1.0, 2.0], ["B", 3.0, 5.0], ["C", 4.0, 9.0]]
CELLS = {(r, c): cell for r, row in enumerate(TABLE) for c, cell in enumerate(row)}


def xlsx(cells):
    """A cell is a value, or a value and its format."""
    book = xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True})
    sheet = book.add_worksheet("t")
    for place, cell in cells.items():
        if isinstance(cell, tuple):
            sheet.write(*place, cell[0], book.add_format({"num_format": cell[1]}))
        elif str(cell).startswith("#"):
            sheet.write_formula(*place, "=1/0", None, cell)
        else:
            sheet.write(*place, cell)
    book.close()
    return content.getvalue()


def xls(cells, merged=None):
    sheet = (book := xlwt.Workbook()).add_sheet("t")
    for (r, c), cell in cells.items():
        if isinstance(cell, tuple):
            sheet.write(r, c, cell[0], xlwt.easyxf(num_format_str=cell[1]))
        elif str(cell).startswith("#"):
            sheet.row(r).set_cell_error(c, cell)
        else:
            sheet.write(r, c, cell)
    sheet.merged_ranges.extend([merged] if merged else [])
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(cells, more=""):
    rows = ""
    for r in range(1 + max(r for r, _c in cells)):
        row = [ods_cell(cells.get((r, c), "")) for c in range(1 + max(c for _r, c in cells))]
        rows += ods_row("".join(row))
    return zipped({"content.xml": f'<o><table:table table:name="t">{rows}{more}</table:table></o>'})


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods_cell(cell, times=1):
    if isinstance(cell, tuple):
        kind = "percentage" if cell[1].endswith("%") else "float"
        stored = f'office:value-type="{kind}" office:value="{cell[0]}"'
    elif isinstance(cell, float):
        stored = f'office:value-type="float" office:value="{cell}"'
    else:
        stored = 'table:formula="of:=1/0" office:value="0"' if cell.startswith("#") else ""
    opening = f'<table:table-cell table:number-columns-repeated="{times}" {stored}>'
    return f"{opening}<text:p>{cell}</text:p></table:table-cell>"


def zipped(parts):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def unzipped(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name).decode() for name in archive.namelist()}


def edited(content, old, new):
    return zipped({name: part.replace(old, new) for name, part in unzipped(content).items()})


def cells_and_notes(content):
    grid = Workbook(content, "file").grid("t")
    return grid.rows, " ".join(note() for note in grid.notes)


def column(content, index):
    rows, notes = cells_and_notes(content)
    return [row[index] for row in rows[1:]], notes


every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@every_format
def test_an_error_arrives_as_its_text(write):
    table = read(write(CELLS | {(1, 1): "#DIV/0!", (2, 2): "#NAME?"}))
    assert table.text[["a", "b"]].to_numpy().tolist()[:2] == [["#DIV/0!", "2"], ["3", "#NAME?"]]


def test_a_formula_with_no_result_is_told_from_an_empty_cell():
    (book := openpyxl.Workbook()).active.title = "t"
    for row in [*TABLE, ["D", "=B2", 7], ["E", None, 8], ["Total", "=SUM(B2:B6)"]]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    cells, notes = column(content.getvalue(), 1)
    assert cells[3:] == ["#UNCALCULATED", "", ""]
    assert "no stored result: B5, B7." in notes
    row = ods_row(ods_cell(1.0) + '<table:table-cell table:formula="of:=1"/>')
    assert column(ods(CELLS, row), 1)[0][-1] == "#UNCALCULATED"


@every_format
def test_percentages_are_rescaled_only_beside_typed_ones(write):
    mixed = {(1, 1): "53%", (2, 1): (0.07, "0.0%"), (3, 1): (0.5, '0.0"%"')}
    whole = {(0, 2): "95%"} | {(r, 2): (r / 4, "0%") for r in (1, 2, 3)}
    rows, notes = cells_and_notes(write(CELLS | mixed | whole))
    assert [row[1:] for row in rows[1:]] == [["53%", 0.25], [7, 0.5], [0.5, 0.75]]
    assert notes.endswith("(by column): B.")


def test_a_total_typed_as_100_percent_leaves_the_units_as_they_are():
    shares = {(r, 1): (r / 8, "0%") for r in (1, 2, 3)} | {(4, 0): "Total", (4, 1): "100%"}
    assert column(xlsx(CELLS | shares), 1) == ([0.125, 0.25, 0.375, 1], "")


@pytest.mark.parametrize("write", [xlsx, xls])
def test_dates_times_and_truths_are_text(write):
    typed = [
        ((datetime.date(2020, 3, 1), "dd/mm/yyyy"), "2020-03-01"),
        ((43891.5, "d-mmm h:mm"), "2020-03-01T12:00:00"),
        ((0.25, "h:mm"), "06:00:00"),
        ((1.5, "[h]:mm"), "1 day, 12:00:00"),
        ((2.0, '[Red]0" days"'), 2.0),
        (True, "True"),
        (" a\rb ", "a\rb"),
    ]
    rows, _notes = cells_and_notes(write({(0, c): cell for c, (cell, _text) in enumerate(typed)}))
    assert rows == [[text for _cell, text in typed]]


def test_an_ods_cell_has_its_paragraphs_and_not_its_comment():
    cell = (
        "<table:table-cell><office:annotation><text:p>ask</text:p></office:annotation>"
        '<text:p>La<text:s text:c="2"/><text:span>Rio</text:span>ja</text:p>'
        "<text:p>N<text:tab/>E</text:p></table:table-cell>"
    )
    assert column(ods(CELLS, ods_row(cell, 2)), 0)[0][3:] == ["La  Rioja\nN\tE"] * 2


def test_xlsx_cells_need_no_address_and_may_hold_their_own_text():
    text = "<is><r><t>To</t></r><r><t>kyo</t></r><rPh><t>x</t></rPh></is>"
    row = f'<row><c t="inlineStr">{text}</c><c/><c><v>7</v></c></row></sheetData>'
    assert cells_and_notes(edited(xlsx(CELLS), "</sheetData>", row))[0][4] == ["Tokyo", "", 7]


def test_hidden_sheets_and_charts_are_told_apart():
    book = openpyxl.Workbook()
    book.create_sheet("hidden").sheet_state = "hidden"
    book.create_chartsheet("chart")
    book.save(content := io.BytesIO())
    opened = Workbook(content.getvalue(), "file")
    assert (opened.sheets, opened.visible) == (["Sheet", "hidden"], ["Sheet"])


def test_a_far_row_that_could_be_a_unit_is_no_stray():
    rows, notes = cells_and_notes(xlsx(CELLS | {(3000, 0): "Z", (3000, 1): 1}))
    assert (rows[3000], notes) == (["Z", 1, ""], "")


CAPPED = """
import json, pathlib, resource, sys
from lexgp_core import DataError
from lexgp_core.tables.reading.workbook import Workbook

cap = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + 2**29
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
results = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        grid = Workbook(path.read_bytes(), "file").grid("t")
        results[path.name] = [grid.rows, " ".join(note() for note in grid.notes)]
    except DataError as error:
        results[path.name] = [None, str(error)]
print(json.dumps(results))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
def test_no_small_file_exhausts_the_memory(tmp_path):
    far = ods_row(ods_cell(""), 90_005) + ods_row(ods_cell("", 1022) + ods_cell("x"))
    merge = '</sheetData><mergeCells><mergeCell ref="C4:XFD1048576"/></mergeCells>'
    entity = '<!DOCTYPE o [<!ENTITY a "b">]><o>'
    files = [
        (ods(CELLS, far), TABLE, "far from the table: AMI90010."),
        (xlsx(CELLS | {(5999, 16383): "x"}), TABLE, "XFD6000."),
        (xlsx(CELLS | {(9998, 16383): 1, (0, 16383): 1}), TABLE, "XFD1, XFD9999."),
        (xlsx(CELLS | {(249_000, 39): "x"}), TABLE, "AN249001."),
        (xls(CELLS | {(65_535, 255): "x"}), TABLE, "IV65536."),
        (edited(xlsx(CELLS), "</sheetData>", merge), TABLE, ""),
        (xls(CELLS, merged=(3, 65_535, 2, 255)), TABLE, ""),
        (ods(CELLS, ods_row(ods_cell("", 10**12), 10**12)), TABLE, ""),
        (xlsx(CELLS | {(249_000, c): "x" for c in (0, 39)} | {(0, 39): "z"}), None, "AN249001"),
        (ods(CELLS, ods_row(ods_cell(1.0, 1024), 10**6)), None, "stopped at AMJ1000004"),
        (ods(CELLS, ods_row(ods_cell(1.0, 10**12))), None, "holds too much"),
        (ods(CELLS, ods_row(ods_cell("x" * 30_000, 30), 20_000)), None, "holds too much"),
        (ods(CELLS, ods_row(ods_cell(f'<text:s text:c="{10**12}"/>'))), TABLE, ""),
        (ods(CELLS, "<a>" * 10**5 + "</a>" * 10**5), None, "is damaged"),
        (ods(CELLS, f'<a b="{"c" * 2**22}"/>'), None, "is damaged"),
        (edited(ods(CELLS), "<o>", entity), None, "is damaged"),
        (xls(CELLS)[:700], None, "is damaged"),
    ]
    for number, (content, _rows, _told) in enumerate(files):
        (tmp_path / str(number)).write_bytes(content)
    output = subprocess.check_output([sys.executable, "-c", CAPPED, tmp_path])
    results = json.loads(output)
    for number, (_content, rows, told) in enumerate(files):
        assert results[str(number)][0] == rows, number
        assert told in results[str(number)][1], number


@pytest.mark.parametrize("write", [xlsx, ods])
def test_mangled_xml_is_read_or_refused(write):
    parts, dice = unzipped(write(CELLS | {(1, 1): (0.5, "0%")})), random.Random(1)
    for _trial in range(150):
        pieces = parts[name := dice.choice(list(parts))].split('"')
        pieces[dice.randrange(len(pieces))] = dice.choice(["", "-1", "9" * 30, "s", "A0", "nan"])
        with suppress(DataError):
            book = Workbook(zipped(parts | {name: '"'.join(pieces)}), "file")
            assert all(len(book.grid(sheet).rows) <= len(TABLE) for sheet in book.sheets)


@pytest.mark.parametrize(
    "name", ["ine_degrees_by_university_2010", "ministry_foreign_students_2016"]
)
def test_published_workbooks_agree_with_calamine(reference, name):
    path = reference / "files" / f"{name}.xlsx"
    ours, theirs = Workbook(path.read_bytes(), name), CalamineWorkbook.from_path(path)
    assert ours.sheets == theirs.sheet_names
    for sheet in ours.sheets:
        rows = ours.grid(sheet).rows
        for r, row in enumerate(theirs.get_sheet_by_name(sheet).to_python(skip_empty_area=False)):
            for c, cell in enumerate(row):
                if (cell := cell.strip() if isinstance(cell, str) else cell) not in ("", "100%"):
                    assert rows[r][c] == cell
