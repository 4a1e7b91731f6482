"""How far a long piece of work has come."""

import time
from collections.abc import Callable

from lexgp_core.cli.terminal import say
from lexgp_core.report.explain.progress import QUIET_SECONDS, doing
from lexgp_core.solver import Progress


def reporter() -> Callable[[Progress], None]:
    """Names a level as it starts, once solving has proved long, and at most twice a second."""
    busy, before, named = 0.0, time.monotonic(), ""

    def report(progress: Progress) -> None:
        nonlocal busy, before, named
        busy += min(time.monotonic() - before, 0.05)  # a longer gap was not spent solving
        before = time.monotonic()
        if busy > QUIET_SECONDS and (step := doing(progress)) != named:
            say(f"{(named := step)}…")
            busy = QUIET_SECONDS - 0.5

    return report


def counter() -> Callable[[int, int], None]:
    """Says how far a sweep has come, about once a second."""
    due = time.monotonic() + QUIET_SECONDS

    def count(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + QUIET_SECONDS
            say(f"{done:,} of {total:,} scenarios solved")

    return count
