"""The cells of an xls or xlsb file. No library streams these, so another process reads them."""

import io
import json
import subprocess
import sys

from lexgp_core.base.numbers import Cell
from lexgp_core.tables.reading.sheets import binary_child
from lexgp_core.tables.reading.sheets.number_formats import Meaning, meaning
from lexgp_core.tables.reading.sheets.sheet import Allowance, Sheet

MAX_SECONDS = 30


class Binary:
    def __init__(self, content: bytes, allowance: Allowance) -> None:
        self.shown: dict[str, bool] = {}
        self._sheets: dict[str, Sheet] = {}
        meanings: dict[int, Meaning] = {}
        sheet = Sheet("", allowance)
        for line in io.BytesIO(_converted(content, allowance)):
            match json.loads(line):
                case ["style", style, number, code, from_1904]:
                    meanings[style] = meaning(number, code, from_1904)
                case ["sheet", name, visible]:
                    allowance.spend(100, len(name))
                    self.shown[name] = visible
                    self._sheets[name] = sheet = Sheet(name, allowance)
                case ["row", row, stored]:
                    cells: dict[int, Cell] = {
                        column: v.strip() if isinstance(v, str) else meanings.get(s, float)(v)
                        for column, v, s in stored
                    }
                    sheet.put(row, {column: v for column, v in cells.items() if v != ""})
                case ["merged", top, left, bottom, right]:
                    sheet.merge((top, left), (bottom, right))

    def sheet(self, name: str) -> Sheet:
        return self._sheets[name]


def _converted(content: bytes, allowance: Allowance) -> bytes:
    command = [sys.executable, "-P", binary_child.__file__]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise ValueError("the file sends its reader round in circles") from None
    if child.returncode == binary_child.TOO_LARGE or any(
        sign in child.stderr for sign in (b"memory allocation", b"MemoryError")
    ):
        raise allowance.exceeded()
    if child.returncode:
        raise ValueError("neither library can read it")
    return child.stdout
