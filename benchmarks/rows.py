"""Timing, and a line of results."""

import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Row:
    work: str
    result: str

    def __str__(self) -> str:
        return f"{self.work:<42} {self.result}"


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def check(holds: bool, claim: str) -> None:
    """A ratio means nothing unless both sides found the same answer."""
    if not holds:
        raise SystemExit(f"Failed: {claim}")
