"""The sidebar's limits, fairness and advanced settings."""

from html import escape
from typing import Any

import streamlit as st

from lexgp_core.base.language import _, plural
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.settings import (
    AS_PRINTED,
    FINISHES,
    MINIMAX,
    MOVES,
    RETURNS,
    negotiated,
)
from lexgp_core.scenario import Scenario
from pages.parts import show
from pages.parts.widgets import bound, setting


def finish(scenario: Scenario) -> None:
    bound(
        st.radio,
        _("Once the goals are met"),
        scenario.finish,
        setting("finish"),
        key="finish",
        options=list(FINISHES),
        format_func=lambda key: _(FINISHES[key]),
        help=_(
            "Taking every saving, as the published method does, can cut far more than you asked. "
            "Staying closest meets the same goals, and spends the budget that you set."
        ),
    )


def limits(study: Study) -> None:
    show.note(_("How far any {unit.one} may move from today, in per cent.", unit=study.noun))
    _moves(study.scenario, "max_cut_pct", "max_rise_pct")
    variables = study.scenario.variables.values()
    in_use = any(
        v.group_max_cut_pct is not None or v.group_max_rise_pct is not None for v in variables
    )
    if study.observations.groups is not None or in_use:
        with st.expander(_("Limits on each group's total")):
            _moves(study.scenario, "group_max_cut_pct", "group_max_rise_pct")
    label = _("Terms for one {unit.one}", unit=study.noun)
    if count := len(negotiated(study.scenario)):
        label = plural("{count} term agreed", "{count} terms agreed", count)
    st.page_link("units.py", label=label, icon=":material/handshake:")


def _moves(scenario: Scenario, cut: str, rise: str) -> None:
    headings = "".join(
        f"<span>{_(MOVES[key])}, %</span>" for key in ("max_cut_pct", "max_rise_pct")
    )
    st.html(f'<p class="note halves">{headings}</p>')
    for place, name in enumerate(scenario.adjustable):
        with st.container(key=f"control-{cut}-{place}", gap="xxsmall"):
            st.html(f'<p class="name">{escape(name)}</p>')
            with st.container(horizontal=True, wrap=False):
                _move(scenario, name, cut, ":material/south:")
                _move(scenario, name, rise, ":material/north:")


def _move(scenario: Scenario, name: str, key: str, icon: str) -> None:
    """A cut is typed with a minus as often as without."""
    bound(
        st.number_input,
        show.literal(f"{_(MOVES[key])}: {name}, %"),
        getattr(scenario.variables[name], key),
        lambda limit: setting("variables", name, key)(limit and abs(limit)),
        key=f"{key}:{name}",
        step=1.0,
        format="%g",
        placeholder=_("No limit"),
        icon=icon,
        label_visibility="collapsed",
    )


def fairness(study: Study) -> None:
    helps = {
        "minimax_totals": _(
            "When the system goals cannot all be met: at 0 the misses add up to the least, even "
            "if one goal takes them all. Nearer 1, the largest miss counts for more."
        ),
        "minimax_units": _(
            "At 0 the average miss of own goals is the least, however hard it falls on one "
            "{unit.one}. Nearer 1, the worst miss counts for more.",
            unit=study.noun,
        ),
    }
    for key, label in MINIMAX.items():
        value: float = getattr(study.scenario, key)
        scale: dict[str, Any] = {"min_value": 0.0, "max_value": max(0.95, value), "step": 0.05}
        bound(
            st.slider,
            _(label),
            value,
            setting(key),
            key=key,
            help=helps[key],
            format="localized",
            **scale,
        )


def advanced(scenario: Scenario) -> None:
    with st.expander(_("Advanced")):
        bound(
            st.radio,
            _("Returns to scale"),
            scenario.returns_to_scale,
            setting("returns_to_scale"),
            key="returns",
            options=list(RETURNS),
            format_func=lambda key: _(RETURNS[key]),
            help=_("Constant returns assume that any peer could be scaled up or down at will."),
        )
        bound(
            st.toggle,
            _(AS_PRINTED),
            scenario.p3_as_printed,
            setting("p3_as_printed"),
            key="as-printed",
            help=_(
                "The paper's formula for the remaining slack leaves the weights off the inputs, "
                "though its text calls it a weighted sum. This follows the formula."
            ),
        )
