"""Numbers as people write them."""

import math
import re

import numpy as np
from numpy.typing import ArrayLike

from lexgp_core.base.arrays import Mask

Cell = str | float
"""Text is stripped, and a blank is ""."""

MARKS = (".", ",")
LARGEST = 1e100
"""Sums and squares of anything larger could overflow, and nothing real is as large."""

_MISSING = re.compile(
    r"(?i)[.\-–—…?:*]*|x|n[./]?\s?[adc]\.?|s[./]d\.?|nan|null|none|missing|#.+|err:\d+|"
    r": ?[a-z]{1,3}"
)
_CURRENCY = r"(?:[€$£¥]|US\$|R\$|EUR|USD|GBP|CHF|(?i:euros?))"
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[+-])?\s*{_CURRENCY}?\s*(?P<inner>[+-])?"
    r"(?P<digits>[\d.,](?:[\d.,'\s]*[\d.,])?(?:[eE][+-]?\d{1,3})?)"
    rf"\s*(?:{_CURRENCY}|%)?(?P<after>-)?(?(open)\))"
)
_MARKED = re.compile(
    r"(?P<figure>.*?[\d%€])"
    r"(?P<mark>(?:\s*(?:[*†‡§¹²³⁰⁴-⁹]+|\(\w{1,3}\)|\[\w{1,3}\]|\\\d+\\)"
    r"|\s[bcdefnprsuz]{1,3}|[ep])+)"
)
"""A footnote's sign, or the status letters of Eurostat and its like. Not k or m, which multiply."""
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "－": "-", "．": ".", "，": ",", "’": "'", "\u200b": "", "\u200e": ""}
)


def _grammar(point: str, group: str) -> re.Pattern[str]:
    """Thousands come in threes, or in the Indian twos before a last three, and never after a 0."""
    middle = r"(?:\d{3}(?P=group))*|(?:\d\d(?P=group))+"
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group}'\s])(?:{middle})\d{{3}}"
    return re.compile(rf"(?:(?:{grouped}|\d+)(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def parse(cell: Cell, decimal: str) -> float:
    """NaN if the cell is no number under this decimal mark."""
    if isinstance(cell, float):
        return cell if abs(cell) <= LARGEST else math.nan
    if len(cell) >= 100:
        return math.nan
    if cell.isdecimal():
        return float(cell)
    dressed = _DRESSED.fullmatch(unprotected(cell).removeprefix("'").translate(_PLAIN))
    if not dressed or not _GRAMMARS[decimal].fullmatch(dressed["digits"]):
        return math.nan
    value = float(re.sub(rf"[^\deE+\-{decimal}]", "", dressed["digits"]).replace(",", "."))
    negative = dressed["open"] or "-" in dressed.group("sign", "inner", "after")
    return math.nan if value > LARGEST else -value if negative and value else value


def unprotected(text: str) -> str:
    """Without the ="001" or '=x with which a CSV file keeps a spreadsheet from changing a cell."""
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def split_mark(cell: Cell) -> tuple[Cell, str]:
    """612 and p for "612 p". Any other cell stays whole."""
    marked = isinstance(cell, str) and len(cell) < 40 and _MARKED.fullmatch(cell)
    if marked and is_number(marked["figure"]):
        return marked["figure"], marked["mark"].strip()
    return cell, ""


def is_number(cell: Cell) -> bool:
    return any(not math.isnan(parse(cell, mark)) for mark in MARKS)


def is_missing(cell: Cell) -> bool:
    """Blank, a statistical office's sign for no figure, or a spreadsheet's error."""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_word(cell: Cell) -> bool:
    return not is_missing(cell) and not is_number(cell)


def holds_figures(numbers: ArrayLike, words: ArrayLike) -> Mask:
    """Whether a column with that many of each is a column of figures."""
    return np.asarray(numbers) >= np.maximum(1, words)
