"""A plan against a later year's figures: how far each has moved towards its target."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import Interrupted, LexGPError
from lexgp_core.base.language import _
from lexgp_core.models.goals import ratio, weight_shares
from lexgp_core.planning.path import Path
from lexgp_core.planning.scorecard import Move, percent_change
from lexgp_core.planning.trend import Trend
from lexgp_core.planning.years import Year, matched, years_between
from lexgp_core.scenario import Scenario

Standing = Literal["ahead", "on path", "behind", "moving away", "nothing asked"]

ON_PATH = 1
"""Within this many points of the way that is due, a figure is on the path."""
NEXT_TO_NOTHING = 1e-6
DATED = 5
"""A fixed variable that has moved by more than this, in per cent, dates a target."""


@dataclass(frozen=True, eq=False)
class FollowUp:
    """Frames are the compared units × variables."""

    path: Path
    """A plan with no path of its own is due in one year."""
    later: Year
    now: pd.DataFrame
    elapsed: int
    left_out: dict[str, str]
    """The units that cannot be compared, each with the reason. No total includes them."""

    def of(self, variable: str) -> pd.DataFrame:
        """By unit: the figures `today`, `target`, `due` and `now`; the share of the way covered
        and due (`progress_pct`, `due_pct`), which is NaN where nothing was asked; `standing`."""
        figures = {key: frame[variable] for key, frame in self._frames.items()}
        return _judged(pd.DataFrame(figures))

    @cached_property
    def totals(self) -> pd.DataFrame:
        """The same for the system, by adjustable variable."""
        names = self.path.scenario.adjustable
        return _judged(pd.DataFrame({k: frame[names].sum() for k, frame in self._frames.items()}))

    @property
    def on_course(self) -> tuple[int, int]:
        """How many totals are on the path or ahead of it, of how many that were asked to move."""
        standing = self.totals["standing"]
        kept, asked = standing.isin(["ahead", "on path"]), standing != "nothing asked"
        return int(kept.sum()), int(asked.sum())

    @cached_property
    def units(self) -> pd.DataFrame:
        """By unit, over all adjustable variables: `progress_pct`, `due_pct` and `standing`.

        Σ_q w·(move towards t)/z over Σ_q w·|t − z|/z, so that a small ask counts for little.
        """
        weights = weight_shares(self.path.scenario)
        today, target, due, now = (f[[*weights]].to_numpy() for f in self._frames.values())
        way = ratio(_way(today, target), np.where(today > 0, today, target)) * [*weights.values()]
        asked, expected, made = ((way * (f - today)).sum(axis=1) for f in (target, due, now))
        return pd.DataFrame(_standing(asked, expected, made), self.now.index)

    @cached_property
    def dated(self) -> list[Move]:
        """The fixed variables that have moved far, furthest first. NaN is a rise from zero."""
        fixed = self.path.scenario.fixed
        change = percent_change(self.now[fixed], self.path.today[fixed])
        moves = [
            Move(change.index[r], fixed[q], float(change.to_numpy()[r, q]))
            for r, q in np.argwhere(~(abs(change.to_numpy()) <= DATED)).tolist()
        ]
        return sorted(moves, key=lambda move: -abs(np.nan_to_num(move.change_pct, nan=np.inf)))

    @cached_property
    def _frames(self) -> dict[str, pd.DataFrame]:
        path = self.path
        due = path.at(self.elapsed)
        return {"today": path.today, "target": path.targets, "due": due, "now": self.now}


def follow_up(
    today: pd.DataFrame,
    targets: pd.DataFrame,
    scenario: Scenario,
    later: Year,
    *,
    elapsed: int,
    first: str,
    gaps: dict[str, list[str]] | None = None,
) -> FollowUp:
    """From a plan's figures alone, so that a saved plan is followed as it was quoted. `first`
    labels the year that it was made in, and `gaps` are that year's."""
    match = matched([*today.index], first, gaps or {}, later)
    today, targets = today.loc[[*match.units]], targets.loc[[*match.units]]
    now = later.figures.loc[[*match.units.values()], today.columns].set_axis(today.index)
    path = Path(today, targets, scenario, scenario.years or 1)
    return FollowUp(path, later, now, elapsed, match.left_out)


def _judged(figures: pd.DataFrame) -> pd.DataFrame:
    today, target, due, now = figures.to_numpy().T
    way = _way(today, target)
    return figures.assign(**_standing(*(way * (f - today) for f in (target, due, now))))


def _way(today: Floats, target: Floats) -> Floats:
    return np.asarray(np.sign(target - today) * (abs(target - today) > NEXT_TO_NOTHING * today))


def _standing(asked: Floats, due: Floats, made: Floats) -> dict[str, Floats]:
    """From distances towards the target."""
    due_pct, progress = (
        100 * part / np.where(asked > 0, asked, np.nan) + 0.0 for part in (due, made)
    )
    tests: dict[Standing, object] = {
        "nothing asked": ~(asked > 0),
        "on path": abs(progress - due_pct) <= ON_PATH,
        "ahead": progress > due_pct,
        "moving away": progress < -ON_PATH,
    }
    standing = np.select([np.asarray(test) for test in tests.values()], [*tests], "behind")
    return {"progress_pct": progress, "due_pct": due_pct, "standing": standing}


def follow_up_of(found: Trend) -> tuple[FollowUp | None, str]:
    """Of the first year's plan, or else why there is none, which leaves the trend as it is."""
    first = found.first
    try:
        plan = first.study.plan()
    except Interrupted:
        raise
    except LexGPError as error:
        return None, _(
            "There is no follow-up, since no plan can be made for {year}. {reason}",
            year=first.label,
            reason=error,
        )
    elapsed = max(1, years_between(first.label, found.later.label, first.study.table.years) or 1)
    figures = plan.observed, plan.targets, plan.scenario
    return follow_up(*figures, found.later, elapsed=elapsed, first=first.label, gaps=first.gaps), ""
