"""Why the limits cannot all hold, and the nearest ones that can."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.errors import one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import decimals, exactly, listing, typed_percent
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import Limits, Side, heads
from lexgp_core.models.technology import Allocation
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations

_OWN = {
    True: N_(
        '{name} cannot have a minimum of {typed} for "{variable}": {cause}. The nearest minimum '
        "that works is {nearest}."
    ),
    False: N_(
        '{name} cannot have a maximum of {typed} for "{variable}": {cause}. The nearest maximum '
        "that works is {nearest}."
    ),
}
_PER_HEAD = {
    True: N_(
        'The floor of {typed} for "{variable}" per head of "{per}" cannot hold at {cases}. A '
        "floor of {nearest} works, or give each of those a minimum of its own."
    ),
    False: N_(
        'The ceiling of {typed} for "{variable}" per head of "{per}" cannot hold at {cases}. A '
        "ceiling of {nearest} works, or give each of those a maximum of its own."
    ),
}
_NO_HEADS = N_(
    '"{per}" is zero at {names}, so a ceiling per head allows no "{variable}" there. Give each of '
    "those a maximum of its own, or remove the ceiling."
)


def conflicts(nearest: Allocation, goals: Goals, observations: Observations) -> str:
    """`nearest` has the targets that break the limits the least."""
    scenario = goals.scenario
    limited = [(nearest.targets, scenario.adjustable, goals.limits)]
    if goals.links:
        limited.append((nearest.final_links, scenario.links, goals.links.limits))
    sides = [
        _Broken(is_floor, *part, scenario, observations)
        for part in limited
        for is_floor in (True, False)
    ]
    if problems := [message for side in sides for message in side.own() + side.per_head()]:
        together = _("These values work together: change them all, or remove a limit.")
        return "\n".join([one_message(problems), *[together] * (len(problems) > 1)])
    return _(
        "This method's own rules cannot hold together with the minima and maxima that are set for "
        "single {unit.many}, or per head. Loosen those, or use LexGP.",
        unit=observations.noun,
    )


def _for_pasting(value: float, places: int) -> str:
    """As a scenario file takes it, which is also how a box does in any language."""
    whole, fraction = f"{value:.{places}f}".split(".")
    fraction = fraction.rstrip("0")
    if len(fraction) == 3:  # a box could take 12.345 for thousands
        fraction += "0"
    return f"{whole}.{fraction}" if fraction else whole


@dataclass(frozen=True, eq=False)
class _Broken:
    """The limits from below, or those from above, that the nearest targets break."""

    is_floor: bool
    nearest: Floats
    names: list[str]
    limits: Limits
    scenario: Scenario
    observations: Observations

    def own(self) -> list[str]:
        messages, scenario = [], self.scenario
        for r, q in np.argwhere(self._breaks(self._side.own)).tolist():
            measure = scenario.variables[name := self.names[q]].measure
            message = _(
                _OWN[self.is_floor],
                name=self.observations.values.index[r],
                variable=name,
                typed=exactly(self._side.own[r, q], measure),
                cause=self._cause(r, q),
                nearest=self._that_works(self.nearest[r, q], measure),
            )
            messages.append(message)
        return messages

    def per_head(self) -> list[str]:
        broken = self._breaks(self._side.per_head)
        return [self._per_head(q, rows) for q, rows in enumerate(broken.T) if rows.any()]

    def _per_head(self, q: int, rows: Mask) -> str:
        scenario, units = self.scenario, self.observations.values.index
        variable = scenario.variables[name := self.names[q]]
        counts = heads(name, scenario, self.observations)
        if (empty := rows & (counts == 0)).any():
            return _(_NO_HEADS, per=variable.per, names=listing([*units[empty]]), variable=name)
        by_cause = defaultdict(list)
        for r in np.flatnonzero(rows).tolist():
            by_cause[self._cause(r, q)].append(units[r])
        reached = self.nearest[rows, q] / counts[rows]
        return _(
            _PER_HEAD[self.is_floor],
            typed=exactly(
                (variable.min_per if self.is_floor else variable.max_per) or 0, variable.measure
            ),
            variable=name,
            per=variable.per,
            cases="; ".join(f"{listing(names)} ({cause})" for cause, names in by_cause.items()),
            nearest=self._that_works(
                reached.min() if self.is_floor else reached.max(), variable.measure
            ),
        )

    @property
    def _side(self) -> Side:
        return self.limits.below if self.is_floor else self.limits.above

    def _breaks(self, bound: Floats) -> Mask:
        excess = bound - self.nearest if self.is_floor else self.nearest - bound
        return np.asarray(excess > 1e-10 * self.observations.figures(self.names).mean(axis=0))

    def _that_works(self, value: float, measure: str | None) -> str:
        """Rounded inwards, so that it works as it is printed."""
        places, inwards = decimals(value) + 2, math.floor if self.is_floor else math.ceil
        figure = max(0, inwards(round(value * 10**places, 6))) / 10**places
        return f"{_for_pasting(figure, places)} {measure or ''}".strip()

    def _cause(self, r: int, q: int) -> str:
        limits, scenario = self.limits, self.scenario
        if not np.isnan(limits.held[r, q]):
            return _("it is held as it is today")
        variable, groups = scenario.variables[self.names[q]], self.observations.groups
        at_floor, at_cap = (at[limits.group[r]] for at in limits.on_groups_reached(self.nearest))
        group, lower, upper = "" if groups is None else groups.iloc[r], limits.lower, limits.upper
        if self.is_floor:
            causes = [
                (limits.above.own[r, q] < lower[r, q], N_("its minimum is above its maximum"), 0.0),
                (
                    limits.above.per_head[r, q] < lower[r, q],
                    N_("the ceiling per head is lower"),
                    0.0,
                ),
                (
                    self.nearest[r, q] >= limits.above.move[r, q],
                    N_("the largest rise allowed is {limit}"),
                    variable.max_rise_pct,
                ),
                (
                    at_cap[q],
                    N_("the total of {group} may rise by {limit} at most"),
                    variable.group_max_rise_pct,
                ),
            ]
        else:
            causes = [
                (limits.below.own[r, q] > upper[r, q], N_("its minimum is above its maximum"), 0.0),
                (
                    limits.below.per_head[r, q] > upper[r, q],
                    N_("the floor per head is higher"),
                    0.0,
                ),
                (
                    self.nearest[r, q] <= limits.below.move[r, q],
                    N_("the largest cut allowed is {limit}"),
                    variable.max_cut_pct,
                ),
                (
                    at_floor[q],
                    N_("the total of {group} may fall by {limit} at most"),
                    variable.group_max_cut_pct,
                ),
            ]
        for applies, cause, move in causes:
            if applies and move is not None:
                return _(cause, limit=typed_percent(move), group=group)
        if at_floor.any() or at_cap.any():
            cause = N_("no mix of today's {unit.many} achieves that within the limits on {group}")
        else:
            cause = N_("no mix of today's {unit.many} achieves that within its other limits")
        return _(cause, unit=self.observations.noun, group=group)
