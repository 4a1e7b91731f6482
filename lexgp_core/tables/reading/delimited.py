"""CSV and its relatives → a Grid."""

import codecs
import csv
import io
import re
from _csv import Reader
from collections import Counter
from contextlib import suppress
from itertools import islice

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import Phrase, _, digits, later
from lexgp_core.base.numbers import Cell, is_number, split_mark
from lexgp_core.tables.reading.body import as_text
from lexgp_core.tables.reading.choices import ChoiceNeeded
from lexgp_core.tables.reading.formats import not_a_table
from lexgp_core.tables.reading.grid import MAX_ROWS, MAX_TEXT, Grid, check_extent
from lexgp_core.tables.reading.spaced import is_spaced, spaced_rows

ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp850", "mac-roman", "cp1252")
ASSUMED_CP1252 = later(
    "The text was read as Western European (cp1252). If accents look wrong, choose another "
    "encoding."
)
SEPARATORS = "\t;|,"
"""The least likely to be part of a name or a number comes first."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_delimited(content: bytes, name: str, encoding: str | None) -> Grid:
    text, notes = _decode(content, name, encoding)
    text = re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "").rstrip("\x1a\0"))
    if "\0" in text:
        raise not_a_table(name, _("a binary file"))
    if declared := re.match(r'(?i)"?sep=(.)"?[;,\t]*\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text[:200_000])
    if not declared and is_spaced(
        text[:200_000], separator, _regular_rows(text[:200_000], separator)
    ):
        return Grid(
            spaced_rows(text),
            delimited=True,
            notes=[*notes, later("The columns are parted by spaces.")],
        )
    return Grid(_rows(text, separator), delimited=True, notes=notes)


def with_lines_split(grid: Grid) -> Grid:
    """A CSV file that was opened in one column, and saved again, has a whole line in each cell."""
    filled = [[cell for cell in row if cell != ""] for row in grid.rows[:500]]
    lines = [row[0] for row in filled if len(row) == 1 and isinstance(row[0], str)]
    if len(lines) < 0.8 * sum(map(bool, filled)):
        return grid
    separator = _separator(sample := "\n".join(lines))
    if 2 * _regular_rows(sample, separator) < max(3, len(lines)):
        return grid
    text = "\n".join(
        separator.join(as_text(cell) for cell in row if cell != "") for row in grid.rows
    )
    note = later("Each line was in one cell, and has been split into columns.")
    return Grid(_rows(text, separator), delimited=True, notes=[*grid.notes, note])


def _rows(text: str, separator: str) -> list[list[Cell]]:
    # Spain's statistical office writes an empty cell as "" and leaves out the separator after it.
    text = re.sub(rf'(?<={re.escape(separator)})""(?=\d)', separator, text)

    rows: list[list[Cell]] = []
    records = _records(text, separator)
    try:
        for row in islice(records, MAX_ROWS + 1):
            check_extent(len(rows), len(row))
            if rows and _swallows_rows(row, separator, len(rows[-1])):
                raise csv.Error
            if max(map(len, row), default=0) > MAX_TEXT:
                raise _cell_too_long(len(rows) + 1)
            rows.append([cell.strip() for cell in row])
    except csv.Error:
        if _is_one_long_cell(text.split("\n", records.line_num)[records.line_num - 1]):
            raise _cell_too_long(len(rows) + 1) from None
        raise DataError(
            _(
                "Row {row} opens a quotation mark that is not closed, so the rows after it run "
                "together. Remove the mark, or close it.",
                row=len(rows) + 1,
            )
        ) from None
    check_extent(len(rows), max(map(len, rows), default=0))
    return rows


def _is_one_long_cell(line: str) -> bool:
    """The csv module stops alike at a huge cell, and at an open quote that has run on."""
    return len(line) > csv.field_size_limit()


def _cell_too_long(row: int) -> DataError:
    return DataError(
        _(
            "Row {row} has a cell of more than {limit} characters, which is the limit. Shorten "
            "it, or remove its column.",
            row=row,
            limit=digits(MAX_TEXT),
        )
    )


def _swallows_rows(row: list[str], separator: str, width: int) -> bool:
    """Whether a quoted cell holds a line that looks like a whole row, figures and all."""
    lines = (line.split(separator) for cell in row if "\n" in cell for line in cell.split("\n"))
    return any(len(cells) >= width > 1 and any(map(is_number, cells[1:])) for cells in lines)


def _records(text: str, separator: str) -> "Reader":
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The first that cuts most lines into the same number of cells, with a number among them."""
    counts = {separator: _regular_rows(sample, separator) for separator in SEPARATORS}
    return next(s for s, count in counts.items() if 2 * count >= max(counts.values()))


def _regular_rows(sample: str, separator: str) -> int:
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        for row in islice(_records(sample, separator), 500):
            widths[len(row)] += len(row) > 1 and any(
                is_number(split_mark(c.strip())[0]) for c in row
            )
    return max(widths.values(), default=0)


def _decode(content: bytes, name: str, encoding: str | None) -> tuple[str, list[Phrase]]:
    """Guessing from letter frequencies misreads short files, so only sure signs count."""
    encoding = encoding or _evident_encoding(content)
    try:
        if encoding:
            return content.decode(encoding), []
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8"), []
        return content.decode("cp1252"), [ASSUMED_CP1252]
    except (UnicodeError, LookupError):
        if encoding is None and b"\0" in content:
            raise not_a_table(name, _("a binary file")) from None
        raise undecodable(name, encoding or "UTF-8") from None


def undecodable(name: str, encoding: str) -> ChoiceNeeded:
    question = _('"{name}" cannot be read as {encoding} text.', name=name, encoding=encoding)
    return ChoiceNeeded(question, "encoding", ENCODINGS)


def _evident_encoding(content: bytes) -> str | None:
    if marked := [encoding for mark, encoding in _MARKS.items() if content.startswith(mark)]:
        return marked[0]
    head = content[:2000]
    for encoding, high_bytes in {"utf-16-le": head[1::2], "utf-16-be": head[::2]}.items():
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return encoding
    return None
