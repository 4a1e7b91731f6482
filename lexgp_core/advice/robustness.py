"""How much of a plan survives a change of mind about the goals and weights."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lexgp_core.advice.totals import Step
from lexgp_core.advice.variations import Ranges, Slider, sample, sliders, with_sliders_at
from lexgp_core.planning.allocation import plan_of
from lexgp_core.planning.results import Plan
from lexgp_core.planning.study import Study

NEARLY_ALWAYS = 0.9


@dataclass(frozen=True, eq=False)
class Robustness:
    """The frames are units × adjustable variables."""

    plan: Plan
    lowest: pd.DataFrame
    highest: pd.DataFrame
    rises: pd.DataFrame
    """The share of the variations in which the target is above today's figure."""
    falls: pd.DataFrame
    influence: dict[Slider, float]
    """How far the targets move, in per cent of the totals, when one slider alone crosses its
    range: the variables' mean of Σ_r |difference|/T. Largest first."""
    variations: int
    out_of_reach: int
    """The variations that miss a system goal."""


def robustness(
    study: Study, ranges: Ranges, step: Step, *, seed: int = 0, variations: int = 40
) -> Robustness:
    plan, goals, now = study.plan(), study.problem.goals, sliders(study)
    ends = [
        [end if slider == moved else now[slider] for slider in ranges]
        for moved in ranges
        for end in ranges[moved]
    ]
    points, solved, missed = [*sample(ranges, variations, seed), *ends], [], []
    for done, point in enumerate(points):
        step(done, len(points))
        varied_plan = plan_of(study.problem.under(with_sliders_at(study.scenario, ranges, point)))
        solved.append(varied_plan.adjusted)
        missed.append(not varied_plan.totals["met"].all())
    varied, at_ends = np.split(np.array(solved), [variations])
    moved = 100 * (abs(at_ends[1::2] - at_ends[::2]).sum(axis=1) / goals.total).mean(axis=1)
    out_of_reach = sum(missed[:variations])

    spread = np.concatenate([varied, [plan.adjusted]])
    figures = (
        spread.min(axis=0),
        spread.max(axis=0),
        (varied > goals.observed).mean(axis=0),
        (varied < goals.observed).mean(axis=0),
    )
    lowest, highest, rises, falls = (
        pd.DataFrame(figure, plan.targets.index, study.scenario.adjustable) for figure in figures
    )
    influence = dict(sorted(zip(ranges, moved.tolist(), strict=True), key=lambda pair: -pair[1]))
    return Robustness(plan, lowest, highest, rises, falls, influence, variations, out_of_reach)
