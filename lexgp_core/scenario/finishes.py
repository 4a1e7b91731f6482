"""The ways to settle what the goals leave open. models/finishes/ has the mathematics of each."""

from dataclasses import dataclass
from typing import Literal

from lexgp_core.base.language import N_

FinishKey = Literal["efficient", "closest"]


@dataclass(frozen=True)
class Finish:
    label: str
    level_name: str
    """What its P3 measures."""
    assumption: str
    """How a briefing states it."""
    holds_p2: bool
    """Whether it chooses only among the plans of least P2."""
    takes_every_saving: bool
    """If so, only a limit keeps a target inside the frontier, and a total stops at its goal only
    where that goal binds. If not, the finish itself draws the targets to the goals."""


FINISHES: dict[FinishKey, Finish] = {
    "efficient": Finish(
        label=N_("Take every saving"),
        level_name=N_("Remaining slack (P3)"),
        assumption=N_(
            "Once the goals are met, the plan takes every further saving and gain that it can find."
        ),
        holds_p2=True,
        takes_every_saving=True,
    ),
    "closest": Finish(
        label=N_("Stay closest to the goals"),
        level_name=N_("Distance from the goals (P3)"),
        assumption=N_("Once the goals are met, the plan stays as close to them as it can."),
        holds_p2=True,
        takes_every_saving=False,
    ),
}
