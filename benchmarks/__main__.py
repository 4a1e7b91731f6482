"""python -m benchmarks [PART ...]"""

import subprocess
import sys
from collections.abc import Callable, Iterator

from benchmarks import dashboard, load, solving
from benchmarks.rows import Row

PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    "solver": solving.against_plain,
    "scale": solving.against_a_tenth,
    "even": solving.even_against_efficient,
    "whole": solving.whole_against_continuous,
    "variables": solving.many_variables_against_few,
    "workbook": solving.workbook_against_plan,
    "assess": solving.against_libraries,
    "move": dashboard.move,
    "redraw": dashboard.redraw,
    "load": load.load,
}


if __name__ == "__main__":
    names = sys.argv[1:] or list(PARTS)
    if unknown := set(names) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    if len(names) == 1:
        for row in PARTS[names[0]]():
            print(row, flush=True)
    else:  # a process a part, so that each has its own peak memory and an empty cache
        parts = [subprocess.run([sys.executable, "-m", "benchmarks", name]) for name in names]
        sys.exit(max(part.returncode for part in parts))
