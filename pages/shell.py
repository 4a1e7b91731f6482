"""What surrounds every page: sign-in, language, navigation, the sidebar, and errors."""

from pathlib import Path
from typing import Literal

import streamlit as st
from streamlit.navigation.page import Page

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _, speaking
from pages.parts import draft, failed_downloads, keeping, languages, saved, session, show, sign_in
from pages.parts.in_force import in_force
from pages.parts.progress import progress_shown
from pages.parts.sidebar import sidebar
from pages.parts.widgets import action

PARTS = Path(__file__).with_name("parts")


def navigation(position: Literal["top", "hidden"], *, has_years: bool = False) -> Page:
    titles = {
        "plan": _("Plan"),
        "efficiency": _("Efficiency"),
        "units": _("Units"),
        "methods": _("Methods"),
        "assistant": _("Assistant"),
        "years": _("Years"),
        "scenarios": _("Scenarios"),
        "data": _("Data"),
    }
    pages = [
        st.Page(
            f"{name}.py",
            title=title,
            default=name == "plan",
            visibility="hidden" if name == "years" and not has_years else "visible",
        )
        for name, title in titles.items()
    ]
    return st.navigation(pages, position=position)


def messages(page: Page) -> None:
    in_force()
    on_show = draft.shown() if page.url_path == "data" else session.study()
    remark = session.study().observations.remark if on_show.table is session.study().table else ""
    if page.url_path == "" or remark:
        with st.container(
            key="purpose", horizontal=True, vertical_alignment="center", gap="xsmall"
        ):
            purpose = _purpose() if page.url_path == "" else ""
            st.html(f'<p class="note">{purpose} <b>{remark}</b></p>')
            if page.url_path == "" and remark:
                st.page_link("data.py", label=_("Use your own table"), icon=":material/upload:")
    keeping.warn_if_too_large()
    if refusal := st.session_state.pop("refusal", None):
        show.error(refusal)
    if notice := st.session_state.pop("notice", None):
        st.toast(show.literal(notice), icon=":material/check:")


def _purpose() -> str:
    return _(
        "LexGP shares the change that you set for the totals among {unit.the_many}, and asks of "
        "each only what others have shown to be possible.",
        unit=session.study().noun,
    )


def dashboard() -> None:
    action(saved.follow_link)()
    study = session.study()
    page = navigation("top", has_years=bool(study.scenario.years) or len(study.table.years) > 1)
    keeping.keep()  # callbacks have made their changes, and a solve may be long
    with st.container(key="hidden"):
        languages.declare()
        failed_downloads.button()
        show.script((PARTS / "presses.js").read_text())
    failed_downloads.say_why()
    with st.sidebar:
        sidebar(session.study())
        sign_in.sign_out()
    with st.container(gap="xxsmall"):
        messages(page)
    with progress_shown():
        try:
            page.run()
        except LexGPError as error:
            show.no_plan(error)
    keeping.keep()


st.set_page_config("LexGP", str(PARTS / "icon.svg"), "wide", initial_sidebar_state=330)
st.logo(str(PARTS / "logo.svg"), icon_image=str(PARTS / "icon.svg"))
st.html(PARTS / "style.css")
with speaking(code := languages.of_browser()):
    if not sign_in.admit():
        navigation("hidden")
        saved.keep_link()
        keeping.keep_tab()
        st.stop()
keeping.resume(sign_in.visitor())
st.session_state["language"] = session.workspace().language or code
session.workspace().speak(st.session_state["language"])
with speaking(st.session_state["language"]):
    dashboard()
