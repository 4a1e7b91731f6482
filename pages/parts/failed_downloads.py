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

_WATCHER = """
<style>[data-testid="stLayoutWrapper"]:has(> .st-key-failed-downloads) { display: none; }</style>
<script>
window.lexgpFailures ??= new WeakSet();
window.lexgpWatcher ??= new MutationObserver(() => {
  for (const words of document.querySelectorAll('[data-testid="stDownloadButtonError"]')) {
    if (window.lexgpFailures.has(words)) continue;
    window.lexgpFailures.add(words);
    document.querySelector(".st-key-failed-downloads button")?.click();
  }
});
window.lexgpWatcher.observe(document.body, { childList: true, subtree: true });
</script>
"""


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


def watch() -> None:
    with st.container(key="failed-downloads"):
        st.html(_WATCHER, unsafe_allow_javascript=True)
        st.button(_("Show why the download failed"))
    if waiting := messages():
        # The button may be far below the top of the page, and a toast cuts a long message short.
        st.dialog(_("The file could not be made."))(show.error)("\n".join(waiting))
        waiting.clear()
