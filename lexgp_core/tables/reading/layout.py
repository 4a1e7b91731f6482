"""Where the table lies in a grid: its headings, its rows, and what is only written around it.

Rows and columns are counted from zero here, and from one in the Body.
"""

import re
from collections import Counter

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.numbers import holds_figures, split_mark
from lexgp_core.base.text import words
from lexgp_core.tables.reading.body import Body, as_text, first_few, rows_named
from lexgp_core.tables.reading.choices import NoTable
from lexgp_core.tables.reading.classified import BLANK, NUMBER, TEXT, ClassifiedGrid
from lexgp_core.tables.reading.grid import Grid
from lexgp_core.tables.reading.headings import column_headings, find_header
from lexgp_core.tables.vocabulary import guessed_role

_FOOTNOTE = re.compile(
    r"(?:\S+ ){3,}\S*[a-záéíóú\d]{3}\.|(?:[a-z]\)|[¹²³⁴-⁹]|\\\d+\\|\d [A-Z])\s?\S+ \S+ .*"
)
"""A sentence, or one that follows a footnote's number."""
_UNFINISHED = re.compile(r"(?i).*(?:[,&-]|\s(?:of|and|the|for|de|del|la|las|los|y|e|i|en))")


def find_body(typed: Grid, header_row: int | None) -> Body:
    grid = ClassifiedGrid(typed)
    header = find_header(grid, header_row)
    start = header[-1] + 1 if header else 0 if header_row == 0 else _first_figures(grid)
    end = _next_table(grid, header, start)
    joined, halves = _join_split_names(grid, start, end)
    rows, sections, remarks = _split(grid, header, start, end, halves)
    if not rows:
        raise NoTable(_("There are no figures under the headings in row {row}.", row=start))
    columns = np.flatnonzero((grid.kinds[[*header[-1:], *rows]] != BLANK).any(axis=0)).tolist()
    flags = _columns_of_flags(grid, header, rows, columns)
    after_gaps = [c for c in columns[1:] if c - 1 not in columns]
    columns = [c for c in columns if c not in flags]
    headings = dict(zip(columns, column_headings(grid, header, columns), strict=True))

    def frame(rows: list[int]) -> pd.DataFrame:
        cells = [[grid.cells[row][c] for c in columns] for row in rows]
        return pd.DataFrame(cells, [row + 1 for row in rows], [*headings.values()], dtype=object)

    cells, kinds = frame(rows), grid.kinds[rows][:, columns]
    numeric = holds_figures((kinds == NUMBER).sum(axis=0), (kinds == TEXT).sum(axis=0))
    body = Body(
        cells,
        cells.columns[numeric].tolist(),
        _check_widths(grid, header, rows) if typed.delimited and header else [],
        aside=frame(sorted(sections + [row for row in remarks if grid.figures[row]])),
        sections={row + 1: grid.label(row) for row in sections},
        after_gaps=[headings[c] for c in after_gaps if c in headings],
    )
    if end < len(grid.cells):
        another = N_(
            "Another table starts at row {row}, and was left out. To read that one, choose "
            "its header row."
        )
        body = body.noting(another, row=end + 1)
    if len(header) > 1:
        body = body.noting(
            N_("Rows {first} to {last} hold the headings."), first=header[0] + 1, last=start
        )
    if not header:
        body = body.noting(
            N_(
                "The table has no headings, so its columns go by their letters. If it has, "
                "choose their row."
            )
        )
    if flags:
        letters = first_few(map(xl_col_to_name, flags), 20)
        body = body.noting(N_("Left out as status flags (by column): {columns}."), columns=letters)
    if joined:
        body = body.noting(
            N_("Read as names that run over two rows: {rows}."), rows=rows_named(joined)
        )
    titles = np.flatnonzero(grid.filled[: header[0] if header else start]).tolist()
    if skipped := {row + 1: grid.label(row) for row in titles + remarks}:
        body = body.noting(
            N_("Left out as titles or notes (by row): {rows}."), rows=rows_named(skipped)
        )
    return body


def _first_figures(grid: ClassifiedGrid) -> int:
    return next((r for r in grid.mostly_figures if not grid.is_remark(r)), 0)


def _columns_of_flags(
    grid: ClassifiedGrid, header: list[int], rows: list[int], columns: list[int]
) -> list[int]:
    """Each has no heading of its own, and only status letters for the figures to its left."""
    last = grid.cells[header[-1]] if header else [""] * len(grid.numeric)
    return [
        c
        for c in columns[1:]
        if grid.numeric[c - 1]
        and not grid.numeric[c]
        and last[c] in ("", last[c - 1])
        and all(
            cell == "" or split_mark(f"1 {cell}")[1] for cell in {grid.cells[r][c] for r in rows}
        )
    ]


def _join_split_names(
    grid: ClassifiedGrid, start: int, end: int
) -> tuple[dict[int, str], set[int]]:
    """A name with no figures that ends in "of", say, or whose other half is in lower case.
    Gives the whole names by row number, and the rows of the halves that have no figures."""
    edge, joined, halves = grid.left_edge, {}, set()
    names = {
        r: name for r in range(start, end) if isinstance(name := grid.cells[r][edge], str) and name
    }
    are_capitalised = 4 * sum(name[0].islower() for name in names.values()) < len(names)
    for row in [
        r for r in names if not grid.figures[r] and grid.is_banner(r) and not grid.is_remark(r)
    ]:
        for upper, lower in ((row, row + 1), (row - 1, row)):
            other = upper + lower - row
            if other not in names or not grid.figures[other] or other + 1 in joined:
                continue
            if _UNFINISHED.fullmatch(names[upper]) or (
                are_capitalised and _is_second_half(names[lower])
            ):
                grid.cells[other][edge] = joined[other + 1] = f"{names[upper]} {names[lower]}"
                halves.add(row)
                break
    return joined, halves


def _next_table(grid: ClassifiedGrid, header: list[int], start: int) -> int:
    """The row where other headings follow a gap, or else the end of the sheet."""
    known = [grid.cells[row] for row in header]
    first = start + int(grid.figures[start:].argmax())
    for row in np.flatnonzero((grid.words > 0) & (grid.figures == 0)).tolist():
        texts = {grid.cells[row][c] for c in np.flatnonzero(grid.telling)} - {""}
        if (
            row > first
            and (not grid.filled[row - 1] or grid.is_banner(row - 1))
            and len(texts) > 1
            and grid.cells[row] not in known
            and grid.figures[row:].any()
        ):
            return int(row)
    return len(grid.cells)


def _split(
    grid: ClassifiedGrid, header: list[int], start: int, end: int, halves: set[int]
) -> tuple[list[int], list[int], list[int]]:
    """The rows of units, of section headings, and of repeated headings and footnotes."""
    own = [row for row in range(start, end) if grid.filled[row] and row not in halves]
    known = [grid.cells[row] for row in header]
    with_figures = [r for r in own if grid.figures[r] and not grid.is_remark(r)]
    if not with_figures:
        return [], [], own
    bare = [r for r in own if r < with_figures[-1] and grid.is_banner(r)]
    if not (len(bare) > 1 and bare[0] == own[0]):  # a lone name must be set apart to count
        is_compact = len(own) > 0.6 * (own[-1] - own[0])
        bare = [
            r for r in bare if grid.cells[r + 1] in known or (is_compact and not grid.filled[r - 1])
        ]
    rows, sections, in_footer = [], {r for r in bare if not grid.is_remark(r)}, False
    for row in own:
        past_end = row > with_figures[-1]
        in_footer |= past_end and (
            not grid.filled[row - 1]
            or grid.is_remark(row)
            or bool(_FOOTNOTE.fullmatch(grid.label(row)))
        )
        is_heading = grid.cells[row] in known or _is_another_heading(grid, row, header)
        is_aside = in_footer or is_heading or grid.is_remark(row)
        if not (is_aside or row in sections):
            rows.append(row)
    return rows, sorted(sections), sorted(set(own) - set(rows) - sections)


def _is_another_heading(grid: ClassifiedGrid, row: int, header: list[int]) -> bool:
    """Different words over every column of figures, and words such as headings have. A unit
    may have "closed" and "merged" there."""
    if grid.words[row] < max(2, grid.telling.sum()) or not grid.names_all(row):
        return False
    above = {word for r in header for cell in grid.cells[r] for word in words(as_text(cell))}
    cells = [as_text(grid.cells[row][c]) for c in np.flatnonzero(grid.telling)]
    like = [
        c.startswith(("(", "[")) or bool(guessed_role(c) or above & set(words(c))) for c in cells
    ]
    return 2 * sum(like) >= len(cells) or grid.heads_its_column(row)


def _check_widths(grid: ClassifiedGrid, header: list[int], rows: list[int]) -> list[Phrase]:
    """A separator too many or too few puts a row's figures under the wrong headings."""
    typed = grid.typed.rows
    width = max(len(typed[row]) for row in header)
    usual = Counter(len(typed[row]) for row in rows).most_common(1)[0][0]
    if long := [r for r in rows if any(typed[r][width:]) or len(typed[r]) > max(width, usual)]:
        raise DataError(
            _(
                "These rows have more cells than there are headings, so their figures may be "
                "in the wrong columns: {rows}. Put quotation marks around any name or number "
                "that holds the separator, or add the missing heading.",
                rows=rows_named({row + 1: grid.label(row) for row in long}),
            )
        )
    named = max(c for row in header for c, cell in enumerate(typed[row]) if cell != "") + 1
    short = {row + 1: grid.label(row) for row in rows if 1 < len(typed[row]) < named}
    message = N_("Check these rows, which have fewer cells than there are headings: {rows}.")
    return [later(message, rows=rows_named(short))] if short else []


def _is_second_half(name: str) -> bool:
    first = name.split()[0]
    return first.isalpha() and first.islower() and not name.startswith(("of which", "of whom"))
