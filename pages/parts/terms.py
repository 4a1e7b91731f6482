"""What is agreed with one unit: a hold, an importance, goals and bounds of its own."""

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import amount
from lexgp_core.base.typed import Quantity
from lexgp_core.models.negotiated import terms_for, terms_of
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Unit, UnitVariable, keys_of
from pages.parts import show
from pages.parts.boxes import PER_CENT, number_box
from pages.parts.widgets import bound, setting


def editor(study: Study, unit: str) -> None:
    terms, keys = terms_of(study.scenario, unit), keys_of(Unit)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        bound(
            st.toggle,
            show.literal(_("Hold {name} as it is", name=unit)),
            terms.hold,
            lambda held: setting("units", unit, "hold")(held or None),
            key=f"hold:{unit}",
            help=_(keys["hold"].help),
        )
        bound(
            st.toggle,
            _(keys["peer"].label),
            terms.peer,
            lambda may: setting("units", unit, "peer")(None if may else False),
            key=f"peer:{unit}",
            help=_(keys["peer"].help),
        )
        number_box(
            _(keys["importance"].label),
            terms.importance,
            lambda times: setting("units", unit, "importance")(None if times == 1 else times),
            Quantity(units=("x", "×"), usual=1, least=0),
            key=f"importance:{unit}",
            help=_(keys["importance"].help),
            width=200,
        )
    show.note(
        _(
            "An own goal is a wish, and the other {unit.many} share what it leaves of the system "
            "goal. A minimum or a maximum is never broken. Leave a box empty for none.",
            unit=study.noun,
        )
    )
    for name in study.scenario.adjustable + study.scenario.links:
        _own_figures(study, unit, name, disabled=terms.hold)


def _own_figures(study: Study, unit: str, name: str, *, disabled: bool) -> None:
    own, today = terms_for(study.scenario, unit, name), study.observations.values[name][unit]
    measure, labels = study.scenario.variables[name].measure, keys_of(UnitVariable)
    units, usual = (
        [measure or "€"],
        today or study.observations.totals[name] / len(study.observations.values),
    )
    boxes = {"change_pct": (_("Own goal, %"), own.percent_of(today), PER_CENT)}
    if not today:  # no percentage of zero is a rise
        boxes = {"change": (_(labels["change"].label), own.change, Quantity(units, usual))}
    if name in study.scenario.links:
        boxes = {}
    boxes |= {
        key: (_(labels[key].label), getattr(own, key), Quantity(units, usual, least=0))
        for key in ("min", "max")
    }
    label, *columns = st.columns([1.3, 1, 1, 1], vertical_alignment="top")
    label.text(f"{name}\n" + _("Today") + f": {amount(today, measure)}")
    columns = columns[-len(boxes) :]
    for column, (key, (title, value, quantity)) in zip(columns, boxes.items(), strict=True):
        with column:
            change = setting("units", unit, "variables", name, key)
            number_box(
                title,
                value,
                change,
                quantity,
                key=f"{key}:{unit}:{name}",
                optional=True,
                disabled=disabled,
            )
