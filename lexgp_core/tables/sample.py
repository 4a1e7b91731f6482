"""The illustrative table and its scenarios."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from lexgp_core.base.language import LANGUAGES, N_, _, language, speaking
from lexgp_core.base.resources import resource
from lexgp_core.scenario import Scenario
from lexgp_core.tables.reading import read_table
from lexgp_core.tables.table import Table

ILLUSTRATIVE = N_("These figures are illustrative, and not those of the real universities.")

TEACHING, RESEARCH = N_("Teaching"), N_("Research")

SAMPLE_FILE = "lexgp:sample"
"""What a scenario that has left the dashboard calls the sample, which is not beside it."""
EARLIER_YEARS, SAMPLE_YEAR = ("Y1", "Y2", "Y3"), "Y4"
"""They are invented, so none is a year of the calendar."""
EARLIER_FILE, _YEAR_COLUMN = "data/universities_earlier_invented.csv", "Invented year"
PRESETS = {
    "base": N_("The paper's base case"),
    "even": N_("The paper's base case, shared evenly"),
    "reallocation": N_("Pure reallocation"),
    "growth": N_("Growth"),
    "whole": N_("Whole publications"),
    "margins": N_("Figures that may be 1% out"),
    "processes": N_("Teaching and research"),
}


HEADINGS = [
    N_("University"),
    N_("Name"),
    N_("Region"),
    N_("Students"),
    N_("Public funding"),
    N_("Labour costs"),
    N_("Student credits"),
    N_("Publications"),
    N_("R&D projects"),
]


def sample_table() -> Table:
    """With its headings in the language of the moment."""
    return _sample_tables()[language()]


def is_sample_table(table: Table) -> bool:
    return matching_sample(table) is not None


def matching_sample(table: Table) -> Table | None:
    """The sample in the language and the year that `table` is a copy of, if it is one."""
    if table.years not in ((), (*EARLIER_YEARS, SAMPLE_YEAR)):
        return None
    year = table.year if table.years and table.year else SAMPLE_YEAR
    samples = (sample.in_year(year) for sample in _sample_tables().values())
    return next((sample for sample in samples if sample.fingerprint == table.fingerprint), None)


def with_earlier_years(table: Table) -> Table:
    """The sample's file holds its latest year alone. Any other table stays as it is."""
    sample = None if table.years or table.year else matching_sample(table)
    return table.among(sample.sources, SAMPLE_YEAR) if sample else table


def presets(year: str | None = None) -> dict[str, Scenario]:
    """By their names in English, with the paper's base case first."""
    found = _presets(language())
    return {name: each.edit("data", year=year) for name, each in found.items()} if year else found


def retitled(scenario: Scenario) -> Scenario:
    """A scenario for the sample in any language, for the sample in the language of the moment."""
    titles = {
        typed: title
        for sample in _sample_tables().values()
        for typed, title in zip(sample.text.columns, sample_table().text.columns, strict=True)
    }
    settings = scenario.to_dict()
    for section in [settings, *settings.get("units", {}).values()]:
        if variables := section.get("variables"):
            section["variables"] = {titles.get(name, name): v for name, v in variables.items()}
    for variable in settings.get("variables", {}).values():
        for key in variable.keys() & {"per", "low", "high"}:
            variable[key] = titles.get(variable[key], variable[key])
    settings["processes"] = {
        title: {side: [titles.get(name, name) for name in names] for side, names in sides.items()}
        for title, sides in zip(
            _process_titles(scenario), settings.get("processes", {}).values(), strict=True
        )
    }
    for key in settings.get("data", {}).keys() & {"unit_column", "group_column", "kind_column"}:
        settings["data"][key] = titles.get(settings["data"][key], settings["data"][key])
    return Scenario.from_dict(settings)


def _process_titles(scenario: Scenario) -> list[str]:
    """A planner's own names stay, and so do all if two would become one."""
    titles = {}
    for title in (TEACHING, RESEARCH):
        now = _(title)
        for code in LANGUAGES:
            with speaking(code):
                titles[_(title)] = now
    found = [titles.get(title, title) for title in scenario.processes]
    return found if len(set(found)) == len(found) else list(scenario.processes)


@cache
def _sample_tables() -> dict[str, Table]:
    table, tables = read_table(resource("data/universities.csv")), {}
    for code in LANGUAGES:
        with speaking(code):
            titles, name = [_(heading) for heading in HEADINGS], _("universities.csv")
        text, numbers = (frame.set_axis(titles, axis=1) for frame in (table.text, table.numbers))
        latest = Table(name, text, numbers, titles[0])
        sources = {year: partial(_earlier, latest, year) for year in EARLIER_YEARS}
        tables[code] = latest.among(sources | {SAMPLE_YEAR: partial(replace, latest)}, SAMPLE_YEAR)
    return tables


def _earlier(latest: Table, year: str) -> Table:
    rows = _earlier_rows(year).set_axis(latest.text.columns, axis=1).set_axis(latest.text.index)
    figures = rows[latest.numeric_columns].astype(float)
    return replace(latest, text=rows, numbers=figures.reindex(columns=rows.columns))


@cache
def _earlier_rows(year: str) -> pd.DataFrame:
    rows = pd.read_csv(resource(EARLIER_FILE), dtype=str)
    return rows[rows.pop(_YEAR_COLUMN) == year]


@cache
def _presets(_language: str) -> dict[str, Scenario]:
    files = {name: resource(f"data/{file}.toml") for file, name in PRESETS.items()}
    return {name: retitled(Scenario.load(path)) for name, path in files.items()}


def is_sample(values: pd.DataFrame) -> bool:
    """Whether figures come from the sample, even through an edited copy or a DataFrame."""
    rows, sample = _sample_figures()
    found = np.array([rows.get(unit, -1) for unit in values.index.tolist()])
    known = found >= 0
    same = values.to_numpy()[known, :, None] == sample[found[known], None, :]
    # Real figures may share one column with it, or the minima and maxima that the paper prints.
    return bool((same.sum(axis=0).max(axis=1) > max(1, len(values) / 2)).sum() >= 2)


@cache
def _sample_figures() -> tuple[dict[str, int], np.ndarray]:
    """Every year's columns side by side."""
    table = sample_table()
    figures = np.hstack([table.in_year(year).numbers for year in table.years])
    return {unit: r for r, unit in enumerate(table.units)}, figures
