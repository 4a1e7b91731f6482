"""A scenario's settings in words."""

from typing import NamedTuple

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import amount, typed_percent
from lexgp_core.scenario import Scenario

FINISHES = {"efficient": N_("Take every saving"), "closest": N_("Stay closest to the goals")}
RETURNS = {
    "variable": N_("Variable: compare with the same size"),
    "constant": N_("Constant: compare with any size"),
}
ROLES = {
    "input": N_("Input"),
    "output": N_("Output"),
    "fixed input": N_("Fixed input"),
    "fixed output": N_("Fixed output"),
}
MOVES = {
    "max_cut_pct": N_("Largest cut"),
    "max_rise_pct": N_("Largest rise"),
    "group_max_cut_pct": N_("Largest cut for a group"),
    "group_max_rise_pct": N_("Largest rise for a group"),
}
MINIMAX = {
    "minimax_totals": N_("Spread a shortfall over the goals"),
    "minimax_units": N_("Protect the worst hit"),
}
AS_PRINTED = N_("Third level (P3) as printed")


class Setting(NamedTuple):
    path: tuple[str, ...]
    """Its section and key in the scenario."""
    name: str
    value: str


def settings(scenario: Scenario) -> list[Setting]:
    """Every choice that shapes the plan, without those that are switched off."""
    found = [
        Setting(("finish",), _("Once the goals are met"), _(FINISHES[scenario.finish])),
        Setting(
            ("returns_to_scale",), _("Returns to scale"), _(RETURNS[scenario.returns_to_scale])
        ),
    ]
    found += [
        Setting((key,), _(name), amount(share))
        for key, name in MINIMAX.items()
        if (share := getattr(scenario, key))
    ]
    if scenario.p3_as_printed:
        found.append(Setting(("p3_as_printed",), _(AS_PRINTED), _("Yes")))
    if left_out := scenario.data.leave_out:
        found.append(Setting(("data", "leave_out"), _("Left out"), ", ".join(left_out)))
    for name, variable in scenario.variables.items():
        values = {"role": (_("Role"), _(ROLES[variable.kind]))}
        if not variable.fixed:
            values["change"] = _("Goal"), _goal(variable.change, variable.change_pct)
            values["weight"] = _("Weight"), amount(variable.weight)
        for key, title in MOVES.items():
            if (limit := getattr(variable, key)) is not None:
                values[key] = _(title), typed_percent(limit)
        found += _section(("variables", name), name, values)
    return found + negotiated(scenario)


def negotiated(scenario: Scenario) -> list[Setting]:
    """What has been agreed with single units."""
    found = []
    for unit, terms in scenario.units.items():
        values = {"hold": (_("Held as today"), _("Yes"))} if terms.hold else {}
        if terms.importance != 1:
            values["importance"] = _("Importance"), amount(terms.importance)
        found += _section(("units", unit), unit, values)
        for name, own in terms.variables.items():
            values = {}
            if own.change is not None or own.change_pct is not None:
                values["change"] = _("Own goal"), _goal(own.change, own.change_pct)
            for key, title in {"min": _("Own minimum"), "max": _("Own maximum")}.items():
                if (bound := getattr(own, key)) is not None:
                    values[key] = title, amount(bound, places=6)
            found += _section(("units", unit, "variables", name), f"{unit} · {name}", values)
    return found


def _section(
    path: tuple[str, ...], owner: str, values: dict[str, tuple[str, str]]
) -> list[Setting]:
    return [Setting((*path, key), f"{owner} · {name}", v) for key, (name, v) in values.items()]


def _goal(change: float | None, change_pct: float | None) -> str:
    if change is not None:
        return amount(change, signed=True, places=6)
    return typed_percent(change_pct or 0, signed=True)
