"""Which rows are units. Leaving one out takes evidence, and a note says what that was."""

import re

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.language import N_, Phrase, later
from lexgp_core.base.text import fold
from lexgp_core.tables.reading.body import rows_named
from lexgp_core.tables.reading.totals import called_total, total_rows

_SAYS_WEIGHTS = re.compile(
    r"(?:\w+ )?(?:weights?|pesos?|ponderaci\w+|coef+icient\w*|multipliers?)\b.*"
)


def unit_rows(labels: pd.DataFrame, figures: pd.DataFrame, notes: list[Phrase]) -> Mask:
    """The first of the `labels` has the units' names."""

    def note(message: str, rows: "pd.Index[int]") -> None:
        if named := {row: str(next(filter(None, labels.loc[row]), "")) for row in rows}:
            notes.append(later(message, rows=rows_named(named)))

    if figures.columns.empty:
        return np.ones(len(labels), dtype=bool)
    units = ~_weights(labels.iloc[:, 0], figures.abs())
    units[0] &= not _numbers_the_columns(figures.abs().to_numpy())
    note(N_("Left out as titles or notes (by row): {rows}."), labels.index[~units])
    totals, by_chance = total_rows(labels[units], figures[units])
    note(N_("Left out as totals or subtotals (by row): {rows}."), labels.index[units][totals])
    doubt = N_(
        "Kept as units, though each equals a sum of the rows beside it (by row): "
        "{rows}. Leave out any that is a subtotal."
    )
    note(doubt, labels.index[units][by_chance])
    units[units] = ~totals
    kept = N_(
        "Kept as units, since their figures are no sum of the others (by row): {rows}. Leave "
        "out any that is a total."
    )
    note(kept, labels.index[units & called_total(labels.iloc[:, :1])])
    return units


def _weights(names: "pd.Series[str]", figures: pd.DataFrame) -> Mask:
    """A spreadsheet solver's row: far below every unit's figures, and either called Weights or
    set apart at the foot."""
    if len(names) < 4:
        return np.zeros(len(names), dtype=bool)
    is_named = names.map(lambda name: bool(_SAYS_WEIGHTS.fullmatch(fold(name)))).to_numpy(
        dtype=bool
    )
    steps = np.diff(names.index, prepend=names.index[0] - 1)
    is_apart = (np.arange(len(names)) == len(names) - 1) & (steps > 1) & (np.median(steps) == 1)
    others, values = figures[~(is_named | is_apart)], figures.to_numpy()
    known = np.maximum(1, (values > 0).sum(axis=1))
    is_small = ((values > 0) & ((values <= 1) | (10 * values < others.median().to_numpy()))).sum(
        axis=1
    ) / known > 0.5
    is_tiny = ((values > 0) & (values < 1) & (100 * values < others.min().to_numpy())).sum(
        axis=1
    ) / known > 0.5
    return np.asarray((is_named & is_small) | (is_apart & is_tiny))


def _numbers_the_columns(figures: Floats) -> bool:
    """1, 2, 3 or (2), (3), (4), over figures that are far larger."""
    first = figures[0]
    counts_up = len(first) > 2 and first[0] <= 4 and (np.diff(first) == 1).all()
    return bool(counts_up and len(figures) > 3 and np.mean(figures[1:] > 20 * first) > 0.6)
