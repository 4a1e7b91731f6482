"""One year of a file that has several, whether they are in a column or in the headings."""

import re
from dataclasses import replace

import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, fold, listing, suggestion
from lexgp_core.tables.reading.body import Body
from lexgp_core.tables.reading.choices import ChoiceNeeded, NoYears
from lexgp_core.tables.vocabulary import YEAR

_PERIOD = re.compile(
    r"(?:.*[\W_])?(?:year|año|anio|curso|ejercicio|period|periodo|período|time$)\b.*"
)
_IN_HEADING = re.compile(rf"(?<!\d){YEAR.pattern}(?!\d)")


def is_period(column: "pd.Series[str]") -> bool:
    typed = set(column.tolist()) - {""}
    if _PERIOD.fullmatch(fold(str(column.name))):
        dated = sum(bool(re.search(r"\d\d", label)) for label in typed)
        return 2 * dated > len(typed) and len(typed) < len(column)
    return 0 < 2 * len(typed) <= len(column) and all(map(YEAR.fullmatch, typed))


def one_year(body: Body, unit: str | None, year: str | None) -> tuple[Body, list[str], str | None]:
    """That year's cells, the years that there are, and the column that has them, if one does."""
    text = body.text
    periods = [column for column in text.columns if is_period(text[column])]
    in_headings = {c: named[-1] for c in body.numeric if (named := _IN_HEADING.findall(c))}
    years = sorted(set(in_headings.values()))
    if year is None:
        _ask_if_rows_repeat(body, unit, periods)
        return body, years if len(years) > 1 else [], None
    for column in periods:
        if found := find(year, years_here := sorted(set(text[column]) - {""})):
            kept = N_('Only the rows whose "{column}" is {year} were read.')
            body = body.having(body.cells[text[column] == found])
            return body.noting(kept, column=column, year=year), years_here, column
    if found := find(year, years):
        return _columns_of(body, in_headings, found), years, None
    choices = sorted(set(text[periods[0]])) if periods else years
    hint = suggestion(year, choices) if choices else _("Do not choose one.")
    error = DataError if choices else NoYears
    raise error(_('The table has no rows for the year "{year}". {hint}', year=year, hint=hint))


def _ask_if_rows_repeat(body: Body, unit: str | None, periods: list[str]) -> None:
    names = [unit] if unit else []
    labels = [column for column in body.labels if column not in periods]
    for column, key in ((column, key) for column in periods for key in (names, labels)):
        repeats = body.text[key].duplicated().sum() if key else len(body.text) - 1
        if 2 * body.text[[*key, column]].duplicated().sum() < repeats:
            years = sorted(set(body.text[column]) - {""})
            question = _(
                'The table has several rows for each unit, one for each "{column}": {years}. '
                "A plan starts from one of them.",
                column=column,
                years=listing(years, most=30),
            )
            raise ChoiceNeeded(question, "year", years)


def _columns_of(body: Body, in_headings: dict[str, str], year: str) -> Body:
    """They lose the year from their headings, so that a scenario fits any year."""
    cells = body.cells[[c for c in body.cells.columns if in_headings.get(c, year) == year]]
    bare = {
        c: re.sub(r"\(\)|\[\]", "", "".join(c.rsplit(year, 1))).strip(" _-,.:")
        for c in cells
        if c in in_headings
    }
    bare = {c: " ".join(heading.split()) or c for c, heading in bare.items()}
    if len({bare.get(c, c) for c in cells.columns}) < cells.shape[1]:
        bare = {}
    body = replace(body, aside=body.aside.rename(columns=bare))
    body = body.having(cells.rename(columns=bare), [bare.get(c, c) for c in body.numeric])
    return body.noting(N_("Only the columns for {year} were read."), year=year)
