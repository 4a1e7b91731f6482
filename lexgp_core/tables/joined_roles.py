"""A scenario carried over to a table that has gained or lost another file's columns and units."""

from collections.abc import Iterable

from lexgp_core.base.text import find
from lexgp_core.scenario import MAX_VARIABLES, Scenario
from lexgp_core.tables.joining import Joined
from lexgp_core.tables.roles import first_scenario, with_role
from lexgp_core.tables.table import Table


def following_join(scenario: Scenario, before: Table, now: Table, *, complete: bool) -> Scenario:
    """New columns get a guessed role, and all else stays as it was set.

    Until the join is `complete`, a column that has gone may come back, and keeps its settings.
    """
    if complete:
        scenario = _without_what_has_gone(scenario, before, now)
    for column, variable in first_scenario(now).variables.items():
        is_new = column not in before.text and find(column, scenario.variables) is None
        if is_new and len(scenario.variables) < MAX_VARIABLES:
            scenario = with_role(scenario, column, variable.kind)
    return scenario


def without_twins(scenario: Scenario, earlier: Scenario, joins: Iterable[Joined]) -> Scenario:
    """No guess stands for a heading that both files have. It may hold the same figures twice, and
    "Year (students)" counts no students."""
    for joined in joins:
        for own, heading in joined.columns.items():
            if own != heading and find(heading, earlier.variables) is None:
                scenario = with_role(scenario, heading, None)
    return scenario


def _without_what_has_gone(scenario: Scenario, before: Table, now: Table) -> Scenario:
    headings = now.text.columns
    for name, variable in scenario.variables.items():
        if find(name, headings) is None:
            scenario = with_role(scenario, name, None)
        elif variable.per and find(variable.per, headings) is None:
            scenario = scenario.edit("variables", name, per=None, min_per=None, max_per=None)
    for key in ("unit_column", "group_column", "kind_column"):
        if find(getattr(scenario.data, key) or "", headings) is None:
            scenario = scenario.edit("data", **{key: None})
    gone = set(before.units) - set(now.units)
    return scenario.edit("data", leave_out=[n for n in scenario.data.leave_out if n not in gone])


def unmatched_units(table: Table, scenario: Scenario, joins: Iterable[Joined]) -> set[str]:
    """Those that some file lacks, by the names that the scenario has for them."""
    table = table.with_rows(scenario.data.put_back).with_row_numbers()
    names = table.text[
        find(scenario.data.unit_column or "", table.text.columns) or table.unit_column
    ]
    return {*names[names.index.isin([row for each in joins for row in each.unmatched_rows])]}
