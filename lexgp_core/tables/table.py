"""A table as it was read, before a scenario gives its columns their roles."""

import hashlib
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, Phrase, _
from lexgp_core.base.numbers import holds_figures, is_word
from lexgp_core.base.text import find, fold, listing
from lexgp_core.scenario import Reading

ROW_NUMBER = "#"
"""The heading of the column of names, where the units go by their row numbers."""


@dataclass(frozen=True, eq=False)
class Table:
    """One row per unit. Both frames are indexed by the row's number in the file.

    Attributes:
        units: their names.
        text, numbers: every cell as it was typed, and as a number or NaN.
        years, year: those that it has figures for, and the one on show. `in_year` gives another.
        notes: what the reader decided or left out.
        digest: identifies the figures.

    Example:
        >>> table, scenario = load()
        >>> table.in_year("Y1").year
        'Y1'
    """

    name: str
    text: pd.DataFrame
    """Every cell as it was typed."""
    numbers: pd.DataFrame
    """The same cells as numbers, and NaN where a cell is not one."""
    unit_column: str
    """The column that names the units, unless a scenario says otherwise."""
    reading: Reading = field(default_factory=Reading)
    """What the reader was told."""
    _notes: tuple[Phrase, ...] = field(default=(), repr=False)
    left_out: "Table | None" = field(default=None, repr=False)
    """The rows that were taken for totals, headings or notes. A scenario can put any back."""
    years: tuple[str, ...] = ()
    """Those that it has figures for, in order of time."""
    year: str | None = None
    """The one on show. None if it has no years, or has them all in its headings."""
    panel: "Panel | None" = field(default=None, repr=False)

    def in_year(self, label: str | int) -> "Table":
        """The same units and variables in another of its years."""
        if (year := find(str(label), self.years)) is None:
            if not self.years:
                raise DataError(_('The table has no years, so it has no "{year}".', year=label))
            known = listing(self.years, most=30)
            message = N_('The table has no year "{year}". Its years are {years}.')
            raise DataError(_(message, year=label, years=known))
        return self if year == self.year or self.panel is None else self.panel.table(year)

    def among(self, sources: Mapping[str, "Source"], year: str | None) -> "Table":
        """As this one of several years. Each source is called when its year is first wanted."""
        return Panel(sources, self.reading).adopt(self, year)

    @property
    def sources(self) -> dict[str, "Source"]:
        return {year: partial(self.in_year, year) for year in self.years}

    def with_rows(self, names: Iterable[str]) -> "Table":
        """With these of the rows that were left out, each by its name or as #14 for row 14."""
        if self.left_out is None or not (wanted := {fold(name) for name in names}):
            return self
        aside = self.left_out
        back = np.array(
            [
                bool({fold(name), f"#{row}"} & wanted)
                for row, name in aside.text[self.unit_column].items()
            ]
        )
        text, numbers = (
            pd.concat([kept, others[back]]).sort_index(kind="stable")
            for kept, others in ((self.text, aside.text), (self.numbers, aside.numbers))
        )
        rest = replace(aside, text=aside.text[~back], numbers=aside.numbers[~back])
        return replace(self, text=text, numbers=numbers, left_out=None if back.all() else rest)

    def with_row_numbers(self) -> "Table":
        if ROW_NUMBER in self.text:
            return self
        text = self.text.assign(**{ROW_NUMBER: self.text.index.astype(str)})
        return replace(self, text=text, numbers=self.numbers.assign(**{ROW_NUMBER: np.nan}))

    def renamed(self, headings: Mapping[str, str]) -> "Table":
        return replace(
            self,
            text=self.text.rename(columns=headings),
            numbers=self.numbers.rename(columns=headings),
            unit_column=headings.get(self.unit_column, self.unit_column),
            left_out=self.left_out and self.left_out.renamed(headings),
        )

    def row_names(self) -> dict[str, str]:
        """For each row, what `with_rows` knows it by, and a label that has its number too."""
        names = self.text[self.unit_column]
        is_plain = (names != "") & ~names.map(fold).duplicated(keep=False)
        rows = zip(names.index, names, is_plain, strict=True)
        return {
            name if plain else f"#{row}": f"{name} ({row})".strip() for row, name, plain in rows
        }

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader decided or left out."""
        return tuple(note() for note in self._notes)

    @property
    def units(self) -> list[str]:
        return list(self.text[self.unit_column])

    @cached_property
    def numeric_columns(self) -> list[str]:
        """Those with more numbers than words, apart from the units' names."""
        figures = self.numbers.notna()
        words = self.text.mask(figures, "").map(cache(is_word))
        mostly = holds_figures(figures.sum(), words.sum())
        return [column for column in self.text.columns[mostly] if column != self.unit_column]

    @cached_property
    def percent_columns(self) -> set[str]:
        """The columns with a per cent sign in a cell."""
        return {str(name) for name, cells in self.text.items() if "%" in "".join(cells.tolist())}

    @cached_property
    def fingerprint(self) -> str:
        """Differs wherever this year's results could: in a cell, a heading, or how it was read."""
        cells = pd.util.hash_pandas_object(pd.concat([self.text, self.numbers], axis=1))
        headings = repr([self.unit_column, *self.text.columns]).encode()
        aside = self.left_out.fingerprint.encode() if self.left_out else b""
        return hashlib.sha256(headings + cells.to_numpy().tobytes() + aside).hexdigest()

    @cached_property
    def panel_fingerprint(self) -> str:
        """The same for results that rest on several years. It reads them all."""
        each = [(self.year, self.fingerprint)]
        for year in self.years:
            with suppress(DataError):
                each.append((year, self.in_year(year).fingerprint))
        return hashlib.sha256(repr([self.years, each]).encode()).hexdigest()

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the table's contents, whichever format or dialect they came in."""
        cells = self.text.where(self.numbers.isna(), self.numbers.map("{:.15g}".format))
        cells[self.unit_column] = self.text[self.unit_column]
        return hashlib.sha256(cells.to_csv(index=False, lineterminator="\n").encode()).hexdigest()


Source = Callable[[], Table]


class Panel:
    """The years of one table, each read once at most."""

    def __init__(self, sources: Mapping[str, Source], reading: Reading) -> None:
        self._sources = {year: sources[year] for year in in_order_of_time(sources)}
        self._reading = reading
        self._tables: dict[str, Table] = {}

    def table(self, year: str) -> Table:
        if year not in self._tables:
            reading = self._reading.model_copy(update={"year": year})
            return self.adopt(replace(self._sources[year](), reading=reading), year)
        return self._tables[year]

    def adopt(self, table: Table, year: str | None) -> Table:
        table = replace(table, years=tuple(self._sources), year=year, panel=self)
        return table if year is None else self._tables.setdefault(year, table)


def in_order_of_time(labels: Iterable[str]) -> list[str]:
    """By the calendar year in each, and then by its numbers, so that Y9 comes before Y10."""

    def place(label: str) -> tuple[list[str], str, str]:
        padded = re.sub(r"[0-9]+", lambda number: number[0].zfill(12), fold(label))
        return re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", label)[:1], padded, label

    return sorted(labels, key=place)


def from_frame(frame: pd.DataFrame) -> Table:
    """A DataFrame as a table. Its index names the units, or else its first column of text."""
    if isinstance(frame.index, pd.MultiIndex) and all(frame.index.names):
        last = frame.index.names[-1]
        frame = frame.reset_index().set_index(last, drop=False)
    unnamed_rows = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    labels = frame.select_dtypes(exclude=["number", "bool"]).columns
    if unnamed_rows and len(labels):
        unit_column = str(labels[0])
    else:
        unit_column = str(frame.index.name or "Unit")
        if unit_column not in frame.columns:
            frame = frame.set_axis(frame.index.to_flat_index().rename(unit_column)).reset_index()
    frame = frame.set_axis(frame.columns.map(str), axis=1).set_axis(range(1, len(frame) + 1))
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise DataError(_('The DataFrame has two columns named "{name}". Rename one.', name=twice))
    numbers = {name: pd.to_numeric(cells, errors="coerce") for name, cells in frame.items()}
    figures = pd.DataFrame(numbers, index=frame.index).astype(float)
    return Table(
        name="DataFrame",
        text=frame.astype(str).fillna(""),
        numbers=figures.where(np.isfinite(figures)),
        unit_column=unit_column,
    )
