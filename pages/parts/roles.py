"""The part that each column plays, and the units that are left out."""

from functools import partial

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import find
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.findings import counted_twice
from lexgp_core.scenario import KINDS, Data, Scenario, keys_of
from lexgp_core.tables.roles import with_role
from lexgp_core.tables.table import ROW_NUMBER
from pages.parts import draft, show
from pages.parts.widgets import action, bound

MOST_COLUMNS = 40
WIDTH = 226
USUAL = ["input", "output", "fixed input", "fixed output", ""]
CHOICES = USUAL + [kind for kind in KINDS if kind not in USUAL]


def editor(study: Study) -> None:
    scenario = study.scenario
    table = (
        study.table.with_row_numbers() if scenario.data.unit_column == ROW_NUMBER else study.table
    )
    headings, prefix = table.text.columns.tolist(), table.fingerprint[:8]
    show.note(
        _(
            "An input is a resource, of which less is better. An output is a result, of which "
            "more is better. A fixed one, such as students enrolled, is taken into account and "
            "never changed. Groups, such as regions, can have limits of their own."
        ),
        *_rarer_roles(scenario),
    )
    with st.container(horizontal=True):
        for key, options in {
            "unit_column": headings,
            "group_column": ["", *headings],
            "kind_column": ["", *headings],
        }.items():
            default = table.unit_column if key == "unit_column" else ""
            bound(
                st.selectbox,
                _(keys_of(Data)[key].label),
                find(getattr(scenario.data, key) or default, options),
                partial(_set_column, key),
                key=f"{prefix}:{key}",
                options=options,
                format_func=lambda heading: heading or _("None"),
                help=_(keys_of(Data)[key].help) if keys_of(Data)[key].help else None,
                width=WIDTH,
            )
    kinds = {find(name, headings): variable.kind for name, variable in scenario.variables.items()}
    columns = [c for c in headings if c in table.numeric_columns or c in kinds]
    if len(columns) > MOST_COLUMNS:
        wanted = st.multiselect(
            _("More columns"), columns[MOST_COLUMNS:], placeholder=_("Choose one")
        )
        columns = [
            c for i, c in enumerate(columns) if i < MOST_COLUMNS or c in kinds or c in wanted
        ]
    ends = {
        find(end, headings) for v in scenario.variables.values() for end in (v.low, v.high) if end
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for column in columns:
            labels = {kind: _(label) for kind, label in KINDS.items()}
            labels[""] = _("Margin of error") if column in ends else _("Unused")
            bound(
                st.selectbox,
                show.literal(column),
                kinds.get(column, ""),
                partial(_set_role, column),
                key=f"{prefix}:{'end' if column in ends else 'role'}:{column}",
                options=CHOICES,
                format_func=labels.get,
                width=WIDTH,
            )
    with st.expander(_("Units of measure"), type="compact"), st.container(horizontal=True):
        for name, variable in scenario.variables.items():
            bound(
                st.text_input,
                show.literal(name),
                variable.measure or "",
                partial(_set_measure, name),
                key=f"{prefix}:measure:{name}",
                max_chars=12,
                width=WIDTH,
            )


def _rarer_roles(scenario: Scenario) -> list[str]:
    """Each is explained once it has been chosen."""
    meanings = {
        "undesirable": _(
            "An unwanted result, such as dropouts or emissions, is a result of which less is "
            "better."
        ),
        "link": _("A link is made by one process and used by another, as set out below."),
    }
    chosen = {variable.role for variable in scenario.variables.values()}
    return [meaning for role, meaning in meanings.items() if role in chosen]


def left_out(study: Study) -> None:
    data = study.scenario.data
    table = study.table.with_rows(data.put_back)
    column = find(data.unit_column or "", table.text.columns) or table.unit_column
    bound(
        st.multiselect,
        _(keys_of(Data)["leave_out"].label),
        data.leave_out,
        lambda names: draft.revise(draft.shown().scenario.edit("data", leave_out=names)),
        key=f"{table.fingerprint[:8]}:left-out:{column}",
        options=list(dict.fromkeys([*table.text[column].tolist(), *data.leave_out])),
        format_func=lambda name: name or _("No name"),
        placeholder=_("Type a name"),
        select_all=False,
        help=_(keys_of(Data)["leave_out"].help),
    )
    if study.table.left_out:
        rows, key = study.table.left_out.row_names(), keys_of(Data)["put_back"]
        bound(
            st.multiselect,
            _(key.label),
            data.put_back,
            lambda names: draft.revise(draft.shown().scenario.edit("data", put_back=names)),
            key=f"{study.table.fingerprint[:8]}:put-back",
            options=list(dict.fromkeys([*rows, *data.put_back])),
            format_func=lambda name: rows.get(name, name),
            placeholder=_("A row that was taken for a total or a note"),
            select_all=False,
            help=_(key.help),
        )


def likely_aggregates(study: Study) -> None:
    """For a table that can be planned with."""
    for remedy in found.remedies() if (found := counted_twice(study)) else []:
        st.button(
            remedy.label,
            help=show.literal(remedy.detail),
            on_click=action(draft.revise, remedy.scenario),
        )


def _set_column(key: str, heading: str) -> None:
    draft.revise(draft.shown().scenario.edit("data", **{key: heading or None}))


def _set_role(column: str, kind: str) -> None:
    draft.revise(with_role(draft.shown().scenario, column, kind))


def _set_measure(name: str, measure: str) -> None:
    draft.revise(draft.shown().scenario.edit("variables", name, measure=measure.strip() or None))
