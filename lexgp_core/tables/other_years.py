"""Years that come as separate files → one table that has them all."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find
from lexgp_core.scenario import Reading
from lexgp_core.tables.reading import ChoiceNeeded, read_content
from lexgp_core.tables.table import ROW_NUMBER, Panel, Source, Table


def read_year(content: bytes, name: str, reading: Reading) -> Table:
    """That year of a file that has years, and all of one that has none."""
    try:
        return read_content(content, name, reading)
    except ChoiceNeeded:
        raise
    except DataError:
        table = read_any_year(content, name, reading)
        if table.years:
            raise
        return table


def read_any_year(content: bytes, name: str, reading: Reading) -> Table:
    """The latest, if the file has a row for each."""
    try:
        return read_content(content, name, reading.model_copy(update={"year": None}))
    except ChoiceNeeded as asked:
        if asked.option != "year":
            raise
        return read_content(content, name, reading.model_copy(update={"year": asked.choices[-1]}))


def with_years(first: Table, own_year: str | None, others: Iterable[tuple[str, Source]]) -> Table:
    """`own_year` is that of `first`, which needs one unless it has years of its own."""
    sources = {own_year: partial(replace, first)} if own_year else first.sources
    if not sources:
        raise DataError(
            _(
                '"{file}" does not say which year it is for. Add a line such as file_year = '
                '"2024" to the scenario\'s [data] section.',
                file=first.name,
            )
        )
    for year, source in others:
        if find(year, sources):
            message = _(
                'The table already has the year "{year}". Give this file another.', year=year
            )
            raise DataError(message)
        sources[year] = partial(_named_as, source, first.unit_column)
    panel, on_show = Panel(sources, first.reading), own_year or first.year
    return panel.table(on_show) if on_show else panel.adopt(first, None)


def _named_as(source: Source, heading: str) -> Table:
    """One scenario serves every year, so the column of names has one heading."""
    table = source()
    if find(heading, table.text.columns) or ROW_NUMBER in (heading, table.unit_column):
        return table
    return table.renamed({table.unit_column: heading})
