"""Where the table lies in a grid: its headings, its rows, and what is only written around it."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.numbers import Cell, holds_figures, is_missing, is_number, unprotected
from lexgp_core.base.text import fold, shortened
from lexgp_core.tables.reading.choices import NoTable
from lexgp_core.tables.reading.grid import Grid

BLANK, MISSING, NUMBER, TEXT = range(4)

YEAR = re.compile(r"(?:19|20)\d\d(?:\s?[-/–]\s?(?:\d\d){1,2})?")
_REMARK = re.compile(
    r"(?i)(?:sources?|fuentes?|not[ea]s?|page|página|generated|exported|printed|updated|"
    r"actualizad[oa]|elaboración|unidades|units|end of)\b|[*#©†`]|\(.{1,3}\)|"
    r"\(\d+ \w+|\d\)|.*:(?:\s|$)|.{90}"
)


@dataclass(frozen=True, eq=False)
class Body:
    cells: pd.DataFrame
    """By row number and heading."""
    numeric: list[str]
    """The columns that mostly hold numbers."""
    notes: list[Phrase]


def as_text(cell: Cell) -> str:
    return unprotected(cell) if isinstance(cell, str) else f"{cell:.15g}"


def rows_named(rows: Mapping[Any, str]) -> str:
    """Rows for a note, in a form that suits any language: TOTAL (8), Public (9)."""
    named = [f"{shortened(text, 40)} ({row})".strip() for row, text in list(rows.items())[:20]]
    return ", ".join(named) + ", …" * (len(rows) > len(named))


class Layout:
    """Rows and columns are counted from zero here, and from one in all that leaves."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        width = max(map(len, grid.rows), default=0)
        self._cells = [row + [""] * (width - len(row)) for row in grid.rows]
        kind_of = cache(_kind)
        kinds = [list(map(kind_of, row)) for row in self._cells]
        self._kinds = np.array(kinds, dtype=np.int8).reshape(len(kinds), width)
        numbers = self._kinds == NUMBER
        among = self._kinds[numbers.any(axis=1) & ((self._kinds != BLANK).sum(axis=1) > 1)]
        figures, words = (among == NUMBER).sum(axis=0), (among == TEXT).sum(axis=0)
        self._numeric = holds_figures(figures, words)
        # A column with a few stray numbers, or of codes, says nothing of where the table starts.
        self._telling = self._numeric & (2 * figures >= figures.max(initial=0))
        if not self._telling.any():
            raise NoTable(
                _(
                    "No table of figures was found. It needs a row of headings, and then a row "
                    "for each unit with its name and its figures in separate columns."
                )
            )
        self._filled = (self._kinds != BLANK).any(axis=1)
        self._figures = numbers[:, self._telling].sum(axis=1)
        self._words = (self._kinds[:, self._telling] == TEXT).sum(axis=1)

    def body(self, header_row: int | None) -> Body:
        last = self._last_header() if header_row is None else header_row - 1
        if not (
            0 <= last < len(self._cells) - 1
            and self._figures[last + 1 :].any()
            and self._filled[last]
        ):
            raise DataError(
                _(
                    "Row {row} has no headings with a table under them. Choose another.",
                    row=last + 1,
                )
            )
        used = (self._kinds[last:][self._figures[last:] > 0] != BLANK).any(axis=0)
        header = self._header_rows(last, np.flatnonzero(used).tolist())
        end = self._next_table(header)
        rows, sections, remarks = self._split(header, end)
        if not rows:
            raise NoTable(_("There are no figures under the headings in row {row}.", row=last + 1))
        columns = np.flatnonzero((self._kinds[[last, *rows]] != BLANK).any(axis=0)).tolist()
        headings = self._headings(header, columns)
        notes = self._check_widths(header, rows) if self._grid.delimited else []
        if end < len(self._cells):
            another = N_(
                "Another table starts at row {row}, and was left out. To read that one, choose "
                "its header row."
            )
            notes.append(later(another, row=end + 1))
        if len(header) > 1:
            notes.append(
                later(
                    "Rows {first} to {last} hold the headings.", first=header[0] + 1, last=last + 1
                )
            )
        if sections:
            message = N_(
                "Left out as section headings (by row): {rows}. If one is a unit, fill in its "
                "figures."
            )
            notes.append(later(message, rows=rows_named({r + 1: self._label(r) for r in sections})))
        titles = np.flatnonzero(self._filled[: header[0]]).tolist()
        if skipped := {row + 1: self._label(row) for row in titles + remarks}:
            notes.append(
                later("Left out as titles or notes (by row): {rows}.", rows=rows_named(skipped))
            )
        cells = pd.DataFrame(
            [[self._cells[row][c] for c in columns] for row in rows],
            index=[row + 1 for row in rows],
            columns=headings,
            dtype=object,
        )
        kinds = self._kinds[rows][:, columns]
        numeric = holds_figures((kinds == NUMBER).sum(axis=0), (kinds == TEXT).sum(axis=0))
        return Body(cells, cells.columns[numeric].tolist(), notes)

    def _last_header(self) -> int:
        """The heading nearest above the first row of figures."""
        full = 2 * self._figures > self._telling.sum()
        candidates = np.flatnonzero(full if full.any() else self._figures > 0).tolist()
        for row in candidates:
            if self._is_remark(row) and row != candidates[-1]:
                continue
            above = next((r for r in range(row - 1, -1, -1) if self._is_heading(r)), None)
            if self._is_years(row, above) and row != candidates[-1]:
                return int(row)
            if above is not None:
                return above - 1 if self._follows_headings(above) else above
            if self._figures[row] == self._telling.sum():
                break
        raise NoTable(
            _(
                "The figures from row {row} on have no headings. Add a row that names the "
                "columns, or choose the header row.",
                row=candidates[0] + 1,
            )
        )

    def _is_heading(self, row: int) -> bool:
        return bool(2 * self._words[row] >= self._telling.sum() and not self._is_banner(row))

    def _is_banner(self, row: int) -> bool:
        """One text that starts at the left edge, perhaps merged across the table."""
        return len(set(self._cells[row]) - {""}) == 1 and self._cells[row][self._left_edge] != ""

    @cached_property
    def _left_edge(self) -> int:
        return int((self._kinds[self._figures > 0] != BLANK).any(axis=0).argmax())

    def _is_years(self, row: int, above: int | None) -> bool:
        """Whether the numbers in a row are years that head their columns."""
        numbers = [self._cells[row][c] for c in np.flatnonzero(self._kinds[row] == NUMBER)]
        if not all(YEAR.fullmatch(as_text(cell)) for cell in numbers):
            return False
        label = fold(as_text(self._cells[row][self._left_edge]))
        return above is None or not self._names_all(above) or label in ("", "year", "año")

    def _follows_headings(self, row: int) -> bool:
        """Units of measure, or a first unit with words for figures, under complete headings."""
        upper, lower = (self._cells[r][self._left_edge] for r in (row - 1, row))
        is_unit = lower != upper and not self._names_all(row)
        return row > 0 and upper != "" and self._names_all(row - 1) and (lower == "" or is_unit)

    def _names_all(self, row: int) -> bool:
        cells = [self._cells[row][c] for c in np.flatnonzero(self._telling)]
        return "" not in cells and len(set(cells)) == len(cells) and not self._is_banner(row)

    def _header_rows(self, last: int, columns: list[int]) -> list[int]:
        """The rows above join in only while the headings are unfinished without them."""
        header = [last]
        while (above := header[0] - 1) >= 0 and self._filled[above] and not self._is_banner(above):
            names = self._joined(header, columns)
            figures = [name for name, c in zip(names, columns, strict=True) if self._numeric[c]]
            lacks_label = not names[0] and self._cells[above][columns[0]] != ""
            bare = all(YEAR.fullmatch(name) or name.startswith(("(", "[")) for name in figures)
            if not (lacks_label or bare or "" in figures or len(set(figures)) < len(figures)):
                break
            header.insert(0, above)
        return header

    def _joined(self, header: list[int], columns: list[int]) -> list[str]:
        """A heading in an upper row carries on to the right, over those under it."""
        parts: list[list[str]] = [[] for _column in columns]
        for row in reversed(header):
            carried = ""
            for below, column in zip(parts, columns, strict=True):
                typed = " ".join(as_text(self._cells[row][column]).split())
                text = typed or (carried if below else "")
                carried = text if self._numeric[column] else ""
                if text and text not in below:
                    below.insert(0, text)
        return [" ".join(words) for words in parts]

    def _headings(self, header: list[int], columns: list[int]) -> list[str]:
        """A column with no heading, or with another's, goes by its letter too."""
        names = self._joined(header, columns)
        uses = Counter(map(fold, names))
        return [
            name if name and uses[fold(name)] == 1 else f"{name} [{xl_col_to_name(c)}]".strip()
            for name, c in zip(names, columns, strict=True)
        ]

    def _next_table(self, header: list[int]) -> int:
        """The row where other headings follow a gap, or else the end of the sheet."""
        known = [self._cells[row] for row in header]
        first = header[-1] + 1 + int(self._figures[header[-1] + 1 :].argmax())
        for row in np.flatnonzero((self._words > 0) & (self._figures == 0)).tolist():
            words = {self._cells[row][c] for c in np.flatnonzero(self._telling)} - {""}
            if (
                row > first
                and (not self._filled[row - 1] or self._is_banner(row - 1))
                and len(words) > 1
                and self._cells[row] not in known
                and self._figures[row:].any()
            ):
                return int(row)
        return len(self._cells)

    def _split(self, header: list[int], end: int) -> tuple[list[int], list[int], list[int]]:
        """The rows of units, of section headings, and of repeated headings and footnotes."""
        own = [row for row in range(header[-1] + 1, end) if self._filled[row]]
        known = [self._cells[row] for row in header]
        with_figures = [r for r in own if self._figures[r] and not self._is_remark(r)]
        if not with_figures:
            return [], [], own
        bare = [r for r in own if r < with_figures[-1] and self._is_banner(r)]
        if not (len(bare) > 1 and bare[0] == own[0]):  # a lone name must be set apart to count
            is_compact = len(own) > 0.6 * (own[-1] - own[0])
            bare = [
                r
                for r in bare
                if self._cells[r + 1] in known or (is_compact and not self._filled[r - 1])
            ]
        rows, sections, in_footer = [], {r for r in bare if not self._is_remark(r)}, False
        for row in own:
            past_end = row > with_figures[-1]
            in_footer |= past_end and (not self._filled[row - 1] or self._is_remark(row))
            is_aside = in_footer or self._cells[row] in known or self._is_remark(row)
            if not (is_aside or row in sections):
                rows.append(row)
        return rows, sorted(sections), sorted(set(own) - set(rows) - sections)

    def _is_remark(self, row: int) -> bool:
        """Such as "Source: INE, 2019". A row with all its figures is a unit, whatever its name."""
        sparse = 2 * self._figures[row] <= self._telling.sum() and self._figures[row] < 2
        nameless = not self._figures[row] and not self._kinds[row, ~self._numeric].any()
        return bool(nameless or (sparse and _REMARK.match(self._label(row))))

    def _label(self, row: int) -> str:
        return next(as_text(cell) for cell in self._cells[row] if cell != "")

    def _check_widths(self, header: list[int], rows: list[int]) -> list[Phrase]:
        """A separator too many or too few puts a row's figures under the wrong headings."""
        typed = self._grid.rows
        width = max(len(typed[row]) for row in header)
        usual = Counter(len(typed[row]) for row in rows).most_common(1)[0][0]
        if long := [r for r in rows if any(typed[r][width:]) or len(typed[r]) > max(width, usual)]:
            raise DataError(
                _(
                    "These rows have more cells than there are headings, so their figures may be "
                    "in the wrong columns: {rows}. Put quotation marks around any name or number "
                    "that holds the separator, or add the missing heading.",
                    rows=rows_named({row + 1: self._label(row) for row in long}),
                )
            )
        named = max(c for row in header for c, cell in enumerate(typed[row]) if cell != "") + 1
        short = {row + 1: self._label(row) for row in rows if 1 < len(typed[row]) < named}
        message = N_("Check these rows, which have fewer cells than there are headings: {rows}.")
        return [later(message, rows=rows_named(short))] if short else []


def _kind(cell: Cell) -> int:
    if cell == "":
        return BLANK
    return NUMBER if is_number(cell) else MISSING if is_missing(cell) else TEXT
