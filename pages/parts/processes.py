"""What each process uses and makes, and the diagram of it."""

from functools import partial

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import find, listing
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.processes import processes as diagram
from lexgp_core.scenario import MAX_PROCESSES, Process, Scenario, keys_of
from lexgp_core.tables import network
from lexgp_core.tables.network import Side
from pages.parts import draft, session, show
from pages.parts.widgets import action, bound


def editor(study: Study) -> None:
    scenario = study.scenario
    show.note(
        _(
            "Each process, such as teaching or research, gets its own peers and score. An input "
            "may serve several. What one makes and another uses becomes a link, which has no goal "
            "or weight."
        )
    )
    for place, title in enumerate(scenario.processes):
        _process(study, place, title)
    with st.container(horizontal=True):
        if not scenario.processes and (split := network.teaching_and_research(scenario)):
            st.button(_("Split into teaching and research"), on_click=action(draft.revise, split))
        st.button(
            _("Add a process") if scenario.processes else _("Name your own processes"),
            on_click=action(_add),
            icon=":material/add:",
            disabled=len(scenario.processes) >= MAX_PROCESSES,
        )
    if any(process.inputs or process.outputs for process in scenario.processes.values()):
        show.chart(diagram(scenario), _in_words(scenario), "processes", None)


def _process(study: Study, place: int, title: str) -> None:
    scenario, key = study.scenario, f"{study.table.fingerprint[:8]}:process:{place}"
    unused = [c for c in study.table.numeric_columns if not find(c, scenario.variables)]
    name, *columns, last = st.columns([1.1, 2.3, 2, 0.6])
    with name:
        label = _("Name of process {number}", number=place + 1)
        bound(st.text_input, label, title, partial(_rename, title), key=key, autocomplete="off")
    with last, st.container(key=f"beside-boxes-{place}"):
        st.button(
            _("Remove"),
            f"{key}:remove",
            on_click=action(_remove, title),
            type="tertiary",
        )
    sides: tuple[Side, Side] = ("inputs", "outputs")
    for column, side in zip(columns, sides, strict=True):
        listed = network.members(scenario, title, side)
        with column:
            bound(
                st.multiselect,
                show.literal(f"{title}: {_(keys_of(Process)[side].label).lower()}"),
                listed,
                partial(_set_members, title, side),
                key=f"{key}:{side}",
                options=list(dict.fromkeys([*scenario.variables, *unused, *listed])),
                placeholder=_("Choose variables"),
                select_all=False,
                wrap=True,
            )


def _in_words(scenario: Scenario) -> str:
    return " ".join(
        _(
            "{process} uses {inputs}, and makes {outputs}.",
            process=title,
            inputs=listing(process.inputs, most=8),
            outputs=listing(process.outputs, most=8),
        )
        for title, process in scenario.processes.items()
        if process.inputs and process.outputs
    ) or _("Processes")


def _add() -> None:
    draft.revise(network.with_process_added(draft.shown().scenario))


def _rename(title: str, new: str) -> None:
    draft.revise(network.with_process_renamed(draft.shown().scenario, title, new))


def _remove(title: str) -> None:
    draft.revise(network.without_process(draft.shown().scenario, title, session.study().scenario))


def _set_members(title: str, side: Side, columns: list[str]) -> None:
    scenario, in_use = draft.shown().scenario, session.study().scenario
    if title in scenario.processes:  # it may have been renamed in the same move
        draft.revise(network.with_members(scenario, title, side, columns, in_use))
