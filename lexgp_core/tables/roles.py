"""A first scenario for a new table, for the planner to check."""

import re
from collections.abc import Iterable
from typing import Any

from lexgp_core.base.text import find, words
from lexgp_core.scenario import MAX_VARIABLES, Scenario
from lexgp_core.tables.cautions import looks_like_rate
from lexgp_core.tables.table import Table
from lexgp_core.tables.vocabulary import guessed_role, marked_role

_GROUP = re.compile(r"\b(?:regi[oó]n|group|grupo|state|county|province|provincia|comunidad|ccaa)\b")


def first_scenario(table: Table, earlier: Scenario | None = None) -> Scenario:
    """Roles guessed from the headings, equal weights, no change asked for, and even sharing.

    A table that has every column of an `earlier` scenario keeps that scenario's settings.
    """
    columns = table.numeric_columns
    data: dict[str, Any] = {
        **table.reading.model_dump(),
        "file": table.name,
        "unit_column": table.unit_column,
        "group_column": _group_column(table),
    }
    if earlier and all(find(name, columns) for name in earlier.variables):
        settings = earlier.to_dict()
        data["kind_column"] = find(earlier.data.kind_column or "", table.text.columns)
        names = set(table.units)
        units = {u: terms for u, terms in settings.get("units", {}).items() if find(u, names)}
        return Scenario.from_dict(settings | {"name": "", "data": data, "units": units})
    scenario = Scenario.from_dict({"data": data}).under_rule("even")
    counts = [c for c in columns if not looks_like_rate(table.numbers[c], table.percent_columns)]
    kinds = {c: kind for c in columns if (kind := marked_role(c))}
    kinds = kinds or {c: kind for c in counts if (kind := guessed_role(c))}
    for column, kind in list(kinds.items())[:MAX_VARIABLES]:
        scenario = with_role(scenario, column, kind)
    return scenario


def without_stale_amounts(scenario: Scenario, table: Table, earlier: Table) -> Scenario:
    """A column that has grown or shrunk tenfold is in another unit of measure. Its label, and the
    settings that are amounts of it, no longer apply."""
    settings = scenario.to_dict()
    for name in scenario.variables:
        now, before = (t.numbers.get(find(name, t.numbers.columns)) for t in (table, earlier))
        if now is None or before is None or before.mean() / 10 < now.mean() < 10 * before.mean():
            continue
        for section in [settings, *settings.get("units", {}).values()]:
            variables = section.get("variables", {})
            for key in ("measure", "change", "min", "max", "min_per", "max_per"):
                variables.get(find(name, variables), {}).pop(key, None)
    return Scenario.from_dict(settings)


def with_role(scenario: Scenario, column: str, kind: str | None) -> Scenario:
    """`kind` is a Variable's, and None leaves the column unused."""
    settings = scenario.to_dict()
    variables = settings.setdefault("variables", {})
    name = find(column, variables) or column
    fixed, role = (kind or "").startswith("fixed"), (kind or "").removeprefix("fixed ")
    if not kind:
        variables.pop(name, None)
    elif fixed:
        variables[name] = {
            "role": role,
            "fixed": True,
            "measure": variables.get(name, {}).get("measure"),
        }
    else:
        others = [scenario.variables[other].weight for other in scenario.adjustable]
        weight = round(sum(others) / len(others), 2) if others else 0.5
        variables[name] = {
            "weight": weight,
            **variables.get(name, {}),
            "role": role,
            "fixed": False,
        }
    if fixed or not kind:
        for terms in settings.get("units", {}).values():
            own = terms.get("variables", {})
            own.pop(find(name, own), None)
    return Scenario.from_dict(settings)


def without_units(scenario: Scenario, units: list[str]) -> Scenario:
    """Their terms stay, in case they are brought back."""
    return scenario.edit("data", leave_out=[*scenario.data.leave_out, *units])


def _group_column(table: Table) -> str | None:
    others = table.text.drop(columns=[table.unit_column, *table.numeric_columns])
    complete = others.columns[(others != "").all()]
    return next((column for column in complete if _GROUP.search(" ".join(words(column)))), None)


def barring(scenario: Scenario, units: Iterable[str]) -> Scenario:
    """With these units no longer anyone's peer."""
    for unit in units:
        scenario = scenario.edit("units", unit, peer=False)
    return scenario
