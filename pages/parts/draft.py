"""A table on its way in. The one in use stays as it is until the draft is adopted."""

from typing import Any

from lexgp_core.base.errors import DataError
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.reading import ChoiceNeeded, read_content
from lexgp_core.tables.roles import first_scenario, without_stale_amounts, without_units
from pages.parts.session import Draft, workspace


def start(content: bytes, name: str) -> None:
    workspace().draft = Draft(content=content, name=name)
    choose()


def choose(**choices: Any) -> None:
    """Read the draft's file again, with these answers added to the earlier ones."""
    draft = workspace().draft
    assert draft is not None
    earlier = draft.study or workspace().study
    if "sheet" in choices:  # the other answers were about another sheet
        draft.reading, draft.offers = Reading(), {"sheet": draft.offers["sheet"]}
    draft.reading, draft.study = Reading.of(**draft.reading.model_dump() | choices), None
    try:
        table = read_content(draft.content, draft.name, draft.reading)
    except ChoiceNeeded as question:
        draft.offers[question.option] = question.choices
    except DataError:
        pass  # the page reads it again, to word the cause in the language of the moment
    else:
        if table.years:
            draft.offers.setdefault("year", table.years)
        scenario = first_scenario(table, earlier.scenario)
        draft.study = Study(table, without_stale_amounts(scenario, table, earlier.table))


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
    current.draft.study = Study(table, scenario)


def leave_out(units: list[str]) -> None:
    revise(without_units(shown().scenario, units))


def adopt() -> None:
    study = shown()
    workspace().open(study.table, study.scenario)


def discard() -> None:
    workspace().draft = None
