"""Many scenarios, as one DataFrame."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from lexgp_core.advice import sweep as sweeps
from lexgp_core.advice import variations
from lexgp_core.api.arguments import Values, at_least, ends, study_of, unwatched, varied
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, digits
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table


def sweep(
    table: Table | pd.DataFrame,
    scenario: Scenario,
    *,
    goals: Values | None = None,
    weights: Values | None = None,
    sample: int | None = None,
    seed: int = 0,
    workers: int = 1,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Solve every combination of some goals and weights, into the rows of `lexgp sweep`.

    A scenario with no plan has one row, with its `error`.

    Parameters:
        table, scenario: as for `allocate`.
        goals, weights: the values to try, as {variable: [value, ...]}. Goals are in per cent.
        sample, seed: draw this many instead, between the least and greatest of each list.
        workers: more than one starts processes, so a script needs `if __name__ == "__main__":`.
        scheduler: the address of a Dask scheduler, to use in place of those.

    Errors:
        DataError for a faulty table, an unknown variable, nothing to vary or too many rows.

    Example:
        >>> sweep(*load(), goals={"Public funding": [-10, -5]})["scenario"].nunique()
        2
    """
    study = study_of(table, scenario).checked()
    at_least(1, sample=sample, workers=workers)
    at_least(0, seed=seed)
    if not (values := varied(study, goals, weights)):
        raise DataError(_("Nothing is varied. Pass goals or weights."))
    count = sample or math.prod(map(len, values.values()))
    if sweeps.is_too_large(study, count):
        most = digits(sweeps.MOST_ROWS)
        raise DataError(_("The sweep would pass {count} rows. Use a smaller sample.", count=most))
    if sample:
        points = variations.sample(ends(values), sample, seed)
    else:
        points = np.array([*product(*values.values())])
    pool: sweeps.Workers = partial(_in_this_process, study.table)
    if scheduler:
        pool = partial(sweeps.dask_workers, study.table, scheduler)
    elif workers > 1:
        pool = partial(sweeps.local_workers, study.table, workers)
    return sweeps.sweep(study, [*values], points, pool, unwatched)


@contextmanager
def _in_this_process(table: Table) -> Iterator[tuple[Executor, Table]]:
    with ThreadPoolExecutor(1) as executor:
        yield executor, table
