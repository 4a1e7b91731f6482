"""How text, tables and charts reach the screen. Whatever a user typed stays text."""

import html
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _, digits, language
from lexgp_core.base.text import fold, shortened
from lexgp_core.report.charts.style import unit_clicked
from lexgp_core.report.exhibits import Column, Exhibit
from pages.parts.widgets import remembered

UNIT = "unit"
"""The query parameter of the Units page."""
ROW_HEIGHT, MOST_ROWS = 30, 14
SEARCH_FROM_ROWS = 60
NAME_WIDTH = 240
"""In pixels. It leaves a phone room for the figure beside a name, and grows on a wider screen."""
WIDEST = 145
"""The characters of a table that a laptop's screen shows."""
MOST_CELLS = 250_000
"""Streamlit formats no more than this."""


def literal(text: str) -> str:
    """Markdown that shows as `text`.

    It escapes no more than it must, since screen readers get a label with its backslashes.
    Streamlit also makes links, icons and arrows out of plain text after it has read the escapes,
    and an invisible word joiner breaks those up.
    """
    text = re.sub(r"(:(?=\S)|@|(?i:www)|-(?=[->])|<(?=[-=])|[>~](?==))", "\\1\u2060", text)
    text = re.sub(r"([\\*`\[\]<$~|#]|&(?=\w+;)|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)
    text = re.sub(r"(?m)^\s*(\d+(?=[.)])|(?=[-+=>]))(.)", r"\1\\\2", text)
    return text.replace("\n", "  \n")


def answer(sentence: str, *more: str, help: str | None = None) -> None:
    """What a page opens with."""
    st.title(literal(sentence), anchor=False)
    paragraph(*more, help=help)


def opening(text: str) -> None:
    """The same, from a text whose first sentence is the answer."""
    first, stop, rest = text.partition(". ")
    answer(first + stop.strip(), rest)


def paragraph(*sentences: str, help: str | None = None) -> None:
    if text := " ".join(filter(None, sentences)):
        st.markdown(literal(text), help=help and literal(help))


def note(*sentences: str, width: Literal["stretch", "content"] = "stretch") -> None:
    st.html(f'<p class="note">{html.escape(" ".join(filter(None, sentences)))}</p>', width=width)


def section(title: str, help: str | None = None) -> None:
    st.header(literal(title), anchor=False, help=literal(help) if help else None)


def warnings(sentences: Iterable[str]) -> None:
    if text := "\n\n".join(sentences):
        st.warning(literal(text), icon=":material/warning:")


def error(message: str) -> None:
    with st.container(height=260 if message.count("\n") > 8 else "content", border=False):
        st.error(literal(message), icon=":material/error:")


def no_plan(cause: LexGPError) -> None:
    answer(_("These settings give no plan."), _("They are kept as you set them."))
    error(str(cause))


def script(javascript: str) -> None:
    """LexGP's own, with no text of a user's in it."""
    st.html(f"<script>{javascript}</script>", unsafe_allow_javascript=True)


def open_unit(unit: str) -> None:
    st.switch_page("units.py", query_params={UNIT: unit})


def chart(
    figure: go.Figure,
    alt: str,
    key: str,
    figures: Callable[[], Exhibit] | None,
    on_select: Callable[[], None] | None = None,
    *,
    opens_units: bool = False,
    wide: bool = True,
) -> None:
    """A chart with its text alternative and, unless the page shows it anyway, its table. A
    `wide` one scrolls sideways on a narrow screen, where its labels would run together."""
    config = {"displayModeBar": False, "showSendToCloud": False}

    def open_clicked() -> None:
        for point in st.session_state[key]["selection"]["points"]:
            if unit := unit_clicked(point):
                open_unit(unit)

    if opens_units:
        figure.layout.clickmode, on_select = "event+select", open_clicked
    choosing: dict[str, Any] = (
        {"on_select": on_select, "selection_mode": "points"} if on_select else {}
    )
    with st.container(key=f"{'wide' if wide else 'fitted'}-chart-{key}"):
        st.plotly_chart(figure, key=key, alt=alt, config=config, **choosing)
    if figures and (opened := on_demand(_("Show as a table"), f"{key}:table", compact=True)):
        with opened:
            table(figures(), key=f"{key}:rows")


def on_demand(
    label: str, key: str, *, compact: bool = False, expanded: bool = False
) -> st.delta_generator.DeltaGenerator | None:
    """An expander if it is open, so that nothing is worked out for a closed one."""
    kind = "compact" if compact else "default"
    expander = st.expander(literal(label), expanded, key=key, on_change="rerun", type=kind)  # type: ignore[arg-type]
    return expander if expander.open else None


def tabs(sections: Mapping[str, Callable[..., None]], *arguments: object, key: str) -> None:
    """Only the open one is drawn, so that nothing is worked out for the others."""
    key, labels = f"{key}:{language()}", list(sections)
    # Streamlit forgets the open tab at a change of page, even in the sidebar.
    last, remember = remembered(key, labels[0])
    st.session_state.setdefault(key, last)
    for tab, label in zip(st.tabs(labels, key=key, on_change="rerun"), labels, strict=True):
        if tab.open:
            remember(label)
            with tab:
                sections[label](*arguments)


def table(exhibit: Exhibit, *, key: str, most_cells: int = MOST_CELLS) -> None:
    """Sortable by the numbers themselves, and written in the session's language."""
    if len(exhibit) > SEARCH_FROM_ROWS and any(c.style.kind == "text" for c in exhibit.columns):
        exhibit = _searched(exhibit, key)
    if len(exhibit) > (most := most_cells // len(exhibit.columns)):
        note(_("These are the first {count} rows. Search for any other.", count=digits(most)))
        exhibit = exhibit.head(most)
    columns = dict(enumerate(exhibit.columns))
    frame = pd.DataFrame({str(i): pd.Series(c.values).to_numpy() for i, c in columns.items()})
    numeric = {str(i): c.style.write for i, c in columns.items() if c.style.kind != "text"}
    wide, units = is_wide(exhibit), exhibit.units
    # Under the same key, a column that is added gets the width of the one that it displaces.
    cells = f"{key}:cells:{len(columns)}"

    def open_clicked() -> None:
        for row, _heading in st.session_state[cells]["selection"]["cells"] if units else []:
            open_unit(units[row])  # type: ignore[index]

    choosing: dict[str, Any] = {
        "on_select": open_clicked,
        "selection_mode": "single-cell",
        "key": cells,
    }
    st.dataframe(
        frame.style.format(numeric) if numeric else frame,  # type: ignore[arg-type]
        hide_index=True,
        column_config={
            str(i): _column(c, first=i == 0, wide=wide, names_units=bool(units))
            for i, c in columns.items()
        },
        height=min(max(len(frame), 1), MOST_ROWS) * ROW_HEIGHT + 35,
        row_height=ROW_HEIGHT,
        placeholder="–",
        alt=exhibit.title,
        **(choosing if units else {}),
    )


def plain_table(exhibit: Exhibit) -> None:
    """For a few rows of text, which must wrap and need no sorting."""
    head = "".join(f'<th scope="col">{html.escape(c.heading)}</th>' for c in exhibit.columns)
    body = "".join(
        f'<tr class="{"detail" if name.startswith("…") else ""}">'
        f'<th scope="row">{html.escape(name)}</th>'
        + "".join(f"<td>{html.escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for name, *cells in exhibit.written()
    )
    region = f'class="plain" role="region" tabindex="0" aria-label="{html.escape(exhibit.title)}"'
    st.html(
        f"<div {region}><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def is_wide(exhibit: Exhibit) -> bool:
    return exhibit.head(MOST_ROWS).width() > WIDEST


def _column(column: Column, *, first: bool, wide: bool, names_units: bool) -> Any:
    """In a wide table, a long heading over figures gives way, and shows whole on hover."""
    cut = wide and column.style.align == "right" and len(column.heading) > 23
    return st.column_config.Column(
        shortened(column.heading, 20) if cut else column.heading,
        width=150 if cut else NAME_WIDTH if first and names_units else None,
        help=literal(column.heading) if cut else None,
        alignment=column.style.align,
        pinned=first and wide,
    )


def _searched(exhibit: Exhibit, key: str) -> Exhibit:
    wanted = fold(st.text_input(_("Search by name"), key=key, icon=":material/search:", width=340))
    if not wanted:
        return exhibit
    names = zip(*(c.values for c in exhibit.columns if c.style.kind == "text"), strict=True)
    return exhibit.take([wanted in fold(" ".join(row)) for row in names])
