"""One visitor's table and scenario. Widgets edit these two, and all else derives from them."""

import secrets
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Any, NamedTuple, Self

import streamlit as st
from cachetools import TTLCache

from lexgp_core.base.language import language
from lexgp_core.library import Entry, SavedPlan
from lexgp_core.planning.loading import default_study
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.table import Table
from pages.parts.server import COOKIE

TAB = "tab"
MOST_UNDONE = 20
KEPT_BYTES, KEPT_SECONDS = 256 * 2**20, 24 * 3600


@dataclass
class Draft:
    """An upload, or new roles for the table in use, that the planner has yet to adopt."""

    content: bytes = b""
    name: str = ""
    reading: Reading = field(default_factory=Reading)
    offers: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    """The questions that the file has raised, with their possible answers."""
    study: Study | None = None
    """None until the file has been read."""


class Saved(NamedTuple):
    study: Study
    entry: Entry
    plan: SavedPlan


@dataclass
class Workspace:
    study: Study
    opened: Scenario
    """What Reset goes back to."""
    history: tuple[tuple[Study, Scenario], ...] = ()
    """What Undo goes back to: earlier values of those two, the latest last."""
    draft: Draft | None = None
    saved: Saved | None = None
    """The scenario that was last saved, or opened from among the saved ones."""
    language: str | None = None

    def edit(self, *section: str, **changes: Any) -> None:
        self.apply(self.study.scenario.edit(*section, **changes))

    def apply(self, scenario: Scenario, table: Table | None = None) -> None:
        bare = replace(self.study)  # without what it has worked out
        self.history = (*self.history, (bare, self.opened))[-MOST_UNDONE:]
        self.study = Study(table or self.study.table, scenario)

    def open(self, table: Table, scenario: Scenario) -> None:
        self.apply(scenario, table)
        self.opened, self.draft, self.saved = scenario, None, None
        self.speak(language())

    def is_saved(self) -> bool:
        if self.saved is None:
            return False
        then, now = (study.in_language("en") for study in (self.saved.study, self.study))
        return (then.scenario, then.table.fingerprint) == (now.scenario, now.table.fingerprint)

    def undo(self) -> None:
        if self.history:
            (self.study, self.opened), self.history = self.history[-1], self.history[:-1]

    def speak(self, code: str) -> None:
        if (study := self.study.in_language(code)) is not self.study:
            self.opened = Study(self.study.table, self.opened).in_language(code).scenario
            self.study = study

    def copy(self) -> Self:
        return replace(
            self, draft=self.draft and replace(self.draft, offers=dict(self.draft.offers))
        )

    def size(self) -> int:
        """Roughly, in bytes."""
        studies = [self.study, self.draft and self.draft.study, *dict(self.history)]
        cells = sum(table.text.size for table in {study.table for study in studies if study})
        return 50_000 + 32 * cells + len(self.draft.content if self.draft else b"")


def workspace() -> Workspace:
    current: Workspace = st.session_state["workspace"]
    return current


def study() -> Study:
    return workspace().study


# A refresh starts a new Streamlit session. The address names the tab, and a cookie the browser:
# without that cookie, an address passed on to a colleague opens nothing of the sender's.
_kept: TTLCache[tuple[str, str], tuple[Workspace, int]] = TTLCache(
    KEPT_BYTES, KEPT_SECONDS, getsizeof=lambda entry: entry[1]
)
_lock = Lock()


def resume(visitor: str | None) -> None:
    """Give the session a copy of this tab's workspace, or of the browser's latest, or a new one."""
    cookie, state = st.context.cookies.get(COOKIE), st.session_state
    browser = cookie and f"{cookie} {visitor}"
    if "workspace" not in state:
        state[TAB] = st.query_params.get(TAB, "")[:16] or secrets.token_hex(4)
        with _lock:
            kept = browser and (_kept.get((browser, state[TAB])) or _kept.get((browser, "")))
        start = default_study()
        state["workspace"] = kept[0].copy() if kept else Workspace(start, start.scenario)
    if st.query_params.get(TAB) != state[TAB]:
        st.query_params[TAB] = state[TAB]
    if browser:
        entry = workspace(), min(workspace().size(), KEPT_BYTES // 4)
        with _lock:
            _kept[browser, state[TAB]] = _kept[browser, ""] = entry
