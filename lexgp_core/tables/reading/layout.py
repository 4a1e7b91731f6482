"""Where the table lies in a grid: its headings, its rows, and what is only written around it."""

import re
from collections import Counter
from functools import cache, cached_property

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.numbers import (
    Cell,
    holds_figures,
    is_missing,
    is_number,
    split_mark,
)
from lexgp_core.base.text import fold, words
from lexgp_core.tables.reading.body import Body, as_text, rows_named
from lexgp_core.tables.reading.choices import NoTable
from lexgp_core.tables.reading.grid import MAX_COLUMNS, Grid, check_columns
from lexgp_core.tables.vocabulary import YEAR, guessed_role, names_codes

BLANK, MISSING, NUMBER, TEXT = range(4)

_REMARK = re.compile(
    r"(?i)(?:sources?|fuentes?|not[ea]s?|page|página|generated|exported|printed|updated|"
    r"actualizad[oa]|elaboración|unidades|units|end of)\b|[*#©†`]|\(.{1,3}\)|"
    r"\(\d+ \w+|\d\)|.*:(?:\s|$)|.{90}"
)
_FOOTNOTE = re.compile(
    r"(?:\S+ ){3,}\S*[a-záéíóú\d]{3}\.|(?:[a-z]\)|[¹²³⁴-⁹]|\\\d+\\|\d [A-Z])\s?\S+ \S+ .*"
)
"""A sentence, or one that follows a footnote's number."""
_RULE = re.compile(r"[_=\-—–─═*]{3,}(?: +[_=\-—–─═*]+)*")
_UNFINISHED = re.compile(r"(?i).*(?:[,&-]|\s(?:of|and|the|for|de|del|la|las|los|y|e|i|en))")


class Layout:
    """Rows and columns are counted from zero here, and from one in all that leaves."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        width = max(map(len, grid.rows), default=0)
        if width > MAX_COLUMNS:
            check_columns(len({c for row in grid.rows for c, cell in enumerate(row) if cell != ""}))
        rows = ([] if _is_rule(row) else row for row in grid.rows)
        self._cells = [row + [""] * (width - len(row)) for row in rows]
        kind_of = cache(_kind)
        kinds = [list(map(kind_of, row)) for row in self._cells]
        self._kinds = np.array(kinds, dtype=np.int8).reshape(len(kinds), width)
        numbers = self._kinds == NUMBER
        among = self._kinds[numbers.any(axis=1) & ((self._kinds != BLANK).sum(axis=1) > 1)]
        figures, texts = (among == NUMBER).sum(axis=0), (among == TEXT).sum(axis=0)
        self._numeric = holds_figures(figures, texts)
        # A column with a few stray numbers, or of codes, says nothing of where the table starts.
        self._telling = self._numeric & (2 * figures >= figures.max(initial=0))
        if not self._telling.any():
            raise NoTable(
                _(
                    "No table of figures was found. It needs a row of headings, and then a row "
                    "for each unit with its name and its figures in separate columns."
                )
            )
        self._is_joined: set[int] = set()
        self._filled = (self._kinds != BLANK).any(axis=1)
        self._figures = numbers[:, self._telling].sum(axis=1)
        self._missing = (self._kinds[:, self._telling] == MISSING).sum(axis=1)
        self._words = (self._kinds[:, self._telling] == TEXT).sum(axis=1)

    def body(self, header_row: int | None) -> Body:
        header = self._header(header_row)
        start = header[-1] + 1 if header else 0 if header_row == 0 else self._first_figures()
        end = self._next_table(header, start)
        joined = self._join_split_names(start, end)
        rows, sections, remarks = self._split(header, start, end)
        if not rows:
            raise NoTable(_("There are no figures under the headings in row {row}.", row=start))
        columns = np.flatnonzero((self._kinds[[*header[-1:], *rows]] != BLANK).any(axis=0)).tolist()
        flags = self._columns_of_flags(header, rows, columns)
        after_gaps = [c for c in columns[1:] if c - 1 not in columns]
        columns = [c for c in columns if c not in flags]
        headings = dict(zip(columns, self._headings(header, columns), strict=True))

        def frame(rows: list[int]) -> pd.DataFrame:
            cells = [[self._cells[row][c] for c in columns] for row in rows]
            return pd.DataFrame(
                cells, [row + 1 for row in rows], [*headings.values()], dtype=object
            )

        cells, kinds = frame(rows), self._kinds[rows][:, columns]
        numeric = holds_figures((kinds == NUMBER).sum(axis=0), (kinds == TEXT).sum(axis=0))
        body = Body(
            cells,
            cells.columns[numeric].tolist(),
            self._check_widths(header, rows) if self._grid.delimited and header else [],
            aside=frame(sorted(sections + [row for row in remarks if self._figures[row]])),
            sections={row + 1: self._label(row) for row in sections},
            after_gaps=[headings[c] for c in after_gaps if c in headings],
        )
        if end < len(self._cells):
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
            letters = ", ".join(map(xl_col_to_name, flags[:20])) + ", …" * (len(flags) > 20)
            body = body.noting(
                N_("Left out as status flags (by column): {columns}."), columns=letters
            )
        if joined:
            body = body.noting(
                N_("Read as names that run over two rows: {rows}."), rows=rows_named(joined)
            )
        titles = np.flatnonzero(self._filled[: header[0] if header else start]).tolist()
        if skipped := {row + 1: self._label(row) for row in titles + remarks}:
            body = body.noting(
                N_("Left out as titles or notes (by row): {rows}."), rows=rows_named(skipped)
            )
        return body

    def _header(self, header_row: int | None) -> list[int]:
        last = self._last_header() if header_row is None else header_row - 1
        if last < 0:
            return []
        if not (
            last < len(self._cells) - 1 and self._figures[last + 1 :].any() and self._filled[last]
        ):
            raise DataError(
                _(
                    "Row {row} has no headings with a table under them. Choose another.",
                    row=last + 1,
                )
            )
        used = (self._kinds[last:][self._figures[last:] > 0] != BLANK).any(axis=0)
        return self._header_rows(last, np.flatnonzero(used).tolist())

    @cached_property
    def _mostly_figures(self) -> list[int]:
        full = 2 * self._figures > self._telling.sum()
        rows: list[int] = np.flatnonzero(full if full.any() else self._figures > 0).tolist()
        return rows

    def _first_figures(self) -> int:
        return next((r for r in self._mostly_figures if not self._is_remark(r)), 0)

    def _last_header(self) -> int:
        """The heading nearest above the first row of figures, or −1 if there is none."""
        candidates = self._mostly_figures
        for row in candidates:
            if self._is_remark(row) and row != candidates[-1]:
                continue
            above = next((r for r in range(row - 1, -1, -1) if self._is_heading(r)), None)
            if self._is_years(row, above) and row != candidates[-1]:
                return row
            if above is not None:
                return above - 1 if self._follows_headings(above) else above
            if self._figures[row] == self._telling.sum():
                return row if self._heads_its_column(row) and row != candidates[-1] else -1
        raise NoTable(
            _(
                "The figures from row {row} on have no headings. Add a row that names the "
                "columns, or choose the header row.",
                row=candidates[0] + 1,
            )
        )

    def _heads_its_column(self, row: int) -> bool:
        """School, 16, 17, 18: headings that are numbers, known by the one over the names."""
        label = self._cells[row][self._left_edge]
        return label == "" or (
            isinstance(label, str)
            and len(label.split()) < 3
            and label.replace(" ", "").isalpha()
            and names_codes(label)
        )

    def _columns_of_flags(
        self, header: list[int], rows: list[int], columns: list[int]
    ) -> list[int]:
        """Each has no heading of its own, and only status letters for the figures to its left."""
        last = self._cells[header[-1]] if header else [""] * len(self._numeric)
        return [
            c
            for c in columns[1:]
            if self._numeric[c - 1]
            and not self._numeric[c]
            and last[c] in ("", last[c - 1])
            and all(
                cell == "" or split_mark(f"1 {cell}")[1]
                for cell in {self._cells[r][c] for r in rows}
            )
        ]

    def _join_split_names(self, start: int, end: int) -> dict[int, str]:
        """A name with no figures that ends in "of", say, or whose other half is in lower case."""
        edge, joined = self._left_edge, {}
        names = {
            r: name
            for r in range(start, end)
            if isinstance(name := self._cells[r][edge], str) and name
        }
        are_capitalised = 4 * sum(name[0].islower() for name in names.values()) < len(names)
        for row in [
            r
            for r in names
            if not self._figures[r] and self._is_banner(r) and not self._is_remark(r)
        ]:
            for upper, lower in ((row, row + 1), (row - 1, row)):
                other = upper + lower - row
                if other not in names or not self._figures[other] or other + 1 in joined:
                    continue
                if _UNFINISHED.fullmatch(names[upper]) or (
                    are_capitalised and _is_second_half(names[lower])
                ):
                    self._cells[other][edge] = joined[other + 1] = f"{names[upper]} {names[lower]}"
                    self._is_joined.add(row)
                    break
        return joined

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
        has_figures = self._figures[row] and not self._is_years(row, None)
        is_unit = lower != upper and (has_figures or not self._names_all(row))
        return row > 0 and upper != "" and self._names_all(row - 1) and bool(lower == "" or is_unit)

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
        return [" ".join(part) for part in parts]

    def _headings(self, header: list[int], columns: list[int]) -> list[str]:
        """A column with no heading, or with another's, goes by its letter too."""
        names = self._joined(header, columns)
        uses = Counter(map(fold, names))
        return [
            name if name and uses[fold(name)] == 1 else f"{name} [{xl_col_to_name(c)}]".strip()
            for name, c in zip(names, columns, strict=True)
        ]

    def _next_table(self, header: list[int], start: int) -> int:
        """The row where other headings follow a gap, or else the end of the sheet."""
        known = [self._cells[row] for row in header]
        first = start + int(self._figures[start:].argmax())
        for row in np.flatnonzero((self._words > 0) & (self._figures == 0)).tolist():
            texts = {self._cells[row][c] for c in np.flatnonzero(self._telling)} - {""}
            if (
                row > first
                and (not self._filled[row - 1] or self._is_banner(row - 1))
                and len(texts) > 1
                and self._cells[row] not in known
                and self._figures[row:].any()
            ):
                return int(row)
        return len(self._cells)

    def _split(
        self, header: list[int], start: int, end: int
    ) -> tuple[list[int], list[int], list[int]]:
        """The rows of units, of section headings, and of repeated headings and footnotes."""
        own = [row for row in range(start, end) if self._filled[row] and row not in self._is_joined]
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
            in_footer |= past_end and (
                not self._filled[row - 1]
                or self._is_remark(row)
                or bool(_FOOTNOTE.fullmatch(self._label(row)))
            )
            is_heading = self._cells[row] in known or self._is_another_heading(row, header)
            is_aside = in_footer or is_heading or self._is_remark(row)
            if not (is_aside or row in sections):
                rows.append(row)
        return rows, sorted(sections), sorted(set(own) - set(rows) - sections)

    def _is_another_heading(self, row: int, header: list[int]) -> bool:
        """Different words over every column of figures, and words such as headings have. A unit
        may have "closed" and "merged" there."""
        if self._words[row] < max(2, self._telling.sum()) or not self._names_all(row):
            return False
        above = {word for r in header for cell in self._cells[r] for word in words(as_text(cell))}
        cells = [as_text(self._cells[row][c]) for c in np.flatnonzero(self._telling)]
        like = [
            c.startswith(("(", "[")) or bool(guessed_role(c) or above & set(words(c)))
            for c in cells
        ]
        return 2 * sum(like) >= len(cells) or self._heads_its_column(row)

    def _is_remark(self, row: int) -> bool:
        """Such as "Source: INE, 2019". A row with all its figures is a unit, whatever its name."""
        cells = self._figures[row] + self._missing[row]
        sparse = 2 * cells <= self._telling.sum() and self._figures[row] < 2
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
    figure, mark = split_mark(cell)
    if mark and not YEAR.fullmatch(as_text(figure)):  # 2023* is more often a heading
        return NUMBER
    return NUMBER if is_number(cell) else MISSING if is_missing(cell) else TEXT


def _is_rule(row: list[Cell]) -> bool:
    typed = (cell for cell in row if cell != "")
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in typed)


def _is_second_half(name: str) -> bool:
    first = name.split()[0]
    return first.isalpha() and first.islower() and not name.startswith(("of which", "of whom"))
