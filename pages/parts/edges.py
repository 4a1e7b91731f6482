"""Each goal's edge, under its slider. That takes a solve a goal, so the page is drawn without
them, and the browser asks for them once it is at rest. The next move cuts them short."""

import secrets
from contextlib import suppress
from html import escape
from typing import NamedTuple

import streamlit as st
from streamlit.errors import StreamlitInvalidLayoutContextError

from lexgp_core.advice.reach import best_change
from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _, language, speaking
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.advice import edge
from lexgp_core.solver import watching
from pages.parts.progress import stop_if_outdated
from pages.parts.session import workspace

WANTED = "edges-wanted"


class Note(NamedTuple):
    place: st.delta_generator.DeltaGenerator
    goal: str
    """In the variable's own units."""


def edges(study: Study, notes: dict[str, Note]) -> None:
    of, known = st.session_state.get("edges", (None, {}))
    if of != (study, language()):
        st.session_state["edges"] = (study, language()), (known := {})
    _notes(study, notes, known, language(), secrets.token_hex(4))


@st.fragment
def _notes(
    study: Study, notes: dict[str, Note], known: dict[str, str], code: str, run: str
) -> None:
    """presses.js presses the button. It is a new one on each run, and is pressed once."""
    with speaking(code), watching(stop_if_outdated):
        is_asked = known.keys() != notes.keys() and st.button(_("Show edges"), f"{WANTED}-{run}")
        if is_asked and workspace().study is not study:  # an edit came with the press after all
            st.rerun()
        for name, note in notes.items():
            if is_asked and name not in known:
                known[name] = _edge(study, name)
            words = known.get(name, "…")
            text = f"<span>{escape(note.goal)}</span><span>{words}</span>"
            with suppress(StreamlitInvalidLayoutContextError):  # a newer run has taken the place
                note.place.html(f'<p class="note apart">{text}</p>')


def _edge(study: Study, name: str) -> str:
    try:
        return edge(best_change(study, name), study.scenario.role_of(name))
    except LexGPError:  # the page has said why
        return ""
