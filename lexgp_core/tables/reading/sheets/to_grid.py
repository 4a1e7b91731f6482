"""A sheet's filled cells → a Grid, with a note for each that is not taken as it stands."""

from collections import Counter, defaultdict
from functools import cache

from xlsxwriter.utility import xl_col_to_name

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.numbers import Cell, is_number
from lexgp_core.tables.reading.body import first_few
from lexgp_core.tables.reading.grid import MAX_CELLS, MAX_ROWS, Grid
from lexgp_core.tables.reading.sheets.sheet import Percent, Place, Sheet, address

UNCALCULATED = "#UNCALCULATED"
"""Reads as an error. It is not translated, since it counts in the digest."""

_Row = dict[int, Cell]

_ROWS, _COLUMNS = 0, 1
_GAPS = {_ROWS: 1000, _COLUMNS: 100}
_MOST_STRAYS = 50
_MAX_BLANKS = 2_000_000


def to_grid(sheet: Sheet) -> Grid:
    notes = _drop_strays(sheet) + _mark_uncalculated(sheet) + _unify_percentages(sheet)
    height, width = _extent(sheet)
    rows: list[list[Cell]] = [[""] * width for _row in range(height)]
    for index, cells in sheet.rows.items():
        row = rows[index]
        for column, cell in cells.items():
            row[column] = float(cell) if type(cell) is Percent else cell
    _spread_merged_text(rows, sheet)
    return Grid(rows, notes=notes)


def _drop_strays(sheet: Sheet) -> list[Phrase]:
    """A cell alone in its row or column, beyond a wide gap. Two side by side could be a unit."""
    strays = []
    for axis in (_COLUMNS, _ROWS, _COLUMNS):  # dropping some can leave others alone
        lines = _lone_lines(sheet, axis)
        for row, cells in list(sheet.rows.items()) if lines else []:
            for column in [c for c in cells if (row, c)[axis] in lines]:
                strays.append((row, column))
                del cells[column]
            if not cells:
                del sheet.rows[row]
    message = N_("Left out as stray cells, far from the table: {cells}.")
    return [later(message, cells=_named(strays))] if strays else []


def _lone_lines(sheet: Sheet, axis: int) -> set[int]:
    if axis == _ROWS:
        counts = {row: len(cells) for row, cells in sheet.rows.items()}
    else:
        counts = Counter(column for cells in sheet.rows.values() for column in cells)
    last = sorted(counts, reverse=True)[: _MOST_STRAYS + 1]
    lone = 0
    for index, line in enumerate(last[:-1]):
        if counts[line] > 1:
            break
        if line - last[index + 1] > _GAPS[axis]:
            lone = index + 1
    return set(last[:lone])


def _mark_uncalculated(sheet: Sheet) -> list[Phrase]:
    """Only among figures: a whole row of such formulas is a total, and no unit with faults."""
    if not sheet.uncalculated:
        return []
    rows, columns = set(), set()
    for row, cells in sheet.rows.items():
        if figures := [column for column, cell in cells.items() if isinstance(cell, float)]:
            rows.add(row)
            columns.update(figures)
    for row, column in sheet.uncalculated:
        if row in rows and column in columns:
            sheet.rows[row][column] = UNCALCULATED
    message = N_(
        "These cells hold a formula with no stored result: {cells}. Open the workbook in a "
        "spreadsheet program, and save it again."
    )
    return [later(message, cells=_named(sheet.uncalculated))]


def _unify_percentages(sheet: Sheet) -> list[Phrase]:
    """A typed 53% is read as 53, so the 0.53 shown as 53% in the same column must be too."""
    rows = [sheet.rows[row] for row in sorted(sheet.rows)]
    formatted = {c for cells in rows for c, cell in cells.items() if type(cell) is Percent}
    if not formatted:
        return []
    mixed = set()
    for column, typed in _typed_percentages(rows, formatted).items():
        if len(typed) == 1 and _is_total(typed[0], column):
            typed[0][column] = 1.0  # the units are on one scale already
        else:
            mixed.add(column)
    for cells in rows:
        for column in mixed.intersection(cells):
            if isinstance(cell := cells[column], Percent):
                cells[column] = float(f"{100 * cell:.15g}")  # 0.07 gives 7, not 7.000000000000001
    message = N_(
        "Cells formatted as percentages are mixed with typed ones, so all were read as shown, "
        "53% as 53 (by column): {columns}."
    )
    letters = first_few(map(xl_col_to_name, sorted(mixed)), 10)
    return [later(message, columns=letters)] if mixed else []


def _typed_percentages(rows: list[_Row], columns: set[int]) -> dict[int, list[_Row]]:
    """The rows that have one, by column. A column's first cell is a heading, even if it is 95%."""
    headed, typed = set[int](), defaultdict(list)
    is_typed = cache(lambda text: "%" in text and is_number(text))
    for cells in rows:
        for column in headed.intersection(cells):
            if isinstance(cell := cells[column], str) and is_typed(cell):
                typed[column].append(cells)
        headed |= columns.intersection(cells)
    return typed


def _is_total(cells: _Row, column: int) -> bool:
    label = next(iter(cells.values()))
    return cells[column] in ("100%", "100 %") and str(label).lower().startswith("total")


def _extent(sheet: Sheet) -> tuple[int, int]:
    if not sheet.rows:
        return 0, 0
    bottom = max(sheet.rows)
    right, row = max((max(cells), row) for row, cells in sheet.rows.items())
    area, filled = (bottom + 1) * (right + 1), sum(map(len, sheet.rows.values()))
    if bottom >= MAX_ROWS or area > min(MAX_CELLS, max(_MAX_BLANKS, 20 * filled)):
        raise DataError(
            _(
                'The sheet "{sheet}" reaches as far as {cells}, which is too large an area to '
                "read. Delete what lies outside the table, or keep fewer rows.",
                sheet=sheet.name,
                cells=_named([(bottom, max(sheet.rows[bottom])), (row, right)]),
            )
        )
    sheet.allowance.spend((area - filled) // 4, 0, sheet.name, (bottom, right))
    return bottom + 1, right + 1


def _spread_merged_text(rows: list[list[Cell]], sheet: Sheet) -> None:
    """A merged heading or region belongs to every cell that it covers. A merged figure does not."""
    for (top, left), (bottom, right) in sheet.merged:
        text = sheet.rows.get(top, {}).get(left)
        if isinstance(text, str) and left <= right:
            covered, width = rows[top : bottom + 1], len(rows[top][left : right + 1])
            cost = len(covered) * (1 + width // 4)
            sheet.allowance.spend(cost, len(covered) * width * len(text), sheet.name, (top, left))
            if not is_number(text):
                for row in covered:
                    row[left : right + 1] = [text] * width


def _named(places: list[Place]) -> str:
    return first_few(map(address, sorted(set(places))), 10)
