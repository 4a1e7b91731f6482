"""Which units to name, where there are too many to name them all."""

from typing import NamedTuple

import pandas as pd

from lexgp_core.base.language import _, digits

MOST_UNITS = 60
"""With more units than this, a figure shows the two ends and a distribution."""
EACH_END = 20


class Ends(NamedTuple):
    units: "pd.Index[str]"
    """In increasing order."""
    between: int
    """How many are left out between the two halves."""

    @property
    def positions(self) -> list[int]:
        """Along an axis, where those left out take one place."""
        half = len(self.units) // 2
        return [place + (place >= half and self.between > 0) for place in range(len(self.units))]

    def with_gap(self, labels: list[str]) -> list[str]:
        gap = [_("⋯ {count} more ⋯", count=digits(self.between))] * (self.between > 0)
        return labels[: len(labels) // 2] + gap + labels[len(labels) // 2 :]


def both_ends(values: "pd.Series[float]", each_end: int | None = None) -> Ends:
    """All of a few, or the two ends of many."""
    order = values.sort_index().sort_values(kind="stable").index
    most, count = (2 * each_end + 1, each_end) if each_end else (MOST_UNITS, EACH_END)
    if len(order) <= most:
        return Ends(order, 0)
    return Ends(order[:count].append(order[-count:]), len(order) - 2 * count)
