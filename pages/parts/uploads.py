"""The two uploads, and the questions that a file can leave open."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.files import MAX_MEGABYTES
from lexgp_core.base.language import N_, _
from lexgp_core.base.numbers import MARKS
from lexgp_core.base.text import listing, quoted
from lexgp_core.base.typed import Quantity
from lexgp_core.models.negotiated import negotiated_terms
from lexgp_core.planning.loading import parse_scenario
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, keys_of
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.joining import source_name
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
from lexgp_core.tables.table import Table
from pages.parts import draft as drafts
from pages.parts import show
from pages.parts.boxes import number_box
from pages.parts.session import Draft, OtherFile, workspace
from pages.parts.widgets import action, bound


def table_upload() -> None:
    label = _("Your table: Excel, OpenDocument or CSV, up to {limit} MB", limit=MAX_MEGABYTES)
    upload(label, "table", drafts.start)


def scenario_upload() -> None:
    upload(_("Load a scenario file or a LexGP workbook"), "scenario", _load_scenario)


def scenario_file(study: Study) -> bytes:
    remark = f"# {ILLUSTRATIVE}\n" if study.observations.illustrative else ""
    scenario = study.in_language("en").scenario
    if is_sample_table(study.table):
        scenario = scenario.edit("data", file=SAMPLE_FILE)
    return (remark + scenario.to_toml()).encode()


def upload(label: str, name: str, receive: Callable[[bytes, str], None]) -> None:
    """Emptied after each file, so that the same file can be chosen again once it is mended."""
    count = st.session_state.setdefault("uploads", 0)
    key = f"upload-{name}-{count}"

    def received() -> None:
        if file := st.session_state[key]:
            st.session_state["uploads"] += 1
            receive(file.getvalue(), file.name)

    st.file_uploader(label, key=key, on_change=action(received))


def _load_scenario(content: bytes, name: str) -> None:
    """The paths in an uploaded scenario are never opened: it applies to the table on show."""
    scenario, current = parse_scenario(content, name), workspace()
    wanted, made_for = scenario.data.join, PurePath(scenario.data.file or "").name
    if content.startswith(WORKBOOK_SIGNATURES):
        table = read_content(content, name, scenario.data.reading)
        scenario = scenario.edit("data", join=None, file_year=None, other_years=None)
    else:
        drafts.confirm_from(wanted)
        table, data = drafts.shown().table, drafts.shown().scenario.data
        sources = {key: getattr(data, key) for key in ("join", "file_year", "other_years")}
        file = data.file if data.join or data.other_years else table.name
        reading = table.reading.model_dump(exclude_none=True)
        reading |= {"year": data.year} if table.years else {}
        scenario = scenario.edit("data", file=file, **sources, **reading)
    scenario = retitled(scenario) if table.panel is sample_table().panel else scenario
    try:
        study = Study(table, scenario).checked()
    except FaultyTable as error:
        if len(wanted) <= len(scenario.data.join):
            raise DataError("\n".join([*_other_table(made_for, table), str(error)])) from None
        files = [quoted(source_name(each.file or table.name, each.sheet)) for each in wanted]
        way_out = _(
            'The scenario joins {files} to its table. Add them under "{part}", and load it again.',
            files=listing(files),
            part=_("Add columns from another file or sheet"),
        )
        raise DataError(f"{error}\n{way_out}") from None
    negotiated_terms(study.observations, scenario)  # the sidebar could not mend a unit's name
    current.open(table, scenario)
    st.session_state["notice"] = _('"{name}" is loaded.', name=name)


def _other_table(made_for: str, table: Table) -> list[str]:
    if made_for == SAMPLE_FILE:
        return [_("This scenario was made for the sample, and does not fit the table on show.")]
    message = N_('This scenario was made for "{file}". Upload that table first.')
    return [_(message, file=made_for)] if made_for not in ("", table.name) else []


def reading_choices(draft: Draft) -> None:
    if draft.content:
        questions(draft, drafts.obstacle(draft), drafts.choose, "reading")


def questions(
    file: Draft | OtherFile, obstacle: DataError | None, choose: Callable[..., None], key: str
) -> None:
    """`choose` takes an answer as a keyword."""
    if isinstance(obstacle, ChoiceNeeded):
        st.info(show.literal(obstacle.question), icon=":material/help:")
    elif obstacle:
        show.error(str(obstacle))
    offers: dict[str, tuple[Any, ...]] = {
        "decimal": MARKS,
        "units_in_columns": (False, True),
    } | dict(file.offers)
    if not file.content.startswith(WORKBOOK_SIGNATURES):
        offers.setdefault("encoding", ENCODINGS)
    if file.offers:
        with st.container(horizontal=True):
            for option in file.offers:
                _choice(file, choose, key, option, offers.pop(option))
    with st.expander(_("Not read as it should be?"), type="compact"), st.container(horizontal=True):
        number_box(
            _(keys_of(Reading)["header_row"].label),
            file.reading.header_row,
            lambda row: choose(header_row=None if row is None else int(row)),
            Quantity(units=(), least=0, is_whole=True),
            key=f"{key}-header-row",
            optional=True,
            placeholder=_("Automatic"),
            width=240,
        )
        for option, choices in offers.items():
            _choice(file, choose, key, option, choices)


def _choice(
    file: Draft | OtherFile,
    choose: Callable[..., None],
    key: str,
    option: str,
    choices: tuple[Any, ...],
) -> None:
    record = keys_of(Reading)[option]
    bound(
        st.selectbox,
        _(record.label),
        getattr(file.reading, option),
        lambda value: choose(**{option: value}),
        key=f"{key}-{option}",
        options=choices,
        format_func=lambda choice: _(record.choices[choice]) if record.choices else choice,
        placeholder=_("Choose one") if option in file.offers else _("Automatic"),
        width=240,
    )
