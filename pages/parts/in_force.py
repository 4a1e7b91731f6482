"""What is in force? One line, on every page."""

import streamlit as st

from lexgp_core.base.language import _, plural
from lexgp_core.base.text import listing, shortened
from lexgp_core.report.explain.settings import Setting, exceptions, without
from lexgp_core.scenario import FINISHES, Scenario
from lexgp_core.tables.margins import with_margin_on
from lexgp_core.tables.sample import is_sample_table, presets
from pages.parts import show
from pages.parts.session import Workspace, workspace
from pages.parts.widgets import action
from pages.parts.year_choice import year_control, year_refusal

MOST_IN_LINE, MOST_LISTED = 2, 40
EVERY_MARGIN = ("margin_pct",)


def in_force() -> None:
    current = workspace()
    study, found = current.study, _removable_settings(current.study.scenario)
    with st.container(key="in-force", horizontal=True, vertical_alignment="center", gap="xsmall"):
        _link("data.py", shortened(study.table.name, 32), "table")
        year_control()
        _link("scenarios.py", _scenario(current), "bookmark")
        _link("methods.py", _(FINISHES[study.scenario.finish].label), "balance")
        if len(found) > MOST_IN_LINE:
            label = plural(
                "{count} limit or exception", "{count} limits and exceptions", len(found)
            )
            with st.popover(label, type="tertiary", icon=":material/rule:"):
                show.note(_("Click one to remove it."))
                for setting in found[:MOST_LISTED]:
                    _removable(setting)
        elif found:
            for setting in found:
                _removable(setting)
        else:
            show.note(_("No limits"), width="content")
        if draft := current.draft:
            waiting = (
                _("{file} is waiting to be used", file=shortened(draft.name, 32))
                if draft.name
                else _("Changes to the table are waiting to be used")
            )
            with st.container(key="waiting", width="content"):
                _link("data.py", waiting, "hourglass_top")
    year_refusal()


def _scenario(current: Workspace) -> str:
    scenario = current.study.scenario
    if current.saved:
        name = shortened(current.saved.entry.name, 32)
        return (
            _("{name} (saved)", name=name)
            if current.is_saved()
            else _("{name} (changed, not saved)", name=name)
        )
    if is_sample_table(current.study.table) and scenario in presets(scenario.data.year).values():
        return _("{name} (preset)", name=_(scenario.name))
    is_as_named = scenario.name and scenario == current.opened
    return _(
        "{name} (not saved)",
        name=shortened(scenario.name, 32) if is_as_named else _("Your own settings"),
    )


def _link(page: str, label: str, icon: str) -> None:
    st.page_link(page, label=show.literal(label), icon=f":material/{icon}:")


def _removable_settings(scenario: Scenario) -> list[Setting]:
    """One margin of error for every variable was set at once, and goes at once."""
    found = exceptions(scenario)
    margins = [setting for setting in found if setting.path[-1] == "margin_pct"]
    if len(margins) < len(scenario.variables) or len({each.value for each in margins}) != 1:
        return found
    others = [setting for setting in found if setting not in margins]
    return [margins[0]._replace(path=EVERY_MARGIN), *others]


def _remove(setting: Setting) -> None:
    study = workspace().study
    scenario = study.scenario
    scenario = (
        with_margin_on(scenario, scenario.variables, None)
        if setting.path == EVERY_MARGIN
        else without(scenario, setting)
    )
    study.under(scenario).checked()  # a unit that was left out may have an empty cell
    workspace().apply(scenario)


def _removable(setting: Setting) -> None:
    left_out = workspace().study.scenario.data.leave_out
    value = listing(left_out, most=2) if setting.path == ("data", "leave_out") else setting.value
    st.button(
        show.literal(shortened(f"{setting.name}: {value}", 60)),
        f"in-force:{setting.path}",
        help=_("Remove"),
        on_click=action(_remove, setting),
        type="tertiary",
        icon=":material/close:",
        icon_position="right",
    )
