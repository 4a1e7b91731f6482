"""What surrounds every page: the navigation, the sidebar, and the handling of errors."""

from pathlib import Path

import streamlit as st

from lexgp_core.errors import LexGPError
from lexgp_core.language import _
from lexgp_core.sample import ILLUSTRATIVE
from lexgp_core.solver import watching
from pages.parts import session, show
from pages.parts.progress import give_way, progress_shown
from pages.parts.sidebar import sidebar

PARTS = Path(__file__).with_name("parts")


def shell() -> None:
    st.set_page_config("LexGP", str(PARTS / "icon.svg"), "wide", initial_sidebar_state=330)
    st.logo(str(PARTS / "logo.svg"), icon_image=str(PARTS / "icon.svg"))
    st.html(PARTS / "style.css")
    page = st.navigation(
        [
            st.Page("plan.py", title=_("Plan"), default=True),
            st.Page("efficiency.py", title=_("Efficiency")),
            st.Page("units.py", title=_("Units")),
            st.Page("methods.py", title=_("Methods")),
            st.Page("assistant.py", title=_("Assistant")),
            st.Page("data.py", title=_("Data")),
        ],
        position="top",
    )
    session.resume()
    study = session.study()
    with st.sidebar:
        fill_in_edges = sidebar(study)
    with st.container():
        if study.observations.illustrative:
            st.html(f'<p class="note illustrative">{_(ILLUSTRATIVE)}</p>')
        if refusal := st.session_state.pop("refusal", None):
            show.error(refusal)
        if notice := st.session_state.pop("notice", None):
            st.toast(show.literal(notice), icon=":material/check:")
    with progress_shown():
        try:
            page.run()
        except LexGPError as error:
            show.no_plan(error)
    with watching(give_way):
        fill_in_edges()


shell()
