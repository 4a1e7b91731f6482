"""Many scenarios on one table, on the machine's cores or on a Dask cluster."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, as_completed
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import pandas as pd

from lexgp_core.advice.totals import Step
from lexgp_core.advice.variations import Slider, with_sliders_at
from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import DataError, LexGPError
from lexgp_core.base.language import _
from lexgp_core.planning.allocation import allocate
from lexgp_core.planning.rows import plan_rows
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table

MOST_ROWS = 20_000_000

Workers = Callable[[], AbstractContextManager[tuple[Executor, Any]]]
"""Starts an executor, and gives it with what stands for the table that its workers already have."""

_table: Table
"""In a local worker, the table that it was started with."""


def is_too_large(study: Study, scenarios: int) -> bool:
    return scenarios * study.observations.values.size > MOST_ROWS


def sweep(
    study: Study, which: Sequence[Slider], points: Floats, workers: Workers, step: Step
) -> pd.DataFrame:
    """One row per scenario, unit and variable. A scenario with no plan has one, with its error."""
    scenarios = [with_sliders_at(study.scenario, which, point) for point in points]
    rows = pd.concat(dict(sorted(_solved(dict(enumerate(scenarios, 1)), workers, step).items())))
    rows = rows[sorted(rows.columns, key=lambda heading: heading == "error")]
    headings = [f"{slider.key}: {slider.variable}" for slider in which]
    settings = pd.DataFrame(points, pd.RangeIndex(1, len(points) + 1, name="scenario"), headings)
    return settings.join(rows.droplevel(1)).rename_axis("scenario").reset_index()


def _solved(
    scenarios: dict[int, Scenario], workers: Workers, step: Step
) -> dict[int, pd.DataFrame]:
    """A local worker that dies takes its pool with it, so a new pool carries on from there. If that
    finishes nothing, one scenario is tried alone, in case it is what ends them."""
    done: dict[int, pd.DataFrame] = {}
    is_stuck = False
    while waiting := [number for number in scenarios if number not in done]:
        before, futures = len(done), {}
        with workers() as (executor, table):
            try:
                for number in waiting[:1] if is_stuck else waiting:
                    futures[executor.submit(_rows, table, scenarios[number])] = number
                for future in as_completed(futures):
                    done[futures[future]] = future.result()
                    step(len(done), len(scenarios))
            except BrokenExecutor:
                if is_stuck:
                    died = _("Its worker process died, perhaps for lack of memory.")
                    done[waiting[0]] = pd.DataFrame({"error": [died]})
            finally:
                for future in futures:
                    future.cancel()
        is_stuck = len(done) == before
    return done


def _rows(table: Table | None, scenario: Scenario) -> pd.DataFrame:
    try:
        plan = allocate(table or _table, scenario)
    except LexGPError as error:
        return pd.DataFrame({"error": [str(error)]})
    rows = plan_rows(plan)
    return pd.concat([pd.DataFrame(plan.achievement, rows.index), rows], axis=1)


@contextmanager
def local_workers(table: Table, count: int | None = None) -> Iterator[tuple[Executor, None]]:
    context = multiprocessing.get_context("spawn")  # a fork would copy HiGHS's threads mid-stride
    with ProcessPoolExecutor(count, context, _start_worker, (table,)) as executor:
        yield executor, None


def _start_worker(table: Table) -> None:
    _keep(table)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """However the sweep is ended, by SIGTERM or by SIGKILL, no worker is left running."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _keep(table: Table) -> Table:
    global _table
    _table = table
    return table


@contextmanager
def dask_workers(table: Table, address: str) -> Iterator[tuple[Executor, Any]]:
    try:
        from distributed import Client
    except ImportError:
        raise DataError(_('--scheduler needs Dask. Install it: pip install ".[dask]"')) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        message = _('No Dask scheduler answers at "{address}". Check the address.', address=address)
        raise DataError(message) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise DataError(_("The Dask scheduler has no workers. Start at least one.")) from None
        # As a task and not scattered, so that the scheduler can restore it if its worker dies.
        yield client.get_executor(pure=False), client.submit(_keep, table, pure=False)
