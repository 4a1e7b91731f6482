"""The session's language: the browser's, until the visitor picks another."""

import json

import streamlit as st

from lexgp_core.base.language import LANGUAGES, _, language
from pages.parts import show
from pages.parts.session import workspace
from pages.parts.widgets import bound


def of_browser() -> str:
    code = (st.context.locale or "").split("-")[0].lower()
    # A browser in Catalan, Galician or Basque belongs to a reader of Spanish.
    return code if code in LANGUAGES else "es" if code in ("ca", "gl", "eu") else "en"


def switch() -> None:
    def choose(code: str) -> None:
        workspace().language = code

    bound(
        st.selectbox,
        "Language · Idioma",
        language(),
        choose,
        key="language",
        options=list(LANGUAGES),
        format_func=LANGUAGES.__getitem__,
        label_visibility="collapsed",
        width=108,
    )


def declare() -> None:
    """Tell screen readers the language, and label the buttons that Streamlit draws itself."""
    labels = {"upload": _("Choose a file"), "sidebar": _("Goals")}
    words = "".join(
        f"--{name}-label: {json.dumps(label, ensure_ascii=False)};"
        for name, label in labels.items()
    )
    st.html(f"<style>:root {{ {words} }}</style>")
    show.script(f"document.documentElement.lang = {json.dumps(language())};")
