"""The sets of targets that Fig. 3, 4 and 5 put side by side."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import pandas as pd

from lexgp_core.base.errors import OptimisationError
from lexgp_core.base.language import N_, _
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import percent_change
from lexgp_core.planning.study import Study
from lexgp_core.scenario import FINISHES, METHODS, FinishKey, MethodKey, Scope
from lexgp_core.solver import Interrupted

SERIES_NAMES: dict[str, str] = {
    **{str(key): method.label for key, method in METHODS.items()},
    "P1": N_("After system goals (P1)"),
    "P2": N_("After own goals (P2)"),
    "P3": N_("The plan (P3)"),
}


@dataclass(frozen=True, eq=False)
class Series:
    """Several methods' or levels' targets, by their keys in SERIES_NAMES."""

    plan: Plan
    targets: dict[str, pd.DataFrame]

    @classmethod
    def of_levels(cls, study: Study) -> Self:
        """The two methods without goals, and then lexGP level by level."""
        plan, (others, _caveats) = study.plan(), plans_by(study, ["additive", "centralised"])
        return cls(plan, {**{str(m): p.targets for m, p in others.items()}, **plan.stages})

    @classmethod
    def of_plans(cls, plans: Mapping[MethodKey, Plan]) -> Self:
        return cls(plans["lexgp"], {method: plan.targets for method, plan in plans.items()})

    @classmethod
    def of_rivals(cls, plans: Mapping[MethodKey, Plan]) -> Self:
        """The methods that take goals."""
        return cls.of_plans({m: p for m, p in plans.items() if METHODS[m].sees == Scope.GOALS})

    def figures(self, unit: str | None = None) -> pd.DataFrame:
        """Adjustable variables × `today`, `goal` and each series: one unit's, or the totals."""
        plan, names = self.plan, self.plan.scenario.adjustable
        frames = {"today": plan.observed, "goal": plan.goals, **self.targets}
        rows = slice(None) if unit is None else plan.observed.index == unit
        free = plan.observed.columns.get_indexer(pd.Index(names))
        sums = {key: frame.to_numpy()[rows][:, free].sum(axis=0) for key, frame in frames.items()}
        if unit is None:  # a goal floored at zero keeps the units' goals from adding up to it
            sums["goal"] = plan.totals["goal"].to_numpy()
        return pd.DataFrame(sums, index=names)

    def shares_of_today(self, unit: str | None = None) -> pd.DataFrame:
        """The same in per cent of today's figures, and NaN for a rise from zero."""
        figures = self.figures(unit)
        today = pd.DataFrame(dict.fromkeys(figures.columns, figures["today"]))
        return (100 + percent_change(figures, today)).drop(columns="today")

    def shares_of_goals(self) -> dict[str, pd.DataFrame]:
        """By series: every target in per cent of its goal."""
        names = self.plan.scenario.adjustable
        return {
            key: 100 + percent_change(targets[names], self.plan.goals[names])
            for key, targets in self.targets.items()
        }


def series_name(key: str) -> str:
    return _("Goal") if key == "goal" else _(SERIES_NAMES[key])


def plans_by(study: Study, methods: Iterable[MethodKey]) -> tuple[dict[MethodKey, Plan], list[str]]:
    """The plans of the methods that have one, and caveats, such as why the others have none."""
    plans, caveats = {}, []
    for method in methods:
        try:
            plans[method] = study.plan(method)
        except Interrupted:
            raise
        except OptimisationError as error:
            caveats.append(f"{_(METHODS[method].label)}: {error}")
    return plans, caveats + [caveat for plan in plans.values() for caveat in plan.method_caveats()]


def plans_by_rule(study: Study) -> dict[FinishKey, Plan]:
    """The scenario's own plan, and those of the other rules that have one."""
    plans = {}
    for key in FINISHES:
        ruled = (
            study if key == study.scenario.finish else study.under(study.scenario.under_rule(key))
        )
        try:
            plans[key] = ruled.plan()
        except OptimisationError as error:
            if ruled is study or isinstance(error, Interrupted):
                raise
    return plans
