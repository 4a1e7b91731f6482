"""Which column names the units, and what tells apart two of one name."""

import re

import numpy as np
import pandas as pd

from lexgp_core.base.language import N_
from lexgp_core.base.text import fold
from lexgp_core.tables.nouns import UNIT, noun_for
from lexgp_core.tables.reading.body import Body, first_few
from lexgp_core.tables.reading.totals import called_total
from lexgp_core.tables.reading.years import is_period
from lexgp_core.tables.vocabulary import guessed_role, names_codes

_CODE = re.compile(
    r"#|(?:.*[\W_])?(?:id|code|código|codigo|cod|dmu|no|nº|unit|unidad|name|nombre)\.?"
)


def unit_column(text: pd.DataFrame, numeric: list[str]) -> str | None:
    """A column of words or codes that tells the rows apart about as well as any does: the first
    that is headed University or the like, or else the first."""
    is_alone = all(c in numeric or text[c].nunique() < 0.75 * len(text) for c in text.columns)
    labels = [c for c in text.columns if c not in numeric or _holds_codes(text[c], text, is_alone)]
    distinct = {c: text[c][text[c] != ""].nunique() for c in labels if not is_period(text[c])}
    most = max(distinct.values(), default=0)
    fit = [c for c, count in distinct.items() if count and count >= 0.75 * most]
    best = min(fit, key=lambda c: noun_for(c) == UNIT or distinct[c] < most, default=None)
    if best and text[best][text[best] != ""].duplicated().any():
        return max(fit, key=lambda c: (distinct[c], c == best))
    return best


def _holds_codes(column: "pd.Series[str]", text: pd.DataFrame, is_alone: bool) -> bool:
    heading = str(column.name)
    if column.str.fullmatch(r"0\d+").any():
        return True
    named_so = (
        _CODE.fullmatch(fold(heading)) or fold(heading) == noun_for(heading).forms.split("|")[0]
    )
    if heading != text.columns[0]:
        return False
    if named_so:
        return True
    # Only where nothing else names them, since a code beside the names has been a column all along.
    is_whole = column.str.fullmatch(r"\d+").all()
    return bool(is_whole and is_alone and (names_codes(heading) or _counts_rows(column, text)))


def _counts_rows(column: "pd.Series[str]", text: pd.DataFrame) -> bool:
    """1, 2, 3…, or long codes that are all alike, under a heading that is no variable's."""
    codes = column.map(int).to_numpy(dtype=float)
    if (
        len(codes) < 6
        or text.shape[1] < 3
        or guessed_role(str(column.name))
        or not column.is_unique
    ):
        return False
    return bool(
        (np.diff(codes) == 1).all() or (codes.min() >= 1e4 and codes.max() < 1.1 * codes.min())
    )


def with_names_told_apart(body: Body, unit: str) -> Body:
    """Newton (North) and Newton (South), where a column of groups has that difference."""
    names = body.label_text(unit)
    folded = names.map(fold)
    twice = folded.duplicated(keep=False) & (names != "") & ~called_total(names.to_frame())
    for column in body.labels if twice.any() else []:
        groups = body.label_text(column)
        is_apart = not pd.concat([folded, groups.map(fold)], axis=1)[twice].duplicated().any()
        if (
            column != unit
            and is_apart
            and groups[twice].all()
            and not groups.is_unique
            and not is_period(groups)
        ):
            names[twice] = names + " (" + groups + ")"
            body = body.having(body.cells.assign(**{unit: names.astype(object)}))
            message = N_('Names that repeat are told apart by "{column}": {names}.')
            return body.noting(message, column=column, names=first_few(names[twice], 10))
    return body
