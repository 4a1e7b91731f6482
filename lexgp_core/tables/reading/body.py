"""The cells of the table itself, as they pass from one step of the reader to the next."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any, Self

import pandas as pd

from lexgp_core.base.language import Phrase, later
from lexgp_core.base.numbers import Cell, unprotected
from lexgp_core.base.text import shortened


@dataclass(frozen=True, eq=False)
class Body:
    cells: pd.DataFrame
    """By row number and heading."""
    numeric: list[str]
    """The columns that mostly hold numbers."""
    notes: list[Phrase]
    aside: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The rows among them that were taken for headings or notes, and could yet be units."""
    sections: dict[int, str] = field(default_factory=dict)
    """The section headings, by row."""
    after_gaps: list[str] = field(default_factory=list)
    """The columns that have an empty one to their left."""

    @property
    def labels(self) -> list[str]:
        numeric = set(self.numeric)
        return [column for column in self.cells.columns if column not in numeric]

    @cached_property
    def text(self) -> pd.DataFrame:
        return self.cells.map(as_text).astype(str)

    def label_text(self, column: str) -> "pd.Series[str]":
        return self.cells[column].map(as_text).astype(str)

    def having(self, cells: pd.DataFrame, numeric: list[str] | None = None) -> Self:
        """With other cells. A column that was numeric stays so, unless `numeric` says which are."""
        kept = set(self.numeric if numeric is None else numeric)
        return replace(self, cells=cells, numeric=[c for c in cells.columns if c in kept])

    def noting(self, message: str, /, **values: object) -> Self:
        return replace(self, notes=[*self.notes, later(message, **values)])


def as_text(cell: Cell) -> str:
    return unprotected(cell) if isinstance(cell, str) else f"{cell:.15g}"


def rows_named(rows: Mapping[Any, str]) -> str:
    """Rows for a note, in a form that suits any language: TOTAL (8), Public (9)."""
    return first_few((f"{shortened(text, 40)} ({row})".strip() for row, text in rows.items()), 20)


def first_few(names: Iterable[str], most: int) -> str:
    shown = list(islice(names, most + 1))
    return ", ".join(shown[:most]) + ", …" * (len(shown) > most)


def unused_heading(wanted: str, body: Body) -> str:
    return wanted if wanted not in body.cells else unused_heading(f"[{wanted}]", body)
