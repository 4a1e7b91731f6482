"""The gate before every page. A half-made setup keeps it shut."""

import streamlit as st

from lexgp_core.base.access import admitted_address, allow_list
from lexgp_core.base.language import _
from pages.parts import show


def visitor() -> str | None:
    """None where there is no sign-in."""
    address: str | None = st.session_state.get("visitor")
    return address


def half_set_up() -> bool:
    return _has_provider() != bool(allow_list())


def _has_provider() -> bool:
    return st.secrets.load_if_toml_exists() and "auth" in st.secrets


def admit() -> bool:
    """Whether the visitor may go on. If not, this has drawn all that they get to see."""
    if not _has_provider() and not allow_list():
        return True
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
    elif address := admitted_address(st.user.to_dict()):
        st.session_state["visitor"] = address
        return True
    else:
        show.answer(
            _("This account has no access."), _("Ask your administrator to add your address.")
        )
        st.button(_("Sign out"), on_click=st.logout)
    return False


def sign_out() -> None:
    if address := visitor():
        show.note(address)
        st.button(_("Sign out"), on_click=st.logout, type="tertiary", icon=":material/logout:")
