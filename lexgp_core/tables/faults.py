"""What keeps the columns in use from being planned with, all found in one pass."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.numbers import is_missing, is_number
from lexgp_core.base.text import fold, listing, shortened
from lexgp_core.scenario import MAX_VARIABLES, Scenario
from lexgp_core.tables.nouns import Noun
from lexgp_core.tables.process_faults import process_faults
from lexgp_core.tables.table import Table


class Fault(NamedTuple):
    message: str
    units: tuple[str, ...] = ()
    """Leaving these out would mend it."""
    column: str = ""
    """That of their cells, if the fault lies in one."""


class FaultyTable(DataError):
    def __init__(self, faults: list[Fault]) -> None:
        super().__init__(one_message([fault.message for fault in faults]))
        self.units = list(dict.fromkeys(unit for fault in faults for unit in fault.units))
        self.columns_by_unit: dict[str, list[str]] = {unit: [] for unit in self.units}
        for fault in faults:
            for unit in fault.units:
                self.columns_by_unit[unit].append(fault.column)


def role_faults(scenario: Scenario) -> list[Fault]:
    variables = scenario.variables.values()
    roles, messages = [scenario.role_of(name) for name in scenario.variables], []
    if not any(role.is_input and role.has_goal for role in roles):
        messages.append(_("No column is an input. Give at least one column that role."))
    if all(role.is_input for role in roles):
        messages.append(_("No column is an output. Give at least one column that role."))
    if variables and not scenario.adjustable:
        messages.append(
            _("Every variable is fixed, so there is nothing to plan. Free at least one.")
        )
    if len(variables) > MAX_VARIABLES:
        messages.append(
            _(
                "The scenario has {count} variables, and the limit is {limit}. Leave some columns "
                "unused.",
                count=len(variables),
                limit=MAX_VARIABLES,
            )
        )
    if len(set(map(fold, scenario.variables))) < len(variables):
        messages.append(_("Two variables in the scenario name the same column. Remove one."))
    return [Fault(message) for message in messages or process_faults(scenario)]


def figure_faults(table: Table, column: str, names: "pd.Series[str]", noun: Noun) -> list[Fault]:
    numbers = table.numbers[column].to_numpy()
    if not len(numbers) or (numbers.min() >= 0 and numbers.any()):
        return []
    if np.isnan(numbers).all():
        return [Fault(_('"{column}" holds no numbers. Leave the column unused.', column=column))]
    if not numbers.any():
        zeros = N_('"{column}" is zero for every {unit.one}. Leave the column unused.')
        return [Fault(_(zeros, column=column, unit=noun))]
    cells = zip(names.index, names, table.text[column], numbers, strict=True)
    return [
        Fault(
            _(
                _cause(typed, value),
                column=column,
                name=name,
                row=row,
                typed=shortened(typed, 40),
                unit=noun,
            ),
            (name,),
            column,
        )
        for row, name, typed, value in cells
        if not value >= 0
    ]


def end_faults(
    table: Table, column: str, end: str, names: "pd.Series[str]", *, is_low: bool
) -> list[Fault]:
    """A lowest figure above the reported one, or a highest below it."""
    excess = (table.numbers[end] - table.numbers[column]) * (1 if is_low else -1)
    above = N_(
        '"{end}" is {typed} for {name} (row {row}), which is above its {figure} in "{column}". '
        "Correct one of them, or choose another column of lowest figures."
    )
    below = N_(
        '"{end}" is {typed} for {name} (row {row}), which is below its {figure} in "{column}". '
        "Correct one of them, or choose another column of highest figures."
    )
    return [
        Fault(
            _(
                above if is_low else below,
                end=end,
                typed=table.text[end][row],
                name=names[row],
                row=row,
                figure=table.text[column][row],
                column=column,
            ),
            (names[row],),
            end,
        )
        for row in excess.index[excess > 0]
    ]


def _cause(typed: str, value: float) -> str:
    if value < 0:
        return N_(
            '"{column}" is negative ({typed}) for {name} (row {row}). Correct it, or leave out '
            "{unit.the_one} or the column."
        )
    if typed.startswith("#"):
        return N_(
            '"{column}" is the spreadsheet error {typed} for {name} (row {row}). Mend the '
            "formula, or leave out {unit.the_one} or the column."
        )
    if is_missing(typed):
        return N_(
            '"{column}" is empty for {name} (row {row}). Fill it in or mend its formula, or leave '
            "out {unit.the_one} or the column."
        )
    if is_number(typed):
        return N_(
            '"{column}" is {typed} for {name} (row {row}), which does not fit the table\'s decimal '
            "mark. Correct it, or choose the other mark."
        )
    return N_(
        '"{column}" is "{typed}" for {name} (row {row}), which is not a number. Correct it, or '
        "leave out {unit.the_one} or the column."
    )


def label_faults(labels: "pd.Series[str]", names: "pd.Series[str]", noun: Noun) -> list[Fault]:
    """Blanks in the column of names or of groups."""
    message = N_('"{column}" is empty in row {row}. Fill it in, or leave out {unit.the_one}.')
    return [
        Fault(_(message, column=labels.name, row=row, unit=noun), (names[row],), str(labels.name))
        for row in labels.index[labels == ""]
    ]


def name_faults(names: "pd.Series[str]", noun: Noun) -> list[Fault]:
    faults = label_faults(names, names, noun)
    folded = pd.Series([fold(name) for name in names.tolist()], names.index)
    if (repeated := folded.duplicated(keep=False) & (folded != "")).any():
        for _folded, same in names[repeated].groupby(folded[repeated], sort=False):
            message = _(
                '{name} appears more than once in "{column}" (rows {rows}). Give each {unit.one} '
                "one row and a name of its own, or leave it out.",
                name=same.iloc[0],
                column=names.name,
                rows=listing([str(row) for row in same.index]),
                unit=noun,
            )
            faults.append(Fault(message, tuple(same), str(names.name)))
    if len(names) < 2:
        few = N_("The table has only {units}. A comparison needs two or more.")
        faults.append(Fault(_(few, units=noun.count(len(names)))))
    return faults
