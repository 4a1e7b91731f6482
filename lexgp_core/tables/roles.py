"""A first scenario for a new table, for the planner to check."""

import re
from collections.abc import Iterable
from typing import Any

from lexgp_core.base.text import find, words
from lexgp_core.scenario import MAX_VARIABLES, ROLES, Role, Scenario
from lexgp_core.scenario.variables import NOT_ON_A_LINK, OF_THE_FIGURES
from lexgp_core.tables.cautions import looks_like_rate
from lexgp_core.tables.margins import end_columns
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
        "group_column": guessed_groups(table),
    }
    if earlier and all(find(name, columns) for name in earlier.variables):
        settings = earlier.to_dict()
        data["kind_column"] = find(earlier.data.kind_column or "", table.text.columns)
        names = set(table.units)
        units = {u: terms for u, terms in settings.get("units", {}).items() if find(u, names)}
        return Scenario.from_dict(settings | {"name": "", "data": data, "units": units})
    scenario = Scenario.from_dict({"data": data}).under_rule("even")
    ends = end_columns(table)
    columns = [column for column in columns if column not in ends]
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
    """`kind` is a Variable's, and None leaves the column unused. What still applies is kept."""
    settings = scenario.to_dict()
    variables = settings.setdefault("variables", {})
    name = find(column, variables) or column
    fixed, key = (kind or "").startswith("fixed"), (kind or "").removeprefix("fixed ")
    role = next((role for each, role in ROLES.items() if each == key), None)
    if role is None:
        variables.pop(name, None)
    else:
        kept = variables.get(name, {})
        if name not in scenario.adjustable:
            kept["weight"] = _usual_weight(scenario)
        variables[name] = {
            setting: value
            for setting, value in (kept | {"role": key, "fixed": fixed}).items()
            if (setting in OF_THE_FIGURES or not fixed)
            and (role.has_goal or setting not in NOT_ON_A_LINK)
        }
    for terms in settings.get("units", {}).values():
        own = terms.get("variables", {})
        if (typed := find(name, own)) and role and not role.has_goal:
            own[typed] = {k: v for k, v in own[typed].items() if k not in NOT_ON_A_LINK}
        if typed and (fixed or role is None or not own[typed]):
            del own[typed]
    _move_in_processes(list(settings.get("processes", {}).values()), name, role)
    return Scenario.from_dict(settings)


def _usual_weight(scenario: Scenario) -> float:
    weights = [scenario.variables[name].weight for name in scenario.adjustable]
    return round(sum(weights) / len(weights), 2) if weights else 0.5


def _move_in_processes(processes: list[dict[str, list[str]]], name: str, role: Role | None) -> None:
    """To the side that its role belongs on. What was a link stays only where it is on that side."""
    if role and not role.has_goal:
        return
    side = role and ("inputs" if role.is_input else "outputs")
    is_placed = any(find(name, process.get(side or "", [])) for process in processes)
    for process in processes:
        for other in process.keys() - {side}:
            if find(name, process[other]):
                process[other] = [typed for typed in process[other] if not find(name, [typed])]
                if side and not is_placed:
                    process[side] = [*process.get(side, []), name]


def with_whole(scenario: Scenario, names: list[str]) -> Scenario:
    """With these adjustable variables in whole numbers, and no other."""
    for name in scenario.adjustable:
        scenario = scenario.edit("variables", name, whole=name in names)
    return scenario


def without_units(scenario: Scenario, units: list[str]) -> Scenario:
    """Their terms stay, in case they are brought back."""
    return scenario.edit("data", leave_out=[*scenario.data.leave_out, *units])


def guessed_groups(table: Table) -> str | None:
    others = table.text.drop(columns=[table.unit_column, *table.numeric_columns])
    complete = others.columns[(others != "").all()]
    return next((column for column in complete if _GROUP.search(" ".join(words(column)))), None)


def barring(scenario: Scenario, units: Iterable[str]) -> Scenario:
    """With these units no longer anyone's peer."""
    for unit in units:
        scenario = scenario.edit("units", unit, peer=False)
    return scenario
