"""Units that add up to clearly more than the table's own grand total: some are counted twice."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import _
from lexgp_core.base.text import amount, listing
from lexgp_core.tables.table import Table
from lexgp_core.tables.vocabulary import is_like_an_aggregate, is_the_whole

CLEARLY = 0.01
MOST_TRIED = 14
"""The largest rows, among which a few that make up the excess are sought."""


class Overlap(NamedTuple):
    total: str
    times: float
    likely: list[str]
    """The units that are probably sums of others, if any can be told."""

    def describe(self) -> str:
        found = _(
            'The rows add up to {times} times "{total}", so some are counted twice.',
            times=amount(self.times, places=2),
            total=self.total,
        )
        if not self.likely:
            return found + " " + _("Leave out any that is a sum or a part of others.")
        return (
            found
            + " "
            + _("These look like sums or parts of others: {names}.", names=listing(self.likely))
        )


def overlap(table: Table, names: "pd.Series[str]") -> Overlap | None:
    """Among the rows of the table that `names` has."""
    if table.left_out is None:
        return None
    labels = table.left_out.text.drop(columns=table.numeric_columns).apply(
        lambda row: next(filter(None, row), ""), axis=1
    )
    wholes = labels[labels.map(is_the_whole)]
    figures = table.numbers.loc[names.index, table.numeric_columns].fillna(0).to_numpy()
    totals = table.left_out.numbers.loc[wholes.index, table.numeric_columns].fillna(0).to_numpy()
    if not len(wholes) or not len(figures):
        return None
    total = totals[grand := int(totals.sum(axis=1).argmax())]
    counts = total > figures.max(axis=0)  # a rate's "total" lies among its rows
    # Several rows called Total, one for each region, are no grand total.
    if not counts.any() or (wholes == wholes.iloc[grand]).sum() > 1:
        return None
    figures, total = figures[:, counts], total[counts]
    times = float(np.median(figures.sum(axis=0) / total))
    rounding = np.median(np.sqrt(len(figures)) * (figures % 1 == 0).all(axis=0) / total)
    if times <= 1 + CLEARLY + rounding:
        return None
    by_name = names.map(is_like_an_aggregate).to_numpy(dtype=bool)
    likely = _making_up_the_excess(figures, total) or np.flatnonzero(by_name).tolist()
    return Overlap(wholes.iloc[grand], times, names.iloc[likely].tolist())


def _making_up_the_excess(figures: Floats, total: Floats) -> list[int]:
    """One row, or else the fewest of the largest, that come to it in every column."""
    figures, total = figures[:, -8:], total[-8:]
    excess, noise = figures.sum(axis=0) - total, 1e-4 * total
    if (single := np.flatnonzero((abs(figures - excess) <= noise).all(axis=1))).size == 1:
        return [int(single[0])]
    largest = np.argsort(-(figures / total).sum(axis=1))[:MOST_TRIED]
    subsets = np.arange(2 ** len(largest))[:, None] >> np.arange(len(largest)) & 1
    fitting = subsets[(abs(subsets @ figures[largest] - excess) <= noise).all(axis=1)]
    if not len(fitting) or figures.shape[1] < 2:
        return []
    return sorted(largest[fitting[fitting.sum(axis=1).argmin()] > 0].tolist())
