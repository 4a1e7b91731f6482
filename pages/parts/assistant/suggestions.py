"""One figure of the scorecard in, a few better scenarios out."""

import math

import streamlit as st

from lexgp_core.advice.suggestions import CRITERIA, Suggestions, suggest
from lexgp_core.advice.variations import Slider, around, sliders
from lexgp_core.base.language import N_, _
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import advice as exhibits
from lexgp_core.report.explain import advice, captions
from pages.parts import show
from pages.parts.assistant.searching import on_request
from pages.parts.downloads import table_download
from pages.parts.session import workspace
from pages.parts.widgets import action


def suggestions(study: Study) -> None:
    criterion = st.radio(
        _("What should a better plan have?"),
        list(CRITERIA),
        format_func=lambda key: _(CRITERIA[key].label),
        horizontal=True,
        help=captions.scorecard(study.noun),
        key="criterion",
        persist_state="session",
    )
    ranges = None
    if criterion == "ambition" or st.toggle(
        _("Let it move my goals and weights, as well as the rule and the limits"),
        key="may-move",
        persist_state="session",
    ):
        with st.expander(_("The ranges that it may choose from")):
            ranges = _ranges(study)
    found = on_request(
        _("Suggest scenarios"),
        "suggestions",
        (criterion, ranges is None),
        lambda step: (suggest(study, criterion, ranges, step), ranges),
    )
    # After any other edit they would be out of date, and applying one would undo that edit.
    if found and (
        (study.scenario, ranges) == (found[0].current.scenario, found[1])
        or any(study.scenario == candidate.scenario for candidate in found[0].candidates)
    ):
        _results(study, found[0], criterion)


def _ranges(study: Study) -> dict[Slider, tuple[float, float]]:
    ranges, (goals, weights) = {}, st.columns(2, gap="large")
    usual = around(study, 5, 0.5)
    for slider, now in sliders(study).items():
        name = slider.variable
        if slider.key == "change_pct":
            end = 50.0 * math.ceil((abs(now) + 5) / 50)
            column, label, scale = goals, N_("Goal for {variable}, %"), (max(-99.0, -end), end, 0.5)
        else:
            column, label = weights, N_("Weight of {variable}")
            scale = 0.0, float(math.ceil(max(1, usual[slider][1]))), 0.01
        ranges[slider] = column.slider(
            show.literal(_(label, variable=name)),
            scale[0],
            scale[1],
            (max(scale[0], usual[slider][0]), max(scale[0], usual[slider][1])),
            scale[2],
            format="localized",
            key=f"range:{slider}:{now}",
            persist_state="session",
        )
    return ranges


def _results(study: Study, found: Suggestions, criterion: str) -> None:
    show.paragraph(advice.gain(found, criterion))
    if not found.candidates:
        return
    for name, candidate in zip(exhibits.suggestion_names(found), found.candidates, strict=True):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                _("Apply {name}", name=name.lower()),
                on_click=action(workspace().apply, candidate.scenario),
                disabled=candidate.scenario == study.scenario,
            )
            st.text(advice.suggestion(candidate, found.current.scenario), width="stretch")
    show.plain_table(cards := exhibits.suggested_scorecards(found, study.observations))
    show.note(advice.how_found(found, criterion))
    with st.container(horizontal=True):
        back = action(workspace().apply, found.current.scenario)
        st.button(
            _("Back to your settings"),
            on_click=back,
            disabled=found.current.scenario == study.scenario,
        )
        table_download("lexgp-suggestions.csv", cards)
