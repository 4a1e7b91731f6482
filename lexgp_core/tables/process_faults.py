"""What keeps the scenario's processes from making one network of its variables."""

from collections.abc import Iterator

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, listing, suggestion
from lexgp_core.scenario import MAX_PROCESSES, Process, Scenario

_EMPTY = {
    True: N_('The process "{process}" uses nothing. Give it an input, or remove it.'),
    False: N_('The process "{process}" makes nothing. Give it an output, or remove it.'),
}
_WRONG_SIDE = {
    True: N_(
        'The process "{process}" uses "{name}", which is a result. List it among what it makes '
        "(outputs), or make it a link."
    ),
    False: N_(
        'The process "{process}" makes "{name}", which is an input. List it among what it uses '
        "(inputs), or make it a link."
    ),
}


def process_faults(scenario: Scenario) -> Iterator[str]:
    if len(scenario.processes) > MAX_PROCESSES:
        yield _(
            "The scenario has {count} processes, and the limit is {limit}. Merge some.",
            count=len(scenario.processes),
            limit=MAX_PROCESSES,
        )
        return
    for name, process in scenario.processes.items():
        yield from _faults_of(name, process, scenario)
    places = {name: _places(name, scenario) for name in scenario.variables}
    for name, (users, makers) in places.items():
        if not scenario.role_of(name).has_goal and (not users or not makers or users & makers):
            yield _(
                '"{name}" is a link, so one process must make it and another use it. List it in '
                "both, or give it another role.",
                name=name,
            )
    apart = [n for n, sides in places.items() if not any(sides) and scenario.role_of(n).has_goal]
    if scenario.processes and apart:
        yield _(
            "These belong to no process: {names}. Add each to one, or leave it unused.",
            names=listing(apart),
        )


def _faults_of(title: str, process: Process, scenario: Scenario) -> Iterator[str]:
    for uses, listed in ((True, process.inputs), (False, process.outputs)):
        if not listed:
            yield _(_EMPTY[uses], process=title)
        for typed in list(dict.fromkeys(listed))[: len(scenario.variables) + 5]:
            if (name := find(typed, scenario.variables)) is None:
                yield _(
                    'The process "{process}" lists "{name}", which is not a variable. {hint}',
                    process=title,
                    name=typed,
                    hint=suggestion(typed, scenario.variables),
                )
            elif (role := scenario.role_of(name)).has_goal and role.is_input != uses:
                yield _(_WRONG_SIDE[uses], process=title, name=name)


def _places(name: str, scenario: Scenario) -> tuple[set[str], set[str]]:
    """The processes that use a variable, and those that make it."""
    processes = scenario.processes.items()
    return (
        {title for title, process in processes if find(name, process.inputs)},
        {title for title, process in processes if find(name, process.outputs)},
    )
