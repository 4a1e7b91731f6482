"""One scenario on another year's figures, and the units that two years have in common."""

import re
from dataclasses import dataclass
from typing import NamedTuple, Self

import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, finder, listing, quoted
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.roles import without_units
from lexgp_core.tables.table import Table


@dataclass(frozen=True, eq=False)
class Year:
    label: str
    study: Study
    """Ready to plan from: its scenario leaves out the units that this year cannot serve."""
    gaps: dict[str, list[str]]
    """The units with an empty or unusable cell, and the columns of those cells."""

    @classmethod
    def of(cls, table: Table, scenario: Scenario, label: str | None = None) -> Self:
        """The scenario may have been made for another file, or another year of this one."""
        label = label or table.year or table.name
        scenario = _for_table(scenario, table)
        try:
            try:
                Study(table, scenario).checked()
                gaps = {}
            except FaultyTable as error:
                gaps = error.columns_by_unit
            study = Study(table, without_units(scenario, [*gaps]) if gaps else scenario).checked()
        except DataError as error:
            raise DataError(f"{label}: {error}") from None
        present = finder([*study.observations.values.index, *study.scenario.data.leave_out])
        if gone := [unit for unit in scenario.units if present(unit) is None]:
            study = study.under(without_units(study.scenario, gone))
        return cls(label, study, gaps)

    @classmethod
    def among(cls, study: Study, label: str) -> Self:
        """One of the years of the study's own table."""
        return cls.of(study.table.in_year(label), study.scenario)

    @property
    def figures(self) -> pd.DataFrame:
        return self.study.observations.values


def _for_table(scenario: Scenario, table: Table) -> Scenario:
    scenario = scenario.edit("data", **{k: getattr(table.reading, k) for k in Reading.model_fields})
    named = scenario.data.unit_column
    if named and find(named, table.with_row_numbers().text.columns) is None:
        return scenario.edit("data", unit_column=None)
    return scenario


class Match(NamedTuple):
    units: dict[str, str]
    """Each unit that can be compared, with its name in the later year."""
    left_out: dict[str, str]
    """Each other unit, with the reason."""


def matched(units: list[str], first: str, gaps: dict[str, list[str]], later: Year) -> Match:
    """`units` are those of the year labelled `first`, and `gaps` those that it had to leave out."""
    in_later, in_first = finder(later.figures.index), finder([*units, *gaps])
    pairs = {unit: name for unit in units if (name := in_later(unit)) is not None}
    if not pairs:
        raise DataError(
            _(
                "No {unit.one} has figures in both {first} and {later}. Check that the two name "
                "them alike.",
                unit=later.study.noun,
                first=first,
                later=later.label,
            )
        )
    left_out = {unit: _absent(later.label) for unit in units if unit not in pairs}
    left_out |= {unit: _absent(first) for unit in later.figures.index if in_first(unit) is None}
    for label, found in ((first, gaps), (later.label, later.gaps)):
        for unit, columns in found.items():
            left_out[in_first(unit) or unit] = _(
                "no usable figure for {columns} in {year}",
                columns=listing([*map(quoted, columns)]),
                year=label,
            )
    return Match(pairs, left_out)


def _absent(year: str) -> str:
    return _("not in {year}", year=year)


def years_between(first: str | None, later: str | None, among: tuple[str, ...] = ()) -> int | None:
    """By the years in their labels, or else by their places `among` a table's years."""
    start, end = (re.search(r"(?<!\d)\d{4}(?!\d)", label or "") for label in (first, later))
    if start and end and start[0] != end[0]:
        return int(end[0]) - int(start[0])
    if first in among and later in among:
        return among.index(later) - among.index(first)
    return None
