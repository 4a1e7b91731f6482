"""Why us? The steps, the peers and the limits behind each unit's target."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import amount, decimals, listing, percent, typed_percent
from lexgp_core.models.goals import ratio
from lexgp_core.models.radial import radial_scores
from lexgp_core.planning.measures import slack_left
from lexgp_core.planning.results import Plan
from lexgp_core.planning.steps import Cause, Limit, Steps, limits_reached, steps
from lexgp_core.report.explain.features import unwanted
from lexgp_core.report.explain.peers import Mix, mixes_by_unit, rests_on
from lexgp_core.scenario import Scenario
from lexgp_core.tables.suspects import named

LIMITS: dict[Limit | Literal["fall"], str] = {
    "hold": N_("Held as today"),
    "min": N_("Own minimum"),
    "max": N_("Own maximum"),
    "floor": N_("Floor per head"),
    "ceiling": N_("Ceiling per head"),
    "cut": N_("Largest cut"),
    "fall": N_("Largest fall"),
    "rise": N_("Largest rise"),
    "group": N_("Group limit"),
}
CAUSES: dict[Cause | Literal["fall", "improvement"], str] = {
    "hold": N_("because it is held as it is today"),
    "min": N_("because of its own minimum"),
    "max": N_("because of its own maximum"),
    "floor": N_("because of the floor per head"),
    "ceiling": N_("because of the ceiling per head"),
    "cut": N_("because of the limit on cuts"),
    "fall": N_("because of the limit on falls"),
    "rise": N_("because of the limit on rises"),
    "group": N_("because of the limit on its group"),
    "zero": N_("because it cannot fall below zero"),
    "frontier": N_("because no mix of peers goes further, given its other targets"),
    "saving": N_("because its peers show that it can, and this rule takes every saving"),
    "improvement": N_("because its peers show that it can, and this rule takes every improvement"),
    "others": N_("to take up what others cannot do"),
    "floors": N_("to pay for the floor per head, and take up what others cannot do"),
    "own goals": N_("because the own goals add up to less than the system goal"),
    "whole": N_("because of rounding to whole numbers"),
}


def as_results(keys: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """Limits or causes by variable. Less of an unwanted result is no cut and no saving."""
    words = {"cut": "fall", "saving": "improvement"}
    return keys.replace(dict.fromkeys(unwanted(scenario), words)) if unwanted(scenario) else keys


def limit_names(keys: Iterable[str]) -> list[str]:
    names = {str(key): _(name) for key, name in LIMITS.items()}
    return [names.get(key, "") for key in keys]


def cause_names(keys: Iterable[str]) -> list[str]:
    names = {str(key): _("{cause!c}", cause=_(cause)) for key, cause in CAUSES.items()}
    return [names.get(key, "") for key in keys]


def adding_up(parts: Floats, places: int) -> Floats:
    """Rounded so that, as printed, they add up to their rounded sum."""
    return np.diff(np.cumsum(parts).round(places), prepend=0).round(places) + 0.0


class Reasons:
    """The sentences for any unit of one plan."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._names = plan, plan.scenario.adjustable

    @cached_property
    def limits(self) -> pd.DataFrame:
        return as_results(limits_reached(self.plan), self.plan.scenario)

    @cached_property
    def slack(self) -> pd.DataFrame:
        return slack_left(self.plan)

    @cached_property
    def steps(self) -> Steps:
        found = steps(self.plan)
        return replace(found, cause=as_results(found.cause, self.plan.scenario))

    def sentences(self, unit: str) -> list[str]:
        """Without the warning, which a page sets apart."""
        if "hold" in self._limit_keys[r := self._rows[unit]]:
            return [
                _("{name} is held as it is today, so the plan changes nothing there.", name=unit)
            ]
        in_steps = self.in_steps(unit, self.foremost(unit)) if self.plan.method == "lexgp" else ""
        return list(filter(None, [in_steps, self.score(unit), self._peers(unit), self._limits(r)]))

    def foremost(self, unit: str) -> str:
        """What its rector will ask about: its deepest cut, or else its largest move."""
        goals, r = self.plan.problem.goals, self._rows[unit]
        change = ratio(self.plan.adjusted[r] - goals.observed[r], goals.observed[r])
        cuts = change * goals.is_input
        return self._names[int(cuts.argmin() if cuts.min() < 0 else abs(change).argmax())]

    def in_steps(self, unit: str, variable: str) -> str:
        goals, r, q = self.plan.problem.goals, self._rows[unit], self._names.index(variable)
        parts, cause, today = self._parts[:, r, q], self._causes[r, q], goals.observed[r, q]
        if not parts.any():
            return ""
        is_own, asks_more = not np.isnan(goals.own_change[r, q]), goals.sign[q] * parts[1] < 0
        reasons = [
            _("as the goal agreed with it") if is_own else _("as its share of the system's change"),
            _("for having more slack than the average")
            if asks_more
            else _("for having less slack than the average"),
            _(CAUSES[cause]) if cause else "",
        ]
        if today:
            whole = percent(round(100 * parts.sum() / today, 6))
            parts = adding_up(100 * parts / today, 1)
            written = [percent(part) for part in parts]
        else:
            measure, places = (
                self.plan.scenario.variables[variable].measure,
                decimals(abs(parts).max()),
            )
            parts = adding_up(parts, places)
            whole, *written = (
                amount(part, measure, signed=True, places=places) for part in (parts.sum(), *parts)
            )
        told = [
            (w, reason) for part, w, reason in zip(parts, written, reasons, strict=True) if part
        ]
        if len(told) < 2:
            reason = "".join(f" {reason}" for _written, reason in told)
            return _(
                "At {name}, {variable} changes by {change}{reason}.",
                name=unit,
                variable=variable,
                change=whole,
                reason=reason,
            )
        told_steps = "; ".join(" ".join(step) for step in told)
        return _(
            "At {name}, {variable} changes by {change}: {steps}.",
            name=unit,
            variable=variable,
            change=whole,
            steps=told_steps,
        )

    def score(self, unit: str) -> str:
        """With why the plan may find less room than the score does, or more."""
        if np.isnan(score := self._input_scores[self._rows[unit]]):
            return ""
        sentences = [self._score(unit, score)]
        if self.plan.problem.goals.ends:
            sentences.append(_("That takes every figure as reported."))
        if len(self.plan.problem.goals.processes) > 1:
            sentences.append(_("Process by process, there can be more room than as a whole."))
        return " ".join(sentences)

    def _score(self, unit: str, score: float) -> str:
        inputs = listing(
            [name for name in self._names if self.plan.scenario.role_of(name).is_input]
        )
        if score == 1 and self.plan.problem.goals.is_input.sum() > 1:
            return _(
                "No mix of peers does what {name} does today with less of each of {inputs}.",
                name=unit,
                inputs=inputs,
            )
        if score == 1:
            return _(
                "No mix of peers does what {name} does today with less {inputs}.",
                name=unit,
                inputs=inputs,
            )
        return _(
            "Going by its peers, {name} could do what it does today with {share} of its {inputs}.",
            name=unit,
            share=typed_percent(min(99.9, round(100 * score, 1))),
            inputs=inputs,
        )

    def warning(self, unit: str) -> str:
        """Where its target rests on a suspect peer, or its own figures are suspect."""
        peers, suspects = self._pooled(unit), self.plan.problem.suspects
        sentences = []
        if doubtful := self.suspect_peers(unit):
            share = sum(peers[peer] for peer in doubtful) / sum(peers.values())
            sentences.append(
                _(
                    "{share} of the mix behind this target rests on figures that look wrong: "
                    "{peers}.",
                    share=percent(100 * share, signed=False),
                    peers=named({peer: suspects[peer] for peer in doubtful}),
                )
            )
        if unit in suspects:
            sentences.append(_("Check its own figures: {doubt}.", doubt=suspects[unit].describe()))
        return " ".join(sentences)

    def suspect_peers(self, unit: str) -> list[str]:
        peers = self._pooled(unit)
        return [peer for peer in peers if peer != unit and peer in self.plan.problem.suspects]

    def _pooled(self, unit: str) -> Mix:
        """Its mixes in all processes together."""
        pooled: Mix = defaultdict(float)
        for mix in self._mixes.get(unit, {}).values():
            for peer, weight in mix.items():
                pooled[peer] += weight
        return pooled

    def _peers(self, unit: str) -> str:
        if unit in self._unattainable:
            return _("No mix of peers supports the target of {name}.", name=unit)
        return rests_on(self.plan, unit, self._mixes.get(unit, {}))

    def _limits(self, r: int) -> str:
        stops = [
            f"{name} ({_(LIMITS[key]).lower()})"
            for name, key in zip(self._names, self._limit_keys[r], strict=True)
            if key
        ]
        return _("It is at a limit in {stops}.", stops=listing(stops)) if stops else ""

    # A workbook asks for every unit, and a DataFrame is slow to give one row at a time.

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {unit: r for r, unit in enumerate(self.plan.observed.index.tolist())}

    @cached_property
    def _parts(self) -> Floats:
        rest = self.steps.rest.where(self.steps.cause != "", 0.0)
        return np.array([self.steps.share, self.steps.slack, rest])

    @cached_property
    def _causes(self) -> np.ndarray:
        return self.steps.cause.to_numpy()

    @cached_property
    def _limit_keys(self) -> np.ndarray:
        return self.limits.to_numpy()

    @cached_property
    def _unattainable(self) -> set[str]:
        return set(self.plan.unattainable)

    @cached_property
    def _input_scores(self) -> Floats:
        goals = self.plan.problem.goals
        return radial_scores(
            goals.reference, goals.radial(inputs=True), goals.scenario.variable_returns
        )

    @cached_property
    def _mixes(self) -> dict[str, dict[str, Mix]]:
        return mixes_by_unit(self.plan)
