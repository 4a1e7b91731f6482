"""The illustrative table and its scenarios."""

from functools import cache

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
PRESETS = {
    "base": N_("The paper's base case"),
    "even": N_("The paper's base case, shared evenly"),
    "reallocation": N_("Pure reallocation"),
    "growth": N_("Growth"),
    "whole": N_("Whole publications"),
    "margins": N_("Figures that may be 2% out"),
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
    return any(table.fingerprint == sample.fingerprint for sample in _sample_tables().values())


def presets() -> dict[str, Scenario]:
    """By their names in English, with the paper's base case first."""
    return _presets(language())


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
        tables[code] = Table(name, text, numbers, titles[0])
    return tables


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
    table = sample_table()
    return {unit: r for r, unit in enumerate(table.units)}, table.numbers.to_numpy()
