"""A table with its headings and its way of writing numbers, and no medium yet."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, decimals, number, percent, with_measure
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations


@dataclass(frozen=True)
class Style:
    kind: Literal["text", "number", "percent"]
    places: int | None = None
    """None gives each number about four significant digits."""
    signed: bool = False
    written: bool = False
    """Text that stands for figures, and is aligned as they are."""

    @property
    def align(self) -> Literal["left", "right"]:
        return "left" if self.kind == "text" and not self.written else "right"

    def write(self, value: Any) -> str:
        if self.kind == "text":
            return str(value)
        if not math.isfinite(value):
            return "∞" if math.isinf(value) else "–"
        if self.kind == "percent":
            return percent(value, signed=self.signed)
        if self.places is None:
            return amount(value, signed=self.signed)
        return number(value, self.places, signed=self.signed)


TEXT = Style("text")
WRITTEN = Style("text", written=True)
AMOUNT = Style("number")
DIFFERENCE = Style("number", signed=True)
COUNT = Style("number", 0)
SCORE = Style("number", 6)
SHARE = Style("percent")
CHANGE = Style("percent", signed=True)


def amounts_like(figures: ArrayLike) -> Style:
    """One number of places for a whole column, to suit its usual figure."""
    return Style("number", decimals(float(np.nanmean(np.asarray(figures)))))


def variable_title(name: str, scenario: Scenario) -> str:
    """With its measure, and with its role where a reader would take it for a resource."""
    variable, role = scenario.variables[name], scenario.role_of(name)
    hint = _("link") if not role.has_goal else _(role.better) if is_unwanted(name, scenario) else ""
    return with_measure(name, ", ".join(filter(None, [variable.measure, hint])))


def variable_names(names: Iterable[str], scenario: Scenario) -> list[str]:
    """For a table of percentages, where only an unwanted result needs more than its name."""
    return [hinted(name, name, scenario) for name in names]


def hinted(title: str, variable: str, scenario: Scenario) -> str:
    """Says that less is better, if the variable is an unwanted result."""
    hint = _(scenario.role_of(variable).better) if is_unwanted(variable, scenario) else None
    return with_measure(title, hint)


def is_unwanted(name: str, scenario: Scenario) -> bool:
    return scenario.variables[name].role == "undesirable"


def yes_or_no(flags: Iterable[Any]) -> list[str]:
    yes, no = _("Yes"), _("No")
    return [yes if flag else no for flag in flags]


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    values: "Sequence[Any] | pd.Series[Any] | pd.Index[Any] | np.ndarray"
    style: Style = TEXT
    summed: bool = False
    """Whether a total of this column means something."""


@dataclass(frozen=True, eq=False)
class Exhibit:
    title: str
    columns: Sequence[Column]
    units: Sequence[str] | None = None
    """The unit that each row is about, so that a click on the row can open it."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(np.asarray(c.values, dtype=object) for c in self.columns), strict=True)

    def written(self) -> list[list[str]]:
        styles = [column.style for column in self.columns]
        return [list(map(Style.write, styles, row)) for row in self.rows()]

    def transposed(self, corner: str) -> Self:
        """Its first column becomes the headings. Each figure keeps its style, as text."""
        names = Column(corner, [column.heading for column in self.columns[1:]])
        rows = [Column(first, cells, WRITTEN) for first, *cells in self.written()]
        return replace(self, columns=[names, *rows], units=None)

    def width(self) -> int:
        """In characters, roughly, with no heading wrapped."""
        cells = zip([column.heading for column in self.columns], *self.written(), strict=True)
        return sum(max(map(len, column)) + 3 for column in cells)

    def head(self, count: int) -> Self:
        return self.take(np.arange(min(len(self), count)))

    def take(self, rows: ArrayLike) -> Self:
        """Only these rows, by position or by mask."""
        index = np.asarray(rows)
        columns = [replace(c, values=np.asarray(c.values)[index]) for c in self.columns]
        units = None if self.units is None else np.asarray(self.units)[index].tolist()
        return replace(self, columns=columns, units=units)


def abreast(title: str, parts: list[Exhibit], shared: int) -> Exhibit:
    """Tables of the same rows side by side, with their first columns only once."""
    own = [
        replace(column, heading=f"{part.title}: {column.heading}")
        for part in parts
        for column in part.columns[shared:]
    ]
    return Exhibit(title, [*parts[0].columns[:shared], *own])


def unit_columns(observations: Observations, *, groups: bool = True) -> list[Column]:
    """The columns that say who a row is about."""
    labels = [observations.full_names, observations.groups if groups else None]
    return [
        Column(_("{unit.one!c}", unit=observations.noun), observations.values.index),
        *(Column(str(label.name), label) for label in labels if label is not None),
    ]


def by_unit(
    title: str,
    observations: Observations,
    columns: Sequence[Column],
    among: "pd.Index[str] | None" = None,
) -> Exhibit:
    """A row for each unit, with its code and its full name in one column. `among` names the rows,
    where they are not just the units of these observations."""
    units = (observations.values.index if among is None else among).tolist()
    names = Column(_("{unit.one!c}", unit=observations.noun), [*map(observations.title, units)])
    return Exhibit(title, [names, *columns], units)
