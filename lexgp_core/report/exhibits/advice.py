"""The goal assistant's tables."""

import math

import numpy as np
import pandas as pd

from lexgp_core.advice.reach import reach as reach_of
from lexgp_core.advice.robustness import Robustness
from lexgp_core.advice.safety import reach_without_caution
from lexgp_core.advice.suggestions import Suggestions
from lexgp_core.advice.totals import within_reach
from lexgp_core.advice.trade_off import TradeOff
from lexgp_core.base.language import _
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits.exhibit import (
    CHANGE,
    SCORE,
    SHARE,
    Column,
    Exhibit,
    Style,
    amounts_like,
    by_unit,
    variable_names,
    variable_title,
)
from lexgp_core.report.exhibits.scorecard import scorecards
from lexgp_core.report.explain.advice import slider_name
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations


def reach_figures(study: Study) -> pd.DataFrame:
    """The goals' reach and, where figures are uncertain, the same without caution beside it."""
    found = reach_of(study)
    if not study.scenario.uncertain:
        return found
    as_reported = reach_without_caution(study).drop(columns="goal_pct")
    return found.join(as_reported.add_suffix("_without_caution"))


def reach(found: pd.DataFrame, scenario: Scenario) -> Exhibit:
    """Of `reach_figures`."""

    def safe(key: str) -> list[float]:
        return [
            within_reach(best, scenario.role_of(str(name)), 1) if math.isfinite(best) else best
            for name, best in found[key].items()
        ]

    headings = {
        "best_change_pct": _("Edge: best with the other goals met"),
        "best_change_pct_without_caution": _("Edge without caution"),
        "best_alone_pct": _("Best alone"),
        "best_alone_pct_without_caution": _("Best alone without caution"),
    }
    return Exhibit(
        _("Reach"),
        [
            Column(_("Variable"), variable_names(found.index, scenario)),
            Column(_("Goal"), found["goal_pct"], CHANGE),
            *(Column(title, safe(key), CHANGE) for key, title in headings.items() if key in found),
        ],
    )


def corners(curve: TradeOff) -> Exhibit:
    style = Style("number", 3, signed=True)
    columns = [Column(f"{name}, %", changes, style) for name, changes in curve.corners.items()]
    return Exhibit(_("Corners of the curve"), columns)


def tightening(rows: pd.DataFrame) -> Exhibit:
    return Exhibit(
        _("What a tighter goal costs"),
        [
            Column(_("Goal"), rows["goal_pct"], CHANGE),
            Column(_("System goals missed (P1)"), rows["P1"], SCORE),
            Column(_("Own miss (P2)"), rows["P2"], SCORE),
        ],
    )


def suggestion_names(found: Suggestions) -> list[str]:
    return [_("Suggestion {number}", number=n + 1) for n in range(len(found.candidates))]


def suggested_scorecards(found: Suggestions, observations: Observations) -> Exhibit:
    names = [_("Your settings"), *suggestion_names(found)]
    cards = [candidate.scorecard for candidate in (found.current, *found.candidates)]
    return scorecards(dict(zip(names, cards, strict=True)), observations.title)


def target_ranges(found: Robustness, variable: str) -> Exhibit:
    plan = found.plan
    style = amounts_like(plan.observed[variable])
    return by_unit(
        variable_title(variable, plan.scenario),
        plan.problem.observations,
        [
            Column(_("Today"), plan.observed[variable], style),
            Column(_("Target"), plan.targets[variable], style),
            Column(_("Lowest"), found.lowest[variable], style),
            Column(_("Highest"), found.highest[variable], style),
            Column(_("How often it rises"), 100 * found.rises[variable], SHARE),
            Column(_("How often it falls"), 100 * found.falls[variable], SHARE),
        ],
    )


def influence(found: Robustness) -> Exhibit:
    moved = np.round(list(found.influence.values()), 9)
    names = Column(
        _("Setting"), [_("{setting!c}", setting=slider_name(d)) for d in found.influence]
    )
    return Exhibit(_("What matters most"), [names, Column(_("Targets move by"), moved, SHARE)])
