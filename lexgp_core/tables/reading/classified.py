"""What each cell, row and column of a grid holds: figures, words or nothing."""

import re
from functools import cache, cached_property

import numpy as np

from lexgp_core.base.language import _
from lexgp_core.base.numbers import Cell, holds_figures, is_missing, is_number, split_mark
from lexgp_core.tables.reading.body import as_text
from lexgp_core.tables.reading.choices import NoTable
from lexgp_core.tables.reading.grid import MAX_COLUMNS, Grid, check_columns
from lexgp_core.tables.vocabulary import YEAR, names_codes

BLANK, MISSING, NUMBER, TEXT = range(4)

_REMARK = re.compile(
    r"(?i)(?:sources?|fuentes?|not[ea]s?|page|página|generated|exported|printed|updated|"
    r"actualizad[oa]|elaboración|unidades|units|end of)\b|[*#©†`]|\(.{1,3}\)|"
    r"\(\d+ \w+|\d\)|.*:(?:\s|$)|.{90}"
)
_RULE = re.compile(r"[_=\-—–─═*]{3,}(?: +[_=\-—–─═*]+)*")


class ClassifiedGrid:
    """Rows and columns are counted from zero. `figures`, `missing` and `words` count each row's
    cells in the `telling` columns."""

    def __init__(self, grid: Grid) -> None:
        self.typed = grid
        width = max(map(len, grid.rows), default=0)
        if width > MAX_COLUMNS:
            check_columns(len({c for row in grid.rows for c, cell in enumerate(row) if cell != ""}))
        rows = ([] if _is_rule(row) else row for row in grid.rows)
        self.cells = [row + [""] * (width - len(row)) for row in rows]
        kind_of = cache(_kind)
        kinds = [list(map(kind_of, row)) for row in self.cells]
        self.kinds = np.array(kinds, dtype=np.int8).reshape(len(kinds), width)
        numbers = self.kinds == NUMBER
        among = self.kinds[numbers.any(axis=1) & ((self.kinds != BLANK).sum(axis=1) > 1)]
        figures, texts = (among == NUMBER).sum(axis=0), (among == TEXT).sum(axis=0)
        self.numeric = holds_figures(figures, texts)
        # A column with a few stray numbers, or of codes, says nothing of where the table starts.
        self.telling = self.numeric & (2 * figures >= figures.max(initial=0))
        if not self.telling.any():
            raise NoTable(
                _(
                    "No table of figures was found. It needs a row of headings, and then a row "
                    "for each unit with its name and its figures in separate columns."
                )
            )
        self.filled = (self.kinds != BLANK).any(axis=1)
        self.figures = numbers[:, self.telling].sum(axis=1)
        self.missing = (self.kinds[:, self.telling] == MISSING).sum(axis=1)
        self.words = (self.kinds[:, self.telling] == TEXT).sum(axis=1)

    @cached_property
    def left_edge(self) -> int:
        return int((self.kinds[self.figures > 0] != BLANK).any(axis=0).argmax())

    @cached_property
    def mostly_figures(self) -> list[int]:
        full = 2 * self.figures > self.telling.sum()
        rows: list[int] = np.flatnonzero(full if full.any() else self.figures > 0).tolist()
        return rows

    def label(self, row: int) -> str:
        return next(as_text(cell) for cell in self.cells[row] if cell != "")

    def is_banner(self, row: int) -> bool:
        """One text that starts at the left edge, perhaps merged across the table."""
        return len(set(self.cells[row]) - {""}) == 1 and self.cells[row][self.left_edge] != ""

    def is_remark(self, row: int) -> bool:
        """Such as "Source: INE, 2019". A row with all its figures is a unit, whatever its name."""
        cells = self.figures[row] + self.missing[row]
        sparse = 2 * cells <= self.telling.sum() and self.figures[row] < 2
        nameless = not self.figures[row] and not self.kinds[row, ~self.numeric].any()
        return bool(nameless or (sparse and _REMARK.match(self.label(row))))

    def names_all(self, row: int) -> bool:
        cells = [self.cells[row][c] for c in np.flatnonzero(self.telling)]
        return "" not in cells and len(set(cells)) == len(cells) and not self.is_banner(row)

    def heads_its_column(self, row: int) -> bool:
        """School, 16, 17, 18: headings that are numbers, known by the one over the names."""
        label = self.cells[row][self.left_edge]
        return label == "" or (
            isinstance(label, str)
            and len(label.split()) < 3
            and label.replace(" ", "").isalpha()
            and names_codes(label)
        )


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
