"""The two uploads, and the questions that a file can leave open."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lexgp_core.base.files import MAX_MEGABYTES
from lexgp_core.base.language import _
from lexgp_core.base.numbers import MARKS
from lexgp_core.base.typed import Quantity
from lexgp_core.models.negotiated import negotiated_terms
from lexgp_core.planning.loading import parse_scenario
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, keys_of
from lexgp_core.tables.reading import ChoiceNeeded, read_content
from lexgp_core.tables.reading.delimited import ENCODINGS
from lexgp_core.tables.reading.formats import WORKBOOK_SIGNATURES
from lexgp_core.tables.sample import (
    ILLUSTRATIVE,
    SAMPLE_FILE,
    is_sample_table,
    retitled,
    sample_table,
)
from pages.parts import draft as drafts
from pages.parts import show
from pages.parts.boxes import number_box
from pages.parts.session import Draft, workspace
from pages.parts.widgets import action, bound


def table_upload() -> None:
    label = _("Your table: Excel, OpenDocument or CSV, up to {limit} MB", limit=MAX_MEGABYTES)
    _upload(label, "table", drafts.start)


def scenario_upload() -> None:
    _upload(_("Load a scenario file or a LexGP workbook"), "scenario", _load_scenario)


def scenario_file(study: Study) -> bytes:
    remark = f"# {ILLUSTRATIVE}\n" if study.observations.illustrative else ""
    scenario = study.in_language("en").scenario
    if is_sample_table(study.table):
        scenario = scenario.edit("data", file=SAMPLE_FILE)
    return (remark + scenario.to_toml()).encode()


def _upload(label: str, name: str, receive: Callable[[bytes, str], None]) -> None:
    """Emptied after each file, so that the same file can be chosen again once it is mended."""
    count = st.session_state.setdefault("uploads", 0)
    key = f"upload-{name}-{count}"

    def received() -> None:
        if file := st.session_state[key]:
            st.session_state["uploads"] += 1
            receive(file.getvalue(), file.name)

    st.file_uploader(label, key=key, on_change=action(received))


def _load_scenario(content: bytes, name: str) -> None:
    """The path in an uploaded scenario is never opened: it applies to the table on show."""
    scenario, current = parse_scenario(content, name), workspace()
    if content.startswith(WORKBOOK_SIGNATURES):
        table = read_content(content, name, scenario.data.reading)
    else:
        table = drafts.shown().table
        scenario = scenario.edit(
            "data", file=table.name, **table.reading.model_dump(exclude_none=True)
        )
    scenario = retitled(scenario) if table is sample_table() else scenario
    study = Study(table, scenario).checked()
    negotiated_terms(study.observations, scenario)  # the sidebar could not mend a unit's name
    current.open(table, scenario)
    st.session_state["notice"] = _('"{name}" is loaded.', name=name)


def reading_choices(draft: Draft) -> None:
    if not draft.content:
        return
    obstacle = drafts.obstacle(draft)
    if isinstance(obstacle, ChoiceNeeded):
        st.info(show.literal(obstacle.question), icon=":material/help:")
    elif obstacle:
        show.error(str(obstacle))
    offers: dict[str, tuple[Any, ...]] = {
        "decimal": MARKS,
        "units_in_columns": (False, True),
    } | dict(draft.offers)
    if not draft.content.startswith(WORKBOOK_SIGNATURES):
        offers.setdefault("encoding", ENCODINGS)
    if draft.offers:
        with st.container(horizontal=True):
            for option in draft.offers:
                _choice(draft, option, offers.pop(option))
    with st.expander(_("Not read as it should be?"), type="compact"), st.container(horizontal=True):
        number_box(
            _(keys_of(Reading)["header_row"].label),
            draft.reading.header_row,
            lambda row: _choose("header_row", None if row is None else int(row)),
            Quantity(units=(), least=0, is_whole=True),
            key="header-row",
            optional=True,
            placeholder=_("Automatic"),
            width=240,
        )
        for option, choices in offers.items():
            _choice(draft, option, choices)


def _choice(draft: Draft, option: str, choices: tuple[Any, ...]) -> None:
    record = keys_of(Reading)[option]
    bound(
        st.selectbox,
        _(record.label),
        getattr(draft.reading, option),
        partial(_choose, option),
        key=f"reading-{option}",
        options=choices,
        format_func=lambda choice: _(record.choices[choice]) if record.choices else choice,
        placeholder=_("Choose one") if option in draft.offers else _("Automatic"),
        width=240,
    )


def _choose(option: str, value: Any) -> None:
    drafts.choose(**{option: value})
