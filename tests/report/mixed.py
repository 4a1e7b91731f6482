"""A small study with whole numbers, margins, processes and an unwanted result at once."""

import numpy as np
import pandas as pd

from lexgp_core import Scenario
from lexgp_core.planning.study import Study
from lexgp_core.tables.table import from_frame

TEACHING, RESEARCH = "=Teaching <b>$x$</b>", "Research #panic()"
SETTINGS = {
    "caution": 0.5,
    "variables": {
        "Students": {"role": "input", "fixed": True},
        "Staff": {"role": "input", "change_pct": -4, "whole": True, "margin_pct": 4},
        "Dropouts": {"role": "undesirable", "change_pct": -8, "margin_pct": 10},
        "Doctors": {"role": "link", "margin_pct": 2},
        "Papers": {"role": "output", "change_pct": 3},
    },
    "processes": {
        RESEARCH: {"inputs": ["Staff", "Doctors"], "outputs": ["Papers"]},
        TEACHING: {"inputs": ["Students", "Staff"], "outputs": ["Dropouts", "Doctors"]},
    },
}


def figures() -> pd.DataFrame:
    random = np.random.default_rng(4)
    values = random.uniform(1, 2, (9, 1)) * random.uniform(0.6, 1.4, (9, 5)) * [900, 60, 80, 20, 70]
    units = pd.Index([f"U{r}" for r in range(9)], name="Unit")
    return pd.DataFrame(values.round(1), units, list(SETTINGS["variables"]))


def mixed() -> Study:
    return Study(from_frame(figures()), Scenario.from_dict(SETTINGS))
