"""The steps from a file's bytes to a Table."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.files import read_file, within_size
from lexgp_core.base.language import _, digits, later
from lexgp_core.base.numbers import parse
from lexgp_core.base.text import find, listing, quoted, suggestion
from lexgp_core.scenario import Reading
from lexgp_core.tables.overlap import Overlap, overlap
from lexgp_core.tables.reading import identity, shapes, tidying
from lexgp_core.tables.reading.body import Body, as_text
from lexgp_core.tables.reading.choices import ChoiceNeeded, NoTable
from lexgp_core.tables.reading.decimal_mark import decimal_mark
from lexgp_core.tables.reading.delimited import read_delimited, with_lines_split
from lexgp_core.tables.reading.formats import WORKBOOK_SIGNATURES, refuse_other_formats
from lexgp_core.tables.reading.grid import MAX_UNITS, Grid
from lexgp_core.tables.reading.layout import find_body
from lexgp_core.tables.reading.pcaxis import is_pcaxis, read_pcaxis
from lexgp_core.tables.reading.rows import unit_rows
from lexgp_core.tables.reading.spreading import spread
from lexgp_core.tables.reading.workbook import Workbook
from lexgp_core.tables.reading.years import one_year
from lexgp_core.tables.table import ROW_NUMBER, Table


def read_table(
    source: str | PathLike[str],
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    year: str | int | None = None,
    units_in_columns: bool | None = None,
    spread_by: str | None = None,
) -> Table:
    """Read a CSV, TSV, PC-Axis, xlsx, xls or ods file as a table with one row per unit.

    The keywords settle what a file leaves open; ChoiceNeeded says when one is needed.

    Parameters:
        source: the file.
        sheet: a workbook's sheet, by name.
        header_row: the number of the last row of headings, or 0 if there are none.
        encoding, decimal: a text file's encoding, and the decimal mark.
        year: one of several years.
        units_in_columns: whether the table lies on its side.
        spread_by: in a long table, the column that names the units.

    Errors:
        ChoiceNeeded if the file has several readings. DataError if it cannot be read.

    Example:
        >>> "UGR" in read_table("data/universities.csv").units
        True
    """
    chosen = {"sheet": sheet, "header_row": header_row, "encoding": encoding, "decimal": decimal}
    reading = Reading.of(
        **chosen, year=year, units_in_columns=units_in_columns, spread_by=spread_by
    )
    return read_content(read_file(source), Path(source).name, reading)


def read_content(content: bytes, name: str, reading: Reading) -> Table:
    refuse_other_formats(within_size(content, name), name)
    if content.startswith(WORKBOOK_SIGNATURES):
        body = _sheet_body(Workbook(content, name), reading)
    elif is_pcaxis(content):
        body = _body(read_pcaxis(content, name, reading.encoding), reading)
    else:
        body = _body(read_delimited(content, name, reading.encoding), reading)
    return _table(body, name, reading)


def _body(grid: Grid, reading: Reading) -> Body:
    grid = with_lines_split(grid)
    body = find_body(grid, reading.header_row)
    return replace(body, notes=grid.notes + body.notes)


def _sheet_body(book: Workbook, reading: Reading) -> Body:
    if reading.sheet is not None:
        if (sheet := find(reading.sheet, book.sheets)) is None:
            missing = _('The workbook has no sheet "{name}".', name=reading.sheet)
            raise DataError(f"{missing} {suggestion(reading.sheet, book.sheets)}")
        return _body(book.grid(sheet), reading)
    if len(book.visible) == 1:
        return _body(book.grid(book.visible[0]), reading)
    bodies = {}
    for sheet in book.visible:
        with suppress(NoTable):
            if len((body := _body(book.grid(sheet), Reading())).cells) > 1:
                bodies[sheet] = body
    if not bodies:
        raise NoTable(_("No sheet holds a table with a row of headings and figures under them."))
    if len(bodies) > 1:
        question = _(
            "Several sheets hold a table: {sheets}.",
            sheets=listing([*map(quoted, bodies)], most=30),
        )
        raise ChoiceNeeded(question, "sheet", list(bodies))
    sheet, body = bodies.popitem()
    body = body if reading.header_row is None else _body(book.grid(sheet), reading)
    note = later('Only the sheet "{name}" holds a table, so that one was read.', name=sheet)
    return replace(body, notes=[note, *body.notes])


def _table(body: Body, name: str, reading: Reading) -> Table:
    body = tidying.without_marks(tidying.with_codes_unpacked(body))
    body = shapes.one_of_tables_side_by_side(body)
    body = shapes.with_units_in_rows(body, reading.units_in_columns)
    body = tidying.without_dot_leaders(shapes.with_sections_as_a_column(body))
    every_year = shapes.with_labels_filled_down(body)
    unit = identity.unit_column(every_year.text, every_year.numeric)
    table = _year_of(every_year, unit, name, reading, reading.year)
    read = partial(_year_of, every_year, unit, name, reading)
    sources = {year: partial(read, year) for year in table.years}
    return table.among(sources, table.year) if sources else table


def _year_of(
    every_year: Body, unit: str | None, name: str, reading: Reading, year: str | None
) -> Table:
    body, years, year_column = one_year(every_year, unit, year)
    body, unit = spread(body, unit, reading.spread_by)
    _check_units(len(body.cells) // 2)  # before the slow steps; half the rows could yet be totals
    body = identity.with_names_told_apart(body, unit) if unit else body

    notes, not_figures = list(body.notes), (unit, year_column)
    evidence = every_year.cells[[c for c in every_year.numeric if c not in not_figures]]
    decimal = reading.decimal or decimal_mark(evidence, notes)
    aside = body.aside.reindex(columns=body.cells.columns, fill_value="")
    cells = pd.concat([body.cells, aside]).astype(object)
    text = pd.concat([body.text, aside.map(as_text)]).astype(str)
    numbers = cells.map(cache(partial(parse, decimal=decimal))).astype(float)
    if body is not every_year and unit:  # codes that came along with a spread table's names
        numbers[[c for c in body.labels if c in every_year.numeric and c not in not_figures]] = (
            np.nan
        )
    if unit is None:
        text.insert(0, unit := ROW_NUMBER, text.index.astype(str))
        numbers.insert(0, unit, np.nan)
        notes.append(later("No column names the units, so they go by their row numbers."))

    figures, rows = [c for c in body.numeric if c not in not_figures], body.cells.index
    labels = text.loc[rows, [unit, *(c for c in text.columns if c != unit and c not in figures)]]
    is_unit = text.index.isin(rows[unit_rows(labels, numbers.loc[rows, figures], notes)])
    _check_units(is_unit.sum())
    left_out = (
        None
        if is_unit.all()
        else Table(name, text[~is_unit].sort_index(), numbers[~is_unit].sort_index(), unit)
    )
    table = Table(name, text[is_unit], numbers[is_unit], unit, reading, tuple(notes), left_out)
    table = replace(table, years=tuple(years), year=year and find(year, years))
    if twice := overlap(table, table.text[unit]):
        return replace(table, _notes=(*notes, partial(_counted_twice, twice)))
    return table


def _counted_twice(found: Overlap) -> str:
    return _("In the file as it was read: {finding}", finding=found.describe())


def _check_units(count: int) -> None:
    if count > MAX_UNITS:
        raise DataError(
            _(
                "The table has more than {limit} units, which is the limit. Plan for one region "
                "or one kind of unit at a time.",
                limit=digits(MAX_UNITS),
            )
        )
