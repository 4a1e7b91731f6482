"""Progress for long solves, and the end of those that a newer run has outdated."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from lexgp_core.report.explain.progress import QUIET_SECONDS, doing
from lexgp_core.solver import Progress, watching


def stop_if_outdated(_progress: Progress) -> None:
    """Streamlit stops an outdated run, by an exception, when it next reads the session."""
    st.session_state.get("workspace")


@contextmanager
def progress_shown() -> Iterator[None]:
    bar = st.container(key="progress").empty()
    due = time.monotonic() + QUIET_SECONDS

    def report(progress: Progress) -> None:
        nonlocal due
        stop_if_outdated(progress)
        if time.monotonic() > due:
            due = time.monotonic() + 0.25
            bar.progress(progress.done, doing(progress))

    with watching(report):
        yield
    bar.empty()
