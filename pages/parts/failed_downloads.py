"""Tells the visitor why a download failed.

A file is made in a thread that cannot draw, and Streamlit answers any failure there with the same
few words. So the thread leaves its message here, and those words make the page ask for it."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from pages.parts import show
from pages.parts.server import fault_message, log


class DownloadFailed(Exception):
    """It has no text, since Streamlit logs it and the cause's own may quote the table."""


def messages() -> list[str]:
    waiting: list[str] = st.session_state.setdefault("failed-downloads-waiting", [])
    return waiting


@contextmanager
def reported(waiting: list[str]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        log.error("A download failed.", exc_info=error)
        cause = str(error) if isinstance(error, LexGPError) else fault_message()
        waiting.append(cause)
        raise DownloadFailed from None


def button() -> None:
    """presses.js presses it."""
    st.button(_("Show why the download failed"), "failed-downloads")


def say_why() -> None:
    if waiting := messages():
        # The button may be far below the top of the page, and a toast cuts a long message short.
        st.dialog(_("The file could not be made."))(show.error)("\n".join(waiting))
        waiting.clear()
