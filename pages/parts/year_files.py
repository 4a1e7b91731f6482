"""Another year's figures, from a file of their own."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, plural
from lexgp_core.base.text import find, listing, quoted
from lexgp_core.planning.study import Study
from lexgp_core.tables.other_years import with_years
from lexgp_core.tables.reading import read_content
from lexgp_core.tables.sample import is_sample_table
from lexgp_core.tables.table import Table
from lexgp_core.tables.vocabulary import YEAR
from pages.parts import draft as drafts
from pages.parts import show, uploads
from pages.parts.session import OtherFile, workspace
from pages.parts.widgets import action

WIDTH, MOST_CHARACTERS = 240, 24
_WAITING = "year-file"


def other_years(study: Study) -> None:
    """Real figures do not belong among the sample's invented years."""
    if is_sample_table(study.table) or (study.table.years and not study.table.year):
        return
    if not (opened := show.on_demand(_("Add another year's file"), "other-years", compact=True)):
        return
    with opened:
        if study.table.years:
            show.note(_("The table has {years}.", years=listing(study.table.years, most=30)))
        if file := st.session_state.get(_WAITING):
            with st.container(border=True):
                _waiting(study, file)
        else:
            uploads.upload(_("A file with the same columns, for another year"), "year", _receive)


def _receive(content: bytes, name: str) -> None:
    st.session_state[_WAITING] = OtherFile(content, name, None)
    _choose()


def _choose(**choices: Any) -> None:
    file = st.session_state[_WAITING]
    reading, offers, table = drafts.read(file, choices)
    st.session_state[_WAITING] = replace(file, reading=reading, offers=offers, table=table)


def _waiting(study: Study, file: OtherFile) -> None:
    key = f"year-{file.id}"
    st.markdown(f"**{show.literal(file.name)}**")
    uploads.questions(file, _obstacle(file), _choose, key)
    if file.table:
        show.warnings(_lacking(study, file.table))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if table := file.table:
            if not study.table.year:
                _year_box(_("Year of the table in use"), study.table, f"{key}:own")
            if not table.year:
                _year_box(_("Year of this file"), table, f"{key}:its")
            st.button(_("Add this year"), on_click=action(_add, file, table, key), type="primary")
        st.button(_("Remove this file"), key, on_click=st.session_state.pop, args=(_WAITING, None))


def _year_box(label: str, table: Table, key: str) -> None:
    named = YEAR.search(f"{table.reading.sheet or ''} {table.name}")
    st.text_input(label, named[0] if named else "", MOST_CHARACTERS, key, width=WIDTH)


def _obstacle(file: OtherFile) -> DataError | None:
    try:
        if file.table is None:
            read_content(file.content, file.name, file.reading)
    except DataError as error:
        return error
    return None


def _lacking(study: Study, table: Table) -> list[str]:
    names = [quoted(v) for v in study.scenario.variables if not find(v, table.text.columns)]
    message = plural(
        "This file has no column {names}. Its year cannot be planned or compared while that is "
        "in use.",
        "This file lacks the columns {names}. Its year cannot be planned or compared while they "
        "are in use.",
        len(names),
        names=listing(names),
    )
    return [message] if names else []


def _add(file: OtherFile, other: Table, key: str) -> None:
    study = workspace().study
    first, data = study.table, study.scenario.data
    own = first.year or st.session_state.get(f"{key}:own", "").strip()
    year = other.year or st.session_state.get(f"{key}:its", "").strip()
    if not (own and year):
        raise DataError(_("Give each table its year, such as 2024."))
    table = with_years(first, None if first.years else own, [(year, partial(replace, other))])
    entry = file.reading.model_dump() | {"year": year, "file": file.name}
    changes = {"year": own, "other_years": [*data.other_years, entry]}
    changes |= {} if first.years else {"file_year": own}
    workspace().move_in_time(Study(table, study.scenario.edit("data", **changes)))
    del st.session_state[_WAITING]
    st.session_state["notice"] = _("The year {year} is added.", year=year)
