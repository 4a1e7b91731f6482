"""Twenty visitors at once, each with a table and goals of their own, who never pause."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from benchmarks.cases import synthetic
from benchmarks.rows import Row, check, timed
from benchmarks.servers import RELEASED, released
from benchmarks.session import Session
from lexgp_core import allocate
from lexgp_core.base.text import amount
from lexgp_core.library import Library, Store
from lexgp_core.planning.study import Study
from lexgp_core.tables.table import from_frame
from tests.servers import dashboard

VISITORS, MOVES_EACH = 20, 20


class Visit(NamedTuple):
    link: str
    totals: dict[float, list[str]]
    """By goal, the plan's totals as the page must show them."""


def load() -> Iterator[Row]:
    cores = os.cpu_count() or 1
    setups = {
        RELEASED: [released],
        "one process": [dashboard],
        f"{cores} processes": [dashboard] * cores,
    }
    with TemporaryDirectory() as folder:
        library, rates = Library(Store(Path(folder) / "home")), {}
        visits = [_visit(seed, library) for seed in range(VISITORS)]
        for name, servers in setups.items():
            with ExitStack() as stack:
                urls = [stack.enter_context(server(Path(folder))) for server in servers]
                sessions = [
                    stack.enter_context(Session(url, f"open={visit.link}"))
                    for url, visit in zip(cycle(urls), visits)
                ]
                before = _megabytes()
                rates[name] = VISITORS * MOVES_EACH / timed(partial(_all, sessions, visits))[0]
                yield Row(
                    f"{VISITORS} visitors, {name}",
                    f"{rates[name] / rates[RELEASED]:.1f}× {RELEASED} ({rates[name]:.1f} moves a "
                    f"second), from {before} MB to {_megabytes()}",
                )


def _visit(seed: int, library: Library) -> Visit:
    case = synthetic(20 + 2 * seed, seed)
    goals = [-0.25 - (move + seed % 7) / 2 for move in range(MOVES_EACH)]
    scenarios = {goal: case.scenario.edit("variables", "Staff", change_pct=goal) for goal in goals}
    plans = {goal: allocate(case.frame, scenario) for goal, scenario in scenarios.items()}
    return Visit(
        library.save(Study(from_frame(case.frame), case.scenario), case.name).id,
        {goal: [*map(amount, plan.totals["plan"])] for goal, plan in plans.items()},
    )


def _all(sessions: Sequence[Session], visits: Sequence[Visit]) -> None:
    def one(session: Session, visit: Visit) -> None:
        for goal, totals in visit.totals.items():
            page = session.slide("Goal for Staff, %", goal)
            check(all(total in page for total in totals), "each gets its own plan")

    with ThreadPoolExecutor(VISITORS) as pool:
        list(pool.map(one, sessions, visits))


def _megabytes() -> int:
    return sum(server.memory_info().rss for server in psutil.Process().children()) // 2**20
