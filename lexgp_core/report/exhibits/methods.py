"""The rules and the methods side by side."""

from collections.abc import Mapping

from lexgp_core.base.language import _
from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.exhibit import Exhibit
from lexgp_core.report.exhibits.scorecard import scorecards
from lexgp_core.scenario import FINISHES, METHODS, FinishKey, MethodKey


def rules(plans: Mapping[FinishKey, Plan], chosen: FinishKey, flat: Plan) -> Exhibit:
    """The answers to how a change is shared, and the flat cut."""
    cards = {}
    for key, plan in plans.items():
        label = _(FINISHES[key].label)
        cards[_("{rule} (yours)", rule=label) if key == chosen else label] = plan.scorecard
    cards[_(METHODS["flat"].label)] = flat.scorecard
    return scorecards(cards, flat.problem.observations.title)


def side_by_side(plans: Mapping[MethodKey, Plan]) -> Exhibit:
    cards = {_(METHODS[method].label): plan.scorecard for method, plan in plans.items()}
    return scorecards(cards)
