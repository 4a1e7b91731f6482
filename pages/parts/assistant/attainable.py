"""Goals that can be met, in place of those that are out of reach."""

import math

from lexgp_core.advice.reach import common_fraction, nearest_attainable, with_missed_goals_weighed
from lexgp_core.base.language import _
from lexgp_core.base.text import listing, typed_percent
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario
from pages.parts.widgets import offer


def attainable_goals(study: Study) -> None:
    if study.plan().totals["met"].all():
        return
    ignored, weighed = with_missed_goals_weighed(study)
    if ignored:
        sentence = _("With a weight, the plan would pursue {names} too.", names=listing(ignored))
        offer(sentence, _("Raise the weight"), weighed)
        return
    nearest = nearest_attainable(study)
    sentence = _("The nearest goals that can be met: {changes}.", changes=_changes(study, nearest))
    offer(sentence, _("Use the nearest goals"), nearest)
    if (found := common_fraction(study)) and found[0] < 1:
        share, scaled = typed_percent(math.floor(1000 * found[0]) / 10), found[1]
        sentence = _(
            "{share} of every goal can be met: {changes}.",
            share=share,
            changes=_changes(study, scaled),
        )
        offer(sentence, _("Scale all the goals down"), scaled)


def _changes(study: Study, scenario: Scenario) -> str:
    before, after = (goal_percentages(study.observations, s) for s in (study.scenario, scenario))
    changed = {name: goal for name, goal in after.items() if goal != before[name]}
    return listing([f"{name} {typed_percent(goal, signed=True)}" for name, goal in changed.items()])
