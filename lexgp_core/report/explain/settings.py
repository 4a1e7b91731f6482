"""A scenario's settings in words, from the record of each key."""

from dataclasses import replace
from typing import Any, NamedTuple

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import exactly, typed_percent
from lexgp_core.scenario import FINISHES, ROLES, Key, Scenario, Scope, Variable, keys_of
from lexgp_core.scenario.keys import Section
from lexgp_core.scenario.variables import Goal
from lexgp_core.tables.network import without_processes

PROCESSES = Key(N_("Processes"), Scope.EFFICIENCY, "text")
_ON_UNWANTED = {
    name: replace(keys_of(Variable)[name], label=label)
    for name, label in {
        "max_cut_pct": N_("Largest fall"),
        "group_max_cut_pct": N_("Largest fall for a group"),
    }.items()
}
"""Less of an unwanted result is no cut."""


class Setting(NamedTuple):
    path: tuple[str, ...]
    """Its section and key in the scenario."""
    key: Key
    value: str

    @property
    def name(self) -> str:
        """After the unit and the variable that it belongs to."""
        return " · ".join([*self.path[1:-1:2], _(self.key.label)])

    @property
    def limits_a_variable(self) -> bool:
        return self.path[0] == "variables" and self.key.scope == Scope.LIMITS

    @property
    def qualifies_figures(self) -> bool:
        """Whether it makes a variable's figures whole, or uncertain."""
        keys = ("whole", "margin_pct", "low", "high")
        return self.path[0] == "variables" and self.path[-1] in keys


def settings(scenario: Scenario) -> list[Setting]:
    """Every choice that shapes the plan, without those that are switched off."""
    finish = FINISHES[scenario.finish]
    sharing = {key: getattr(scenario, key) for key in ("finish", *finish.sharing)}
    caution = {"caution": scenario.caution} if scenario.uncertain else {}
    found = [
        setting
        for setting in _listed(scenario, **sharing, **caution)
        if setting.key.acts_under(finish) and (caution or setting.path != ("caution",))
    ]
    found += _listed(scenario.data, "data")
    for name, variable in scenario.variables.items():
        found += _of_variable(name, variable)
    if scenario.processes:
        found.append(Setting(("processes",), PROCESSES, ", ".join(scenario.processes)))
    for name, process in scenario.processes.items():
        found += _listed(process, "processes", name)
    return found + negotiated(scenario)


def exceptions(scenario: Scenario) -> list[Setting]:
    """Each limit, and whatever else departs from the plain rule."""
    plain = Scenario().under_rule(scenario.finish)
    usual = {(s.path, s.value) for s in settings(plain) + _listed(plain, caution=plain.caution)}
    return [s for s in settings(scenario) if (s.path, s.value) not in usual and _can_go_alone(s)]


def _can_go_alone(setting: Setting) -> bool:
    if setting.path[0] == "variables":
        return setting.qualifies_figures or (
            setting.limits_a_variable and setting.path[-1] != "per"
        )
    return setting.path[0] != "processes" or setting.key is PROCESSES


def without(scenario: Scenario, setting: Setting) -> Scenario:
    """With that setting back at what the rule has."""
    if setting.key is PROCESSES:
        return without_processes(scenario)
    *section, key = setting.path
    scenario = scenario.edit(*section, **{key: FINISHES[scenario.finish].sharing.get(key)})
    if key in ("min_per", "max_per"):
        variable = scenario.variables[section[-1]]
        if variable.min_per is None and variable.max_per is None:
            return scenario.edit(*section, per=None)
    return scenario


def negotiated(scenario: Scenario) -> list[Setting]:
    """What has been agreed with single units."""
    found = []
    for unit, terms in scenario.units.items():
        found += _listed(terms, "units", unit)
        for name, own in terms.variables.items():
            found += _listed(own, "units", unit, "variables", name)
    return found


def _of_variable(name: str, variable: Variable) -> list[Setting]:
    found = _listed(variable, "variables", name, **_always_stated(variable))
    keys = _ON_UNWANTED if variable.role == "undesirable" else {}
    return [setting._replace(key=keys.get(setting.path[-1], setting.key)) for setting in found]


def _always_stated(variable: Variable) -> dict[str, object]:
    if variable.fixed or not ROLES[variable.role].has_goal:
        return {"role": variable.kind}
    goal = {"change_pct": variable.change_pct or 0} if variable.change is None else {}
    return {"role": variable.kind, **goal, "weight": variable.weight}


def _listed(section: Section, /, *path: str, **stated: object) -> list[Setting]:
    keys, declared = keys_of(type(section)), type(section).model_fields
    for name, key in keys.items():
        value = getattr(section, name)
        if key.form and (key.always_listed or value != declared[name].default):
            stated.setdefault(name, value)
    return [
        Setting((*path, name), keys[name], _written(keys[name], value, name in Goal.model_fields))
        for name, value in stated.items()
    ]


def _written(key: Key, value: Any, signed: bool) -> str:
    match key.form:
        case "choice":
            return _(key.choices[value])
        case "flag":
            return _("Yes") if value else _("No")
        case "percent":
            return typed_percent(value, signed=signed)
        case "amount":
            return exactly(value, signed=signed)
        case _:
            return value if isinstance(value, str) else ", ".join(value)
