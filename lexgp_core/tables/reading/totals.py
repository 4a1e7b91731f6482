"""Rows that add up other rows. One of them, taken for a unit, would wreck the frontier."""

import re

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.text import fold
from lexgp_core.tables.vocabulary import is_the_whole

_TOTAL = r"(?:grand |gran |sub-? ?)?total(?:es|s)?|suma?|overall|all|tod[oa]s|conjunto"
_STATISTIC = r"average|mean|median|media|mediana|promedio|m[aá]x(?:imum|imo)?|m[ií]n(?:imum|imo)?"
_ONLY_TOTAL = re.compile(
    r"\W*(?:(?:grand |gran |national |sub-? ?)?total(?:es|s)?(?: general| nacional)?|average)\W*"
)
_SAYS_TOTAL = re.compile(rf"(?:{_TOTAL})\b.*|.*\b(?:sub-?)?total(?:es|s)?\W*")
_SAYS_STATISTIC = re.compile(rf"(?:\w+ )?(?:{_STATISTIC})\b.*")
_SAYS_ASIDE = re.compile(
    r".*(?:%|\b(?:change|growth|variaci[oó]n|deviation|desviaci[oó]n|std|difference)\b).*"
)
_SAYS_PART = re.compile(r"\W*(?:of (?:which|whom)|de(?:l| l[oa]s?) cual(?:es)?|de ell[oa]s)\b.*")

_SAYS_UNION = re.compile(
    r"e(?:u|a|ea|fta)(?:\d\d(?:_\d{4})?)?|(?:european union|euro area)\b.*\d\d countries.*"
)

SURE, BEYOND_DOUBT = 3.0, 7.0
"""The odds against a sum being a coincidence, as powers of 10."""


def total_rows(labels: pd.DataFrame, figures: pd.DataFrame) -> tuple[Mask, Mask]:
    """The totals, and the rows that equal a sum and are kept all the same.

    A sum alone can be chance. It is believed where the sums found share out all the units between
    them, as real subtotals do, and do not stand in alphabetical order among them.
    """
    found, names = _total_rows(labels, figures, SURE), labels.iloc[:, 0].map(fold)
    if not found.any():
        return found, found
    is_sorted = len(names) > 5 and names.is_monotonic_increasing
    if not is_sorted and _share_out_the_units(figures, found):
        return found, np.zeros_like(found)
    certain = _total_rows(labels, figures, BEYOND_DOUBT)
    return certain, found & ~certain


def _share_out_the_units(figures: pd.DataFrame, found: Mask) -> bool:
    """Whether they add up to the units a whole number of times."""
    units, totals = figures[~found].sum(), figures[found].sum()
    times = (totals / units)[units > 0]
    return bool(((times - times.round()).abs() < 0.002)[times > 0.5].sum() > len(times) / 2)


def _total_rows(labels: pd.DataFrame, figures: pd.DataFrame, sure: float) -> Mask:
    """By what a row is called, and by arithmetic where it is called something else."""
    fractions = (figures.max() <= 1).to_numpy()  # rates do not add up, and would outvote counts
    values = figures.to_numpy()[:, ~fractions | fractions.all()]
    says_total, names = called_total(labels), labels.iloc[:, 0].tolist()
    found = _say(names, _ONLY_TOTAL)
    unnamed = np.array([not name for name in names], dtype=bool)
    found |= says_total & (unnamed | np.isnan(values).all(axis=1))
    found |= _say(names, _SAYS_PART)
    found |= _named_and_largest(names, values)
    says_statistic = _say(names, _SAYS_STATISTIC)
    while True:  # a total may add up subtotals, or the units that are left without them
        rest = np.flatnonzero(~found)
        sums = _sums(values[rest], (says_total | unnamed)[rest], sure)
        if not sums.any():
            break
        found[rest[sums]] = True
    units = values[~(found | says_total | says_statistic)]
    if len(units) > 1:
        if says_statistic.any():
            found |= says_statistic & _is_statistic(values, units)
        found |= says_total & _outweighs_its_block(values, found | says_total)
    summaries = found | says_total | says_statistic | _say(names, _SAYS_ASIDE)
    foot = np.logical_and.accumulate(summaries[::-1])[::-1]
    found |= foot & np.logical_or.accumulate(found & foot)  # the summaries under a last total
    return _with_breakdowns(values, found)


def _largest(values: Floats, among: Mask) -> int:
    size = (abs(values) / np.maximum(abs(values).max(axis=0), 1e-300)).sum(axis=1)
    return int(np.where(among, size, -1).argmax())


def _with_breakdowns(values: Floats, found: Mask) -> Mask:
    """A few rows at either end, such as Public and Private, that make the grand total again."""
    if not found.any():
        return found
    values = np.nan_to_num(values)
    total, step = values[_largest(values, found)], _resolution(values)
    while True:
        rest = np.flatnonzero(~found)
        kept = values[rest].sum(axis=0)
        times = np.median(kept[total != 0] / total[total != 0]).round() if total.any() else 0
        if times < 2 or np.mean(abs(kept - times * total) <= step * np.sqrt(len(rest))) <= 0.5:
            return found
        runs = [
            rows[:n] for n in range(2, min(60, (len(rest) + 1) // 2)) for rows in (rest, rest[::-1])
        ]
        errors = (abs(values[run].sum(axis=0) - total) / np.sqrt(len(run)) for run in runs)
        parts = (r for r, error in zip(runs, errors, strict=True) if np.mean(error <= step) > 0.5)
        if (part := next(parts, None)) is None:
            return found
        found = found | np.isin(np.arange(len(found)), part)


def called_total(labels: pd.DataFrame) -> Mask:
    """A word that nearly every row has, as in "Population, total", says nothing of any."""
    found = np.zeros(len(labels), dtype=bool)
    for _heading, column in labels.items():
        says = _say(column.tolist(), _SAYS_TOTAL)
        found |= says & (says.mean() <= (0.6 if len(says) > 4 else 0.9))
    return found


def _named_and_largest(names: list[str], values: Floats) -> Mask:
    """World, or Eurostat's EU27, where it outweighs every row with an ordinary name."""
    wholes = set(filter(is_the_whole, set(names)))
    named: Mask = np.array([name in wholes for name in names], dtype=bool)
    named |= _say(names, _SAYS_UNION)
    if named.all():
        return ~named
    filled = np.nan_to_num(values)
    outweighs = (filled > filled[~named].max(axis=0)).sum(axis=1) > 0.7 * (filled != 0).sum(axis=1)
    return np.asarray(named & outweighs)


def _say(labels: list[str], pattern: re.Pattern[str]) -> Mask:
    matching = {label for label in set(labels) if pattern.fullmatch(fold(label))}
    return np.array([label in matching for label in labels], dtype=bool)


def _sums(values: Floats, suspected: Mask, sure: float) -> Mask:
    """The rows that equal the sum of a run of rows just below them, or just above them."""
    if len(values) < 3:
        return np.zeros(len(values), dtype=bool)
    below = _sums_of_next(values, suspected, sure)
    return below if below.any() else _sums_of_next(values[::-1], suspected[::-1], sure)[::-1]


def _sums_of_next(values: Floats, suspected: Mask, sure: float) -> Mask:
    values = np.nan_to_num(values)
    count, step = len(values), _resolution(values)
    running = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0)])
    start = np.arange(count) + 1
    found = np.zeros(count, dtype=bool)
    run_of_one, subtotals = found.copy(), found.copy()
    # The finest columns say where a run would have to end, and the others whether it does.
    fineness = np.where((values >= 0).all(axis=0), values.sum(axis=0) / step, -1)
    for pivot in np.argsort(-fineness)[:4]:
        wanted = running[start, pivot] + values[:, pivot]
        after = np.searchsorted(running[:, pivot], wanted + step[pivot] / 2, side="right")
        for end in (after - 1, np.minimum(after, count)):
            length = end - start
            # Rounded figures need not add up exactly, but an exact sum is the better evidence.
            error = abs(running[end] - running[start] - values) + 1e-12 * running[-1]
            matches = error <= step * np.sqrt(np.maximum(length, 1))[:, None]
            telling = values != 0
            odds = np.log10(np.maximum(1, abs(values) / (step + 4 * error)))
            agree, differ = (matches & telling).sum(axis=1), (~matches).sum(axis=1)
            evidence = (odds * matches).sum(axis=1) - differ * np.log10(values.shape[1] + 1)
            whole_table = (length == count - 1) & (differ == 0) & (count > 4)
            is_sure = evidence >= sure + np.where(length == count - 1, 0, np.log10(8 * count))
            fits = (agree >= np.maximum(differ, 1)) & (is_sure | suspected | whole_table)
            found |= fits & (length > 1)
            subtotals |= fits & (length > 1) & (length < count - 1)
            run_of_one |= (length == 1) & (differ == 0) & (agree > 0)
    # A region with one unit repeats that unit's figures, as twins would. Its like tell which.
    among_subtotals = found.sum() > 1 or (subtotals.any() and run_of_one.sum() > 1)
    return found | (run_of_one & (suspected | among_subtotals))


def _resolution(values: Floats) -> Floats:
    """By column, the step in which its figures move: 0.01, 1, or 500 if they are that round."""
    scale = 10.0 ** (12 - np.ceil(np.log10(abs(values).max(axis=0) + 1)))
    steps = np.gcd.reduce(np.round(values * scale).astype(np.int64), axis=0)
    return np.asarray(np.maximum(steps, 1) / scale)


def _is_statistic(values: Floats, units: Floats) -> Mask:
    frame = pd.DataFrame(units)
    statistics = (frame.mean(), frame.median(), frame.min(), frame.max())
    near = [np.isclose(values, s.to_numpy(), rtol=0.01, atol=0.5).mean(axis=1) for s in statistics]
    return np.asarray(np.max(near, axis=0) > 0.5)


def _outweighs_its_block(values: Floats, breaks: Mask) -> Mask:
    """A total that is out of date, or covers units not listed, is still about as large as all
    the rows between it and the next total, on one side or the other."""
    found, rows = np.zeros(len(values), dtype=bool), np.flatnonzero(breaks).tolist()
    edges = [-1, *rows, len(values)]
    for before, row, after in zip(edges, rows, edges[2:], strict=False):
        for block in (values[before + 1 : row], values[row + 1 : after]):
            reaches = values[row] >= 0.95 * np.nansum(block, axis=0)
            found[row] |= len(block) > 1 and reaches.mean() > 0.7
    return found
