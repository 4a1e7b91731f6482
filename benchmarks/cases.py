"""Seeded synthetic tables, and the real ones where LEXGP_REFERENCE names their folder."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from lexgp_core import Scenario
from lexgp_core.planning.loading import load_study

GOALS = {"Staff": -10, "Budget": -5, "Graduates": 5, "Papers": 25, "Projects": 20}


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    frame: pd.DataFrame
    scenario: Scenario
    optimum: dict[str, float] | None = None


def synthetic(units: int, seed: int = 0, *, fixed: bool = True) -> Case:
    frame = _table(units, ["Students", *GOALS], seed)
    variables: dict[str, object] = {"Students": {"role": "input", "fixed": fixed}}
    for name, goal in GOALS.items():
        variables[name] = {"role": "input" if goal < 0 else "output", "change_pct": goal}
    return Case(f"synthetic_{units}", frame, Scenario.from_dict({"variables": variables}))


def wide(units: int, count: int, seed: int = 0) -> Case:
    """Half of the variables are inputs to cut by 5%, and half are outputs to raise by as much."""
    cut, rise = {"role": "input", "change_pct": -5}, {"role": "output", "change_pct": 5}
    variables = {f"V{q}": cut if q < count // 2 else rise for q in range(count)}
    scenario = Scenario.from_dict({"variables": variables})
    return Case(f"synthetic_{units}x{count}", _table(units, list(variables), seed), scenario)


def _table(units: int, names: list[str], seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    figures = random.lognormal(6, 0.7, (units, 1)) * random.lognormal(0, 0.2, (units, len(names)))
    return pd.DataFrame(
        figures.round(1), pd.Index([f"U{r}" for r in range(units)], name="Unit"), names
    )


def real(*names: str) -> Iterator[Case]:
    for path in real_files(*names):
        study = load_study(path)
        answers = json.loads(path.with_suffix(".json").read_text())
        optimum = answers["continuous" if study.scenario.whole else "lexgp"]
        yield Case(path.stem, study.observations.values, study.scenario, optimum)


def real_files(*names: str) -> list[Path]:
    folder = Path(os.environ.get("LEXGP_REFERENCE", "../shared")) / "cases"
    return [path for name in names if (path := folder / f"{name}.toml").exists()]
