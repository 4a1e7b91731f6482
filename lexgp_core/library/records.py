"""What is stored, and as what. docs/formats.md describes it, and later releases must read it."""

import json
import zlib
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import speaking
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import Scorecard, scorecard
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.sample import retitled, sample_table
from lexgp_core.tables.table import Table


@dataclass(frozen=True)
class Entry:
    """A saved scenario as the list shows it."""

    id: str
    revision: int
    name: str
    note: str
    author: str | None
    """None if it was saved with no sign-in."""
    shared: bool
    saved_at: str
    """ISO 8601, in UTC."""
    version: str
    table_name: str


@dataclass(frozen=True, eq=False)
class SavedPlan:
    """The figures as they were quoted. Nothing here is ever worked out again."""

    scenario: Scenario
    today: pd.DataFrame
    goals: pd.DataFrame
    targets: pd.DataFrame
    achievement: dict[str, float]
    table_digest: str
    illustrative: bool

    @classmethod
    def of(cls, plan: Plan, table: Table) -> Self:
        figures = plan.observed, plan.goals, plan.targets
        return cls(plan.scenario, *figures, plan.achievement, table.digest, plan.illustrative)

    @cached_property
    def scorecard(self) -> Scorecard:
        return scorecard(self.today, self.targets, self.scenario)

    def pack(self) -> bytes:
        return _packed(
            unit_column=self.today.index.name,
            units=self.today.index.tolist(),
            **{key: getattr(self, key).to_dict("list") for key in _FRAMES},
            achievement=self.achievement,
            table_digest=self.table_digest,
            illustrative=self.illustrative,
        )

    @classmethod
    def unpack(cls, scenario: str, content: bytes) -> Self:
        fields = _unpacked(content)
        units = pd.Index(fields.pop("units"), name=fields.pop("unit_column"))
        fields |= {key: pd.DataFrame(fields[key], units) for key in _FRAMES}
        return cls(Scenario.from_toml(scenario), **fields)

    def translated(self) -> Self:
        """The sample's headings follow the language. A planner's own stay as they are."""
        with speaking("en"):  # as the sample is saved
            sample = sample_table()
            if all(self.table_digest != sample.in_year(year).digest for year in sample.years):
                return self
        scenario = retitled(self.scenario)
        titles = dict(zip(self.scenario.variables, scenario.variables, strict=True))
        frames = {key: getattr(self, key).rename(columns=titles) for key in _FRAMES}
        return replace(self, scenario=scenario, **frames)

    def agrees_with(self, plan: Plan) -> bool:
        noise = 1e-6 * self.today.mean().to_numpy()
        return bool((abs(self.targets.to_numpy() - plan.targets.to_numpy()) <= noise).all())


_FRAMES = ("today", "goals", "targets")


def pack_table(table: Table) -> bytes:
    """The cells as they were understood, so that a later reader cannot take them differently."""
    others = {year: _other_year(table, year) for year in table.years if year != table.year}
    years = {"year": table.year, "other_years": others} if table.years else {}
    return _packed(**_fields(table), **years)


def _other_year(table: Table, year: str) -> dict[str, Any]:
    """A year that cannot be read must not keep the rest from being saved."""
    try:
        return _fields(table.in_year(year))
    except DataError as error:
        return {"error": str(error)}


def _fields(table: Table) -> dict[str, Any]:
    return {
        "name": table.name,
        "unit_column": table.unit_column,
        "reading": table.reading.model_dump(exclude_none=True),
        "notes": table.notes,
        **_cells(table),
        **({"left_out": _cells(table.left_out)} if table.left_out else {}),
    }


def _cells(table: Table) -> dict[str, Any]:
    return {
        "rows": table.text.index.tolist(),
        "text": table.text.to_dict("list"),
        "numbers": table.numbers.replace(np.nan, None).to_dict("list"),
    }


def unpack_table(content: bytes) -> Table:
    fields = _unpacked(content)
    table = _table(fields)
    if "other_years" not in fields:
        year = table.reading.year
        return replace(table, year=year, years=(year,) if year else ())
    sources = {year: partial(_table, each) for year, each in fields["other_years"].items()}
    own = {fields["year"]: partial(replace, table)} if fields["year"] else {}
    return table.among(sources | own, fields["year"])


def _table(fields: dict[str, Any]) -> Table:
    if "error" in fields:
        raise DataError(fields["error"])

    def table(cells: dict[str, Any]) -> Table:
        text = pd.DataFrame(cells["text"], cells["rows"], dtype=str)
        numbers = pd.DataFrame(cells["numbers"], cells["rows"], dtype=float)
        return Table(fields["name"], text, numbers, fields["unit_column"])

    return replace(
        table(fields),
        reading=Reading.of(**fields["reading"]),
        _notes=tuple(partial(str, note) for note in fields["notes"]),
        left_out=table(fields["left_out"]) if "left_out" in fields else None,
    )


def _packed(**fields: Any) -> bytes:
    return zlib.compress(json.dumps(fields, allow_nan=False).encode())


def _unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))
