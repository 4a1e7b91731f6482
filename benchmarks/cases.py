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
    random = np.random.default_rng(seed)
    names = ["Students", *GOALS]
    figures = random.lognormal(6, 0.7, (units, 1)) * random.lognormal(0, 0.2, (units, len(names)))
    frame = pd.DataFrame(
        figures.round(1), pd.Index([f"U{r}" for r in range(units)], name="Unit"), names
    )
    variables: dict[str, object] = {"Students": {"role": "input", "fixed": fixed}}
    for name, goal in GOALS.items():
        variables[name] = {"role": "input" if goal < 0 else "output", "change_pct": goal}
    return Case(f"synthetic_{units}", frame, Scenario.from_dict({"variables": variables}))


def real(*names: str) -> Iterator[Case]:
    folder = Path(os.environ.get("LEXGP_REFERENCE", "../shared")) / "cases"
    for name in names:
        if (path := folder / f"{name}.toml").exists():
            study = load_study(path)
            answers = json.loads(path.with_suffix(".json").read_text())
            optimum = answers["continuous" if study.scenario.whole else "lexgp"]
            yield Case(name, study.observations.values, study.scenario, optimum)
