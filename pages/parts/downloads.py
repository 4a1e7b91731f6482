"""Download buttons whose file is made at the click."""

import time
from collections.abc import Callable

import pandas as pd
import streamlit as st

from lexgp_core.base.language import _, language, separators, speaking
from lexgp_core.base.text import words
from lexgp_core.planning.rows import noted
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import Exhibit
from lexgp_core.report.export.tidy import exhibit_rows, to_csv
from pages.parts import failed_downloads, sign_in
from pages.parts.session import workspace

SETTLE_SECONDS = 0.4
"""A value typed or slid just before the click is still on its way when the click arrives."""


def file_stem(name: str) -> str:
    return "-".join(words(name))[:60] or "unit"


def download(
    label: str, file_name: str, make: Callable[[Study], bytes], *, key: str | None = None
) -> None:
    """`make` gets the settings as they are at the click, even if the page has yet to catch up."""
    current, code = workspace(), language()
    messages, end = failed_downloads.messages(), sign_in.end()

    def content() -> bytes:  # runs in a thread of its own, outside the session
        time.sleep(SETTLE_SECONDS)
        with speaking(code), failed_downloads.reported(messages):
            sign_in.check(end)
            return make(current.study)

    st.download_button(
        label,
        content,
        file_name,
        key=key or file_name,
        on_click="ignore",
        icon=":material/download:",
    )


def csv_download(file_name: str, rows: Callable[[Study], pd.DataFrame]) -> None:
    """With the choice of dialect, which starts as the language's own."""
    button = st.container(width="content")
    comma = st.toggle(
        _("Semicolons and decimal commas"),
        separators()[0] == ",",
        key=f"{file_name}:{language()}",
        help=_("For the CSV file, as an Excel in Spanish expects it."),
    )
    with button:
        download("CSV", file_name, lambda now: to_csv(rows(now), decimal_comma=comma))


def table_download(file_name: str, exhibit: Exhibit, *, illustrative: bool | None = None) -> None:
    """A table just as the page shows it, in the language's own dialect of CSV."""
    made_up = workspace().study.observations.illustrative if illustrative is None else illustrative
    comma = separators()[0] == ","
    download(
        "CSV",
        file_name,
        lambda _now: to_csv(noted(exhibit_rows(exhibit), made_up), decimal_comma=comma),
    )
