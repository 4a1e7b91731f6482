"""Which system goals bind."""

import numpy as np
import pandas as pd

from lexgp_core.language import N_, _, plural
from lexgp_core.results import GOAL_TOLERANCE, Plan
from lexgp_core.text import listing

STANDINGS = {
    "binds": N_("Binds: only just met"),
    "spare": N_("Met with room to spare"),
    "missed": N_("Missed"),
}


def standings(plan: Plan) -> "pd.Series[str]":
    """By variable, a key of STANDINGS."""
    totals = plan.totals
    exact = (totals["plan"] - totals["goal"]).abs() <= GOAL_TOLERANCE * totals["goal"]
    return pd.Series(np.select([exact, totals["met"]], ["binds", "spare"], "missed"), totals.index)


def binding(plan: Plan) -> str:
    if not (names := plan.totals.index[standings(plan) == "binds"].tolist()):
        return _("No system goal binds: the plan does not stop exactly at any of them.")
    return plural(
        "The goal for {names} binds: the plan only just meets it.",
        "The goals for {names} bind: the plan only just meets them.",
        len(names),
        names=listing(names),
    )
