"""python -m benchmarks [solver] [scale] [assess] [redraw] [load]"""

import multiprocessing
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

from benchmarks import dashboard, solving
from benchmarks.rows import Row

PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    "solver": solving.against_plain,
    "scale": solving.against_a_tenth,
    "assess": solving.against_libraries,
    "redraw": dashboard.redraw,
    "load": dashboard.load,
}


def run(part: str) -> None:
    for row in PARTS[part]():
        print(row, flush=True)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    for name in sys.argv[1:] or PARTS:
        # A process a part, so that each has its own peak memory and an empty cache.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            process.submit(run, name).result()
