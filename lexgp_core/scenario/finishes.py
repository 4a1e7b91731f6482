"""The ways to settle what the goals leave open. models/finishes/ has the mathematics of each."""

from dataclasses import dataclass
from typing import Literal

from lexgp_core.base.language import N_

FinishKey = Literal["even", "closest", "efficient"]


@dataclass(frozen=True)
class Finish:
    label: str
    summary: str
    """What it gives, in a line."""
    sharing: dict[str, str | float]
    """With these keys it makes a rule: one answer to how the change is to be shared."""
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
    "even": Finish(
        label=N_("Share evenly"),
        summary=N_("Similar percentages for all, and more from the less efficient."),
        sharing={"share_by": "own", "by_slack": 0.5},
        level_name=N_("Unevenness (P3)"),
        assumption=N_(
            "Once the system goals are met, whatever some cannot do is spread as evenly as it can "
            "be over the others."
        ),
        holds_p2=False,
        takes_every_saving=False,
    ),
    "closest": Finish(
        label=N_("Stay closest to the goals"),
        summary=N_("Most get exactly their share, and a few take up the rest."),
        sharing={"share_by": "size", "by_slack": 0.0},
        level_name=N_("Distance from the goals (P3)"),
        assumption=N_("Once the goals are met, the plan stays as close to them as it can."),
        holds_p2=True,
        takes_every_saving=False,
    ),
    "efficient": Finish(
        label=N_("Take every saving"),
        summary=N_("The published method. It can cut far more than you ask."),
        sharing={"share_by": "size", "by_slack": 0.0},
        level_name=N_("Remaining slack (P3)"),
        assumption=N_(
            "Once the goals are met, the plan takes every further saving and gain that it can find."
        ),
        holds_p2=True,
        takes_every_saving=True,
    ),
}
