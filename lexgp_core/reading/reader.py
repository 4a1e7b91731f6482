"""The steps from a file's bytes to a Table."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from lexgp_core.errors import DataError
from lexgp_core.files import read_file, within_size
from lexgp_core.language import N_, Phrase, _, digits, later
from lexgp_core.reading import identity
from lexgp_core.reading.choices import ChoiceNeeded, NoTable
from lexgp_core.reading.delimited import read_delimited
from lexgp_core.reading.formats import WORKBOOK_SIGNATURES, refuse_other_formats
from lexgp_core.reading.grid import MAX_UNITS, Grid
from lexgp_core.reading.layout import Body, Layout, as_text, rows_named
from lexgp_core.reading.numbers import decimal_mark, parse
from lexgp_core.reading.totals import called_total, total_rows
from lexgp_core.reading.workbook import Workbook
from lexgp_core.scenario import Reading
from lexgp_core.table import Table
from lexgp_core.text import find, listing, quoted, suggestion


def read_table(
    source: str | PathLike[str],
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    year: str | int | None = None,
) -> Table:
    """Read a CSV, TSV, xlsx, xls or ods file with one row per unit.

    The keywords settle what a file leaves open; a DataError says when one is needed.
    """
    chosen = {"sheet": sheet, "header_row": header_row, "encoding": encoding, "decimal": decimal}
    reading = Reading.of(**chosen, year=year)
    return read_content(read_file(source), Path(source).name, reading)


def read_content(content: bytes, name: str, reading: Reading) -> Table:
    refuse_other_formats(within_size(content, name), name)
    if content.startswith(WORKBOOK_SIGNATURES):
        body = _sheet_body(Workbook(content, name), reading)
    else:
        body = _body(read_delimited(content, name, reading.encoding), reading)
    return _table(body, name, reading)


def _body(grid: Grid, reading: Reading) -> Body:
    body = Layout(grid).body(reading.header_row)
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
    text, notes = body.cells.map(as_text).astype(str), list(body.notes)
    unit = identity.unit_column(text, body.numeric)
    rows, year_column = identity.one_year(text, unit, reading.year)
    if year_column:
        kept = N_('Only the rows whose "{column}" is {year} were read.')
        notes.append(later(kept, column=year_column, year=reading.year))
    figures = [column for column in body.numeric if column not in (unit, year_column)]
    text = text.loc[rows]
    _check_units(len(text) // 2)  # before the slow steps; half the rows could yet be totals
    if unit:
        identity.refuse_nesting(text[unit][~called_total(text[[unit]])])
    decimal = reading.decimal or _decimal_mark(body.cells[figures], notes)
    numbers = body.cells.loc[rows].map(cache(partial(parse, decimal=decimal))).astype(float)

    if unit is None:
        unit = "#"
        text.insert(0, unit, text.index.astype(str))
        numbers.insert(0, unit, np.nan)
        notes.append(later("No column names the units, so they go by their row numbers."))
    labels = text[[unit, *(c for c in text.columns if c != unit and c not in figures)]]
    totals = total_rows(labels, numbers[figures]) if figures else np.zeros(len(text), dtype=bool)
    if totals.any():
        named = {row: next(filter(None, labels.loc[row]), "") for row in text.index[totals]}
        notes.append(
            later("Left out as totals or subtotals (by row): {rows}.", rows=rows_named(named))
        )
    text, numbers = text[~totals], numbers[~totals]
    _check_units(len(text))
    if doubtful := text[unit][called_total(text[[unit]])].to_dict():
        kept = N_(
            "Kept as units, since their figures are no sum of the others (by row): {rows}. Leave "
            "out any that is a total."
        )
        notes.append(later(kept, rows=rows_named(doubtful)))
    return Table(name, text, numbers, unit, reading, tuple(notes))


def _decimal_mark(cells: pd.DataFrame, notes: list[Phrase]) -> str:
    rows = zip(cells.index, cells.to_numpy().tolist(), strict=True)
    mark = decimal_mark((row, cell) for row, typed in rows for cell in typed)
    if mark == ",":
        notes.append(later("The decimal mark is a comma, as in 1.234,5."))
    return mark or "."


def _check_units(count: int) -> None:
    if count > MAX_UNITS:
        raise DataError(
            _(
                "The table has more than {limit} units, which is the limit. Plan for one region "
                "or one kind of unit at a time.",
                limit=digits(MAX_UNITS),
            )
        )
