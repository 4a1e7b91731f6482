"""What each format's reader fills in, and the limits that they share."""

from dataclasses import dataclass, field
from typing import Protocol

from xlsxwriter.utility import xl_rowcol_to_cell

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, digits
from lexgp_core.base.numbers import Cell

MAX_FILLED, MAX_CHARACTERS = 5_000_000, 60_000_000
_ROW_COST = 4
"""A row takes the memory of that many cells."""

Place = tuple[int, int]
"""Row and column, from zero."""


class Percent(float):
    """0.53, shown as 53%."""

    __slots__ = ()


class Allowance:
    """For a whole workbook, since a few bytes can repeat a cell or a sheet without end."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._cells, self._characters = MAX_FILLED, MAX_CHARACTERS

    def spend(self, cells: int, characters: int, sheet: str = "", at: Place = (0, 0)) -> None:
        self._cells -= cells
        self._characters -= characters
        if self._cells < 0 or self._characters < 0:
            raise self.exceeded(sheet, at)

    def exceeded(self, sheet: str = "", at: Place = (0, 0)) -> DataError:
        message = _(
            '"{name}" holds too much: the limits are about {cells} cells and {characters} '
            "characters. Copy the table alone to a new workbook, or save it as CSV.",
            name=self._name,
            cells=digits(MAX_FILLED),
            characters=digits(MAX_CHARACTERS),
        )
        if sheet:
            place = _('Reading stopped at {cell} in "{sheet}".', cell=address(at), sheet=sheet)
            message = f"{message} {place}"
        return DataError(message)


@dataclass(eq=False)
class Sheet:
    name: str
    allowance: Allowance
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    """Only the cells that hold something, by row and column."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    uncalculated: list[Place] = field(default_factory=list)

    def put(self, row: int, cells: dict[int, Cell], times: int = 1) -> None:
        if not cells:
            return
        characters = sum([len(cell) for cell in cells.values() if isinstance(cell, str)])
        last = (row + times - 1, max(cells))
        self.allowance.spend((len(cells) + _ROW_COST) * times, characters * times, self.name, last)
        for index in range(row, row + times):
            self.rows.setdefault(index, {}).update(cells)

    def merge(self, first: Place, last: Place) -> None:
        self.allowance.spend(_ROW_COST, 0, self.name, first)
        self.merged.append((first, last))

    def lacks_value(self, place: Place) -> None:
        self.allowance.spend(2, 0, self.name, place)
        self.uncalculated.append(place)


class Source(Protocol):
    shown: dict[str, bool]
    """Each sheet, in order, and whether it is visible."""

    def sheet(self, name: str) -> Sheet: ...


def address(place: Place) -> str:
    return str(xl_rowcol_to_cell(*place))
