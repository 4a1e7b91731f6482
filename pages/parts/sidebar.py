"""What do I want? The goals and weights, on every page."""

import math
from collections.abc import Callable
from html import escape
from typing import Any

import streamlit as st

from lexgp_core.advice.totals import with_goals
from lexgp_core.base.language import _
from lexgp_core.base.text import amount, listing, percent
from lexgp_core.base.typed import Quantity
from lexgp_core.models.goals import goal_percentages, weight_shares
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.features import unwanted
from lexgp_core.tables.sample import is_sample_table
from lexgp_core.tables.sample import presets as sample_presets
from pages.parts import languages, limits, show
from pages.parts.boxes import PER_CENT, number_box
from pages.parts.edges import Note, edges
from pages.parts.session import workspace
from pages.parts.widgets import action, bound, setting


def sidebar(study: Study) -> None:
    _starting_points(study)
    limits.rule(study)
    limits.caution(study)
    sections = {
        _("Goals"): _goals,
        _("Weights"): _weights,
        _("Limits"): limits.limits,
        _("Fairness"): limits.fairness,
    }
    show.tabs(sections, study, key="sidebar")


def _clear_goals() -> None:
    scenario = workspace().study.scenario
    workspace().apply(with_goals(scenario, dict.fromkeys(scenario.adjustable, 0)))


def _starting_points(study: Study) -> None:
    current = workspace()
    if is_sample_table(study.table):
        presets = sample_presets(study.scenario.data.year)
        chosen = next((name for name, preset in presets.items() if preset == study.scenario), None)
        bound(
            st.selectbox,
            _("Start from a preset"),
            chosen,
            lambda name: current.apply(presets.get(name, study.scenario)),
            key="preset",
            options=list(presets),
            format_func=_,
            placeholder=_("Your own settings"),
            label_visibility="collapsed",
        )
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        st.button(
            _("Reset"),
            on_click=action(current.apply, current.opened),
            disabled=study.scenario == current.opened,
            icon=":material/restart_alt:",
            type="tertiary",
        )
        st.button(
            _("Undo"),
            on_click=current.undo,
            disabled=not current.history,
            icon=":material/undo:",
            type="tertiary",
        )
        languages.switch()


def _goals(study: Study) -> None:
    st.markdown(
        _("The change that you want, in %"),
        help=_(
            "Each is a system goal: a goal for the total. Its edge is the furthest that it can go "
            "while the other goals are still met. Δx and Δy are the method's symbols for them."
        ),
    )
    if names := unwanted(study.scenario):
        show.note(_("Less is better in {names}: a minus asks for less.", names=listing(names)))
    notes = {}
    goals = goal_percentages(study.observations, study.scenario)
    for place, (name, goal) in enumerate(goals.items()):
        variable, today = study.scenario.variables[name], study.observations.totals[name]
        end = 50.0 * max(1, math.ceil(abs(goal) / 50))
        with st.container(key=f"control-goal-{place}", gap=None):
            _name(name, _(study.scenario.role_of(name).goal_symbol))
            _slider(
                _("Goal for {variable}, %", variable=name),
                goal,
                setting("variables", name, "change_pct"),
                key=f"goal:{name}",
                scale=(max(-end, -100.0), end, 0.5),
            )
            means = (
                amount(today * goal / 100, variable.measure, signed=True)
                if goal
                else _("No change")
            )
            notes[name] = Note(st.container(), means)
    edges(study, notes)
    st.button(
        _("Set every goal to zero"),
        "zero",
        on_click=action(_clear_goals),
        icon=":material/exposure_zero:",
        type="tertiary",
    )


def _weights(study: Study) -> None:
    show.note(_("How much a miss in each variable counts. Only the proportions matter."))
    for place, (name, share) in enumerate(weight_shares(study.scenario).items()):
        variable = study.scenario.variables[name]
        with st.container(key=f"control-weight-{place}", gap=None):
            _name(name, _(study.scenario.role_of(name).weight_symbol))
            _slider(
                _("Weight of {variable}", variable=name),
                variable.weight,
                setting("variables", name, "weight"),
                key=f"weight:{name}",
                scale=(0.0, float(max(1, math.ceil(variable.weight))), 0.01),
                quantity=Quantity(units=(), usual=1, least=0),
            )
            show.note(_("{share} of all weight", share=percent(100 * share, signed=False)))


def _name(name: str, symbol: str) -> None:
    st.html(f'<p class="name">{escape(name)} <span>{symbol}</span></p>')


def _slider(
    label: str,
    value: float,
    change: Callable[[Any], None],
    *,
    key: str,
    scale: tuple[float, float, float],
    quantity: Quantity = PER_CENT,
) -> None:
    """A slider, and beside it a box for an exact value, which may lie beyond the slider's ends."""
    (low, high, step), label = scale, show.literal(label)
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    with row:
        ends = {"min_value": low, "max_value": high, "step": step}
        bound(st.slider, label, max(low, value), change, key=key, **ends, **hidden)
    doubts = st.empty()
    with row:
        number_box(
            label, value, change, quantity, key=f"exact-{key}", doubts_in=doubts, width=76, **hidden
        )
