"""The illustrative table and its scenarios."""

from functools import cache

import numpy as np
import pandas as pd

from lexgp_core.language import N_
from lexgp_core.reading import read_table
from lexgp_core.resources import resource
from lexgp_core.scenario import Scenario
from lexgp_core.table import Table

ILLUSTRATIVE = N_("These figures are illustrative, and not those of the real universities.")

PRESETS = {
    "base": N_("The paper's base case"),
    "reallocation": N_("Pure reallocation"),
    "growth": N_("Growth"),
}


@cache
def sample_table() -> Table:
    return read_table(resource("data/universities.csv"))


@cache
def presets() -> dict[str, Scenario]:
    """By name, with the paper's base case first."""
    return {name: Scenario.load(resource(f"data/{file}.toml")) for file, name in PRESETS.items()}


def presets_for(table: Table) -> dict[str, Scenario]:
    """The presets are for the sample alone."""
    return presets() if table.fingerprint == sample_table().fingerprint else {}


def base_scenario() -> Scenario:
    return presets()[PRESETS["base"]]


def first_units(values: pd.DataFrame) -> list[str]:
    """The units to show before any is chosen: those of the paper's Fig. 4, or the first three."""
    known = [unit for unit in ("EHU", "UMA", "URJC") if unit in values.index]
    return known if len(known) == 3 else values.index[:3].tolist()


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
