"""Each tab's work, kept in memory through a refresh and on disk through a restart.

A refresh starts a new Streamlit session. The address names the tab, and a cookie the browser:
without that cookie, an address passed on to a colleague opens nothing of the sender's."""

import secrets
import time
from dataclasses import replace
from threading import Lock

import streamlit as st
from cachetools import TTLCache

from lexgp_core.base.language import N_, _, digits
from lexgp_core.library import Library, Store
from lexgp_core.library.unsaved import Unsaved, keep_megabytes, keep_seconds, owner_of
from lexgp_core.planning.loading import default_study
from pages.parts import show
from pages.parts.server import COOKIE
from pages.parts.session import Workspace, workspace
from pages.parts.workspace_record import Parts, Record, restored

TAB = "tab"
MEMORY_BYTES = 256 * 2**20
RENEW_SECONDS = 300
"""Work that is looked at and not changed is written again this often, lest it expire."""

TABLE_TOO_LARGE = N_(
    "This table takes more than the {limit} MB that the server keeps of unsaved work, so a restart "
    "would lose it and your settings. Save the scenario on the Scenarios page."
)
DRAFT_TOO_LARGE = N_(
    "This upload takes your unsaved work past the {limit} MB that the server keeps, so after a "
    "restart you would have to upload it again."
)

_memory: TTLCache[tuple[str, str | None], tuple[Workspace, int]] = TTLCache(
    MEMORY_BYTES, keep_seconds(), getsizeof=lambda entry: entry[1]
)
_signing_in: TTLCache[str, str] = TTLCache(10_000, 900)
_lock = Lock()


class Keeper:
    """Of one tab's work, for one session."""

    def __init__(self, owner: str, tab: str) -> None:
        self.owner, self.tab, self.warning = owner, tab, ""
        self._state, self._lock = b"", Lock()  # a session's runs can overlap
        self._parts: Parts = {}

    def find(self, library: Library) -> Workspace | None:
        """This tab's, or else the browser's latest. Another process may have left a newer one."""
        for tab in (self.tab, None):
            with _lock:
                known, _size = _memory.get((self.owner, tab), (None, 0))
            kept = Unsaved().find(self.owner, tab, after=known.kept_at if known else 0)
            if found := (kept and restored(kept, library)) or (known and known.copy()):
                return found
        return None

    def keep(self, work: Workspace) -> None:
        entry = work, min(work.size(), MEMORY_BYTES // 4)
        with _lock:
            _memory[self.owner, self.tab] = _memory[self.owner, None] = entry
        is_touched = work.history or work.draft or work.language or work.kept_at
        if is_touched and (most := keep_megabytes() * 2**20):
            with self._lock:
                self._write(work, most)

    def _write(self, work: Workspace, most: float) -> None:
        record = Record(work, self._parts)
        self._parts, self.warning = record.parts, ""
        if record.size() > most:
            record = Record(replace(work, draft=None), self._parts)
            self.warning = TABLE_TOO_LARGE if record.size() > most else DRAFT_TOO_LARGE
        if record.state == self._state and time.time() < work.kept_at + RENEW_SECONDS:
            return
        work.kept_at = time.time()
        if record.size() > most:
            Unsaved().forget(self.owner, self.tab)  # or older work would come back in its place
        elif not Unsaved().keep(
            self.owner, self.tab, work.kept_at, record.state, record.parts.values()
        ):
            return  # the next run tries again
        self._state = record.state


def resume(visitor: str | None) -> None:
    """Give the session a copy of this tab's workspace, or of the browser's latest, or a new one."""
    cookie, state = st.context.cookies.get(COOKIE), st.session_state
    if state.setdefault("working", visitor) != visitor:  # someone else has signed in
        state.pop("workspace", None)
        state["working"] = visitor
    if "workspace" not in state:
        with _lock:
            left_from = _signing_in.pop(cookie or "", "")
        state[TAB] = st.query_params.get(TAB, left_from)[:16] or secrets.token_hex(4)
        state["keeper"] = keeper = Keeper(owner_of(cookie, visitor), state[TAB]) if cookie else None
        if not (work := keeper and keeper.find(Library(Store(), visitor))):
            start = default_study()
            work = Workspace(start, start.scenario)
        state["workspace"] = work
    if st.query_params.get(TAB) != state[TAB]:
        st.query_params[TAB] = state[TAB]


def keep() -> None:
    if keeper := st.session_state.get("keeper"):
        keeper.keep(workspace())


def keep_tab() -> None:
    """Signing in returns to the front page, and would lose which tab this is."""
    if (cookie := st.context.cookies.get(COOKIE)) and TAB in st.query_params:
        with _lock:
            _signing_in[cookie] = st.query_params[TAB][:16]


def warn_if_too_large() -> None:
    if (keeper := st.session_state.get("keeper")) and keeper.warning:
        limit = keep_megabytes()
        show.warnings([_(keeper.warning, limit=digits(limit, 0 if limit == int(limit) else 3))])
