"""Observations + scenario → weights and goals: equations (8) to (12) of the paper."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.language import _
from lexgp_core.base.text import amount, listing, percent
from lexgp_core.models.envelope import Frontier
from lexgp_core.models.frontier import ReferenceSet, column_means
from lexgp_core.models.limits import Limits, set_limits
from lexgp_core.models.margins import Ends, figure_ends
from lexgp_core.models.negotiated import negotiated_terms
from lexgp_core.models.network import Links, plan_frontier, selections
from lexgp_core.models.radial import radial_scores
from lexgp_core.scenario import FINISHES, Role, Scenario
from lexgp_core.tables.observations import Observations

SMALLEST_DIVISOR = 0.001
"""A unit's goal below this fraction of its proportional share is too small to divide by."""


@dataclass(frozen=True, eq=False)
class Goals:
    """The numbers of the model. Matrices are units × adjustable variables."""

    scenario: Scenario
    observed: Floats
    """z."""
    reference: ReferenceSet
    weight: Floats
    """The paper's v_i and w_k, summing to 1."""
    change: Floats
    """Δ: the wanted change in each total."""
    own_change: Floats
    """The δ that a unit has negotiated, and NaN elsewhere."""
    importance: Floats
    limits: Limits
    score: Floats | None = None
    """Where goals are shared by slack: each unit's radial score on each variable's side."""
    ends: Ends | None = None
    """Where figures are uncertain: those of the reference set's points."""
    processes: dict[str, Floats] = field(default_factory=dict)
    """Each one's selection of the reference set's columns."""
    links: Links | None = None

    @cached_property
    def frontier(self) -> Frontier:
        """The peers of a plan. Those of a score are the reference set's own."""
        return plan_frontier(self.reference, self.ends, list(self.processes.values()))

    @property
    def fixed(self) -> Floats:
        """s·z over its mean for the links and then the fixed variables, which have no goal."""
        return self.reference.points[:, len(self.weight) :]

    @property
    def minimax_units(self) -> float:
        """b, which a finish that does not hold P2 ignores."""
        return self.scenario.minimax_units * FINISHES[self.scenario.finish].holds_p2

    def radial(self, *, inputs: bool) -> Mask:
        """The columns of the reference set that an input score, or an output score, scales."""
        return np.pad(self.is_input if inputs else self.is_desirable, (0, self.fixed.shape[1]))

    def radial_in(self, process: str, *, inputs: bool) -> Mask:
        """The same among a process's columns. A link is scaled on the side where it stands."""
        is_link = np.isin(self.scenario.in_model_order, self.scenario.links)
        selection = self.processes[process]
        is_on_that_side = is_link @ selection == (1 if inputs else -1)
        return np.asarray((self.radial(inputs=inputs) @ selection > 0) | is_on_that_side)

    @cached_property
    def sign(self) -> Floats:
        """s: +1 or −1, so that a smaller s·z is better."""
        return np.array([role.sign for role in self._roles], dtype=float)

    @cached_property
    def is_input(self) -> Mask:
        return np.array([role.is_input for role in self._roles])

    @cached_property
    def is_desirable(self) -> Mask:
        return self.sign < 0

    @cached_property
    def is_whole(self) -> Mask:
        return np.isin(self.scenario.adjustable, self.scenario.whole)

    @property
    def _roles(self) -> list[Role]:
        return [self.scenario.role_of(name) for name in self.scenario.adjustable]

    @cached_property
    def total(self) -> Floats:
        """T."""
        return np.asarray(self.observed.sum(axis=0))

    @cached_property
    def system(self) -> Floats:
        """A = T + Δ: the system goals."""
        return self.total + self.change

    @cached_property
    def size(self) -> Floats:
        """Σ_q w·z/T, summing to 1 (12)."""
        # Not a matrix product, whose round-off can differ between identical rows.
        return np.asarray((self.observed * (self.weight / self.total)).sum(axis=1))

    @cached_property
    def unit_weight(self) -> Floats:
        """ω: importance × size, summing to 1."""
        weighted = self.importance * self.size
        return weighted / float(weighted.sum())

    @cached_property
    def share(self) -> Floats:
        """δ before slack is counted: a unit's own, or else its part, by size or by its own figure,
        of what those leave of Δ (8–11)."""
        by_size = self.scenario.share_by == "size"
        part = self._shared(self.size[:, None] if by_size else self.observed)
        return np.nan_to_num(self.own_change) + part * self._to_share

    @cached_property
    def unit_change(self) -> Floats:
        """δ: that, with `by_slack` of each improvement shared by room = z·(1 − score) instead."""
        if self.score is None:
            return self.share
        room = self._shared(self.observed * np.nan_to_num(1 - self.score))
        applies = (self.sign * self._to_share < 0) & room.any(axis=0) & np.isnan(self.own_change)
        return self.share + applies * self.scenario.by_slack * (room * self._to_share - self.share)

    @property
    def _to_share(self) -> Floats:
        return np.asarray(self.change - np.nansum(self.own_change, axis=0))

    def _shared(self, basis: Floats) -> Floats:
        """In proportion to `basis`, among the units with no δ of their own."""
        parts = np.isnan(self.own_change) * basis
        return ratio(parts, parts.sum(axis=0))

    @cached_property
    def unit(self) -> Floats:
        """g = max(0, z + δ): each unit's goals."""
        return np.maximum(0.0, self.observed + self.unit_change)

    @cached_property
    def divisor(self) -> Floats:
        """N: the goal, or the unit's proportional share where the goal is next to nothing."""
        share = np.outer(self.size, self.total)
        return np.where((self.unit > SMALLEST_DIVISOR * share) & (share > 0), self.unit, share)


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """A quotient that is zero where the denominator is: what has no size has no weight."""
    return numerator / np.where(denominator > 0, denominator, np.inf)


def weight_shares(scenario: Scenario) -> dict[str, float]:
    """Each adjustable variable's weight over the sum of them all."""
    weights = {name: scenario.variables[name].weight for name in scenario.adjustable}
    whole = sum(weights.values())
    return {name: weight / whole if whole else 0.0 for name, weight in weights.items()}


def goal_percentages(observations: Observations, scenario: Scenario) -> dict[str, float]:
    """Each system goal in per cent, whichever way the scenario states it."""
    return {
        name: scenario.variables[name].percent_of(observations.totals[name]) or 0.0
        for name in scenario.adjustable
    }


def system_changes(scenario: Scenario, total: Floats) -> Floats:
    """Δ, from the totals of the adjustable variables."""
    goals = zip(scenario.adjustable, total, strict=True)
    return np.array([scenario.variables[name].change_from(now) or 0.0 for name, now in goals])


def signed_points(figures: Floats, scenario: Scenario) -> Floats:
    """s·z, with the columns in the order that the models have them."""
    order = [list(scenario.variables).index(name) for name in scenario.in_model_order]
    return np.asarray(figures * [scenario.role_of(n).sign for n in scenario.variables])[:, order]


def set_goals(observations: Observations, scenario: Scenario) -> Goals:
    values = observations.values.to_numpy()

    def points(figures: Floats) -> Floats:
        return signed_points(figures / column_means(values), scenario)

    observed, links = observations.figures(scenario.adjustable), scenario.links
    terms = negotiated_terms(observations, scenario)
    goals = Goals(
        scenario=scenario,
        observed=observed,
        reference=ReferenceSet(points(values), observations.kind_numbers, terms.may_be_peer),
        weight=np.array(list(weight_shares(scenario).values())),
        change=system_changes(scenario, observed.sum(axis=0)),
        own_change=np.where(terms.held[:, None], 0.0, terms.change[:, : observed.shape[1]]),
        importance=terms.importance,
        limits=set_limits(scenario.adjustable, scenario, terms, observations),
        processes=selections(scenario),
    )
    if scenario.uncertain and scenario.caution:
        goals = replace(goals, ends=Ends.of(*map(points, figure_ends(observations, scenario))))
    if links:
        limits = set_limits(links, scenario, terms, observations)
        goals = replace(goals, links=Links(observations.figures(links), limits))
    if problems := _problems(goals, observations):
        raise DataError(one_message(problems))
    return replace(goals, score=scores_by_variable(goals)) if scenario.by_slack else goals


def scores_by_variable(goals: Goals) -> Floats:
    """Each unit's input score for an input, and its output score for a desirable output."""
    inputs, outputs = (
        radial_scores(goals.reference, goals.radial(inputs=side), goals.scenario.variable_returns)
        for side in (True, False)
    )
    return np.select(
        [goals.is_input, goals.is_desirable], [inputs[:, None], outputs[:, None]], np.nan
    )


def _problems(goals: Goals, observations: Observations) -> list[str]:
    problems = [
        _(
            'The goal for "{name}" is {change}, which leaves nothing. Set a cut of less than 100%.',
            name=name,
            change=percent(100 * change / total),
        )
        for name, change, total in zip(
            goals.scenario.adjustable, goals.change, goals.total, strict=True
        )
        if total + change <= 1e-9 * total
    ]
    if not goals.weight.any():
        problems.append(_("Every weight is zero, so no goal counts. Raise at least one weight."))
    elif not goals.importance @ goals.size:
        problems.append(
            _("Every {unit.one} has an importance of zero. Raise one.", unit=observations.noun)
        )
    return problems


def goal_warnings(goals: Goals, observations: Observations) -> list[str]:
    """Where the units' goals do not add up to the system's, and why."""
    warnings = []
    floored = goals.observed + goals.unit_change < -1e-12 * goals.total
    shared_out = goals.unit_change.sum(axis=0)
    for q, name in enumerate(goals.scenario.adjustable):
        if floored[:, q].any():
            warnings.append(
                _(
                    'The share of the fall in "{name}" is more than all there is at {units}, so '
                    "the goal there is zero.",
                    name=name,
                    units=listing(observations.values.index[floored[:, q]].tolist()),
                )
            )
        if abs(shared_out[q] - goals.change[q]) > 1e-9 * goals.total[q]:
            warnings.append(
                _(
                    'Every {unit.one} has its own goal for "{name}". They add up to {own}, but '
                    "the system goal is {system}. The system goal comes first.",
                    unit=observations.noun,
                    name=name,
                    own=amount(shared_out[q], signed=True),
                    system=amount(goals.change[q], signed=True),
                )
            )
    return warnings
