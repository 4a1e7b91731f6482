"""Which units to name, where there are too many to name them all."""

import pandas as pd

MOST_UNITS = 60
"""With more units than this, a figure shows the two ends and a distribution."""
EACH_END = 20


def both_ends(values: "pd.Series[float]") -> "pd.Index[str]":
    """The units in increasing order: all of a few, or the two ends of many."""
    order = values.sort_index().sort_values(kind="stable").index
    return order if len(order) <= MOST_UNITS else order[:EACH_END].append(order[-EACH_END:])
