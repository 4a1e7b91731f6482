"""What Excel's number formats say that a number is: a figure, a percentage, a date or a time."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from lexgp_core.base.numbers import Cell
from lexgp_core.tables.reading.sheets.sheet import Percent

Meaning = Callable[[float], Cell]

_BUILT_IN = {9: "%", 10: "%", 45: "s", 46: "[h]", 47: "s"} | dict.fromkeys(range(14, 23), "d")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_DAY = 86_400_000


def meaning(number: int, code: str | None, from_1904: bool) -> Meaning:
    """A format has a number, and a code unless it is built in."""
    code = _LITERAL.sub("", (code or _BUILT_IN.get(number, ""))[:255]).partition(";")[0].lower()
    if re.search(r"\[(h+|m+|s+)\]", code):
        return _duration
    code = re.sub(r"\[[^\]]*\]", "", code)
    if re.search(r"[dmyhs]", code.replace("standard", "")):
        return partial(_moment, from_1904=from_1904)
    return Percent if "%" in code else float


def moment_text(moment: datetime) -> str:
    return moment.isoformat().removesuffix("T00:00:00")


def _duration(days: float) -> Cell:
    return str(timedelta(milliseconds=round(days * _DAY))) if abs(days) < 1e8 else days


def _moment(days: float, from_1904: bool) -> Cell:
    if not 0 <= days < 2_900_000:
        return days
    # Excel counts a 29 February 1900.
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
    moment = epoch + timedelta(milliseconds=round(days * _DAY))
    return str(moment.time()) if days < 1 else moment_text(moment)
