"""The steps from a file's bytes to a Table."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.errors import DataError
from lexgp_core.base.files import read_file, within_size
from lexgp_core.base.language import N_, Phrase, _, digits, later
from lexgp_core.base.numbers import parse
from lexgp_core.base.text import find, listing, quoted, suggestion
from lexgp_core.scenario import Reading
from lexgp_core.tables.reading import identity
from lexgp_core.tables.reading.choices import ChoiceNeeded, NoTable
from lexgp_core.tables.reading.decimal_mark import decimal_mark
from lexgp_core.tables.reading.delimited import read_delimited
from lexgp_core.tables.reading.formats import WORKBOOK_SIGNATURES, refuse_other_formats
from lexgp_core.tables.reading.grid import MAX_UNITS, Grid
from lexgp_core.tables.reading.layout import Body, Layout, as_text, rows_named
from lexgp_core.tables.reading.totals import called_total, exceeded_total, total_rows
from lexgp_core.tables.reading.workbook import Workbook
from lexgp_core.tables.table import Table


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
    """Read a CSV, TSV, xlsx, xls or ods file with one row per unit.

    The keywords settle what a file leaves open; a DataError says when one is needed.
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
    decimal = reading.decimal or decimal_mark(body.cells[figures], notes)
    numbers = body.cells.loc[rows].map(cache(partial(parse, decimal=decimal))).astype(float)

    if unit is None:
        unit = "#"
        text.insert(0, unit, text.index.astype(str))
        numbers.insert(0, unit, np.nan)
        notes.append(later("No column names the units, so they go by their row numbers."))
    units = _unit_rows(text, numbers[figures], unit, notes)
    _check_units(units.sum())
    return Table(name, text[units], numbers[units], unit, reading, tuple(notes))


def _unit_rows(text: pd.DataFrame, figures: pd.DataFrame, unit: str, notes: list[Phrase]) -> Mask:
    """All but the totals, and a first row that only numbers the columns."""
    labels = text[[unit, *(c for c in text.columns if c != unit and c not in figures)]]

    def note(message: str, rows: "pd.Index[int] | list[int]") -> None:
        if named := {row: str(next(filter(None, labels.loc[row]), "")) for row in rows}:
            notes.append(later(message, rows=rows_named(named)))

    units = np.ones(len(text), dtype=bool)
    if figures.columns.empty:
        return units
    if _numbers_the_columns(figures.abs().to_numpy()):
        units[0] = False
        note(N_("Left out as titles or notes (by row): {rows}."), text.index[:1])
    totals = total_rows(labels[units], figures[units])
    note(N_("Left out as totals or subtotals (by row): {rows}."), text.index[units][totals])
    if totals.any() and (row := exceeded_total(figures[units], totals)):
        twice = N_("The units add up to more than {rows}. Check that none is counted twice.")
        note(twice, [row])
    units[units] = ~totals
    kept = N_(
        "Kept as units, since their figures are no sum of the others (by row): {rows}. Leave "
        "out any that is a total."
    )
    note(kept, text.index[units & called_total(text[[unit]])])
    return units


def _numbers_the_columns(figures: Floats) -> bool:
    """1, 2, 3 or (2), (3), (4), over figures that are far larger."""
    first = figures[0]
    counts_up = len(first) > 2 and first[0] <= 4 and (np.diff(first) == 1).all()
    return bool(counts_up and len(figures) > 3 and np.mean(figures[1:] > 20 * first) > 0.6)


def _check_units(count: int) -> None:
    if count > MAX_UNITS:
        raise DataError(
            _(
                "The table has more than {limit} units, which is the limit. Plan for one region "
                "or one kind of unit at a time.",
                limit=digits(MAX_UNITS),
            )
        )
