"""The visitor's saved scenarios, and the links that open them."""

import re
from threading import Lock
from urllib.parse import urlencode

import streamlit as st
from cachetools import TTLCache

from lexgp_core.base.language import _
from lexgp_core.library import Library, Store
from lexgp_core.planning.study import Study
from pages.parts import sign_in
from pages.parts.server import COOKIE
from pages.parts.session import Saved, workspace
from pages.parts.show import UNIT

OPEN = "open"

_awaiting_sign_in: TTLCache[str, str] = TTLCache(10_000, 900)
_lock = Lock()


def library() -> Library:
    sign_in.check(sign_in.end())
    return Library(Store(), sign_in.visitor())


def link(id: str) -> str:
    return f"{_front_page()}/?{OPEN}={id}"


def unit_link(unit: str) -> str:
    """With the scenario in it, if that is saved as it stands."""
    current = workspace()
    scenario = {OPEN: current.saved.entry.id} if current.saved and current.is_saved() else {}
    return f"{_front_page()}/units?{urlencode({UNIT: unit} | scenario)}"


def _front_page() -> str:
    return re.sub(r"/(scenarios|units)?/?$", "", st.context.url or "")


def keep_link() -> None:
    """Signing in returns to the front page, and would lose the link that led to it."""
    if (browser := st.context.cookies.get(COOKIE)) and OPEN in st.query_params:
        with _lock:
            _awaiting_sign_in[browser] = st.query_params[OPEN][:64]


def follow_link() -> None:
    with _lock:
        kept = _awaiting_sign_in.pop(st.context.cookies.get(COOKIE, ""), None)
    if id := st.query_params.pop(OPEN, kept):
        open_saved(id)


def open_saved(id: str) -> None:
    scenarios = library()
    entry, saved, table = scenarios.entry(id), scenarios.plan(id), scenarios.table(id)
    workspace().open(table, Study(table, saved.scenario).checked().scenario)
    workspace().saved = Saved(workspace().study, entry, saved)
    st.session_state["notice"] = _('"{name}" is open.', name=entry.name)


def upgrade_warning() -> list[str]:
    """Where this version's plan is not the one that was saved with the open scenario."""
    current = workspace()
    if current.saved is None:
        return []
    study, entry, saved = current.saved
    if study is not current.study or saved.agrees_with(study.plan()):
        return []
    return [
        _(
            '"{name}" gave other targets when it was saved with LexGP {version}. Those are kept '
            "on the Scenarios page.",
            name=entry.name,
            version=entry.version,
        )
    ]
