"""The session's language: the browser's, until the visitor picks another."""

import json
from string import Template

import streamlit as st

from lexgp_core.base.language import LANGUAGES, _, language, separators
from pages.parts.session import workspace
from pages.parts.widgets import bound

# A number box follows the browser's menus, and one in English would drop the comma from 2,5.
_SCRIPT = Template("""<script>
document.documentElement.lang = $code;
document.onkeydown = press => {
    if (press.key == "," && $mark == "," && press.target.type == "number") {
        press.preventDefault();
        document.execCommand("insertText", false, ".");
    }
};
</script>""")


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
    script = _SCRIPT.substitute(code=json.dumps(language()), mark=json.dumps(separators()[0]))
    with st.container(key="hidden"):
        st.html(script, unsafe_allow_javascript=True)
