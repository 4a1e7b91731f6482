"""Whole numbers, margins of error and processes: one folded place on the Data page."""

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.planning.study import Study
from lexgp_core.tables.roles import with_whole
from pages.parts import draft, margins, processes, show
from pages.parts.widgets import bound, remembered


def editor(study: Study) -> None:
    scenario = study.scenario
    parts = {
        _("Whole numbers"): (_whole, bool(scenario.whole)),
        _("Margins of error"): (margins.editor, bool(scenario.uncertain)),
        _("Processes"): (processes.editor, bool(scenario.processes or scenario.has_links)),
    }
    in_use = [title for title, (_part, is_used) in parts.items() if is_used]
    # It opens at what has just come into use, and stays put when the last of that is cleared.
    (before, first), remember = remembered("features", (list[str](), ""))
    first = next((title for title in reversed(in_use) if title not in before), first)
    remember((in_use, first))
    label = _("Whole numbers, margins of error and processes")
    if opened := show.on_demand(label, f"features:{first}", expanded=bool(first)):
        tabs = opened.tabs(list(parts), default=first if first in parts else None)
        for tab, (part, _is_used) in zip(tabs, parts.values(), strict=True):
            with tab:
                part(study)


def _whole(study: Study) -> None:
    bound(
        st.multiselect,
        _("Variables whose targets must be whole, such as posts or projects"),
        study.scenario.whole,
        lambda names: draft.revise(with_whole(draft.shown().scenario, names)),
        key=f"{study.table.fingerprint[:8]}:whole",
        options=study.scenario.adjustable,
        placeholder=_("None"),
        select_all=False,
    )
