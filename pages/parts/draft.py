"""A table on its way in. The one in use stays as it is until the draft is adopted."""

from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from lexgp_core.base.errors import DataError
from lexgp_core.base.text import find
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Join, Reading, Scenario
from lexgp_core.tables.joined_roles import following_join, without_twins
from lexgp_core.tables.joining import Joined, best_match_column, join
from lexgp_core.tables.reading import ChoiceNeeded, read_content
from lexgp_core.tables.roles import (
    first_scenario,
    guessed_groups,
    without_stale_amounts,
    without_units,
)
from lexgp_core.tables.sample import SAMPLE_FILE, is_sample_table, presets
from lexgp_core.tables.table import Table
from pages.parts.session import Draft, OtherFile, workspace


def start(content: bytes, name: str) -> None:
    workspace().draft = Draft(content=content, name=name)
    choose()


def choose(**choices: Any) -> None:
    """Read the draft's file again, with these answers added to the earlier ones."""
    draft = _draft()
    # With other files, a reading that fails on the way must not cost the roles of their columns.
    earlier = draft.study or (draft.others and draft.first) or workspace().study
    draft.reading, draft.offers, table = read(draft, choices)
    draft.study = None
    if table is None:
        draft.first = earlier
        return
    draft.first = Study(table, Scenario())
    _rejoin(draft, earlier, afresh=True)


def read(
    file: Draft | OtherFile, choices: dict[str, Any]
) -> tuple[Reading, dict[str, tuple[Any, ...]], Table | None]:
    """Its answers with these added, the questions that it has raised, and its table if any."""
    reading, offers = file.reading, dict(file.offers)
    if "sheet" in choices:  # the other answers were about another sheet
        reading, offers = Reading(), {"sheet": offers["sheet"]}
    reading, table = Reading.of(**reading.model_dump() | choices), None
    try:
        table = read_content(file.content, file.name, reading)
    except ChoiceNeeded as question:
        offers[question.option] = question.choices
    except DataError:
        pass  # the page reads it again, to word the cause in the language of the moment
    if table and table.years:
        offers.setdefault("year", table.years)
    return reading, offers, table


def obstacle(draft: Draft) -> DataError | None:
    try:
        if draft.study is None:
            read_content(draft.content, draft.name, draft.reading)
    except DataError as error:
        return error
    return None


def shown() -> Study:
    draft = workspace().draft
    return draft.study if draft and draft.study else workspace().study


def revise(scenario: Scenario) -> None:
    """New roles for the table on show. They too wait in the draft."""
    current, table = workspace(), shown().table
    current.draft = current.draft or Draft()
    current.draft.study, current.draft.is_revised = Study(table, scenario), True


def leave_out(units: list[str]) -> None:
    revise(without_units(shown().scenario, units))


def adopt() -> None:
    table, scenario = shown().table, shown().scenario
    if is_sample_table(table) and presets().get(scenario.name, scenario) != scenario:
        scenario = scenario.edit(name=None)  # it is no longer that preset
    workspace().open(table, scenario)


def discard() -> None:
    workspace().draft = None


def add_file(content: bytes, name: str) -> None:
    current, study = workspace(), shown()
    draft = current.draft = current.draft or Draft()
    if not draft.others:
        draft.first = study
    column = find(study.scenario.data.unit_column or "", study.table.text.columns)
    # Row numbers pair units only if the planner asks for that.
    draft.others += (OtherFile(content, name, None if column == "#" else column, onto=study.table),)
    choose_for(len(draft.others) - 1)


def remove_file(place: int) -> None:
    draft = _draft()
    draft.others = draft.others[:place] + draft.others[place + 1 :]
    _rejoin(draft, shown())
    if not (draft.content or draft.others or draft.is_revised):
        discard()


def choose_for(place: int, **choices: Any) -> None:
    """As `choose`, for one of the other files."""
    other = _draft().others[place]
    reading, offers, table = read(other, choices)
    anew: dict[str, Any] = {"unit_column": None, "names": {}} if "sheet" in choices else {}
    if table and other.onto and (other.table is None or anew):
        anew["match_column"] = best_match_column(other.onto, table, other.match_column)
    _change(place, reading=reading, offers=offers, table=table, **anew)


def match_by(place: int, **columns: str) -> None:
    _change(place, names={}, **columns)  # those were names of another column


def match(place: int, pairs: dict[str, str | None]) -> None:
    """Confirm that these names are those units, or with None take that back."""
    names = {**_draft().others[place].names, **pairs}
    _change(place, names={name: unit for name, unit in names.items() if unit})


def confirm_from(joins: list[Join]) -> None:
    """Take an uploaded scenario's matches, for those of its files that the planner has added."""
    draft = workspace().draft
    for place, other in enumerate(draft.others if draft else ()):
        for terms in joins:
            file = PurePath(terms.file or shown().table.name).name
            if (file, terms.sheet) == (other.name, other.reading.sheet) and terms.names:
                match(place, dict(terms.names))


def join_obstacle(place: int) -> DataError | None:
    other = _draft().others[place]
    try:
        if other.onto and not other.joined:
            table = other.table or read_content(other.content, other.name, other.reading)
            join(other.onto, table, other.terms(other.onto))
    except DataError as error:
        return error
    return None


def _draft() -> Draft:
    draft = workspace().draft
    assert draft is not None
    return draft


def _change(place: int, **changes: Any) -> None:
    draft = _draft()
    others = list(draft.others)
    others[place] = replace(others[place], **changes)
    draft.others = tuple(others)
    _rejoin(draft, shown())


def _rejoin(draft: Draft, earlier: Study, *, afresh: bool = False) -> None:
    """Join the other files again, and carry the `earlier` settings over to what that gives."""
    assert draft.first is not None
    first, others = draft.first, []
    table, entries = first.table, list(first.scenario.data.join)
    unit_column = None if afresh else earlier.scenario.data.unit_column
    for other in draft.others:
        joined: Joined | None = None
        terms = other.terms(table)
        with suppress(DataError):  # `join_obstacle` words it
            naming = unit_column if terms.match_column else None
            joined = join(table, other.table, terms, naming) if other.table else None
        others.append(replace(other, onto=table, joined=joined))
        if joined:
            table, entries = joined.table, [*entries, terms]
    draft.others = tuple(others)
    if draft.content and not draft.is_revised and draft.others:
        # Next year's files take this year's settings, once they have all of its columns.
        earlier, afresh = workspace().study, True
    if afresh and (draft.is_joined or not draft.is_revised):
        scenario = first_scenario(table, earlier.scenario)
        scenario = without_stale_amounts(scenario, table, earlier.table)
        if not scenario.data.group_column:  # the units that only another file has are in no group
            scenario = scenario.edit("data", group_column=guessed_groups(first.table))
    else:
        scenario = following_join(earlier.scenario, earlier.table, table, complete=draft.is_joined)
        scenario = scenario.edit("data", **table.reading.model_dump()) if afresh else scenario
    scenario = without_twins(scenario, earlier.scenario, [o.joined for o in others if o.joined])
    if entries and is_sample_table(first.table):
        scenario = scenario.edit("data", file=SAMPLE_FILE)
    draft.study = Study(table, scenario.edit("data", join=entries))
