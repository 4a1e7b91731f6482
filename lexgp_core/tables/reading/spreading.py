"""A row for each unit and measure → a row for each unit, and a column for each measure.

Every figure keeps a cell of its own. None is added to another, so no category joins its total.
"""

import re
from dataclasses import replace

import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, fold, listing, quoted, suggestion, words
from lexgp_core.tables.reading.body import Body
from lexgp_core.tables.reading.choices import ChoiceNeeded
from lexgp_core.tables.reading.grid import check_columns, check_extent
from lexgp_core.tables.reading.shapes import SECTION
from lexgp_core.tables.reading.totals import called_total
from lexgp_core.tables.reading.years import is_period
from lexgp_core.tables.vocabulary import is_category, names_categories, names_codes, names_units

_VALUE = re.compile(
    r"(?:obs.)?(?:values?|valor|number|número|total|dato|data|amount|count|n|\[[a-z]+\])"
)
_ATTRIBUTE = {"flag", "flags", "status", "footnote", "footnotes", "note", "notes", "nota", "conf"}


def spread(body: Body, unit: str | None, chosen: str | None) -> tuple[Body, str | None]:
    """The table, and the column that names its units. One with a row a unit stays as it is."""
    if chosen is None and not _repeats(body, unit):
        return body, unit
    text = body.text
    labels = [
        c
        for c in text.columns
        if c in body.labels
        or c == unit
        or names_codes(c)
        or is_period(text[c])
        or _numbers_a_label(body, c)
    ]
    values = [c for c in body.numeric if c not in labels]
    varying = [c for c in labels if text[c].nunique() > 1 and not _ATTRIBUTE & set(words(c))]
    if not values or not varying:
        return body, unit
    if chosen is None and not _is_crossed(text[varying]):
        return body, unit
    by = _unit_column(text[varying], chosen)
    constant = [c for c in labels if c != by and _follows(text[c], text[by])]
    measures = _measures(text[[c for c in varying if c != by and c not in constant]])
    _check_one_row_each(text[[by, *measures]])
    if not measures:
        return body, by

    first, label = ~text[by].duplicated(), _joined(text[measures])
    kinds = label.unique().tolist()
    check_columns(len(kinds) * len(values))
    check_extent(int(first.sum()), len(kinds) * len(values))
    pairs = [(value, kind) for kind in kinds for value in values]
    wide = pd.DataFrame(body.cells[values].set_index([text[by], label]).unstack())
    wide = wide.reindex(index=text[by][first], columns=pairs).astype(object)
    is_named = len(values) > 1 or not _VALUE.fullmatch(fold(values[0]))
    headings = [f"{kind} · {value}" if is_named else kind or value for value, kind in pairs]
    wide = wide.where(wide.notna(), "").set_axis(text.index[first]).set_axis(headings, axis=1)
    wide = wide.loc[:, (wide != "").any()]
    kept = body.cells.loc[first, [c for c in labels if c in (by, *constant) and c not in wide]]
    body = replace(body.having(pd.concat([kept, wide], axis=1), headings), aside=pd.DataFrame())
    message = N_(
        'Each "{unit}" had several rows, which were spread to a column for each {measures}.'
    )
    return body.noting(message, unit=by, measures=" · ".join(f'"{c}"' for c in measures)), by


def _repeats(body: Body, unit: str | None) -> bool:
    """A few repeated names are a slip, which is reported with the others. Many are a layout."""
    if unit is None:
        return False
    names = body.text[unit][body.text[unit] != ""]
    names = names[~called_total(names.to_frame())]
    return bool(names.duplicated(keep=False).sum() > max(3, len(names) / 2))


def _numbers_a_label(body: Body, column: str) -> bool:
    """A column of codes that goes one for one with a column of words."""
    codes = body.text[column]
    return 2 * codes.nunique() <= len(codes) and any(
        _follows(codes, body.text[c]) and _follows(body.text[c], codes) for c in body.labels
    )


def _follows(column: "pd.Series[str]", other: "pd.Series[str]") -> bool:
    """Whether `other` settles it, as a university settles its region."""
    return bool(column.groupby(other).nunique().max() == 1)


def _is_crossed(labels: pd.DataFrame) -> bool:
    """The same labels come again and again, as measures do. Towns in provinces do not."""
    counts = labels.nunique().sort_values()
    most = labels[counts.index[-1]]
    others = [c for c in labels.columns if not _follows(labels[c], most)]
    if not others:
        return True  # rows that nothing tells apart: the message for those is below
    inner = labels[others].nunique().idxmax()
    return bool(
        len(labels[[most.name, inner]].drop_duplicates())
        > 0.5 * counts.iloc[-1] * counts[str(inner)]
        or names_categories(str(inner))
        or names_categories(str(most.name))
    )


def _unit_column(labels: pd.DataFrame, chosen: str | None) -> str:
    """By its heading and its labels, and then by having clearly the most of those."""
    if chosen is not None:
        if found := find(chosen, labels.columns):
            return found
        missing = _(
            'The table has no column "{name}". {hint}',
            name=chosen,
            hint=suggestion(chosen, labels.columns),
        )
        raise DataError(missing)

    def evidence(column: str) -> int:
        is_of_categories = labels[column].drop_duplicates().map(is_category).mean() >= 0.5
        # Over sections, the one heading may speak of either the sections or the rows.
        by_heading = (SECTION not in labels) * (names_units(column) - names_categories(column))
        return int(2 * by_heading - is_of_categories)

    counts, scores = labels.nunique(), {column: evidence(column) for column in labels.columns}
    likeliest = [column for column, score in scores.items() if score == max(scores.values())]
    best = max(likeliest, key=lambda column: counts[column])
    same = [
        c for c in labels.columns if counts[c] == counts[best] and _follows(labels[c], labels[best])
    ]
    rivals = [
        c
        for c in likeliest
        if not _follows(labels[c], labels[best]) and 1.5 * counts[c] > counts[best]
    ]
    is_one_breakdown_of_many = (
        scores[best] <= 0 and counts[best] < 8 and labels.shape[1] > len(same) + 1
    )
    if rivals or scores[best] < 0 or is_one_breakdown_of_many:
        choices = [str(column) for column in counts.sort_values(kind="stable").index]
        question = _(
            "The table has several rows for each unit, and it is not clear which column names "
            "the units: {columns}.",
            columns=listing([*map(quoted, choices)], most=12),
        )
        raise ChoiceNeeded(question, "spread_by", choices)
    return _most_telling(labels[same])


def _most_telling(same: pd.DataFrame) -> str:
    """Of a name and its code, the name: it has small letters, and more letters."""

    def letters(column: str) -> tuple[int, int]:
        text = "".join(same[column].unique())
        return sum(map(str.islower, text)), sum(map(str.isalpha, text))

    return max(same.columns, key=letters)


def _measures(labels: pd.DataFrame) -> list[str]:
    """Without the codes and the groupings of labels that are there already."""
    kept = labels.columns.tolist()
    for column in labels.columns:
        settling = [c for c in kept if c != column and _follows(labels[column], labels[c])]
        twins = [c for c in settling if _follows(labels[c], labels[column])]
        if len(settling) > len(twins) or (
            twins and _most_telling(labels[[*twins, column]]) != column
        ):
            kept.remove(column)
    return kept


def _joined(labels: pd.DataFrame) -> "pd.Series[str]":
    return pd.Series(
        [" · ".join(filter(None, row)) for row in labels.to_numpy().tolist()], labels.index
    )


def _check_one_row_each(key: pd.DataFrame) -> None:
    joined = pd.concat([key.iloc[:, 0], _joined(key.iloc[:, 1:])], axis=1)
    if (twice := joined.duplicated(keep=False)).any():
        same = joined.index[(joined == joined[twice].iloc[0]).all(axis=1)]
        raise DataError(
            _(
                'The table does not have one row per unit: "{name}" appears {count} times (rows '
                "{rows}), and no column tells those rows apart. Keep one of them, or add a column "
                "that says what each holds.",
                name=" · ".join(filter(None, joined.loc[same[0]])),
                count=len(same),
                rows=listing([str(row) for row in same], most=3),
            )
        )
