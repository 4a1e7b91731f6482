"""The sidebar's rule, limits and fairness settings."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, find
from lexgp_core.base.typed import Quantity
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.features import unwanted
from lexgp_core.scenario import FINISHES, Scenario, Variable, keys_of
from pages.parts import show
from pages.parts.boxes import number_box
from pages.parts.session import workspace
from pages.parts.widgets import bound, remembered, setting
from pages.parts.years.path import years_box

# A cut is typed with a minus as often as without.
CUT, RISE = Quantity(least=-100, most=100), Quantity(least=0)


def rule(study: Study) -> None:
    key = keys_of(Scenario)["finish"]
    with st.container(key="rule"):
        bound(
            st.radio,
            _(key.label),
            study.scenario.finish,
            lambda finish: workspace().apply(workspace().study.scenario.under_rule(finish)),
            key="finish",
            options=list(FINISHES),
            format_func=lambda finish: _(FINISHES[finish].label),
            captions=[_(finish.summary) for finish in FINISHES.values()],
            help=_(key.help, unit=study.noun),
        )


def caution(study: Study) -> None:
    if study.scenario.uncertain:
        _controls(study, "caution")


def fairness(study: Study) -> None:
    _controls(study, "by_slack", "share_by", "minimax_totals", "minimax_units")
    with st.expander(_("Advanced")):
        _controls(study, "returns_to_scale", "p3_as_printed")


def _controls(study: Study, *names: str) -> None:
    """For those of these keys that act under the rule, each from its record."""
    for name in names:
        key, value = keys_of(Scenario)[name], getattr(study.scenario, name)
        if not key.acts_under(FINISHES[study.scenario.finish]):
            continue
        widget: Callable[..., Any] = st.toggle
        options: dict[str, Any] = {}
        if key.form == "choice":
            labels = {choice: _(label) for choice, label in key.choices.items()}
            widget, options = st.radio, {"options": list(labels), "format_func": labels.get}
        elif key.form == "amount":
            most = 1.0 if name in ("by_slack", "caution") else max(0.95, value)
            widget, options = (
                st.slider,
                {"min_value": 0.0, "max_value": most, "step": 0.05, "format": "localized"},
            )
        help = _(key.help, unit=study.noun)
        bound(widget, _(key.label), value, setting(name), key=name, help=help, **options)


def limits(study: Study) -> None:
    scenario = study.scenario
    _on_all_inputs(study)
    if opened := show.on_demand(_("Variable by variable"), "limits:moves"):
        with opened:
            _moves(scenario, "max_cut_pct", "max_rise_pct")
    in_use = any(
        v.group_max_cut_pct is not None or v.group_max_rise_pct is not None
        for v in scenario.variables.values()
    )
    if (study.observations.groups is not None or in_use) and (
        opened := show.on_demand(_("Limits on each group's total"), "limits:groups")
    ):
        with opened:
            _moves(scenario, "group_max_cut_pct", "group_max_rise_pct")
    if scenario.fixed and (
        opened := show.on_demand(_("Floors and ceilings per head"), "limits:heads")
    ):
        with opened:
            _per_head(study)
    years_box(study, "years")
    st.page_link(
        "units.py",
        label=_("Terms for one {unit.one}", unit=study.noun),
        icon=":material/handshake:",
    )


def _on_all_inputs(study: Study) -> None:
    inputs = study.scenario.adjustable_inputs
    limits = {study.scenario.variables[name].max_cut_pct for name in inputs}

    def limit_all(limit: float | None) -> None:
        scenario = workspace().study.scenario
        for name in inputs:
            scenario = scenario.edit("variables", name, max_cut_pct=limit and abs(limit))
        workspace().apply(scenario)

    if inputs:
        number_box(
            _("Largest cut in any input, %"),
            next(iter(limits)) if len(limits) == 1 else None,
            limit_all,
            CUT,
            key="every-cut",
            optional=True,
            placeholder=_("No limit") if len(limits) == 1 else _("Differs by variable"),
            help=_(
                "No {unit.one} loses more than this of any input, even if a goal is missed for it.",
                unit=study.noun,
            ),
        )


def _moves(scenario: Scenario, cut: str, rise: str) -> None:
    """Unwanted results come last, under a heading of their own: less of one is no cut."""
    names, falling = scenario.adjustable + scenario.links, unwanted(scenario)
    others = [name for name in names if name not in falling]
    for listed, is_cut in ((others, True), (falling, False)):
        labels = _("Largest cut") if is_cut else _("Largest fall"), _("Largest rise")
        if listed:
            headings = "".join(f"<span>{label}, %</span>" for label in labels)
            st.html(f'<p class="note halves">{headings}</p>')
        for name in listed:
            with st.container(key=f"control-{cut}-{names.index(name)}", gap="xxsmall"):
                _move(scenario, name, cut, rise, is_cut=is_cut)


def _move(scenario: Scenario, name: str, cut: str, rise: str, *, is_cut: bool) -> None:
    labels = {key: _(keys_of(Variable)[key].label) for key in (cut, rise)}
    if not is_cut:
        labels[cut] = _("Largest fall") if cut == "max_cut_pct" else _("Largest fall for a group")
    kind = _("link") if name in scenario.links else ""
    st.html(f'<p class="name">{escape(name)} <span>{kind}</span></p>')
    row, doubts = st.container(horizontal=True, wrap=False), st.container()
    for key, quantity in {cut: CUT, rise: RISE}.items():
        with row:
            number_box(
                show.literal(f"{labels[key]}: {name}, %"),
                getattr(scenario.variables[name], key),
                partial(_set_move, name, key),
                quantity,
                key=f"{key}:{name}",
                optional=True,
                doubts_in=doubts,
                placeholder=_("No limit"),
                label_visibility="collapsed",
            )


def _set_move(name: str, key: str, limit: float | None) -> None:
    setting("variables", name, key)(limit and abs(limit))


def _per_head(study: Study) -> None:
    scenario, keys = study.scenario, keys_of(Variable)
    name = st.selectbox(
        _("Variable"), scenario.adjustable + scenario.links, key="per-head", persist_state="session"
    )
    variable = scenario.variables[name]
    chosen, choose = remembered(f"per:{name}", scenario.fixed[0])
    per = find(variable.per or chosen, scenario.fixed) or scenario.fixed[0]

    def set_per(other: str) -> None:
        choose(other)
        if variable.per:
            workspace().edit("variables", name, per=other)

    def set_limit(key: str, limit: float | None) -> None:
        now = workspace().study.scenario.variables[name]
        limits = {"min_per": now.min_per, "max_per": now.max_per, key: limit}
        is_limited = any(value is not None for value in limits.values())
        workspace().edit("variables", name, per=per if is_limited else None, **limits)

    bound(
        st.selectbox, _(keys["per"].label), per, set_per, key=f"per:{name}", options=scenario.fixed
    )
    lowest, usual, highest = study.observations.per_head(name, per)
    quantity = Quantity(units=[variable.measure or "€"], usual=usual, least=0)
    for key in ("min_per", "max_per"):
        label, value = _(keys[key].label), getattr(variable, key)
        number_box(
            label,
            value,
            partial(set_limit, key),
            quantity,
            key=f"{key}:{name}",
            optional=True,
            placeholder=_("No limit"),
        )
    show.note(
        _(
            "Today it runs from {lowest} to {highest}, and is {usual} over all.",
            lowest=amount(lowest),
            highest=amount(highest, variable.measure),
            usual=amount(usual, variable.measure),
        )
    )
