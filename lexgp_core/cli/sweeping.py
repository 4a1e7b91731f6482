"""`lexgp sweep`."""

import math
from functools import partial
from itertools import product
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Option

from lexgp_core.base.errors import DataError
from lexgp_core.base.text import find, suggestion
from lexgp_core.cli import options as o
from lexgp_core.cli.terminal import emit, format_of, say
from lexgp_core.report.export.tidy import to_csv
from lexgp_core.scenario import Reading

SPAN = "VARIABLE=LOW:HIGH[:COUNT]"
GRID_POINTS = 5


@o.with_reading_flags
@o.with_progress
def sweep(
    scenario: o.ScenarioFile = None,
    data: o.DataFile = None,
    goal: Annotated[
        list[str] | None, Option(metavar=SPAN, help="A goal to vary, in per cent.")
    ] = None,
    weight: Annotated[list[str] | None, Option(metavar=SPAN, help="A weight to vary.")] = None,
    sample: Annotated[int | None, Option(min=1, help="This many at random, not a grid.")] = None,
    seed: Annotated[int, Option(min=0)] = 0,
    workers: Annotated[int | None, Option(min=1, help="By default, one a core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler.")] = None,
    output: o.Output = None,
    decimal_comma: o.DecimalComma = False,
    *,
    reading: Reading,
) -> None:
    """Solve a grid or a sample of scenarios, into one tidy CSV file."""
    from lexgp_core.advice import sweep as sweeps
    from lexgp_core.advice import variations
    from lexgp_core.advice.variations import Slider
    from lexgp_core.cli.progress import counter

    study = o.study(scenario, data, output, reading).checked()
    names = study.scenario.adjustable
    spans = {
        Slider(name, "change_pct"): span for name, span in (_span(t, names) for t in goal or [])
    }
    spans |= {
        Slider(name, "weight"): span for name, span in (_span(t, names) for t in weight or [])
    }
    if not spans:
        raise DataError(f'Nothing is varied. Add, say, --goal "{names[0]}=-10:0:5".')
    count = sample or math.prod(points for _low, _high, points in spans.values())
    if sweeps.is_too_large(study, count):
        raise DataError(
            f"{count:,} scenarios would pass {sweeps.MOST_ROWS:,} rows. Use a smaller --sample."
        )
    _check_writable(output)
    say(*study.table.notes, *study.cautions())

    if sample:
        points = variations.sample(
            {slider: span[:2] for slider, span in spans.items()}, sample, seed
        )
    else:
        points = np.array(list(product(*(np.linspace(*span).round(12) for span in spans.values()))))
    pool = (
        partial(sweeps.dask_workers, study.table, scheduler)
        if scheduler
        else partial(sweeps.local_workers, study.table, workers)
    )
    rows = sweeps.sweep(study, list(spans), points, pool, counter())
    emit({"csv": lambda: to_csv(rows, decimal_comma=decimal_comma)}, "csv", output)
    if "error" in rows:
        say(f"{rows['error'].count()} of {count} scenarios have no plan: see the error column.")


def _span(typed: str, names: list[str]) -> tuple[str, tuple[float, float, int]]:
    wanted, _equals, figures = typed.rpartition("=")
    try:
        low, high, *rest = figures.split(":")
        (count,) = map(int, rest) if rest else [GRID_POINTS]
        span = float(low), float(high), count
        if count < 1 or not math.isfinite(span[0] + span[1]):
            raise ValueError
    except ValueError:
        raise DataError(f'"{typed}" is not {SPAN}. Write, say, "{names[0]}=-10:0:5".') from None
    if (name := find(wanted, names)) is None:
        raise DataError(f'"{wanted}" is fixed, or no variable. {suggestion(wanted, names)}')
    return name, span


def _check_writable(path: Path | None) -> None:
    """Before the work, and not after it."""
    format_of(path, ["csv"])
    if path and not path.parent.is_dir():
        raise DataError(f'Cannot write "{path}": its folder does not exist. Choose another place.')
