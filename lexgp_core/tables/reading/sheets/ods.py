"""The cells of an ods file. A run of empty rows or cells is skipped, however long."""

import re
from contextlib import suppress
from datetime import datetime, time

from lexgp_core.base.numbers import Cell
from lexgp_core.tables.reading.grid import MAX_TEXT
from lexgp_core.tables.reading.sheets.markup import Attributes, Package, Text
from lexgp_core.tables.reading.sheets.number_formats import moment_text
from lexgp_core.tables.reading.sheets.sheet import Allowance, Percent, Sheet

CONTENT = "content.xml"

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"tab": "\t", "line-break": "\n"}
_MAX_COLUMNS = 2**14
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


class Ods:
    """All sheets are in one part, so all are read at once."""

    def __init__(self, package: Package, allowance: Allowance) -> None:
        self.shown: dict[str, bool] = {}
        self._sheets: dict[str, Sheet] = {}
        self._sheet = Sheet("", allowance)
        self._style, self._hidden_styles = "", set[str]()
        self._row = self._column = self._times = self._paragraphs = 0
        self._cells: dict[int, Cell] = {}
        self._cell: Attributes | None = None
        self._aside = 0
        """How deep inside a cell's comment or drawing."""
        self._inline = 0
        """How deep inside a cell's paragraph."""
        self._text = Text()
        package.scan(CONTENT, self._start, self._end, self._text.add)

    def sheet(self, name: str) -> Sheet:
        return self._sheets[name]

    def _start(self, tag: str, attributes: Attributes) -> None:
        if self._cell is not None:
            self._start_in_cell(tag, attributes)
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, 0
        elif tag == "table-row":
            self._column, self._times = 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "table":
            name = attributes.get("table:name", "")
            self._sheet, self._row = Sheet(name, self._sheet.allowance), 0
            self._sheet.allowance.spend(100, len(name))
            if name:
                self._sheets[name] = self._sheet
                self.shown[name] = attributes.get("table:style-name") not in self._hidden_styles
        elif tag == "style":
            self._style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self._sheet.allowance.spend(100, len(self._style))
            self._hidden_styles.add(self._style)

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        if self._aside or not (self._inline or tag in ("p", "h")):
            self._aside += 1
            return
        self._text.wanted = True
        if not self._inline:
            if self._paragraphs:
                self._text.add("\n")
            self._paragraphs += 1
        elif tag == "s":
            self._text.add(" " * min(_count(attributes, "text:c"), MAX_TEXT))
        elif tag in _SPACES:
            self._text.add(_SPACES[tag])
        self._inline += 1

    def _end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif self._inline:
            self._inline -= 1
            self._text.wanted = self._inline > 0
        elif self._cell is not None:
            self._end_cell(self._cell)
            self._cell = None
        elif tag == "table-row":
            self._sheet.put(self._row, self._cells, self._times)
            self._row, self._cells = self._row + self._times, {}

    def _end_cell(self, attributes: Attributes) -> None:
        first = self._column
        self._column += _count(attributes, "table:number-columns-repeated")
        if (cell := _value(attributes, self._text.take().strip())) != "":
            if len(self._cells) + self._column - first > _MAX_COLUMNS:
                last = (self._row, self._column - 1)
                raise self._sheet.allowance.exceeded(self._sheet.name, last)
            for column in range(first, self._column):
                self._cells[column] = cell
            if len(self._cells) > 1000 and isinstance(cell, str):  # before a long row is whole
                self._sheet.allowance.spend(0, len(cell), self._sheet.name, (self._row, first))
        elif "table:formula" in attributes and not (
            self._paragraphs or "office:value-type" in attributes
        ):
            self._sheet.lacks_value((self._row, first))


def _count(attributes: Attributes, key: str) -> int:
    if key not in attributes:
        return 1
    if not 0 <= (count := int(attributes[key])) < 2**63:
        raise ValueError("no such count")
    return count


def _value(attributes: Attributes, shown: str) -> Cell:
    # LibreOffice marks an error, and stores 0 or "" as its value. Other programs only show it.
    if attributes.get("calcext:value-type") == "error" or (
        "table:formula" in attributes and _ERROR.fullmatch(shown)
    ):
        return shown
    if "office:value" in attributes:
        is_percent = attributes.get("office:value-type") == "percentage"
        return (Percent if is_percent else float)(attributes["office:value"])
    if "office:boolean-value" in attributes:
        return str(attributes["office:boolean-value"].lower() == "true")
    if date := attributes.get("office:date-value"):
        with suppress(ValueError):
            return moment_text(datetime.fromisoformat(date))
    if clock := attributes.get("office:time-value"):
        with suppress(ValueError):
            return str(time.fromisoformat(re.sub("[HM]", ":", clock.strip("PTS"))))
    stored = date or clock or attributes.get("office:string-value", "")
    return stored[:MAX_TEXT].strip() or shown
