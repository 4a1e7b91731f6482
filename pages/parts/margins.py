"""How far the figures could be out: one margin for all, one by variable, or two columns."""

from functools import partial

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import find, listing, shortened
from lexgp_core.base.typed import Quantity
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Variable, keys_of
from lexgp_core.tables import margins
from lexgp_core.tables.margins import End
from pages.parts import draft, show
from pages.parts.boxes import number_box
from pages.parts.widgets import action, bound

MARGIN = Quantity(least=0, most=100)


def editor(study: Study) -> None:
    scenario, prefix = study.scenario, study.table.fingerprint[:8]
    show.note(
        _(
            "If the figures could be out, say by how much, either way. The plan then asks only "
            "what is attainable even if the peers are doing worse than they report."
        )
    )
    names = margins.without_columns(scenario)
    found = {scenario.variables[name].margin_pct for name in names}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if names:
            number_box(
                _("Margin of error of every variable, %")
                if len(names) == len(scenario.variables)
                else _("Margin of error of those without columns, %"),
                next(iter(found)) if len(found) == 1 else None,
                partial(_set_margin, names),
                MARGIN,
                key=f"{prefix}:margin",
                optional=True,
                placeholder=_("None") if len(found) == 1 else _("Differs by variable"),
                width=340,
            )
        if ends := margins.ends_to_offer(scenario, study.table):
            label = _("Take them from {columns}", columns=listing(list(ends), most=4))
            st.button(
                show.literal(shortened(label, 90)),
                on_click=action(draft.revise, margins.with_ends(scenario, ends)),
            )
    with_columns = [name for name in scenario.variables if name not in names]
    if with_columns:
        show.note(_("From columns of the table: {names}.", names=listing(with_columns, most=8)))
    label = _("Variable by variable, or from columns of lowest and highest figures")
    if opened := show.on_demand(label, "margins", compact=True):
        with opened:
            for place, name in enumerate(scenario.variables):
                _of_variable(study, name, headed=place == 0)


def _of_variable(study: Study, name: str, *, headed: bool) -> None:
    variable, keys = study.scenario.variables[name], keys_of(Variable)
    prefix, widths = study.table.fingerprint[:8], [1.2, 1, 1.2, 1.2]
    labels = {key: _(keys[key].label) for key in ("margin_pct", "low", "high")}
    labels["margin_pct"] += ", %"
    if headed:
        for column, label in zip(st.columns(widths)[1:], labels.values(), strict=True):
            with column:
                show.note(label)
    title, margin, *columns = st.columns(widths, vertical_alignment="center")
    title.text(name)
    with margin:
        number_box(
            show.literal(f"{name}: {labels['margin_pct']}"),
            variable.margin_pct,
            partial(_set_margin, [name]),
            MARGIN,
            key=f"{prefix}:margin:{name}",
            optional=True,
            placeholder=_("None"),
            label_visibility="collapsed",
        )
    unused = [c for c in study.table.numeric_columns if not find(c, study.scenario.variables)]
    ends: tuple[End, End] = ("low", "high")
    for column, end in zip(columns, ends, strict=True):
        chosen = getattr(variable, end) or ""
        with column:
            bound(
                st.selectbox,
                show.literal(f"{name}: {labels[end]}"),
                chosen,
                partial(_set_end, name, end),
                key=f"{prefix}:{end}:{name}",
                options=list(dict.fromkeys(["", *unused, chosen])),
                format_func=lambda heading: heading or _("None"),
                label_visibility="collapsed",
                disabled=not (unused or chosen),
            )


def _set_margin(names: list[str], margin: float | None) -> None:
    draft.revise(margins.with_margin_on(draft.shown().scenario, names, margin))


def _set_end(name: str, end: End, column: str) -> None:
    draft.revise(margins.with_end(draft.shown().scenario, name, end, column or None))
