"""Which rows of a grid hold the headings, and the heading that they give each column."""

from collections import Counter

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import fold
from lexgp_core.tables.reading.body import as_text
from lexgp_core.tables.reading.choices import NoTable
from lexgp_core.tables.reading.classified import BLANK, NUMBER, ClassifiedGrid
from lexgp_core.tables.vocabulary import YEAR


def find_header(grid: ClassifiedGrid, header_row: int | None) -> list[int]:
    last = _last_header(grid) if header_row is None else header_row - 1
    if last < 0:
        return []
    if not (last < len(grid.cells) - 1 and grid.figures[last + 1 :].any() and grid.filled[last]):
        raise DataError(
            _(
                "Row {row} has no headings with a table under them. Choose another.",
                row=last + 1,
            )
        )
    used = (grid.kinds[last:][grid.figures[last:] > 0] != BLANK).any(axis=0)
    return _header_rows(grid, last, np.flatnonzero(used).tolist())


def column_headings(grid: ClassifiedGrid, header: list[int], columns: list[int]) -> list[str]:
    """A column with no heading, or with another's, goes by its letter too."""
    names = _joined(grid, header, columns)
    uses = Counter(map(fold, names))
    return [
        name if name and uses[fold(name)] == 1 else f"{name} [{xl_col_to_name(c)}]".strip()
        for name, c in zip(names, columns, strict=True)
    ]


def _last_header(grid: ClassifiedGrid) -> int:
    """The heading nearest above the first row of figures, or −1 if there is none."""
    candidates = grid.mostly_figures
    for row in candidates:
        if grid.is_remark(row) and row != candidates[-1]:
            continue
        above = next((r for r in range(row - 1, -1, -1) if _is_heading(grid, r)), None)
        if _is_years(grid, row, above) and row != candidates[-1]:
            return row
        if above is not None:
            return above - 1 if _follows_headings(grid, above) else above
        if grid.figures[row] == grid.telling.sum():
            return row if grid.heads_its_column(row) and row != candidates[-1] else -1
    raise NoTable(
        _(
            "The figures from row {row} on have no headings. Add a row that names the "
            "columns, or choose the header row.",
            row=candidates[0] + 1,
        )
    )


def _is_heading(grid: ClassifiedGrid, row: int) -> bool:
    return bool(2 * grid.words[row] >= grid.telling.sum() and not grid.is_banner(row))


def _is_years(grid: ClassifiedGrid, row: int, above: int | None) -> bool:
    """Whether the numbers in a row are years that head their columns."""
    numbers = [grid.cells[row][c] for c in np.flatnonzero(grid.kinds[row] == NUMBER)]
    if not all(YEAR.fullmatch(as_text(cell)) for cell in numbers):
        return False
    label = fold(as_text(grid.cells[row][grid.left_edge]))
    return above is None or not grid.names_all(above) or label in ("", "year", "año")


def _follows_headings(grid: ClassifiedGrid, row: int) -> bool:
    """Units of measure, or a first unit with words for figures, under complete headings."""
    upper, lower = (grid.cells[r][grid.left_edge] for r in (row - 1, row))
    has_figures = grid.figures[row] and not _is_years(grid, row, None)
    is_unit = lower != upper and (has_figures or not grid.names_all(row))
    return row > 0 and upper != "" and grid.names_all(row - 1) and bool(lower == "" or is_unit)


def _header_rows(grid: ClassifiedGrid, last: int, columns: list[int]) -> list[int]:
    """The rows above join in only while the headings are unfinished without them."""
    header = [last]
    while (above := header[0] - 1) >= 0 and grid.filled[above] and not grid.is_banner(above):
        names = _joined(grid, header, columns)
        figures = [name for name, c in zip(names, columns, strict=True) if grid.numeric[c]]
        lacks_label = not names[0] and grid.cells[above][columns[0]] != ""
        bare = all(YEAR.fullmatch(name) or name.startswith(("(", "[")) for name in figures)
        if not (lacks_label or bare or "" in figures or len(set(figures)) < len(figures)):
            break
        header.insert(0, above)
    return header


def _joined(grid: ClassifiedGrid, header: list[int], columns: list[int]) -> list[str]:
    """A heading in an upper row carries on to the right, over those under it."""
    parts: list[list[str]] = [[] for _column in columns]
    for row in reversed(header):
        carried = ""
        for below, column in zip(parts, columns, strict=True):
            typed = " ".join(as_text(grid.cells[row][column]).split())
            text = typed or (carried if below else "")
            carried = text if grid.numeric[column] else ""
            if text and text not in below:
                below.insert(0, text)
    return [" ".join(part) for part in parts]
