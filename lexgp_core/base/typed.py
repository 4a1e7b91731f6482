"""A figure typed into a box, read by the same grammar as a table's cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, separators
from lexgp_core.base.numbers import MARKS, parse
from lexgp_core.base.text import exactly, fold, shortened

_FIGURE_AND_UNIT = re.compile(
    r"(?P<before>[€$£¥]?)\s*(?P<figure>[-−–+]?\s*[\d.,].*?)\s*(?P<unit>[^\d.,]\D*)?"
)


class Ambiguous(DataError):
    """The text could mean any of the `readings`."""

    def __init__(self, text: str, readings: Sequence[float]) -> None:
        super().__init__(_('Which do you mean by "{text}"?', text=text))
        self.readings = readings


@dataclass(frozen=True)
class Quantity:
    """What a box holds."""

    units: Sequence[str] = ("%",)
    """What may follow the figure. Any other word could be a multiple, such as "k"."""
    usual: float = 5
    """A figure of its usual size, which is also what a per cent is taken of, where that is not
    its own unit."""
    least: float = -math.inf
    most: float = math.inf
    is_whole: bool = False

    def read(self, text: str) -> float:
        """1.234 is read as the page prints it, unless the other reading is the likelier size."""
        text = " ".join(text.split())
        parts = _FIGURE_AND_UNIT.fullmatch(text) if len(text) < 100 else None
        unit, own_mark = (
            fold(parts["before"] + (parts["unit"] or "")) if parts else "",
            separators()[0],
        )
        marks = sorted(MARKS, key=lambda mark: mark != own_mark)
        figures = [parse(parts["figure"], mark) for mark in marks] if parts else []
        if not (readings := [*dict.fromkeys(f for f in figures if not math.isnan(f))]):
            raise DataError(
                _(
                    '"{text}" is not a number. Type one such as {example}.',
                    text=shortened(text, 30),
                    example=exactly(float(f"{self.usual:.3g}")),
                )
            )
        if unit and unit not in map(fold, self.units):
            if unit != "%":
                raise DataError(
                    _(
                        '"{unit}" is not the unit of this box. Type the figure alone.',
                        unit=shortened(unit, 30),
                    )
                )
            raise Ambiguous(
                text, [self._checked(readings[0] / 100 * self.usual), self._checked(readings[0])]
            )
        if min(readings, key=self._unlikeliness) != readings[0]:
            raise Ambiguous(
                text,
                [reading for reading in readings if self._allows(reading)]
                or [self._checked(readings[0])],
            )
        return self._checked(readings[0])

    def _unlikeliness(self, value: float) -> float:
        return (
            abs(math.log((abs(value) or 1) / (self.usual or 1)))
            if self._allows(value)
            else math.inf
        )

    def _allows(self, value: float) -> bool:
        return self.least <= value <= self.most and not (self.is_whole and value % 1)

    def _checked(self, value: float) -> float:
        if value < self.least:
            raise DataError(_("Type {least} or more.", least=exactly(self.least)))
        if value > self.most:
            raise DataError(_("Type {most} or less.", most=exactly(self.most)))
        if not self._allows(value):
            raise DataError(_("Type a whole number."))
        return value
