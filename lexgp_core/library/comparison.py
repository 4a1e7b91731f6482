"""Saved plans side by side. The first is the one that the others are measured from."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.text import listing, percent
from lexgp_core.library.records import SavedPlan
from lexgp_core.planning.scorecard import percent_change
from lexgp_core.tables.nouns import Noun, noun_for


@dataclass(frozen=True, eq=False)
class Comparison:
    plans: Mapping[str, SavedPlan]
    """By name."""

    @property
    def first(self) -> SavedPlan:
        return next(iter(self.plans.values()))

    @property
    def noun(self) -> Noun:
        return noun_for(str(self.first.today.index.name))

    @property
    def variables(self) -> list[str]:
        """Those that the first can change, and that all of them have."""
        names = [*self.first.scenario.adjustable, *self.first.scenario.links]
        return [name for name in names if all(name in p.targets for p in self.plans.values())]

    def targets(self, variable: str) -> pd.DataFrame:
        """Units × plans, with NaN for a unit that a plan does not have."""
        return pd.concat(
            {n: p.targets[variable] for n, p in self.plans.items()}, axis=1, sort=False
        )

    def differences(self, variable: str) -> pd.DataFrame:
        """Units × the other plans: each target's difference from the first plan's, in per cent."""
        targets = self.targets(variable)
        first = targets.iloc[:, [0] * targets.shape[1]]
        return percent_change(targets, first).set_axis(targets.columns, axis=1).iloc[:, 1:].round(6)

    def caveats(self) -> list[str]:
        plans = self.plans.values()
        if len({plan.table_digest for plan in plans}) > 1:
            cause = _("These were made from different tables, which may explain their differences.")
        elif len({frozenset(plan.today.index) for plan in plans}) > 1:
            cause = _("These do not all leave out the same {unit.many}.", unit=self.noun)
        else:
            return []
        return [cause + " " + _("Today is the first one's, and each change is from its own today.")]

    def movers(self, variable: str) -> list[str]:
        targets = self.targets(variable)
        from_zero = (targets > 0).mul(targets.iloc[:, 0] == 0, axis=0)
        return [
            _(
                "Under {name}, against {first}, {variable} is higher at {higher} and lower at "
                "{lower}.",
                name=name,
                first=next(iter(self.plans)),
                variable=variable,
                higher=self._most(column[(column > 0) | from_zero[name]]),
                lower=self._most(column[column < 0]),
            )
            for name, column in self.differences(variable).items()
        ]

    def _most(self, changes: "pd.Series[float]") -> str:
        furthest = changes.dropna().abs().nlargest(2).index
        names = [f"{unit} {percent(changes[unit])}" for unit in furthest]
        most = _(" (most of all {names})", names=listing(names)) if names else ""
        return self.noun.count(len(changes)) + most
