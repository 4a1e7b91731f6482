"""One visitor's table and scenario. Widgets edit these two, and all else derives from them."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import language
from lexgp_core.library import Entry, SavedPlan
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Join, Reading, Scenario
from lexgp_core.tables.joining import Joined
from lexgp_core.tables.table import Table

MOST_UNDONE = 20


@dataclass(frozen=True, eq=False)
class OtherFile:
    """A file or sheet whose columns are to be added to the draft's table."""

    content: bytes
    name: str
    match_column: str | None
    unit_column: str | None = None
    names: dict[str, str] = field(default_factory=dict)
    """The matches that the planner has confirmed."""
    reading: Reading = field(default_factory=Reading)
    offers: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    table: Table | None = None
    """None until it has been read."""
    onto: Table | None = None
    """The table as the files before this one leave it."""
    joined: Joined | None = None
    id: str = field(default_factory=lambda: secrets.token_hex(4))

    def terms(self, first: Table) -> Join:
        is_sheet = self.name == first.name and self.reading.sheet is not None
        return Join(
            **self.reading.model_dump(),
            file=None if is_sheet else self.name,
            unit_column=self.unit_column,
            match_column=self.match_column,
            names=self.names,
        )


@dataclass
class Draft:
    """An upload, or new roles for the table in use, that the planner has yet to adopt."""

    content: bytes = b""
    name: str = ""
    reading: Reading = field(default_factory=Reading)
    offers: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    """The questions that the file has raised, with their possible answers."""
    study: Study | None = None
    """None until the file has been read."""
    others: tuple[OtherFile, ...] = ()
    first: Study | None = None
    """What they are joined to."""
    is_revised: bool = False
    """Whether the planner has set anything in its scenario."""

    @property
    def is_joined(self) -> bool:
        return all(other.joined for other in self.others)


class Saved(NamedTuple):
    study: Study
    entry: Entry
    plan: SavedPlan


@dataclass
class Workspace:
    study: Study
    opened: Scenario
    """What Reset goes back to."""
    history: tuple[tuple[Study, Scenario], ...] = ()
    """What Undo goes back to: earlier values of those two, the latest last."""
    draft: Draft | None = None
    saved: Saved | None = None
    """The scenario that was last saved, or opened from among the saved ones."""
    language: str | None = None
    kept_at: float = 0
    """When it was last written to disk."""

    def edit(self, *section: str, **changes: Any) -> None:
        self.apply(self.study.scenario.edit(*section, **changes))

    def apply(self, scenario: Scenario, table: Table | None = None) -> None:
        bare = replace(self.study)  # without what it has worked out
        self.history = (*self.history, (bare, self.opened))[-MOST_UNDONE:]
        self._move_to(Study(table or self.study.table, scenario))

    def _move_to(self, study: Study) -> None:
        """The sidebar stays live beside a draft of the table in use, so the draft follows it."""
        before, self.study, draft = self.study, study, self.draft
        if draft and draft.study and not draft.content and study.table is before.table:
            with suppress(DataError):  # such as a goal for what the draft has made fixed
                scenario = draft.study.scenario.following(before.scenario, study.scenario)
                draft.study = draft.study.under(scenario)

    def open(self, table: Table, scenario: Scenario) -> None:
        self.apply(scenario, table)
        self.opened, self.draft, self.saved = scenario, None, None
        self.speak(language())

    def move_in_time(self, study: Study) -> None:
        """To another year, or to more years. Reset then changes the settings and stays there."""
        self.apply(study.scenario, study.table)
        data = study.scenario.data
        # What has been left out may have an empty cell in this year.
        leave_out = list(dict.fromkeys([*self.opened.data.leave_out, *data.leave_out]))
        years = {key: getattr(data, key) for key in ("year", "file_year", "other_years", "join")}
        self.opened = self.opened.edit("data", **years, leave_out=leave_out)

    def is_saved(self) -> bool:
        if self.saved is None:
            return False
        then, now = (study.in_language("en") for study in (self.saved.study, self.study))
        return then.scenario == now.scenario and (
            then.table is now.table or then.table.panel_fingerprint == now.table.panel_fingerprint
        )

    def undo(self) -> None:
        if self.history:
            (study, self.opened), self.history = self.history[-1], self.history[:-1]
            self._move_to(study)

    def speak(self, code: str) -> None:
        if (study := self.study.in_language(code)) is not self.study:
            self.opened = Study(self.study.table, self.opened).in_language(code).scenario
            self.study = study

    def copy(self) -> Self:
        return replace(
            self, draft=self.draft and replace(self.draft, offers=dict(self.draft.offers))
        )

    def size(self) -> int:
        """Roughly, in bytes."""
        studies = [self.study, self.draft and self.draft.study, *dict(self.history)]
        tables = {study.table.panel or study.table: study.table for study in studies if study}
        cells = sum(table.text.size * (len(table.years) or 1) for table in tables.values())
        others = self.draft.others if self.draft else ()
        cells += sum(t.text.size for other in others for t in (other.table, other.onto) if t)
        files: list[Draft | OtherFile] = [self.draft, *others] if self.draft else []
        return 50_000 + 32 * cells + sum(len(file.content) for file in files)


def workspace() -> Workspace:
    current: Workspace = st.session_state["workspace"]
    return current


def study() -> Study:
    return workspace().study
