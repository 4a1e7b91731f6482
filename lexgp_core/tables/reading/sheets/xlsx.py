"""The cells of an xlsx file.

calamine allocates a sheet's whole rectangle, and drops errors and formats. openpyxl's streaming
mode has no merged ranges, and shows either a formula or its value.
"""

import posixpath
import re
from functools import cache, lru_cache

from lexgp_core.base.numbers import Cell
from lexgp_core.tables.reading.sheets.markup import Attributes, Package, Text
from lexgp_core.tables.reading.sheets.number_formats import Meaning, meaning
from lexgp_core.tables.reading.sheets.sheet import Allowance, Place, Sheet

BOOK = "xl/workbook.xml"

_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Xlsx:
    def __init__(self, package: Package, allowance: Allowance) -> None:
        self._package, self._allowance = package, allowance
        self.shown: dict[str, bool] = {}
        self._parts: dict[str, str] = {}
        self._from_1904 = False
        self._list_sheets()
        self._strings = self._shared_strings()
        self._meanings = self._styles()

    def sheet(self, name: str) -> Sheet:
        cells = _Cells(Sheet(name, self._allowance), self._strings, self._meanings)
        self._package.scan(self._parts[name], cells.start, cells.end, cells.text.add)
        return cells.sheet

    def _list_sheets(self) -> None:
        links = {}

        def link(tag: str, attributes: Attributes) -> None:
            if tag == "Relationship":
                self._allowance.spend(100, len(target := attributes["Target"]))
                part = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
                is_table = attributes.get("Type", "/worksheet").endswith("/worksheet")
                links[attributes["Id"]] = is_table and (part if part in self._package else target)

        def entry(tag: str, attributes: Attributes) -> None:
            if tag == "workbookPr" and "date1904" in attributes:
                self._from_1904 = attributes["date1904"] in ("1", "true")
            elif tag == "sheet":
                self._allowance.spend(100, len(name := attributes["name"]))
                key = next((v for k, v in attributes.items() if k.endswith(":id")), "")
                if part := links.get(key):
                    self._parts[name] = part
                    self.shown[name] = attributes.get("state", "visible") == "visible"

        self._package.scan("xl/_rels/workbook.xml.rels", link)
        self._package.scan(BOOK, entry)

    def _shared_strings(self) -> list[str]:
        strings: list[str] = []
        text, phonetic = Text(), False

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal phonetic
            phonetic = tag == "rPh" or (phonetic and tag != "si")
            text.wanted = tag == "t" and not phonetic

        def end(tag: str) -> None:
            text.wanted = False
            if tag == "si":
                strings.append(_unescaped(text.take()))
                self._allowance.spend(1, len(strings[-1]))

        if "xl/sharedStrings.xml" in self._package:
            self._package.scan("xl/sharedStrings.xml", start, end, text.add)
        return strings

    def _styles(self) -> dict[str, Meaning]:
        """By a cell's `s`."""
        codes: dict[int, str] = {}
        numbers: list[int] = []
        section = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                self._allowance.spend(10, len(code := attributes.get("formatCode", "")))
                codes[int(attributes["numFmtId"])] = code
            elif (section, tag) == ("cellXfs", "xf"):
                self._allowance.spend(2, 0)
                numbers.append(int(attributes.get("numFmtId") or 0))

        if "xl/styles.xml" in self._package:
            self._package.scan("xl/styles.xml", start)
        of = cache(lambda number: meaning(number, codes.get(number), self._from_1904))
        return {str(style): of(number) for style, number in enumerate(numbers)}


class _Cells:
    """Follows one sheet's XML. A row or a cell with no address comes after the last."""

    def __init__(self, sheet: Sheet, strings: list[str], meanings: dict[str, Meaning]) -> None:
        self.sheet, self._strings, self._meanings = sheet, strings, meanings
        self.text = Text()
        self._row = self._column = -1
        self._cells: dict[int, Cell] = {}
        self._attributes: Attributes = {}
        self._formula = self._phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._attributes = attributes
            self._formula = self._phonetic = False
            if "r" in attributes:
                row, self._column = _place(attributes["r"])
                if row != self._row:
                    self._move_to(row)
            else:
                self._column += 1
        elif tag == "v" or tag == "t":
            self.text.wanted = not self._phonetic
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._move_to(_place("A" + attributes["r"])[0] if "r" in attributes else self._row + 1)
            self._column = -1
        elif tag == "is":
            self.text.take()
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "mergeCell":
            corners = attributes["ref"].replace("$", "").split(":")
            self.sheet.merge(_place(corners[0]), _place(corners[-1]))

    def end(self, tag: str) -> None:
        self.text.wanted = False
        if tag == "c":
            kind = self._attributes.get("t", "n")
            if stored := self.text.take():
                if (cell := self._value(kind, stored)) != "":
                    self._cells[self._column] = cell
                    if len(self._cells) > 1000:  # so that an endless row meets the allowance
                        self._move_to(self._row)
            elif self._formula and kind not in ("str", "inlineStr"):
                self.sheet.lacks_value((max(self._row, 0), self._column))
        elif tag == "sheetData":
            self._move_to(-1)

    def _move_to(self, row: int) -> None:
        self.sheet.put(max(self._row, 0), self._cells)
        self._row, self._cells = row, {}

    def _value(self, kind: str, stored: str) -> Cell:
        if kind == "n":
            try:
                return self._meanings.get(self._attributes.get("s", ""), float)(float(stored))
            except ValueError:
                return stored.strip()
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return str(stored not in ("0", "false"))
        return stored.removesuffix("T00:00:00") if kind == "d" else _unescaped(stored)


def _unescaped(text: str) -> str:
    return (_ESCAPED.sub(lambda m: chr(int(m[1], 16)), text) if "_x" in text else text).strip()


def _place(address: str) -> Place:
    letters = address.rstrip("0123456789")
    if not 0 < (row := int(address[len(letters) :])) < 2**32:
        raise ValueError("no such row")
    return row - 1, _column(letters)


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,4}", letters):
        raise ValueError("no such column")
    return sum(26**power * (ord(c) - 64) for power, c in enumerate(letters.upper()[::-1])) - 1
