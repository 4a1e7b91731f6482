"""Progress, the time limit, and the cap on solves that run at once."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache
from threading import Semaphore

from lexgp_core.base.environment import positive_setting
from lexgp_core.base.errors import Interrupted
from lexgp_core.base.language import _
from lexgp_core.base.text import amount

WAITING = "waiting"
LARGE = 300
"""From this many units on, a solve may not take the last free place."""


@dataclass(frozen=True)
class Progress:
    level: str = WAITING
    done: float = 0.0
    """The share of this program's levels that are solved."""


@dataclass(frozen=True)
class _Watch:
    report: Callable[[Progress], None] = lambda _progress: None
    progress: Progress = Progress()
    deadline: float = float("inf")


_watch = ContextVar("watch", default=_Watch())  # noqa: B039 (frozen)


@contextmanager
def _with(**changes: object) -> Iterator[None]:
    token = _watch.set(replace(_watch.get(), **changes))  # type: ignore[arg-type]
    try:
        yield
    finally:
        _watch.reset(token)


def watching(report: Callable[[Progress], None]) -> AbstractContextManager[None]:
    """Have `report` called often while this thread solves. It abandons the solve by raising."""
    return _with(report=report)


def at_level(name: str, done: float) -> AbstractContextManager[None]:
    return _with(progress=Progress(name, done))


@contextmanager
def admitted(units: int) -> Iterator[None]:
    """Wait for a place among the solves, and then start the clock."""
    anyone, large = _places()
    with ExitStack() as taken:
        for places in [large, anyone] if units >= LARGE else [anyone]:
            while not places.acquire(timeout=0.2):
                _watch.get().report(Progress())
            taken.callback(places.release)
        with _with(deadline=time.monotonic() + time_limit()):
            yield


def seconds_left() -> float:
    """Called before each run of HiGHS: reports progress, and raises once time is up."""
    watch = _watch.get()
    watch.report(watch.progress)
    if (left := watch.deadline - time.monotonic()) <= 0:
        raise out_of_time()
    return left


def time_limit() -> float:
    return positive_setting("LEXGP_TIME_LIMIT", 300)


def out_of_time() -> Interrupted:
    return Interrupted(
        _(
            "Solving took more than the limit of {seconds} seconds and was stopped, so there is "
            "no result. Use fewer units, variables or limits, or have your administrator raise "
            "LEXGP_TIME_LIMIT.",
            seconds=amount(time_limit()),
        )
    )


def most_solves() -> int:
    return max(2, int(positive_setting("LEXGP_MAX_SOLVES", (os.cpu_count() or 1) + 1)))


@cache
def _places() -> tuple[Semaphore, Semaphore]:
    return Semaphore(most_solves()), Semaphore(most_solves() - 1)
