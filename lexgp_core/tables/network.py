"""Processes, as the planner sets them up. Any step may leave them half finished."""

from itertools import count
from typing import Literal

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, words
from lexgp_core.scenario import Process, Scenario
from lexgp_core.scenario.variables import NOT_ON_A_LINK
from lexgp_core.tables.roles import with_role
from lexgp_core.tables.sample import RESEARCH, TEACHING

Side = Literal["inputs", "outputs"]

_STEMS = {
    TEACHING: "student estudiante alumn enrol matr credit crédito graduat graduad egresad titulad "
    "dropout abandon teaching docencia",
    RESEARCH: "research investig publica paper artícul jcr project proyect patent thes tesis citat",
}


def with_process_added(scenario: Scenario) -> Scenario:
    """The first comes with a second, since one process alone changes nothing."""
    names = (_("Process {number}", number=number) for number in count(1))
    free = (name for name in names if find(name, scenario.processes) is None)
    added = {next(free): Process() for _each in range(1 if scenario.processes else 2)}
    return scenario.edit(processes=scenario.processes | added)


def teaching_and_research(scenario: Scenario) -> Scenario | None:
    """A first split by the headings, or None unless they name a result of each.

    An input that could be either's serves both. Such a result is left for the planner to place.
    """
    processes = {}
    for title in _STEMS:
        uses, makes = [], []
        for name in scenario.variables:
            role, named = scenario.role_of(name), _named_by(name)
            if role.is_input and role.has_goal and (title in named or not named):
                uses.append(name)
            elif not role.is_input and named == [title]:
                makes.append(name)
        if not makes:
            return None
        processes[_(title)] = Process(inputs=uses, outputs=makes)
    return scenario.edit(processes=processes)


def _named_by(heading: str) -> list[str]:
    return [
        title
        for title, stems in _STEMS.items()
        if any(word.startswith(tuple(stems.split())) for word in words(heading))
    ]


def with_process_renamed(scenario: Scenario, old: str, new: str) -> Scenario:
    if not (new := " ".join(new.split())):
        raise DataError(_("A process needs a name."))
    if find(new, scenario.processes.keys() - {old}):
        raise DataError(_('There is already a process called "{name}".', name=new))
    renamed = {new if title == old else title: p for title, p in scenario.processes.items()}
    return scenario.edit(processes=renamed)


def members(scenario: Scenario, title: str, side: Side) -> list[str]:
    """Spelt as the variables are."""
    listed = getattr(scenario.processes[title], side)
    return list(dict.fromkeys(find(name, scenario.variables) or name for name in listed))


def with_members(
    scenario: Scenario, title: str, side: Side, columns: list[str], earlier: Scenario
) -> Scenario:
    """With the process using, or making, these columns. An unused one gets the role of that side.

    What one process makes and another uses becomes a link. Once that ends, it gets back the role,
    weight and goal that it has in the `earlier` scenario.
    """
    before, other = scenario, "outputs" if side == "inputs" else "inputs"
    for column in columns:
        if column not in members(before, title, side) and not find(column, scenario.variables):
            scenario = with_role(scenario, column, side.removesuffix("s"))
    kept = [name for name in getattr(scenario.processes[title], other) if not find(name, columns)]
    process = Process(**{side: columns, other: kept})
    scenario = scenario.edit(processes=scenario.processes | {title: process})
    return _relinked(scenario, before, earlier)


def without_process(scenario: Scenario, title: str, earlier: Scenario) -> Scenario:
    others = {name: process for name, process in scenario.processes.items() if name != title}
    if not others:
        return without_processes(scenario)
    return _relinked(scenario.edit(processes=others), scenario, earlier)


def without_processes(scenario: Scenario) -> Scenario:
    """A link becomes a fixed input, which is what it is to the unit as a whole."""
    scenario = scenario.edit(processes=None)
    for name in scenario.variables:
        if not scenario.role_of(name).has_goal:
            scenario = with_role(scenario, name, "fixed input")
    return scenario


def _sides(scenario: Scenario, name: str) -> set[str]:
    return {
        side
        for process in scenario.processes.values()
        for side in ("inputs", "outputs")
        if find(name, getattr(process, side))
    }


def _relinked(scenario: Scenario, before: Scenario, earlier: Scenario) -> Scenario:
    for name, variable in scenario.variables.items():
        sides, fixed = _sides(scenario, name), "fixed " * variable.fixed
        if len(sides) == 2:
            scenario = with_role(scenario, name, f"{fixed}link")
        elif sides and len(_sides(before, name)) == 2:
            scenario = _unlinked(scenario, name, earlier, is_input=sides == {"inputs"})
    return scenario


def _unlinked(scenario: Scenario, name: str, earlier: Scenario, *, is_input: bool) -> Scenario:
    was, fixed = find(name, earlier.variables), scenario.variables[name].fixed
    if not (was and earlier.role_of(was).has_goal and earlier.role_of(was).is_input == is_input):
        return with_role(scenario, name, "fixed " * fixed + ("input" if is_input else "output"))
    scenario = with_role(scenario, name, earlier.variables[was].kind)
    if earlier.variables[was].fixed:
        return scenario
    lost = earlier.variables[was].model_dump(include=NOT_ON_A_LINK)
    return scenario.edit("variables", name, **lost)
