"""A plan, saved or made from an earlier year, against later figures of the table in use."""

from contextlib import suppress
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.typed import Quantity
from lexgp_core.library import Comparison, Entry, SavedPlan, StoreError
from lexgp_core.planning import follow_up as follow_ups
from lexgp_core.planning.study import Study
from lexgp_core.planning.years import Year, years_between
from lexgp_core.report.charts.follow_up import follow_up as follow_up_chart
from lexgp_core.report.exhibits import years as exhibits
from lexgp_core.report.explain import years as words
from lexgp_core.scenario import MAX_YEARS
from lexgp_core.tables.table import Table
from pages.parts import saved, show
from pages.parts.boxes import number_box
from pages.parts.comparison import side_by_side
from pages.parts.downloads import table_download
from pages.parts.session import workspace
from pages.parts.widgets import action, remembered


class _Followed(NamedTuple):
    name: str
    plan: SavedPlan
    table: Table
    """The one that it was made from."""
    gaps: dict[str, list[str]]


def follow_up(study: Study, opening: DeltaGenerator) -> None:
    """`opening` is where the answer goes."""
    try:
        with st.container(horizontal=True):
            followed = _chosen_plan(study)
            later = followed and _chosen_year(study, followed)
            elapsed = _elapsed(followed, later) if followed and later else 0
        if not followed or not later:
            with opening:
                show.answer(
                    _("There are no later figures to follow a plan with yet."),
                    _(
                        "Save the plan on the Scenarios page. When a later year's table comes, use "
                        "it on the Data page, and then choose the saved plan here."
                    ),
                )
            return
        plan, first = followed.plan, followed.table.year or followed.name
        found = follow_ups.follow_up(
            plan.today,
            plan.targets,
            plan.scenario,
            later,
            elapsed=elapsed,
            first=first,
            gaps=followed.gaps,
        )
    except (DataError, StoreError) as error:
        with opening:
            show.answer(_("This plan cannot be followed with these figures."))
        show.error(str(error))
        return
    with opening:
        on_course, asked = found.on_course
        verdict = _(
            "Totals on course in {year}: {count} of {asked}.",
            year=later.label,
            count=on_course,
            asked=asked,
        )
        show.answer(verdict, words.units_on_course(found))
    _progress(found)
    label = _("Plan again from {year}, beside the old plan", year=later.label)
    if opened := show.on_demand(label, "plan-again"):
        with opened:
            _again(followed, later)


def _chosen_plan(study: Study) -> _Followed | None:
    entries: dict[str, Entry] = {}
    with suppress(StoreError):  # the table's own years can be followed without the store
        entries = {f"saved:{entry.id}": entry for entry in saved.library().entries()}
    names = {year: _("These settings, from {year}", year=year) for year in study.table.years[:-1]}
    names |= {key: _("Saved: {name}", name=entry.name) for key, entry in entries.items()}
    if not names:
        return None
    key = st.selectbox(_("Plan"), list(names), format_func=names.__getitem__, width=340)
    if entry := entries.get(key):
        library = saved.library()
        return _Followed(
            entry.name, library.plan(entry.id).translated(), library.table(entry.id), {}
        )
    first = Year.among(study, key)
    plan = SavedPlan.of(first.study.plan(), first.study.table)
    return _Followed(_("Plan {year}", year=key), plan, first.study.table, first.gaps)


def _chosen_year(study: Study, followed: _Followed) -> Year | None:
    table, made_in = study.table, followed.table.year
    if len(table.years) < 2:
        is_same = study.in_language("en").table.digest == followed.plan.table_digest
        return None if is_same else Year.of(table, followed.plan.scenario)
    after = [
        year
        for year in table.years
        if year != made_in and (years_between(made_in, year, table.years) or 1) > 0
    ]
    if not after:
        return None
    year = st.selectbox(_("Figures of"), after, len(after) - 1, width=200)
    return Year.of(table.in_year(year), followed.plan.scenario)


def _elapsed(followed: _Followed, later: Year) -> int:
    """The planner says, where the labels do not."""
    table = later.study.table
    if (years := years_between(followed.table.year, table.year, table.years) or 0) > 0:
        return years
    stated, state = remembered("elapsed", 1.0)
    whole_years = Quantity(units=(), least=1, most=MAX_YEARS, is_whole=True)
    number_box(_("Years since the plan"), stated, state, whole_years, key="elapsed", width=200)
    return int(stated)


def _progress(found: follow_ups.FollowUp) -> None:
    noun = found.later.study.noun
    show.warnings(filter(None, [words.left_out(found.left_out, noun), words.dated_targets(found)]))
    show.table(exhibits.follow_up_totals(found), key="followed:totals")
    show.section(_("Who is ahead, and who is behind"))
    variable = st.selectbox(
        _("Variable"),
        ["", *found.path.scenario.adjustable],
        format_func=lambda name: name or _("All, by their weights"),
        width=340,
    )
    summary = words.follow_up_summary(found)
    show.chart(
        follow_up_chart(found, variable or None), summary, "followed", None, opens_units=True
    )
    by_unit = (
        exhibits.follow_up_by_unit(found, variable) if variable else exhibits.follow_up_units(found)
    )
    show.table(by_unit, key="followed:units")
    illustrative = found.later.study.observations.illustrative
    table_download("lexgp-follow-up.csv", by_unit, illustrative=illustrative)


def _again(followed: _Followed, later: Year) -> None:
    study = later.study

    def adopt() -> None:
        workspace().apply(study.scenario, study.table)
        st.switch_page("plan.py")

    st.button(_("Work on the new plan"), on_click=action(adopt), type="primary")
    new = _("New plan {year}", year=later.label)
    plans = {followed.name: followed.plan, new: SavedPlan.of(study.plan(), study.table)}
    side_by_side(Comparison(plans), _("The new plan has the old one's goals and limits."))
