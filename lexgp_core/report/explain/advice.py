"""The goal assistant's sentences."""

import math

import pandas as pd

from lexgp_core.advice.robustness import NEARLY_ALWAYS, Robustness
from lexgp_core.advice.suggestions import CRITERIA, Candidate, Suggestions
from lexgp_core.advice.totals import within_reach
from lexgp_core.advice.trade_off import WINDOW, TradeOff
from lexgp_core.advice.variations import Slider
from lexgp_core.base.language import N_, _, digits
from lexgp_core.base.text import amount, listing, percent, typed_percent
from lexgp_core.report.explain.settings import settings
from lexgp_core.scenario import Role, Scenario


def edge(best: float, role: Role) -> str:
    """What stands beside a goal's slider."""
    if math.isnan(best):
        return _("Ease other goals first")
    if math.isinf(best):
        return _("No edge")
    return _("Edge: {change}", change=percent(within_reach(best, role, 1)))


def curve(found: TradeOff) -> str:
    first, second = found.corners.columns
    start, end = found.corners.to_numpy()[[0, -1]].round(6)
    if len(found.corners) == 1:
        sentence = _(
            "These two do not compete: {first} can reach {x} and {second} {y} at the same time.",
            first=first,
            second=second,
            x=percent(start[0]),
            y=percent(start[1]),
        )
    else:
        sentence = _(
            "As {first} goes from {x0} to {x1}, the best for {second} goes from {y0} to {y1}.",
            first=first,
            second=second,
            x0=percent(start[0]),
            x1=percent(end[0]),
            y0=percent(start[1]),
            y1=percent(end[1]),
        )
    return sentence


def exactness(found: TradeOff) -> str:
    rounding = " " + _("These figures are before rounding to whole numbers.")
    return _exactness(found) + rounding * found.before_rounding


def _exactness(found: TradeOff) -> str:
    if found.endless:
        return _(
            "Under constant returns the curve has no end. It is cut at {times} times today's "
            "totals.",
            times=WINDOW,
        )
    if not found.gap:
        return _("Every point on the line can be attained, and none beyond it.")
    return _(
        "Every point on the line can be attained. Between its corners, the true edge may lie up "
        "to {gap} percentage points further out.",
        gap=amount(float(f"{found.gap * 1.05:.2g}")),
    )


def suggestion(candidate: Candidate, current: Scenario) -> str:
    """What it changes."""
    before = {setting.path: setting.value for setting in settings(current)}
    changed = [s for s in settings(candidate.scenario) if before.get(s.path) != s.value]
    rule = [s.value for s in changed if s.path == ("finish",)]
    implied = set(settings(current.under_rule(candidate.scenario.finish))) if rule else set()
    return "; ".join(rule + [f"{s.name}: {s.value}" for s in changed if s not in implied]) + "."


def gain(found: Suggestions, criterion: str) -> str:
    """What the best suggestion achieves, or that there is none."""
    if not found.candidates and criterion == "ambition" and found.current.scenario.whole:
        return _("None of the goals tried asks more than yours and is met in whole numbers.")
    if not found.candidates:
        return (
            _(
                "Your settings are the best of the {count} tried, among those that ask as much and "
                "deepen no cut. To do better, ease a goal.",
                count=digits(found.tried),
            )
            if criterion != "ambition"
            else _("No goals within these ranges ask more than yours and can be met.")
        )
    cost = CRITERIA[criterion].cost
    before, after = cost(found.current), cost(found.candidates[0])
    if criterion == "singled_out":
        return _(
            "Those singled out can go from {before} to {after}.",
            before=digits(before),
            after=digits(after),
        )
    way = -1 if criterion == "ambition" else 1
    return _(
        _GAINS[criterion],
        before=percent(way * before, signed=False),
        after=percent(round(way * after, 6), signed=False),
    )


_GAINS = {
    "cut": N_("The deepest cut can go from {before} to {after}."),
    "rise": N_("The steepest rise can go from {before} to {after}."),
    "hands": N_("The most of any input that changes hands can go from {before} to {after}."),
    "ambition": N_(
        "The totals can improve by {after} on average, against {before} now, with every goal met."
    ),
}


def how_found(found: Suggestions, criterion: str) -> str:
    if criterion == "ambition" and found.current.scenario.whole:
        return _("Each meets its goals in whole numbers. Goals that ask more may be met too.")
    if criterion == "ambition":
        return _("No goals within these ranges ask more than the first, and can be met.")
    return _(
        "These are the best of {count} plans. None asks less of the totals than yours, or has a "
        "deeper deepest cut, though a unit may lose more than now. A better one may exist.",
        count=digits(found.tried),
    )


def slider_name(slider: Slider) -> str:
    if slider.key == "weight":
        return _("the weight of {variable}", variable=slider.variable)
    return _("the goal for {variable}", variable=slider.variable)


def steady(found: Robustness, variable: str) -> str:
    noun = found.plan.noun

    def who(shares: "pd.Series[float]") -> str:
        names = shares.index[shares >= NEARLY_ALWAYS].tolist()
        return noun.count(len(names)) + (f" ({listing(names, most=5)})" if names else "")

    return _(
        "In at least {share} of {count} variations, {variable} falls at {losers}, and rises at "
        "{gainers}.",
        share=typed_percent(100 * NEARLY_ALWAYS),
        count=found.variations,
        variable=variable,
        losers=who(found.falls[variable]),
        gainers=who(found.rises[variable]),
    )


def least_stable(found: Robustness, variable: str) -> str:
    today = found.plan.observed[variable]
    width = 100 * (found.highest[variable] - found.lowest[variable])[today > 0] / today[today > 0]
    return _(
        "A typical target ranges over {typical} of today's figure. The least stable is that of "
        "{name}, which ranges over {widest}.",
        typical=percent(round(width.median(), 6), signed=False),
        name=width.idxmax(),
        widest=percent(round(width.max(), 6), signed=False),
    )


def beyond_reach(found: Robustness) -> str:
    if not found.out_of_reach:
        return ""
    return _("In {count} of them, a system goal is missed.", count=found.out_of_reach)


def most_influence(found: Robustness) -> str:
    slider, moved = next(iter(found.influence.items()))
    if moved < 1e-7:
        return _("None of these settings moves any target.")
    return _("The setting that matters most is {setting}.", setting=slider_name(slider))
