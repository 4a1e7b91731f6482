"""Which column names the units, and whether each has just one row."""

import re

import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, fold, listing, suggestion
from lexgp_core.tables.nouns import UNIT, noun_for
from lexgp_core.tables.reading.choices import ChoiceNeeded
from lexgp_core.tables.reading.layout import YEAR

_CODE = re.compile(
    r"#|(?:.*[\W_])?(?:id|code|código|codigo|cod|dmu|no|nº|unit|unidad|name|nombre)\.?"
)
_PERIOD = re.compile(r"(?:.*[\W_])?(?:year|año|anio|curso|ejercicio|period|periodo|período)\b.*")


def unit_column(text: pd.DataFrame, numeric: list[str]) -> str | None:
    """A column of words or codes that tells the rows apart about as well as any does: the first
    that is headed University or the like, or else the first."""
    labels = [c for c in text.columns if c not in numeric or _holds_codes(text[c], text)]
    distinct = {c: text[c][text[c] != ""].nunique() for c in labels if not _is_period(text[c])}
    most = max(distinct.values(), default=0)
    fit = [c for c, count in distinct.items() if count and count >= 0.75 * most]
    return min(fit, key=lambda c: noun_for(c) == UNIT or distinct[c] < most, default=None)


def _holds_codes(column: "pd.Series[str]", text: pd.DataFrame) -> bool:
    heading = str(column.name)
    if column.str.fullmatch(r"0\d+").any():
        return True
    named_so = (
        _CODE.fullmatch(fold(heading)) or fold(heading) == noun_for(heading).forms.split("|")[0]
    )
    return heading == text.columns[0] and bool(named_so)


def _is_period(column: "pd.Series[str]") -> bool:
    typed = column[column != ""].drop_duplicates()
    years = typed.str.fullmatch(YEAR.pattern)
    if _PERIOD.fullmatch(fold(str(column.name))):
        return bool(2 * typed.str.contains(r"\d\d").sum() > len(typed)) and len(typed) < len(column)
    return 0 < 2 * len(typed) <= len(column) and bool(years.all())


def one_year(text: pd.DataFrame, unit: str | None, year: str | None) -> tuple[pd.Index, str | None]:
    """The rows to keep, and the column that chose them if units repeat by year."""
    periods = [column for column in text.columns if _is_period(text[column])]
    if year is None:
        names = text[unit] if unit else pd.Series("", text.index)
        repeats = names.duplicated().sum()
        for column in periods:
            if 2 * pd.concat([names, text[column]], axis=1).duplicated().sum() < repeats:
                years = sorted(set(text[column]) - {""})
                question = _(
                    'The table has several rows for each unit, one for each "{column}": {years}. '
                    "A plan starts from one of them.",
                    column=column,
                    years=listing(years, most=30),
                )
                raise ChoiceNeeded(question, "year", years)
        return text.index, None
    for column in periods:
        if found := find(year, set(text[column])):
            return text.index[text[column] == found], column
    hint = suggestion(year, sorted(set(text[periods[0]]))) if periods else _("Do not choose one.")
    raise DataError(_('The table has no rows for the year "{year}". {hint}', year=year, hint=hint))


def refuse_nesting(names: "pd.Series[str]") -> None:
    """A few repeated names are a slip, which is reported with the others. Many are a layout."""
    counts = names[names != ""].value_counts()
    if counts.max() > 2 and counts[counts > 1].sum() > max(5, len(names) / 2):
        name = counts.idxmax()
        raise DataError(
            _(
                'The table does not have one row per unit: "{name}" appears {count} times (rows '
                "{rows}), as if categories were nested under each unit. Keep one row per unit, "
                "and give each category a column of its own.",
                name=name,
                count=counts.max(),
                rows=listing([str(row) for row in names.index[names == name]], most=3),
            )
        )
