"""Why us? The peers, the goals and the limits behind each unit's target."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import amount, listing, percent
from lexgp_core.models.goals import ratio
from lexgp_core.planning.measures import slack_left
from lexgp_core.planning.results import Plan

NOTICEABLE = 0.005
LIMITS = {
    "hold": N_("Held as today"),
    "min": N_("Own minimum"),
    "max": N_("Own maximum"),
    "cut": N_("Largest cut"),
    "rise": N_("Largest rise"),
    "group": N_("Group limit"),
}


def holding_limits(plan: Plan) -> pd.DataFrame:
    """Units × adjustable variables: the key in LIMITS of what a target stops at, or ""."""
    limits, targets = plan.problem.goals.limits, plan.adjusted
    reached = [
        np.broadcast_to(limits.held[:, None], targets.shape),
        (targets <= limits.minimum) & (limits.minimum > 0),
        targets >= limits.maximum,
        (targets <= limits.lower) & (limits.lower > 0),
        targets >= limits.upper,
        np.logical_or(*limits.on_groups_reached(targets))[limits.group],
    ]
    keys = np.select([mask & (not plan.ignores_limits) for mask in reached], list(LIMITS), "")
    return pd.DataFrame(keys, plan.targets.index, plan.scenario.adjustable, dtype=object)


def limit_names(keys: Iterable[str]) -> list[str]:
    names = {key: _(name) for key, name in LIMITS.items()}
    return [names.get(key, "") for key in keys]


class Reasons:
    """The sentences for any unit of one plan."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._names = plan, np.array(plan.scenario.adjustable)
        self.limits, self.slack = holding_limits(plan), slack_left(plan)

    def sentences(self, unit: str) -> list[str]:
        r = self._plan.observed.index.get_loc(unit)
        assert isinstance(r, int)
        goals = f"{self._goals(r)} {self._beyond_its_share(r)}".strip()
        return [s for s in (self._peers(unit, r), goals, self._limits(r)) if s]

    def _peers(self, unit: str, r: int) -> str:
        plan, peers = self._plan, self._peers_by_unit.get(unit, {})
        if "hold" in self._limit_keys[r]:
            return _("{name} is held as it is today, so the plan changes nothing there.", name=unit)
        if not peers:
            return _("The target of {name} asks for no activity at all.", name=unit)
        if list(peers) == [unit] and np.isclose(peers[unit], 1):
            return _(
                "{name} is its own peer: it is already efficient, and its target asks no more "
                "than it does today.",
                name=unit,
            )
        shares = [f"{peer} ({percent(100 * w, signed=False)})" for peer, w in peers.items()]
        message = N_(
            "The target of {name} rests on a mix of {peers}, whose figures today show that it can "
            "be done."
        )
        if not np.isclose(sum(peers.values()), 1):
            message = N_(
                "The target of {name} rests on {peers}, scaled by those percentages: constant "
                "returns assume that this can be done."
            )
        return _(message, name=unit, unit=plan.noun, peers=listing(shares, most=8))

    def _goals(self, r: int) -> str:
        met = self._plan.goals_met.to_numpy()[r]
        if met.all():
            return _("It meets all of its own goals.")
        if not met.any():
            return _("It meets none of its own goals.")
        return _(
            "It meets its own goals in {met}, and not in {missed}.",
            met=listing(self._names[met].tolist()),
            missed=listing(self._names[~met].tolist()),
        )

    def _beyond_its_share(self, r: int) -> str:
        """The input that is cut furthest past the unit's own goal, as a rector will ask."""
        goals, target = self._plan.problem.goals, self._plan.adjusted[r]
        today, goal = goals.observed[r], goals.unit[r]
        by_choice = goals.is_input & (self._limit_keys[r] != "max")
        further = ratio(np.minimum(goal, today) - target, today) * by_choice
        if further[q := further.argmax()] < NOTICEABLE or self._plan.method != "lexgp":
            return ""
        return _(
            "{variable} changes by {change} where its own goal is {goal}, because its peers show "
            "that it can manage with that, and the plan takes the saving.",
            variable=self._names[q],
            change=percent(100 * (target[q] / today[q] - 1)),
            goal=percent(round(100 * (goal[q] / today[q] - 1), 6)),
        )

    def _limits(self, r: int) -> str:
        keys, variables = self._limit_keys[r], self._plan.scenario.variables
        stops = [
            f"{name} ({_(LIMITS[key]).lower()})"
            for name, key in zip(self._names, keys, strict=True)
            if key and key != "hold"
        ]
        slack = listing(
            [
                _(
                    "{amount} in {variable}",
                    amount=amount(s, variables[name].measure),
                    variable=name,
                )
                for name, s in zip(self._names, self.slack.to_numpy()[r], strict=True)
                if s
            ]
        )
        if stops and slack:
            message = N_("It is at a limit in {stops}, and keeps slack of {slack}.")
        elif stops:
            message = N_("It is at a limit in {stops}, with no slack left.")
        elif slack:
            message = N_("Beside its peers, it keeps slack of {slack}.")
        else:
            return _("No limit holds it.") if self._limited and "hold" not in keys else ""
        return _(message, stops=listing(stops), slack=slack)

    @cached_property
    def _limit_keys(self) -> np.ndarray:
        return self.limits.to_numpy()

    @cached_property
    def _limited(self) -> bool:
        return self._plan.problem.goals.limits.exist() and not self._plan.ignores_limits

    @cached_property
    def _peers_by_unit(self) -> dict[str, dict[str, float]]:
        found: dict[str, dict[str, float]] = {}
        for unit, peer, weight in self._plan.peers.itertuples(index=False):
            found.setdefault(unit, {})[peer] = weight
        return found
