"""What the methods return: frozen, labelled DataFrames."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.language import _
from lexgp_core.base.text import listing
from lexgp_core.models.frontier import ReferenceSet
from lexgp_core.models.goals import goal_warnings
from lexgp_core.models.margins import Ends, score_range
from lexgp_core.models.methods.additive import influence
from lexgp_core.models.methods.lexgp import achievement, least_shortfalls
from lexgp_core.models.network import process_reference
from lexgp_core.models.radial import radial_scores, super_efficiency
from lexgp_core.models.technology import Allocation
from lexgp_core.planning.notebook import as_html
from lexgp_core.planning.path import Path
from lexgp_core.planning.problem import FREE_OUTPUT, Problem
from lexgp_core.planning.scorecard import (
    GOAL_TOLERANCE,
    Scorecard,
    percent_change,
    scorecard,
    totals,
)
from lexgp_core.scenario import FINISHES, METHODS, MethodKey, Scenario
from lexgp_core.tables.cautions import cautions
from lexgp_core.tables.nouns import Noun
from lexgp_core.tables.suspects import Suspect, named

SAME_P1 = 1e-9
"""Values of P1 this close differ by round-off alone."""


@dataclass(frozen=True, eq=False)
class Result:
    """The frames named observed, goals and targets are units × variables, fixed ones included."""

    targets: pd.DataFrame
    peers: pd.DataFrame
    """One row per `unit` and `peer`, with the peer's `weight` λ in the mix behind the target.
    Where each process has a mix of its own, a last column names the `process`."""
    problem: Problem = field(repr=False)
    """What was solved. It is the core's own working, and no part of the public API."""

    @property
    def scenario(self) -> Scenario:
        return self.problem.goals.scenario

    @property
    def observed(self) -> pd.DataFrame:
        return self.problem.observations.values

    @property
    def illustrative(self) -> bool:
        """Whether the figures are those of the made-up sample."""
        return self.problem.observations.illustrative

    @property
    def noun(self) -> Noun:
        return self.problem.observations.noun

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(filter(None, [self.problem.observations.remark, *self.caveats]))

    @property
    def caveats(self) -> list[str]:
        """All that a reader should know before trusting it: of the result, then of the table."""
        return self.own_caveats() + cautions(self.problem.observations, self.scenario)

    def own_caveats(self) -> list[str]:
        return list(filter(None, [self.suspect_caveat()]))

    @cached_property
    def on_suspects(self) -> pd.DataFrame:
        """The rows of `peers` in which a unit rests on another whose figures are suspect."""
        peers = self.peers
        return peers[peers["peer"].isin(self.problem.suspects) & (peers["peer"] != peers["unit"])]

    @property
    def suspect_peers(self) -> dict[str, Suspect]:
        """Those others, with the one that most units rest on first."""
        used = self.on_suspects["peer"].value_counts().index
        return {peer: self.problem.suspects[peer] for peer in used}

    def suspect_caveat(self) -> str:
        if not self.suspect_peers:
            return ""
        return _(
            "The figures for {units} rest on peers that look wrong: {peers}. Check those, or bar "
            "them as peers.",
            units=self.noun.count(self.on_suspects["unit"].nunique()),
            peers=named(self.suspect_peers),
        )


@dataclass(frozen=True, eq=False)
class Plan(Result):
    """A target for every unit and variable.

    Attributes:
        observed, goals, targets, change_pct, goals_met: units × variables.
        totals: by variable, today's, the goal and the plan's.
        scorecard: the few figures by which to judge it.
        achievement, least_p2: P1, P2 and P3, and the least P2 beside the least P1.
        stages: the targets after P1, P2 (not under the even finish) and P3.
        peers: the mix behind each target.
        unattainable: the units whose target no mix of peers supports.
        continuous: the plan without whole numbers, or None.
        scenario, method, warnings: what it was made from, and what to know before trusting it.

    Example:
        >>> allocate(*load())
        <Plan by lexgp: 47 units, 5 of 5 system goals met>
    """

    method: MethodKey
    stages: dict[str, pd.DataFrame]
    """For lexGP, the targets after P1, P2 and P3. The first two are one optimum among many, and
    the even finish has no P2."""
    unattainable: list[str] = field(default_factory=list)
    """The units whose target no mix of peers supports. Only the flat cut can have any."""
    continuous: "Plan | None" = field(default=None, repr=False)
    """Where some targets must be whole: the same method's plan without that condition."""

    def __repr__(self) -> str:
        met = f"{self.scorecard.goals_met} of {self.scorecard.goals} system goals met"
        return f"<Plan by {self.method}: {len(self.targets)} units, {met}>"

    def _repr_html_(self) -> str:
        return as_html(repr(self)[1:-1], self.warnings, self.totals, self.targets)

    @cached_property
    def goals(self) -> pd.DataFrame:
        """Each unit's own goals."""
        return self.problem.labelled(self.problem.goals.unit)

    @cached_property
    def achievement(self) -> dict[str, float]:
        """P1, P2 and P3 of the targets."""
        return achievement(self.adjusted, self.problem.goals)

    @cached_property
    def least_p2(self) -> float:
        """The least P2 beside the least P1. Beside the even finish's own, the price of evenness."""
        if self.continuous:
            return self.continuous.least_p2
        if self.method == "lexgp" and FINISHES[self.scenario.finish].holds_p2:
            return self.achievement["P2"]
        return self.problem.solve(least_shortfalls)[1]

    @cached_property
    def adjusted(self) -> Floats:
        """t: the targets of the adjustable variables, as the models have them."""
        return self.targets[self.scenario.adjustable].to_numpy()

    @cached_property
    def totals(self) -> pd.DataFrame:
        """By adjustable variable: `today`, `goal`, `plan`, the last two as changes (`goal_pct`,
        `plan_pct`), the `shortfall` in the variable's own units, and whether the goal is `met`."""
        return totals(self.problem.goals.observed, self.adjusted, self.scenario)

    @cached_property
    def scorecard(self) -> Scorecard:
        """The few figures by which to judge it."""
        return scorecard(self.observed, self.targets, self.scenario, len(self.unattainable))

    @cached_property
    def goals_met(self) -> pd.DataFrame:
        """Units × adjustable variables: whether the target meets the unit's own goal."""
        goals = self.problem.goals
        miss = (self.adjusted - goals.unit) * goals.sign
        met = miss <= GOAL_TOLERANCE * np.maximum(goals.unit, goals.divisor)
        return pd.DataFrame(met, self.targets.index, self.scenario.adjustable)

    @cached_property
    def change_pct(self) -> pd.DataFrame:
        """Units × variables: the target's change from today, and NaN for a rise from zero."""
        return percent_change(self.targets, self.observed)

    @cached_property
    def path(self) -> Path | None:
        """A target for each year on the way, where the scenario has `years`."""
        years = self.scenario.years
        return Path(self.observed, self.targets, self.scenario, years) if years else None

    def judged_by(self, problem: Problem) -> Self:
        """The same targets, measured against that problem's goals."""
        if problem is self.problem:
            return self
        continuous = self.continuous and self.continuous.judged_by(problem)
        return replace(self, problem=problem, continuous=continuous)

    @property
    def ignores_limits(self) -> bool:
        return not METHODS[self.method].keeps_limits and self.problem.goals.limits.exist()

    def own_caveats(self) -> list[str]:
        goals = goal_warnings(self.problem.goals, self.problem.observations)
        return super().own_caveats() + goals + self.method_caveats()

    def method_caveats(self) -> list[str]:
        method, found = _(METHODS[self.method].label), []
        if self.ignores_limits:
            found.append(
                _("{method}: it takes no account of your limits and holds.", method=method)
            )
        if self.scenario.has_links and not METHODS[self.method].plans_links:
            message = _(
                "{method}: it takes each {unit.one} as one process, and a link as a fixed input.",
                method=method,
                unit=self.noun,
            )
            found.append(message)
        if self.unattainable:
            message = _(
                "{method}: no mix of peers supports what it asks of {units} ({names}).",
                method=method,
                units=self.noun.count(len(self.unattainable)),
                names=listing(self.unattainable, most=4),
            )
            found.append(message)
        return found


@dataclass(frozen=True, eq=False)
class Assessment(Result):
    """Efficiency today. The targets are the non-centralised ones.

    Attributes:
        scores, radial: by unit, the additive and the radial scores.
        score_range, processes: the radial scores with margins of error, and by process.
        suspect, influence: by unit, whether it looks too good, and how much rests on it.
        slacks, targets, peers: what each could spare or gain, where that leads, and who shows it.
        warnings: what to know before trusting it.

    Example:
        >>> assess(*load())
        <Assessment: 47 units>
    """

    scores: pd.DataFrame
    """By unit: inefficiency under variable (`vrs`) and constant (`crs`) returns, where zero is
    efficient, and `returns_to_scale`."""
    projection: Allocation = field(repr=False)
    """The targets and peers in standard form. Like `problem`, it is the core's own working."""

    def __repr__(self) -> str:
        return f"<Assessment: {len(self.scores)} units>"

    def _repr_html_(self) -> str:
        return as_html(repr(self)[1:-1], self.warnings, self.scores)

    @cached_property
    def radial(self) -> pd.DataFrame:
        """By unit: `input_vrs`, `input_crs`, `output_vrs` and `output_crs`, where 1 is efficient;
        the input-oriented `super_vrs` and `super_crs`; and `scale_efficiency`. NaN where a score
        does not exist."""
        goals = self.problem.goals
        return self._radial(goals.reference, goals.radial)

    @cached_property
    def processes(self) -> dict[str, pd.DataFrame]:
        """By process: the same scores, on its own variables."""
        goals = self.problem.goals
        return {
            name: self._radial(
                process_reference(goals.reference, selection), partial(goals.radial_in, name)
            )
            for name, selection in goals.processes.items()
        }

    def _radial(self, reference: ReferenceSet, scaled: Callable[..., Mask]) -> pd.DataFrame:
        scores = {
            f"{name}_{returns}": model(reference, scaled(inputs=inputs), returns == "vrs")
            for name, model, inputs in (
                ("input", radial_scores, True),
                ("output", radial_scores, False),
                ("super", super_efficiency, True),
            )
            for returns in ("vrs", "crs")
        }
        frame = pd.DataFrame(scores, self.targets.index)
        return frame.assign(
            scale_efficiency=(frame["input_crs"] / frame["input_vrs"]).clip(upper=1)
        )

    @cached_property
    def score_range(self) -> pd.DataFrame | None:
        """By unit, where figures are uncertain: `worst_vrs`, `best_vrs`, `worst_crs` and
        `best_crs`, between which its input score lies at the scenario's caution."""
        if not self.scenario.uncertain:
            return None
        goals, scores = self.problem.goals, {}
        ends = goals.ends or Ends(goals.reference.points, goals.reference.points)
        for returns in ("vrs", "crs"):
            found = score_range(goals.reference, ends, goals.radial(inputs=True), returns == "vrs")
            scores[f"worst_{returns}"], scores[f"best_{returns}"] = found
        return pd.DataFrame(scores, self.targets.index)

    @cached_property
    def suspect(self) -> "pd.Series[bool]":
        """By unit: whether a figure of its own looks too good to be true."""
        return pd.Series(self.targets.index.isin(self.problem.suspects), self.targets.index)

    @cached_property
    def influence(self) -> "pd.Series[float]":
        """By unit: the share of the sum of all `vrs` scores that goes if it may be no peer."""
        shares = self.problem.solve(influence, self.projection)
        return pd.Series(self.problem.standard.in_table_order(shares), self.targets.index)

    @cached_property
    def slacks(self) -> pd.DataFrame:
        """Units × adjustable variables: the input to spare, or the output still to gain."""
        return (self.observed - self.targets)[self.scenario.adjustable].abs()

    def own_caveats(self) -> list[str]:
        unbounded = self.scores["crs"].isna().any()
        left_out = [_(FREE_OUTPUT) + " " + _("Those scores are left out.")] if unbounded else []
        return super().own_caveats() + left_out
