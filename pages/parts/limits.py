"""The sidebar's limits, fairness and advanced settings."""

from collections.abc import Callable
from html import escape
from typing import Any

import streamlit as st

from lexgp_core.base.language import _, plural
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.settings import negotiated
from lexgp_core.scenario import Scenario, Variable, keys_of
from pages.parts import show
from pages.parts.widgets import bound, setting


def control(study: Study, name: str) -> None:
    """For a key at the top of the scenario, from its record."""
    key, value = keys_of(Scenario)[name], getattr(study.scenario, name)
    widget: Callable[..., Any] = st.toggle
    options: dict[str, Any] = {}
    if key.form == "choice":
        widget = st.radio
        options = {"options": list(key.choices), "format_func": lambda v: _(key.choices[v])}
    elif key.form == "amount":
        widget = st.slider
        options = {
            "min_value": 0.0,
            "max_value": max(0.95, value),
            "step": 0.05,
            "format": "localized",
        }
    help = _(key.help, unit=study.noun)
    bound(widget, _(key.label), value, setting(name), key=name, help=help, **options)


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
        f"<span>{_(keys_of(Variable)[key].label)}, %</span>"
        for key in ("max_cut_pct", "max_rise_pct")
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
        show.literal(f"{_(keys_of(Variable)[key].label)}: {name}, %"),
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
    control(study, "minimax_totals")
    control(study, "minimax_units")
    with st.expander(_("Advanced")):
        control(study, "returns_to_scale")
        control(study, "p3_as_printed")
