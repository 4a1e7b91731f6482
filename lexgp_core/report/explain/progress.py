"""What the solver is doing, in words."""

from lexgp_core.base.language import N_, _
from lexgp_core.solver import Progress
from lexgp_core.solver.watch import WAITING

QUIET_SECONDS = 1.0
"""Work shorter than this shows no progress."""

_ANY_OTHER = N_("Finding the best totals")
_LEVELS = {
    WAITING: N_("Waiting for other solves to finish"),
    "efficient peers": N_("Finding the efficient peers"),
    "scores": N_("Scoring efficiency"),
    "P1": N_("Level 1 of 3: the system goals"),
    "P2": N_("Level 2 of 3: the own goals"),
    "P3": N_("Level 3 of 3: the finish"),
    "links": N_("Keeping links close to today's"),
    "ties": N_("Settling ties"),
    "tied links": N_("Settling ties"),
    "peers": N_("Finding the peers of each target"),
}


def doing(progress: Progress) -> str:
    return _(_LEVELS.get(progress.level, _ANY_OTHER))
