"""Table + scenario → the checked figures that the models work on."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, fold, suggestion
from lexgp_core.scenario import MAX_VARIABLES, Data, Scenario
from lexgp_core.tables.faults import (
    Fault,
    FaultyTable,
    end_faults,
    figure_faults,
    label_faults,
    name_faults,
    role_faults,
)
from lexgp_core.tables.nouns import Noun, noun_for
from lexgp_core.tables.overlap import Overlap, overlap
from lexgp_core.tables.sample import ILLUSTRATIVE, is_sample
from lexgp_core.tables.table import ROW_NUMBER, Table


@dataclass(frozen=True, eq=False)
class Observations:
    values: pd.DataFrame
    """z: units × the scenario's variables, complete and not negative."""
    groups: "pd.Series[str] | None"
    kinds: "pd.Series[str] | None"
    full_names: "pd.Series[str] | None"
    """Where the units go by a code, and the table has a column called Name."""
    noun: Noun
    in_per_cent: list[str]
    """The variables that were typed with a per cent sign."""
    not_found: list[str]
    """The names to leave out that the table does not have."""
    overlap: Overlap | None
    ends: dict[str, Floats]
    """The columns of lowest and highest figures, by the name that the scenario gives them."""

    @cached_property
    def totals(self) -> dict[str, float]:
        return dict(
            zip(self.values.columns, self.values.to_numpy().sum(axis=0).tolist(), strict=True)
        )

    @cached_property
    def kind_numbers(self) -> Indices:
        if self.kinds is None:
            return np.zeros(len(self.values), dtype=np.intp)
        return pd.factorize(self.kinds, sort=True)[0]

    @cached_property
    def illustrative(self) -> bool:
        return is_sample(self.values)

    @property
    def remark(self) -> str:
        """What everything made from these figures has to say of them, if anything."""
        return _(ILLUSTRATIVE) if self.illustrative else ""

    def per_head(self, variable: str, per: str) -> tuple[float, float, float]:
        """The lowest among the units, that of the whole system, and the highest."""
        each = (self.values[variable] / self.values[per])[self.values[per] > 0]
        return each.min(), self.totals[variable] / self.totals[per], each.max()

    def title(self, unit: str) -> str:
        """For a list or a heading."""
        return f"{unit} · {name}" if (name := self._full_names.get(unit)) else unit

    def called(self, unit: str) -> str:
        """For a sentence."""
        return f"{name} ({unit})" if (name := self._full_names.get(unit)) else unit

    @cached_property
    def _full_names(self) -> dict[str, str]:
        names = {} if self.full_names is None else self.full_names.to_dict()
        return {str(unit): name for unit, name in names.items() if name != unit}

    def figures(self, variables: list[str]) -> Floats:
        """In the order of the scenario's variables."""
        return self.values.to_numpy()[:, [name in variables for name in self.totals]]


def roles_in(scenario: Scenario) -> Hashable:
    return tuple(variable.role for variable in scenario.variables.values())


def observe(table: Table, scenario: Scenario) -> Observations:
    """Pick out the columns in use, or raise one error that lists all that is wrong with them."""
    data, as_read = scenario.data, table.with_rows(scenario.data.put_back)
    table = as_read.with_row_numbers() if data.unit_column == ROW_NUMBER else as_read
    headings = table.text.columns.tolist()
    _check_reading(table, data)
    if len(scenario.variables) > MAX_VARIABLES:
        raise FaultyTable(role_faults(scenario))
    unit_column = data.unit_column or table.unit_column
    ends = [end for v in scenario.variables.values() for end in (v.low, v.high) if end]
    wanted = [
        unit_column,
        *filter(None, [data.group_column, data.kind_column]),
        *scenario.variables,
        *ends,
    ]
    columns = {name: column for name in wanted if (column := find(name, headings)) is not None}
    faults = role_faults(scenario) + [
        Fault(
            _(
                'The table has no column "{name}". {hint}',
                name=name,
                hint=suggestion(name, headings),
            )
        )
        for name in dict.fromkeys(wanted)
        if name not in columns
    ]
    if unit_column not in columns:
        raise FaultyTable(faults)

    noun, names = noun_for(columns[unit_column]), table.text[columns[unit_column]]
    in_per_cent = [
        name for name in scenario.variables if columns.get(name) in table.percent_columns
    ]
    not_found = []
    if data.leave_out:
        known = set(map(fold, names))
        not_found = [name for name in data.leave_out if fold(name) not in known]
        names = names[~names.map(fold).isin(map(fold, data.leave_out))]
        table = replace(
            table, text=table.text.loc[names.index], numbers=table.numbers.loc[names.index]
        )
    variables = [columns[name] for name in scenario.variables if name in columns]
    labels = {
        name: table.text[columns[name]]
        for name in (data.group_column, data.kind_column)
        if name in columns
    }
    for column in dict.fromkeys([*variables, *(columns[end] for end in ends if end in columns)]):
        faults += figure_faults(table, column, names, noun)
    for name, variable in scenario.variables.items():
        for end, is_low in ((variable.low, True), (variable.high, False)):
            if name in columns and end in columns:
                faults += end_faults(table, columns[name], columns[end], names, is_low=is_low)
    faults += name_faults(names, noun)
    faults += [fault for column in labels.values() for fault in label_faults(column, names, noun)]
    if faults:
        raise FaultyTable(faults)

    units = pd.Index(names)
    figures = np.column_stack([table.numbers[column] for column in variables])
    spelt_out = [c for c in headings if fold(c) in ("name", "nombre") and c != units.name]
    spelt: dict[str | None, pd.Series[str]] = {
        name: _one_spelling(column).set_axis(units) for name, column in labels.items()
    }
    return Observations(
        values=pd.DataFrame(figures, units, list(scenario.variables)),
        groups=spelt.get(data.group_column),
        kinds=spelt.get(data.kind_column),
        full_names=table.text[spelt_out[0]].set_axis(units) if spelt_out else None,
        noun=noun,
        in_per_cent=in_per_cent,
        not_found=not_found,
        overlap=overlap(as_read, names),
        ends={end: table.numbers[columns[end]].to_numpy() for end in ends},
    )


def _one_spelling(groups: "pd.Series[str]") -> "pd.Series[str]":
    """MADRID and Madrid are one region, or its limit would not cover both."""
    typed = sorted(set(groups.tolist()))
    spelling = {fold(group): group for group in typed}
    return groups if len(spelling) == len(typed) else groups.map(lambda g: spelling[fold(g)])


def _check_reading(table: Table, data: Data) -> None:
    """A scenario made for one sheet or year must not be solved on another."""
    for option, wanted in data.reading.model_dump(exclude_none=True).items():
        is_its_year = option == "year" and wanted in table.years
        used = table.year if is_its_year else getattr(table.reading, option)
        if used is not None and fold(str(used)) != fold(str(wanted)):
            raise DataError(
                _(
                    "The scenario has {option} = {wanted!r}, but the table was read with "
                    "{used!r}. Read it again, or change the scenario's [data] section.",
                    option=option,
                    wanted=wanted,
                    used=used,
                )
            )
