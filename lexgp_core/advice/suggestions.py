"""Rules, limits, goals and weights whose plan has a better scorecard than the current one."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, differential_evolution

from lexgp_core.advice.reach import nearest_attainable
from lexgp_core.advice.tightest import most_ambitious, tightest_limit
from lexgp_core.advice.totals import Step, within_reach
from lexgp_core.advice.variations import Ranges, sample, sliders, with_sliders_at
from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import DataError, Interrupted, OptimisationError
from lexgp_core.base.language import N_, _
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.allocation import plan_of
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import SINGLED_OUT, Scorecard
from lexgp_core.planning.study import Study
from lexgp_core.scenario import FINISHES, Scenario

MOST_SUGGESTIONS = 3
POPULATION = 12


@dataclass(frozen=True, eq=False)
class Candidate:
    scenario: Scenario
    scorecard: Scorecard
    """That of its own plan, as the Plan page will show it."""
    totals_pct: Floats
    ambition: float
    """The improvement of the totals that it both asks for and delivers, in per cent. The
    *current* weights average it, or a candidate could look good by weighing a total lightly."""
    attainable: bool
    """Whether it meets each of its goals that the current scenario gives a weight."""


@dataclass(frozen=True)
class Criterion:
    label: str
    cost: Callable[[Candidate], float]
    """Less is better, and a difference under 0.05 is none."""


CRITERIA = {
    "cut": Criterion(
        N_("A smaller deepest cut"),
        lambda c: -cut.change_pct if (cut := c.scorecard.deepest_cut) else 0,
    ),
    "rise": Criterion(
        N_("A smaller steepest rise"),
        lambda c: rise.change_pct if (rise := c.scorecard.steepest_rise) else 0,
    ),
    "singled_out": Criterion(N_("Fewer singled out"), lambda c: c.scorecard.singled_out),
    "hands": Criterion(
        N_("Less changing hands"),
        lambda c: 100 * max(c.scorecard.changing_hands.values(), default=0),
    ),
    "ambition": Criterion(N_("More ambitious goals"), lambda c: -c.ambition),
}
SAME_COST = 0.05


@dataclass(frozen=True, eq=False)
class Suggestions:
    current: Candidate
    candidates: list[Candidate]
    """Best first. None is beaten by another on the whole scorecard."""
    tried: int


def judge(plan: Plan, study: Study) -> Candidate:
    goals, totals = study.problem.goals, plan.totals
    delivered = np.minimum(-goals.sign * totals["goal_pct"], -goals.sign * totals["plan_pct"])
    attainable = bool(totals["met"][goals.weight > 0].all())
    changes = totals["plan_pct"].to_numpy()
    return Candidate(
        plan.scenario, plan.scorecard, changes, float(goals.weight @ delivered), attainable
    )


def suggest(
    study: Study,
    criterion: str,
    ranges: Ranges | None,
    step: Step,
    *,
    seed: int = 0,
    budget: int = 60,
) -> Suggestions:
    """The rule and the limits may always change, and the sliders within `ranges`, if given.
    `budget` is the number of plans that a search among those may try."""
    search = _Search(
        study, criterion, step, 20 + (budget if ranges and criterion != "ambition" else 0)
    )
    if criterion == "ambition":
        starts = [
            search.at(ranges or {}, point, study.scenario)
            for point in search.most_ambitious(ranges or {})
        ]
        starts = [search.met_when_whole(scenario, ranges or {}) for scenario in starts]
        for scenario in starts:
            search.attempt(scenario)
        search.try_rules_and_limits(starts[0])
    else:
        search.try_rules_and_limits(
            study.scenario if search.current.attainable else nearest_attainable(study)
        )
        if ranges:
            search.evolve(ranges, seed, budget)
    return Suggestions(search.current, search.best()[:MOST_SUGGESTIONS], len(search.tried))


class _Search:
    def __init__(self, study: Study, criterion: str, step: Step, expected: int) -> None:
        self._study, self._criterion, self._step, self._expected = study, criterion, step, expected
        self.current, self.tried = judge(study.plan(), study), list[Candidate]()

    def attempt(self, scenario: Scenario) -> Candidate | None:
        self._step(len(self.tried), max(self._expected, len(self.tried) + 1))
        try:
            self.tried.append(judge(plan_of(self._study.problem.under(scenario)), self._study))
        except Interrupted:
            raise
        except OptimisationError:  # such as a new limit against a floor per head
            return None
        return self.tried[-1]

    def try_rules_and_limits(self, start: Scenario) -> None:
        for limited in self._with_limits(start):
            ruled = [limited.under_rule(key) for key in FINISHES if key != limited.finish]
            for scenario in [limited, *ruled, limited.under_rule("even").edit(by_slack=0.0)]:
                if all(scenario != candidate.scenario for candidate in self.tried):
                    self.attempt(scenario)

    def _with_limits(self, start: Scenario) -> Iterator[Scenario]:
        """As it is; with cuts, or rises, limited as far as the goals allow; with both; and
        with limits that keep each unit near the system's percentages."""
        yield start
        yield (cuts := self._limited(start, on_cuts=True))
        yield self._limited(start, on_cuts=False)
        yield self._limited(cuts, on_cuts=False)
        for name, goal in goal_percentages(self._study.observations, start).items():
            way = -start.role_of(name).sign
            key = "max_cut_pct" if way < 0 else "max_rise_pct"
            now, band = getattr(start.variables[name], key), max(0, way * goal + SINGLED_OUT)
            band = min(band, 100) if way < 0 else band
            start = start.edit("variables", name, **{key: band if now is None else min(band, now)})
        yield start

    def _limited(self, scenario: Scenario, *, on_cuts: bool) -> Scenario:
        """A tenth above the tightest limit, which would leave the plan no room."""
        tightest = tightest_limit(self._study.problem.under(scenario), on_cuts=on_cuts)
        if math.isnan(tightest):
            return scenario
        limit = math.ceil(round(2 * 1.1 * tightest, 6)) / 2
        return scenario.with_moves_limited(min(limit, 100.0) if on_cuts else limit, cuts=on_cuts)

    def most_ambitious(self, ranges: Ranges) -> list[Floats]:
        """Points, each the goals and then the weights, as in `sliders`."""
        now, low, high = self._bounds(ranges)
        count = len(now) // 2
        if not (found := self._study.problem.solve(most_ambitious, low[:count], high[:count])):
            raise DataError(_("No goals within these ranges can all be met. Widen the ranges."))
        return [np.append(goals, now[count:]) for goals in found]

    def met_when_whole(self, scenario: Scenario, ranges: Ranges) -> Scenario:
        """Goals at the edge leave no room to round in, so they are eased within their ranges."""
        if not scenario.whole:
            return scenario
        self._step(0, self._expected)
        eased = self._study.under(nearest_attainable(self._study.under(scenario)))
        (_now, low, high), at = self._bounds(ranges), np.array(list(sliders(eased).values()))
        return eased.scenario if ((low <= at) & (at <= high)).all() else scenario

    def at(self, ranges: Ranges, point: Floats, scenario: Scenario) -> Scenario:
        """With the sliders there, rounded to figures that a planner would type."""
        (now, low, high), which = self._bounds(ranges), sliders(self._study)
        values = [
            within_reach(value, scenario.role_of(slider.variable), 1)
            if slider.key == "change_pct"
            else float(f"{value:.2g}")
            for slider, value in zip(which, point.tolist(), strict=True)
        ]
        return with_sliders_at(
            scenario, which, np.where(point == now, point, np.clip(values, low, high))
        )

    def evolve(self, ranges: Ranges, seed: int, budget: int) -> None:
        """From the best rule and limits. The scorecard is not linear in the goals and weights."""
        start = next(iter(self.best()), self.current).scenario
        (now, low, high), goals = self._bounds(ranges), self._study.problem.goals
        asks = np.append(-goals.sign * goals.weight, np.zeros(len(goals.weight)))
        most = self.most_ambitious(ranges)[0]

        def cost(point: Floats) -> float:
            lack = min(self.current.ambition + 0.1, float(asks @ most)) - asks @ point
            if lack > 1e-9:  # raise it towards the most ambitious
                towards = (most - point) * (asks != 0)
                point = point + towards * lack / (asks @ towards)
            with suppress(DataError):  # every weight is zero
                if candidate := self.attempt(self.at(ranges, point, start)):
                    return CRITERIA[self._criterion].cost(candidate) + 1e6 * (
                        not self._is_fair(candidate)
                    )
            return math.inf

        spans = dict(zip(sliders(self._study), zip(low, high, strict=True), strict=True))
        first = np.vstack([now, sample(spans, POPULATION - 1, seed)])
        rounds = budget // POPULATION - 1
        differential_evolution(
            cost, Bounds(low, high), maxiter=rounds, init=first, tol=0, polish=False, rng=seed
        )

    def best(self) -> list[Candidate]:
        """Those that beat the current plan, or are the first to meet its goals."""
        cost, kept = CRITERIA[self._criterion].cost, list[Candidate]()
        mark = cost(self.current) - SAME_COST if self.current.attainable else math.inf
        better = [c for c in self.tried if self._is_fair(c) and cost(c) < mark]
        for candidate in sorted(better, key=lambda c: (round(cost(c), 1), *_costs(c).round(1))):
            if not any((_costs(other) <= _costs(candidate) + SAME_COST).all() for other in kept):
                kept.append(candidate)
        return kept

    def _is_fair(self, candidate: Candidate) -> bool:
        """It must not win by asking less, or by deepening a cut that it was not asked to."""
        if not candidate.attainable or self._criterion == "ambition":
            return candidate.attainable
        current, cut, is_input = (
            self.current,
            CRITERIA["cut"].cost,
            self._study.problem.goals.is_input,
        )
        return bool(
            candidate.ambition >= current.ambition - SAME_COST
            and cut(candidate) <= cut(current) + SAME_COST
            and (candidate.totals_pct >= current.totals_pct - SAME_COST)[is_input].all()
        )

    def _bounds(self, ranges: Ranges) -> tuple[Floats, Floats, Floats]:
        """Where the sliders stand, and their lowest and highest. One with no range stays."""
        now = sliders(self._study)
        low, high = np.array([ranges.get(slider, (at, at)) for slider, at in now.items()]).T
        return np.clip(list(now.values()), low, high), low, high


def _costs(candidate: Candidate) -> Floats:
    return np.array([criterion.cost(candidate) for criterion in CRITERIA.values()], dtype=float)
