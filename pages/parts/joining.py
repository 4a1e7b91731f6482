"""Columns from other files or sheets, and the names that the planner has to match."""

from functools import partial

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, plural
from lexgp_core.scenario import Join, keys_of
from lexgp_core.tables.joining import Joined, source_name
from pages.parts import draft as drafts
from pages.parts import show, uploads
from pages.parts.session import Draft, OtherFile
from pages.parts.widgets import action, bound

MOST_MATCHES = 60
"""On show at once. The next ones take the place of those that are confirmed."""
WIDTH = 240


def other_files(draft: Draft | None) -> None:
    others = draft.others if draft else ()
    label = _("Add columns from another file or sheet")
    if not (opened := show.on_demand(label, "joining", compact=True, expanded=bool(others))):
        if draft and not draft.is_joined:
            show.warnings([_('A file is not joined yet. Open "{part}" to see why.', part=label)])
        return
    with opened:
        for place, other in enumerate(others):
            with st.container(border=True):
                _other_file(place, other)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            uploads.upload(_("Another file with the same units"), "other", drafts.add_file)
            if draft and "sheet" in draft.offers:
                add_sheet = action(drafts.add_file, draft.content, draft.name)
                st.button(_("Add another sheet of this workbook"), on_click=add_sheet)


def _other_file(place: int, other: OtherFile) -> None:
    key = f"other-{other.id}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{show.literal(source_name(other.name, other.reading.sheet))}**")
        st.button(
            _("Remove this file"), f"{key}:remove", on_click=action(drafts.remove_file, place)
        )
    obstacle: DataError | None = drafts.join_obstacle(place)
    uploads.questions(other, obstacle, partial(drafts.choose_for, place), key)
    if other.table and other.onto:
        with st.container(horizontal=True):
            for option, table in {"unit_column": other.table, "match_column": other.onto}.items():
                bound(
                    st.selectbox,
                    _(keys_of(Join)[option].label),
                    getattr(other, option) or table.unit_column,
                    partial(_set_column, place, option),
                    key=f"{key}:{option}:{table.fingerprint[:8]}",
                    options=table.text.columns.tolist(),
                    width=WIDTH,
                )
    if other.joined:
        show.note(*(remark() for remark in other.joined.remarks))
    _matches(place, other, key)
    if other.joined:
        _missing(place, other.joined, key)


def _matches(place: int, other: OtherFile, key: str) -> None:
    proposed = other.joined.proposals if other.joined else {}
    if on_show := dict(list(proposed.items())[:MOST_MATCHES]):
        show.paragraph(
            plural(
                "One name is like one in your table. Tick it if they are the same.",
                "{count} names are like ones in your table. Tick those that are the same.",
                len(proposed),
            )
        )
    # In one order whether ticked or not, so that none moves from under the pointer.
    confirmed = dict(list(other.names.items())[-MOST_MATCHES:])
    if pairs := sorted((on_show | confirmed).items()):
        with st.container(horizontal=True):
            for name, unit in pairs:
                bound(
                    st.checkbox,
                    show.literal(_('"{name}" is "{unit}"', name=name, unit=unit)),
                    name in other.names,
                    partial(_tick, place, name, unit),
                    key=f"{key}:match:{name}:{unit}",
                    width=2 * WIDTH,
                )
    if len(on_show) > 1:
        confirm = action(drafts.match, place, on_show)
        st.button(_("Confirm all of these"), f"{key}:all", on_click=confirm)


def _missing(place: int, joined: Joined, key: str) -> None:
    if not joined.gaps:
        st.success(_("Both files have the same units."), icon=":material/check:")
        return
    with st.container(
        height=220 if len(joined.only_in_first + joined.only_in_other) > 60 else "content",
        border=False,
    ):
        show.warnings(gap() for gap in joined.gaps)
    names, units = ([*filter(None, only)] for only in (joined.only_in_other, joined.only_in_first))
    if names and units:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            choice = partial(st.selectbox, index=None, placeholder=_("Choose one"), width=WIDTH)
            name = choice(_("Match another name"), names, key=f"{key}:name")
            unit = choice(_("With this one in your table"), units, key=f"{key}:unit")
            st.button(
                _("They are the same"),
                f"{key}:pair",
                on_click=action(drafts.match, place, {name: unit}),
                disabled=not (name and unit),
            )


def _set_column(place: int, option: str, heading: str) -> None:
    drafts.match_by(place, **{option: heading})


def _tick(place: int, name: str, unit: str, is_same: bool) -> None:
    drafts.match(place, {name: unit if is_same else None})
