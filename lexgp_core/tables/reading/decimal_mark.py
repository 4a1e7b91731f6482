"""Whether 1.234 is a little over one, or over a thousand."""

import math
from collections import Counter
from dataclasses import dataclass, field
from statistics import median

import pandas as pd

from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.numbers import MARKS, parse
from lexgp_core.tables.reading.choices import ChoiceNeeded

MANY = 50


@dataclass
class _Evidence:
    """What one column says."""

    votes: Counter[str] = field(default_factory=Counter)
    """By mark, the cells that no other mark can read."""
    open_cells: dict[int, str] = field(default_factory=dict)
    """By row, those that either can."""
    whole: list[int] = field(default_factory=list)

    def could_be_thousands(self, mark: str) -> bool:
        """Whether it has decimals under this mark, and yet always three of them."""
        return not self.votes and any(mark in cell for cell in self.open_cells.values())

    def looks_like_thousands(self, mark: str) -> bool:
        """841 among 1.842 and 2.244."""
        usual = median(parse(cell, mark) for cell in self.open_cells.values())
        return bool(self.whole) and 50 * usual < median(self.whole) < 1000


def decimal_mark(cells: pd.DataFrame, notes: list[Phrase]) -> str:
    """From the whole table. Where one column had to settle it for another, `notes` says so."""
    columns = {str(name): _evidence(column) for name, column in cells.items()}
    votes = sum((column.votes for column in columns.values()), Counter[str]())
    if not votes and (thousands := _thousands_mark(list(columns.values()))):
        votes["," if thousands == "." else "."] = 1
    mark = max(MARKS, key=votes.__getitem__)
    settled = {name: c for name, c in columns.items() if c.could_be_thousands(mark)}
    doubts = [c for c in columns.values() if c.open_cells and len(votes) != 1]
    doubts += [c for c in settled.values() if c.looks_like_thousands(mark)]
    if doubts:
        row, cell = next(iter(doubts[0].open_cells.items()))
        question = _(
            "{cell} in row {row} could be a whole number or a decimal, and the rest of the table "
            "does not settle it. Is the decimal mark a point or a comma?",
            cell=cell,
            row=row,
        )
        raise ChoiceNeeded(question, "decimal", MARKS)
    if mark == ",":
        notes.append(later("The decimal mark is a comma, as in 1.234,5."))
    if settled:
        name, column = next(iter(settled.items()))
        message = N_(
            'In "{column}", {cell} was read as a decimal, to agree with the other columns. If it '
            "is in the thousands, choose the other decimal mark."
        )
        notes.append(later(message, column=name, cell=next(iter(column.open_cells.values()))))
    return mark


def _thousands_mark(columns: list[_Evidence]) -> str | None:
    """Many figures like 2.620, among whole ones all under 1000. Whatever wrote that last zero
    of a decimal would have written 689.000 for 689."""
    cells = [cell for column in columns if column.whole for cell in column.open_cells.values()]
    whole = [figure for column in columns if column.open_cells for figure in column.whole]
    marks = {mark for mark in MARKS for cell in cells if mark in cell}
    is_sure = len(cells) >= MANY and len(whole) >= MANY and max(whole) < 1000 and len(marks) == 1
    return marks.pop() if is_sure and any(cell.endswith("0") for cell in cells) else None


def _evidence(column: "pd.Series[str]") -> _Evidence:
    found = _Evidence()
    for row, cell in zip(column.index.tolist(), column.tolist(), strict=True):
        if not isinstance(cell, str):
            continue
        if cell.isdecimal() and len(cell) < 20:
            found.whole.append(int(cell))
        elif "." in cell or "," in cell:
            possible = [mark for mark in MARKS if not math.isnan(parse(cell, mark))]
            if len(possible) == 1:
                found.votes[possible[0]] += 1
            elif possible:
                found.open_cells[row] = cell
    return found
