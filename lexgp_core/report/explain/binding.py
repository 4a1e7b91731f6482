"""Which system goals bind."""

import numpy as np
import pandas as pd

from lexgp_core.base.language import N_, _, plural
from lexgp_core.base.text import listing
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE
from lexgp_core.scenario import FINISHES

STANDINGS = {
    "binds": N_("Binds: only just met"),
    "exact": N_("Met exactly, as you asked"),
    "rounded": N_("Met as nearly as whole numbers allow"),
    "spare": N_("Met with room to spare"),
    "missed": N_("Missed"),
}


def standings(plan: Plan) -> "pd.Series[str]":
    """By variable, a key of STANDINGS."""
    totals = plan.totals
    gap = (totals["plan"] - totals["goal"]).abs()
    exact = gap <= GOAL_TOLERANCE * totals["goal"]
    within_one = totals["met"] & totals.index.isin(plan.scenario.whole) & (gap.round(6) < 1)
    binds = FINISHES[plan.scenario.finish].takes_every_saving
    keys = [*(["binds", "binds"] if binds else ["exact", "rounded"]), "spare"]
    return pd.Series(np.select([exact, within_one, totals["met"]], keys, "missed"), totals.index)


def binding(plan: Plan) -> str:
    if not FINISHES[plan.scenario.finish].takes_every_saving:
        return _staying_closest(plan)
    if not (names := plan.totals.index[standings(plan) == "binds"].tolist()):
        return _("No system goal binds: the plan does not stop exactly at any of them.")
    return plural(
        "The goal for {names} binds: the plan only just meets it.",
        "The goals for {names} bind: the plan only just meets them.",
        len(names),
        names=listing(names),
    )


def _staying_closest(plan: Plan) -> str:
    """The finish, and no scarcity, is what puts a total on its goal. One that is off it is news."""
    standing = standings(plan)
    if not (is_past := standing == "spare").any():
        if (standing == "rounded").any():
            return _("Each goal that is met is met as nearly as whole numbers allow.")
        return _("Each goal that is met is met exactly, as you asked.")
    by_rounding = is_past & (standings(plan.continuous or plan) != "spare")
    causes = {
        N_(
            "The plan goes past the goal in {names}, since staying on it would break a limit or "
            "take {unit.the_many} further from their own goals."
        ): is_past & ~by_rounding,
        N_("Rounding to whole numbers takes the plan past the goal in {names}."): by_rounding,
    }
    return " ".join(
        _(message, names=listing([*standing.index[applies]]), unit=plan.noun)
        for message, applies in causes.items()
        if applies.any()
    )
