"""Long searches: started by a button, with progress, and cancelled by any click."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from lexgp_core.advice.totals import Step
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.solver import watching
from pages.parts import show
from pages.parts.progress import stop_if_outdated
from pages.parts.session import workspace

T = TypeVar("T")


def on_request(label: str, name: str, asked: Hashable, search: Callable[[Step], T]) -> T | None:
    """The last result of this search, if it was for the table in use and for what is `asked`."""
    found: dict[str, tuple[Hashable, Any]] = st.session_state.setdefault("found", {})
    asked = asked, workspace().study.table.fingerprint
    start, running = st.button(label, type="primary"), st.empty()
    if start:
        with running.container(horizontal=True, vertical_alignment="center"):
            bar = st.progress(0.0)
            st.button(_("Cancel"))  # its rerun ends this run, and the search with it

        def step(done: int, total: int) -> None:
            bar.progress(
                min(1, done / total), _("Plan {done} of {total}", done=done + 1, total=total)
            )

        try:
            with watching(stop_if_outdated):
                found[name] = asked, search(step)
        except DataError as error:
            show.error(str(error))
        running.empty()
    before, result = found.get(name, (None, None))
    return result if before == asked else None
