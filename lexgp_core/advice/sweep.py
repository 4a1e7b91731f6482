"""Many scenarios on one table, on the machine's cores or on a Dask cluster."""

import multiprocessing
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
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

Workers = AbstractContextManager[tuple[Executor, Any]]
"""An executor, and what stands for the table that its workers already have."""

_table: Table
"""In a local worker, the table that it was started with."""


def sweep(
    study: Study, which: Sequence[Slider], points: Floats, workers: Workers, step: Step
) -> pd.DataFrame:
    """One row per scenario, unit and variable. A scenario with no plan has one, with its error."""
    scenarios = [with_sliders_at(study.scenario, which, point) for point in points]
    with workers as (executor, table):
        futures = [executor.submit(_rows, table, scenario) for scenario in scenarios]
        try:
            for done, _future in enumerate(as_completed(futures), 1):
                step(done, len(futures))
        finally:
            for future in futures:
                future.cancel()
        rows = pd.concat({number: f.result() for number, f in enumerate(futures, 1)})
    rows = rows[sorted(rows.columns, key=lambda heading: heading == "error")]
    headings = [f"{slider.key}: {slider.variable}" for slider in which]
    settings = pd.DataFrame(points, pd.RangeIndex(1, len(points) + 1, name="scenario"), headings)
    return settings.join(rows.droplevel(1)).rename_axis("scenario").reset_index()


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
    with ProcessPoolExecutor(count, context, _keep, (table,)) as executor:
        yield executor, None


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
