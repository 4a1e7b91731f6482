"""What is agreed with single units: a hold, an importance, goals and bounds of their own."""

from typing import Any

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import amount
from lexgp_core.models.negotiated import terms_for, terms_of
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.settings import negotiated
from lexgp_core.scenario import Unit, UnitVariable, keys_of
from pages.parts import show
from pages.parts.widgets import action, bound, setting

MOST_LISTED = 8


def agreed(study: Study) -> None:
    """Every term in one place, where each can be removed."""
    if not (terms := negotiated(study.scenario)):
        return
    height = 320 if len(terms) > MOST_LISTED else "content"
    with st.container(border=True, height=height, gap=None):  # type: ignore[arg-type]
        show.section(_("Agreed so far"))
        for term in terms:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(f"{term.name}: {term.value}", width="stretch")
                remove = action(setting(*term.path), None)
                st.button(_("Remove"), repr(term.path), on_click=remove, type="tertiary")


def editor(study: Study, unit: str) -> None:
    terms, noun = terms_of(study.scenario, unit), study.noun
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        bound(
            st.toggle,
            show.literal(_("Hold {name} as it is", name=unit)),
            terms.hold,
            lambda held: setting("units", unit, "hold")(held or None),
            key=f"hold:{unit}",
            help=_(keys_of(Unit)["hold"].help),
        )
        bound(
            st.number_input,
            _(keys_of(Unit)["importance"].label),
            terms.importance,
            lambda times: setting("units", unit, "importance")(None if times == 1 else times),
            key=f"importance:{unit}",
            help=_(keys_of(Unit)["importance"].help),
            min_value=0.0,
            step=0.5,
            format="%g",
            width=160,
        )
    show.note(
        _(
            "An own goal is a wish, and the other {unit.many} share what it leaves of the system "
            "goal. A minimum or a maximum is never broken. Leave a box empty for none.",
            unit=noun,
        )
    )
    for name in study.scenario.adjustable:
        own, today = terms_for(study.scenario, unit, name), study.observations.values[name][unit]
        boxes: dict[str, tuple[str, float | None, float | None]] = {
            "change_pct": (_("Own goal, %"), own.percent_of(today), None),
            "min": (_(keys_of(UnitVariable)["min"].label), own.min, 0.0),
            "max": (_(keys_of(UnitVariable)["max"].label), own.max, 0.0),
        }
        if not today:  # no percentage of zero is a rise
            boxes = {"change": (_("Own goal"), own.change, None)} | boxes
            del boxes["change_pct"]
        label, *columns = st.columns([1.3, 1, 1, 1], vertical_alignment="bottom")
        now = amount(today, study.scenario.variables[name].measure)
        label.text(f"{name}\n" + _("Today") + f": {now}")
        for column, (key, (title, value, least)) in zip(columns, boxes.items(), strict=True):
            box: dict[str, Any] = {"min_value": least, "step": 1.0, "format": "%.10g"}
            with column:
                change = setting("units", unit, "variables", name, key)
                key = f"{key}:{unit}:{name}"
                bound(st.number_input, title, value, change, key=key, disabled=terms.hold, **box)
