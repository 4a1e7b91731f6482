"""Goals and weights that do better than the current ones on a metacriterion."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import cvxpy as cp
import numpy as np
from scipy.optimize import Bounds, differential_evolution

from lexgp_core.advice.totals import Step, within_reach
from lexgp_core.advice.variations import Ranges, sample, sliders, with_sliders_at
from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.models.goals import Goals
from lexgp_core.models.technology import Technology
from lexgp_core.planning.allocation import plan_of
from lexgp_core.planning.measures import changing_hands, own_misses
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.results import Plan
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario
from lexgp_core.solver import Infeasible, Level, solve

Criterion = Literal["ambition", "disruption", "worst_miss", "satisfied"]

MOST_SUGGESTIONS = 4
POPULATION = 12


class Measures(NamedTuple):
    """A plan by the *current* scenario's weights and unit goals. A candidate's own
    would let it look good by weighing a miss lightly, or by asking for less."""

    ambition: float
    """The weighted improvement of the totals, in per cent, that it both asks for and delivers."""
    disruption: float
    """The per cent of an input that changes hands, averaged over the inputs."""
    worst_miss: float
    satisfied: int
    """The units that meet all of their goals."""

    def costs(self, criteria: list[Criterion]) -> Floats:
        """With less being better."""
        sign = {"ambition": -1, "satisfied": -1}
        return np.array([round(sign.get(c, 1) * getattr(self, c), 6) for c in criteria])


@dataclass(frozen=True, eq=False)
class Candidate:
    scenario: Scenario
    measures: Measures
    attainable: bool
    """Whether its plan meets each of its goals that the current scenario gives a weight."""


@dataclass(frozen=True, eq=False)
class Suggestions:
    current: Candidate
    candidates: list[Candidate]
    """Best first. None is beaten by another, and each beats the current scenario on the
    criterion, if that one is attainable and within the ranges."""
    ranges: Ranges
    exact: bool
    """Whether a linear program proves the first one best. If not, a search found them."""
    tried: int


def judge(plan: Plan, current: Problem) -> Candidate:
    goals, judged, totals = current.goals, plan.judged_by(current), plan.totals
    delivered = np.minimum(-goals.sign * totals["goal_pct"], -goals.sign * totals["plan_pct"])
    hands = changing_hands(plan)
    measures = Measures(
        ambition=float(goals.weight @ delivered),
        disruption=float(hands.mean()) if len(hands) else 0.0,
        worst_miss=float(own_misses(judged).max()),
        satisfied=int(judged.goals_met.all(axis=1).sum()),
    )
    return Candidate(plan.scenario, measures, bool(totals["met"][goals.weight > 0].all()))


def suggest(
    study: Study,
    ranges: Ranges,
    criterion: Criterion,
    step: Step,
    *,
    seed: int = 0,
    budget: int = 120,
) -> Suggestions:
    """`ranges` has every slider. `budget` is the number of plans that a search may try."""
    search = _Search(study, ranges, step, 3 if criterion == "ambition" else budget)
    criteria: list[Criterion] = [criterion, "ambition"]
    if criterion == "ambition":
        criteria = ["ambition", "disruption", "worst_miss", "satisfied"]
        for settings in search.most_ambitious:
            search.attempt(settings)
    else:
        search.evolve(criterion, seed)
    found = [c for c in search.tried if c.attainable]
    if criterion != "ambition":
        found = [candidate for candidate in found if search.asks_enough(candidate)]
    if search.current.attainable and all(
        low <= now <= high
        for slider, now in sliders(study).items()
        for low, high in [ranges[slider]]
    ):
        mark = search.current.measures.costs([criterion])
        found = [candidate for candidate in found if candidate.measures.costs([criterion]) < mark]
    best = _non_dominated(found, criteria)
    spread = np.linspace(0, len(best) - 1, min(len(best), MOST_SUGGESTIONS)).round().astype(int)
    return Suggestions(
        search.current,
        [best[i] for i in spread],
        ranges,
        criterion == "ambition",
        len(search.tried),
    )


class _Search:
    """A point is the goals in per cent and then the weights, as in `sliders`."""

    def __init__(self, study: Study, ranges: Ranges, step: Step, budget: int) -> None:
        self._study, self._step, self._budget = study, step, budget
        self._ranges = {slider: ranges[slider] for slider in sliders(study)}
        self._low, self._high = np.array(list(self._ranges.values())).T
        self._now = np.clip(list(sliders(study).values()), self._low, self._high)
        self.current, self.tried = judge(study.plan(), study.problem), list[Candidate]()

        goals, count = study.problem.goals, len(study.scenario.adjustable)
        self._asks = np.append(-goals.sign * goals.weight, np.zeros(count))
        found = study.problem.solve(_most_ambitious, self._low[:count], self._high[:count])
        if not found:
            raise DataError(_("No goals within these ranges can all be met. Widen the ranges."))
        self.most_ambitious = [np.append(changes, self._now[count:]) for changes in found]
        self._floor = min(
            self.current.measures.ambition, float(self._asks @ self.most_ambitious[0])
        )

    def asks_enough(self, candidate: Candidate) -> bool:
        """Calm and fairness come cheap to a plan that asks for nothing. Goals have two places."""
        return bool(candidate.measures.ambition >= self._floor - 0.01)

    def attempt(self, point: Floats) -> Candidate:
        self._step(len(self.tried), self._budget)
        scenario = self._study.scenario
        values = [
            within_reach(value, scenario.role_of(slider.variable))
            if slider.key == "change_pct"
            else float(f"{value:.2g}")
            for slider, value in zip(self._ranges, point.tolist(), strict=True)
        ]
        settings = np.where(point == self._now, point, np.clip(values, self._low, self._high))
        scenario = with_sliders_at(scenario, self._ranges, settings)
        self.tried.append(judge(plan_of(self._study.problem.under(scenario)), self._study.problem))
        return self.tried[-1]

    def evolve(self, criterion: Criterion, seed: int) -> None:
        """The criterion depends on the plan that lexGP then makes, so it is not linear."""

        def cost(point: Floats) -> float:
            if (
                lack := self._floor - self._asks @ point
            ) > 1e-9:  # raise it towards the most ambitious
                towards = (self.most_ambitious[0] - point) * (self._asks != 0)
                point = point + towards * lack / (self._asks @ towards)
            if not point[len(point) // 2 :].any():
                return np.inf
            candidate = self.attempt(point)
            return float(
                candidate.measures.costs([criterion])[0] + 1e6 * (not candidate.attainable)
            )

        first = np.vstack(
            [self._now, self.most_ambitious[0], sample(self._ranges, POPULATION - 2, seed)]
        )
        bounds, rounds = Bounds(self._low, self._high), self._budget // POPULATION - 1
        differential_evolution(
            cost, bounds, maxiter=rounds, init=first, tol=0, polish=False, rng=seed
        )


def _most_ambitious(goals: Goals, low: Floats, high: Floats) -> list[Floats]:
    """Maximise Σ w·(−s)·c over the changes c in the ranges whose totals can all be met. Then the
    same with the savings first, and with the results first."""
    found = []
    for first in (True, goals.is_input, ~goals.is_input):
        technology, change = (
            Technology.within_limits(goals),
            cp.Variable(len(low), bounds=[low, high]),
        )
        excess = cp.sum(technology.targets, axis=0) - cp.multiply(goals.total, 1 + change / 100)
        technology.constraints.append(cp.multiply(goals.sign, excess) <= 0)
        weights = (goals.weight * first, goals.weight, np.ones(len(low)))
        levels = [Level("ambition", (goals.sign * weight / 100) @ change) for weight in weights]
        try:
            found.append(solve(technology.program(levels))[-1][change])
        except Infeasible:
            return []
    return found


def _non_dominated(candidates: list[Candidate], criteria: list[Criterion]) -> list[Candidate]:
    """In order of the criteria. Of equals, the earliest."""
    kept: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda c: tuple(c.measures.costs(criteria))):
        costs = candidate.measures.costs(criteria)
        if not any((other.measures.costs(criteria) <= costs).all() for other in kept):
            kept.append(candidate)
    return kept
