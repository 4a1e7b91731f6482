"""The gate before every page. A half-made setup keeps it shut."""

import math
import time

import streamlit as st

from lexgp_core.base.access import admitted_address, allow_list, sign_in_end
from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from pages.parts import show

WATCH_SECONDS = 60
"""A browser's timers stop while it sleeps, so one long wait would not do."""


def visitor() -> str | None:
    """None where there is no sign-in."""
    address: str | None = st.session_state.get("visitor")
    return address


def end() -> float:
    """When this visitor's sign-in runs out."""
    return float(st.session_state.get("sign-in-end", math.inf))


def check(end: float) -> None:
    """For what does not pass the gate: a callback runs before it, and a download beside it."""
    if time.time() >= end:
        raise LexGPError(_("Your sign-in has expired. Reload the page, and sign in again."))


def half_set_up() -> bool:
    return _has_provider() != bool(allow_list())


def _has_provider() -> bool:
    return st.secrets.load_if_toml_exists() and "auth" in st.secrets


def admit() -> bool:
    """Whether the visitor may go on. If not, this has drawn all that they get to see."""
    if not _has_provider() and not allow_list():
        return True
    st.session_state["sign-in-end"] = 0  # until it is shown to last
    if half_set_up():
        show.answer(
            _("Sign-in is only half set up."),
            _(
                "Ask your administrator to set both LEXGP_ALLOW and the [auth] section of "
                "secrets.toml."
            ),
        )
    elif not st.user.is_logged_in:
        show.answer(_("Sign in to use LexGP."))
        st.button(_("Sign in"), on_click=st.login, type="primary")
    elif not (address := admitted_address(st.user.to_dict())):
        show.answer(
            _("This account has no access."), _("Ask your administrator to add your address.")
        )
        st.button(_("Sign out"), on_click=st.logout)
    elif (until := sign_in_end(st.user.to_dict(), time.time())) is None:
        show.answer(
            _("The time of this sign-in cannot be confirmed."),
            _(
                "Sign in again. If this comes back, ask your administrator to check the clocks of "
                "the server and the sign-in provider."
            ),
        )
        st.button(_("Sign in"), on_click=st.login, type="primary")
    elif time.time() >= until:
        show.answer(_("Your sign-in has expired."), _("Sign in again to go on with your work."))
        st.button(_("Sign in"), on_click=st.login, type="primary")
    else:
        st.session_state["visitor"], st.session_state["sign-in-end"] = address, until
        return True
    return False


def sign_out() -> None:
    if address := visitor():
        show.note(address)
        st.button(_("Sign out"), on_click=st.logout, type="tertiary", icon=":material/logout:")
        st.fragment(_shut_when_due, run_every=min(WATCH_SECONDS, max(1, end() - time.time())))()


def _shut_when_due() -> None:
    """So that a tab that is left open does not go on showing its figures."""
    if time.time() >= end():
        st.rerun()
