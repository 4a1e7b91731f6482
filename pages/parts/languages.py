"""The session's language: the browser's, until the visitor picks another."""

import json

import streamlit as st

from lexgp_core.language import LANGUAGES, _, language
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
    """Tell screen readers the language, and reword the one button that Streamlit labels itself."""
    upload = json.dumps(_("Choose a file"), ensure_ascii=False)
    st.html(f"<style>:root {{ --upload-label: {upload}; }}</style>")
    script = f"<script>document.documentElement.lang = {json.dumps(language())}</script>"
    with st.container(key="hidden"):
        st.html(script, unsafe_allow_javascript=True)
