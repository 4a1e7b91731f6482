"""Ranges and a metacriterion in, a few scenarios out."""

import math
from dataclasses import replace

import streamlit as st

from lexgp_core.advice.suggestions import Criterion, Suggestions, suggest
from lexgp_core.advice.variations import Slider, sliders
from lexgp_core.base.language import N_, _
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import advice as exhibits
from lexgp_core.report.explain import advice
from pages.parts import show
from pages.parts.assistant.searching import on_request
from pages.parts.downloads import table_download
from pages.parts.session import workspace
from pages.parts.widgets import action

CRITERIA: dict[Criterion, str] = {
    "ambition": N_("Most ambitious"),
    "disruption": N_("Least disruption"),
    "worst_miss": N_("Fairest to the worst hit"),
    "satisfied": N_("Most meet their own goals"),
}


def suggestions(study: Study) -> None:
    criterion = st.radio(
        _("What should a better scenario be?"),
        list(CRITERIA),
        format_func=lambda key: _(CRITERIA[key]),
        horizontal=True,
        help=_measures(study),
        key="criterion",
        persist_state="session",
    )
    with st.expander(_("The ranges that it may choose from")):
        ranges = _ranges(study)
    found = on_request(
        _("Suggest scenarios"),
        "suggestions",
        criterion,
        lambda step: suggest(study, ranges, criterion, step),
    )
    # After any other edit they would be out of date, and applying one would undo that edit.
    if found and (
        (study.scenario, ranges) == (found.current.scenario, found.ranges)
        or any(study.scenario == candidate.scenario for candidate in found.candidates)
    ):
        _results(study, found)


def _ranges(study: Study) -> dict[Slider, tuple[float, float]]:
    ranges, (goals, weights) = {}, st.columns(2, gap="large")
    for slider, now in sliders(study).items():
        name = slider.variable
        if slider.key == "change_pct":
            end = 50.0 * math.ceil((abs(now) + 5) / 50)
            column, label, scale = goals, N_("Goal for {variable}, %"), (max(-99.0, -end), end, 0.5)
            first = max(scale[0], now - 5), max(scale[0], now + 5)
        else:
            column, label = weights, N_("Weight of {variable}")
            scale, first = (0.0, float(math.ceil(max(1, 1.5 * now))), 0.01), (0.5 * now, 1.5 * now)
        ranges[slider] = column.slider(
            show.literal(_(label, variable=name)),
            scale[0],
            scale[1],
            first,
            scale[2],
            format="localized",
            key=f"range:{slider}:{now}",
            persist_state="session",
        )
    return ranges


def _results(study: Study, found: Suggestions) -> None:
    if not found.candidates:
        show.paragraph(
            _("Nothing that was tried does better than your settings. Try wider ranges.")
        )
        return
    measures = exhibits.suggested_measures(found)
    settings = exhibits.suggested_settings(found, study.observations)
    show.paragraph(advice.how_found(found))
    show.table(measures, key="measures")
    with st.container(horizontal=True):
        for name, candidate in zip(exhibits.suggestion_names(found), found.candidates, strict=True):
            label, apply = (
                _("Apply {name}", name=name.lower()),
                action(workspace().apply, candidate.scenario),
            )
            st.button(label, on_click=apply, disabled=candidate.scenario == study.scenario)
        back = action(workspace().apply, found.current.scenario)
        st.button(
            _("Back to your settings"),
            on_click=back,
            disabled=found.current.scenario == study.scenario,
        )
    show.note(_measures(study))
    show.table(
        replace(measures, columns=[measures.columns[0], *settings]).transposed(_("Setting")),
        key="settings",
    )
    table_download(
        "lexgp-suggestions.csv", replace(measures, columns=[*measures.columns, *settings])
    )


def _measures(study: Study) -> str:
    return _(
        "All are judged by your weights and by the own goals that your settings give, so that "
        "none looks good for asking less. Ambition is the weighted improvement of the totals "
        "that is both asked for and met. Changes hands is the share of the inputs that moves "
        "between {unit.many}. Worst miss is that of the worst-hit {unit.one}.",
        unit=study.noun,
    )
