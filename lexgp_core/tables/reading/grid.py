"""The cells of one sheet, before any of them has a meaning."""

from dataclasses import dataclass, field

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import Phrase, _, digits
from lexgp_core.base.numbers import Cell

MAX_UNITS = 20_000
MAX_ROWS, MAX_CELLS = 250_000, 10_000_000
"""Room for that many units over a dozen years."""
MAX_COLUMNS = 2000
MAX_TEXT = 32_767
"""The characters in one cell, as in Excel."""


@dataclass(frozen=True, eq=False)
class Grid:
    rows: list[list[Cell]]
    """Row n of the file is rows[n - 1]. They may differ in length."""
    delimited: bool = False
    """Whether a stray separator could have shifted a row's cells."""
    notes: list[Phrase] = field(default_factory=list)


def check_extent(height: int, width: int) -> None:
    if height > MAX_ROWS or height * width > MAX_CELLS:
        raise DataError(
            _(
                "The table spreads over {rows} rows and {columns} columns, which is too large: "
                "the limit is {units} units. Remove what lies outside it, or keep fewer rows.",
                rows=digits(height),
                columns=digits(width),
                units=digits(MAX_UNITS),
            )
        )


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise DataError(
            _(
                "The table has {count} columns, and the limit is {limit}. Keep only the years, "
                "categories and columns that you need.",
                count=digits(count),
                limit=digits(MAX_COLUMNS),
            )
        )
