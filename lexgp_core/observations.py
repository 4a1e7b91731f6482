"""Table + scenario → the checked figures that the models work on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.arrays import Floats
from lexgp_core.errors import DataError, one_message
from lexgp_core.sample import is_sample
from lexgp_core.scenario import MAX_VARIABLES, Scenario
from lexgp_core.table import Table
from lexgp_core.nouns import Noun, noun_for
from lexgp_core.text import find, fold, suggestion


@dataclass(frozen=True, eq=False)
class Observations:
    values: pd.DataFrame
    """z: units × the scenario's variables, complete and not negative."""
    groups: "pd.Series[str] | None"
    full_names: "pd.Series[str] | None"
    """Where the units go by a code, and the table has a column called Name."""
    noun: Noun

    @cached_property
    def totals(self) -> dict[str, float]:
        return dict(zip(self.values.columns, self.values.to_numpy().sum(axis=0).tolist(), strict=True))

    @cached_property
    def illustrative(self) -> bool:
        return is_sample(self.values)

    def labelled(self, adjusted: Floats, scenario: Scenario) -> pd.DataFrame:
        """The adjustable variables' figures beside the fixed ones, which stay as observed."""
        figures = self.values.to_numpy(copy=True)
        figures[:, [not variable.fixed for variable in scenario.variables.values()]] = adjusted
        return pd.DataFrame(figures, self.values.index, self.values.columns)


def observe(table: Table, scenario: Scenario) -> Observations:
    """Pick out the columns in use, or raise one error that lists all that is wrong with them."""
    data = scenario.data
    unit_column = data.unit_column or table.unit_column
    wanted = [unit_column, *filter(None, [data.group_column]), *scenario.variables]
    found = {name: find(name, table.text.columns) for name in wanted}
    columns = {name: column for name, column in found.items() if column is not None}
    problems = _role_problems(scenario) + [
        f'The table has no column "{name}". {suggestion(name, table.text.columns)}'
        for name in found
        if name not in columns
    ]
    if unit_column not in columns:
        raise DataError(one_message(problems))

    noun = noun_for(columns[unit_column])
    names = table.text[columns[unit_column]]
    variables = {name: columns[name] for name in scenario.variables if name in columns}
    for column in variables.values():
        problems += _cell_problems(table, column, names, noun)
    problems += _name_problems(names, noun)
    if problems:
        raise DataError(one_message(problems))

    units = pd.Index(names, name=columns[unit_column])
    figures = np.column_stack([table.numbers[column] for column in variables.values()])
    groups = table.text[columns[data.group_column]].set_axis(units) if data.group_column else None
    spelt_out = [c for c in table.text if fold(c) in ("name", "nombre") and c != units.name]
    full_names = table.text[spelt_out[0]].set_axis(units) if spelt_out else None
    return Observations(pd.DataFrame(figures, units, list(variables)), groups, full_names, noun)


def _role_problems(scenario: Scenario) -> list[str]:
    variables = scenario.variables.values()
    problems = [
        f"No column is an {role}. Give at least one column the role of {role}."
        for role in ("input", "output")
        if all(variable.role != role for variable in variables)
    ]
    if variables and all(variable.fixed for variable in variables):
        problems.append("Every variable is fixed, so there is nothing to plan. Free at least one.")
    if len(variables) > MAX_VARIABLES:
        problems.append(
            f"The scenario has {len(variables)} variables, and the limit is {MAX_VARIABLES}. "
            "Leave some columns unused."
        )
    return problems


def _cell_problems(table: Table, column: str, names: "pd.Series[str]", noun: Noun) -> list[str]:
    numbers = table.numbers[column].to_numpy()
    problems = []
    for row in names.index[~(numbers >= 0)]:
        typed = table.text[column][row]
        problems.append(
            f'"{column}" is {typed or "empty"} for {names[row]} (row {row}), and must be a number '
            f"of zero or more. Correct it, or leave out the {noun.one} or the column."
        )
    if (numbers == 0).all():
        problems.append(f'"{column}" is zero for every {noun.one}. Leave the column unused.')
    return problems


def _name_problems(names: "pd.Series[str]", noun: Noun) -> list[str]:
    problems = [
        f"{name} (row {row}) appears twice. Give each {noun.one} one row."
        for row, name in names[names.duplicated()].items()
    ]
    if len(names) < 2:
        problems.append(f"The table has {noun.count(len(names))}. A comparison needs two or more.")
    return problems
