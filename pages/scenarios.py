"""How does this compare with last week's?"""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

import streamlit as st

from lexgp_core.base.language import _, plural
from lexgp_core.base.text import fold, written_date
from lexgp_core.library import Entry, Library, StoreError
from lexgp_core.library.library import MAX_NAME, MAX_NOTE
from lexgp_core.library.store import read_only
from pages.parts import saved, session, show
from pages.parts.comparison import compare
from pages.parts.widgets import action, bound
from pages.parts.years.follow_up import follow_up

MOST_LISTED = 10


def change(function: Callable[..., object], *arguments: object) -> Callable[[], None]:
    """A callback that asks for the library at the click, when the sign-in may have run out."""
    return action(lambda: function(saved.library(), *arguments))


def save(library: Library) -> None:
    state = st.session_state
    entry = library.save(session.study().in_language("en"), state["save-name"], state["save-note"])
    session.workspace().saved = session.Saved(session.study(), entry, library.plan(entry.id))
    state["notice"] = _('Saved as "{name}".', name=entry.name)
    state["save-name"] = state["save-note"] = ""


def open_on_plan_page(entry: Entry) -> None:
    saved.open_saved(entry.id)
    st.switch_page("plan.py")


def rename(library: Library, entry: Entry) -> None:
    library.rename(entry, st.session_state[f"name:{entry}"], st.session_state[f"note:{entry}"])


def save_form() -> None:
    with st.form("save"), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(_("Name"), max_chars=MAX_NAME, key="save-name", width=280)
        st.text_input(_("Note"), max_chars=MAX_NOTE, key="save-note")
        st.form_submit_button(_("Save the current scenario"), on_click=change(save), type="primary")


def saved_on(entry: Entry) -> str:
    try:
        offset = timedelta(minutes=st.context.timezone_offset or 0)
        when = datetime.fromisoformat(entry.saved_at) - offset
    except (ValueError, OverflowError):
        return _("Its date cannot be read")
    return f"{written_date(when)} {when:%H:%M}"


def listed(library: Library, entry: Entry, writable: bool) -> None:
    facts = [
        saved_on(entry),
        entry.author,
        entry.table_name,
        f"LexGP {entry.version}",
    ]
    own = writable and entry.author == library.visitor
    with st.container(border=True, gap="xsmall", key=f"entry-{entry.id}"):
        st.subheader(show.literal(entry.name), anchor=False)
        show.note(" · ".join(filter(None, facts)))
        show.paragraph(entry.note)
        try:
            library.check(entry.id)
        except StoreError as error:
            show.warnings([str(error)])
            if own:
                deletion(entry)
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(_("Open"), f"open:{entry.id}", on_click=action(open_on_plan_page, entry))
            with st.popover(_("Link"), key=f"link:{entry.id}"):
                st.code(saved.link(entry.id), language=None)
                if entry.author and not entry.shared:
                    show.note(_("It opens for you alone until you share the scenario."))
            if writable:
                st.button(
                    _("Duplicate"), f"copy:{entry.id}", on_click=change(Library.duplicate, entry.id)
                )
            if own:
                changes(entry)


def changes(entry: Entry) -> None:
    with st.popover(_("Rename"), key=f"rename:{entry}"), st.form(f"form:{entry}", border=False):
        st.text_input(_("Name"), entry.name, MAX_NAME, key=f"name:{entry}")
        st.text_input(_("Note"), entry.note, MAX_NOTE, key=f"note:{entry}")
        st.form_submit_button(_("Save the changes"), on_click=change(rename, entry))
    deletion(entry)
    if entry.author:
        bound(
            st.toggle,
            _("Shared"),
            bool(entry.shared),
            lambda on: saved.library().share(entry, on),
            key=f"share:{entry.id}",
        )


def deletion(entry: Entry) -> None:
    with st.popover(_("Delete"), key=f"delete:{entry}"):
        show.paragraph(_('Delete "{name}"? Its plan and its link go with it.', name=entry.name))
        st.button(
            _("Delete for good"),
            f"sure:{entry}",
            on_click=change(Library.delete, entry),
            type="primary",
        )


def page(library: Library, entries: list[Entry]) -> None:
    audience = _(
        "This server has no sign-in, so saved scenarios are visible to everyone who uses it."
    )
    if library.visitor:
        audience = _("What you save is private until you share it, and only you can change it.")
    count = plural(
        "There is {count} saved scenario.", "There are {count} saved scenarios.", len(entries)
    )
    opening = st.empty()  # a follow-up puts its own answer here
    with opening.container():
        show.answer(count if entries else _("No scenario has been saved yet."), audience)
    if writable := library.store.is_writable():
        save_form()
    else:
        show.warnings([str(read_only())])
    if not entries:
        return
    sections: dict[str, Callable[[], None]] = {
        _("Saved"): partial(listing, library, entries, writable),
        _("Compare"): partial(compare, library, entries),
        _("Follow-up"): lambda: follow_up(session.study(), opening.container()),
    }
    show.tabs(sections, key="scenarios")


def listing(library: Library, entries: list[Entry], writable: bool) -> None:
    if len(entries) > MOST_LISTED:
        wanted = fold(st.text_input(_("Search by name"), icon=":material/search:", width=340))
        entries = [e for e in entries if wanted in fold(f"{e.name} {e.note} {e.author or ''}")]
    for entry in entries[:MOST_LISTED]:
        listed(library, entry, writable)
    if len(entries) > MOST_LISTED:
        show.note(_("These are the newest {count}. Search for any other.", count=MOST_LISTED))


try:
    page(library := saved.library(), library.entries())
except StoreError as error:
    show.answer(_("The saved scenarios cannot be shown."), _("The other pages work as usual."))
    show.error(str(error))
