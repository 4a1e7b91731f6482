"""The ways back from goals that are out of reach."""

from lexgp_core.advice.reach import common_fraction, nearest_attainable
from lexgp_core.goals import goal_percentages
from lexgp_core.language import _
from lexgp_core.scenario import Scenario
from lexgp_core.study import Study
from lexgp_core.text import listing, percent
from pages.parts.widgets import offer


def ways_back(study: Study) -> None:
    if study.plan().totals["met"].all():
        return
    nearest = nearest_attainable(study)
    sentence = _("The nearest goals that can be met: {changes}.", changes=_changes(study, nearest))
    offer(sentence, _("Use the nearest goals"), nearest)
    if (found := common_fraction(study)) and found[0] < 1:
        share, scaled = percent(100 * found[0], signed=False), found[1]
        sentence = _(
            "{share} of every goal can be met: {changes}.",
            share=share,
            changes=_changes(study, scaled),
        )
        offer(sentence, _("Scale all the goals down"), scaled)


def _changes(study: Study, scenario: Scenario) -> str:
    before, after = (goal_percentages(study.observations, s) for s in (study.scenario, scenario))
    return listing(
        [f"{name} {percent(goal)}" for name, goal in after.items() if goal != before[name]]
    )
