"""PC-Axis (.px) → a long Grid: a column for each dimension, and then the figure."""

import codecs
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import Phrase, _, digits, later
from lexgp_core.base.numbers import Cell
from lexgp_core.base.text import shortened
from lexgp_core.tables.reading.delimited import ASSUMED_CP1252, undecodable
from lexgp_core.tables.reading.grid import MAX_ROWS, Grid

MAX_DIMENSIONS, MAX_LABEL = 30, 1000

_Keywords = dict[tuple[str, str], str]
"""The text after the equals sign, by keyword and by the dimension in its brackets."""

_TELLING = re.compile(r"(?:^|[;\r\n])(AXIS-VERSION|CHARSET|DECIMALS|HEADING|MATRIX|STUB) ?=")
# Possessive, so that a damaged file costs one pass.
_KEYWORD = re.compile(
    r'[\s;]*+([\w-]++)\s*+(\[[\w-]++\])?\s*+(?:\(((?:"[^"]*+"|[^")]++)*+)\))?\s*+='
)
_VALUE = re.compile(r'((?:"[^"]*+"|[^";]++)*+);')
_ITEM = re.compile(r'(?:"[^"]*+"\s*+)++')
_DATUM = re.compile(r'"([^"]*+)"|([^\s,;"]++)')
_FIGURE = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d{1,2})?")
_USED = {"STUB", "HEADING", "VALUES", "CODES", "KEYS", "CONTENTS", "UNITS"}


def is_pcaxis(content: bytes) -> bool:
    head = content[:65_536].decode(_marked(content) or "latin-1", errors="replace")
    return bool(_KEYWORD.match(head)) and len(set(_TELLING.findall(head))) > 1


def read_pcaxis(content: bytes, name: str, encoding: str | None) -> Grid:
    """In the file's first language. A sign for no figure, such as "..", stays as text."""
    text, notes = _decode(content, name, encoding)
    keywords, start = _keywords(text, name)
    stub, heading = (_items(keywords.get((part, ""), "")) for part in ("STUB", "HEADING"))
    dimensions = stub + heading
    if not 0 < len(dimensions) <= MAX_DIMENSIONS:
        raise _damaged(name, "STUB")
    labels = [_labels(keywords, dimension, name) for dimension in dimensions]
    data = (found[2] or found[1] for found in _DATUM.finditer(text, start))
    if any(("KEYS", dimension) in keywords for dimension in stub):
        rows = _keyed_rows(data, keywords, stub, labels, name)
        if len(rows) < math.prod(map(len, labels)):
            notes.append(later("The file lists only some of its rows. No other was filled in."))
    else:
        rows = _all_rows(data, labels, name)
    titles = (t for key in ("CONTENTS", "UNITS") for t in _items(keywords.get((key, ""), "")))
    value = next((title for title in titles if title and title not in dimensions), "Value")
    return Grid([[*dimensions, value], *rows], notes=notes)


def _marked(content: bytes) -> str | None:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-8-sig" if content.startswith(codecs.BOM_UTF8) else None


def _decode(content: bytes, name: str, encoding: str | None) -> tuple[str, list[Phrase]]:
    notes = []
    if not (encoding := encoding or _marked(content)):
        # Files are often converted to UTF-8 with their CODEPAGE left as it was.
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8"), []
        if declared := re.search(rb'CODEPAGE\s*=\s*"([\w -]{1,30})"', content):
            encoding = declared[1].decode()
        else:
            encoding, notes = "cp1252", [ASSUMED_CP1252]
    try:
        return content.decode(encoding).removeprefix("\ufeff"), notes
    except (UnicodeError, LookupError):
        raise undecodable(name, encoding) from None


def _keywords(text: str, name: str) -> tuple[_Keywords, int]:
    """And where the figures start."""
    keywords: _Keywords = {}
    position, keyword = 0, "DATA"
    for _count in range(4 * MAX_ROWS):  # a note on every cell, in several languages
        if not (found := _KEYWORD.match(text, position)):
            break
        keyword, language, dimension = found[1].upper(), found[2], found[3]
        if keyword == "DATA":
            return keywords, found.end()
        if not (value := _VALUE.match(text, found.end())):
            break
        if keyword in _USED and not language:
            keywords[keyword, "".join(_items(dimension or ""))] = value[1]
        position = value.end()
    raise _damaged(name, keyword if text[position:].strip() else "DATA")


def _items(text: str) -> list[str]:
    """Commas part the items. Quoted pieces with none between them are one long item."""
    found = islice(_ITEM.finditer(text), MAX_ROWS + 1)
    return ["".join(item[0].split('"')[1::2]).strip()[:MAX_LABEL] for item in found]


def _labels(keywords: _Keywords, dimension: str, name: str) -> list[str]:
    """Two values with one label, such as towns in different provinces, keep their codes."""
    values, codes = (_items(keywords.get((key, dimension), "")) for key in ("VALUES", "CODES"))
    if not (values := values or codes):
        raise _damaged(name, f'VALUES("{dimension}")')
    _check_size(len(values), name)
    if len(codes) != len(values):
        return values
    counts = Counter(values)
    return [f"{v} ({code})" if counts[v] > 1 else v for v, code in zip(values, codes, strict=True)]


def _all_rows(data: Iterator[str], labels: list[list[str]], name: str) -> list[list[Cell]]:
    _check_size(expected := math.prod(map(len, labels)), name)
    figures = list(islice(data, expected))
    if (found := len(figures) + sum(1 for _datum in data)) != expected:
        raise DataError(
            _(
                '"{name}" describes {expected} figures but holds {found}. Download it again, or '
                "export the table as CSV or Excel.",
                name=name,
                expected=digits(expected),
                found=digits(found),
            )
        )
    return [[*key, _cell(figure)] for key, figure in zip(product(*labels), figures, strict=True)]


def _keyed_rows(
    data: Iterator[str], keywords: _Keywords, stub: list[str], labels: list[list[str]], name: str
) -> list[list[Cell]]:
    """A sparse file starts each row with the values or the codes of its stub."""
    lookups = []
    for dimension, shown in zip(stub, labels, strict=False):
        kind = keywords.get(("KEYS", dimension), "VALUES").strip('" \r\n').upper()
        lookups.append(dict(zip(_items(keywords.get((kind, dimension), "")), shown, strict=False)))
    across = labels[len(stub) :]
    _check_size(width := math.prod(map(len, across)), name)
    rows: list[list[Cell]] = []
    while keys := [key.strip() for key in islice(data, len(stub))]:
        figures = list(islice(data, width))
        known = [lookup[key] for lookup, key in zip(lookups, keys, strict=False) if key in lookup]
        if len(known) < len(stub) or len(figures) < width:
            raise _damaged(name, f"DATA: {', '.join(keys)}")
        _check_size(len(rows) + width, name)
        rows += [[*known, *k, _cell(f)] for k, f in zip(product(*across), figures, strict=True)]
    return rows


def _cell(datum: str) -> Cell:
    return float(datum) if _FIGURE.fullmatch(datum) else datum.strip()


def _check_size(figures: int, name: str) -> None:
    if figures >= MAX_ROWS:
        raise DataError(
            _(
                '"{name}" is too large: the limit is {limit} figures. Download it again with '
                "fewer years or categories.",
                name=name,
                limit=digits(MAX_ROWS),
            )
        )


def _damaged(name: str, place: str) -> DataError:
    return DataError(
        _(
            'The PC-Axis file "{name}" is damaged or incomplete at {place}. Download it again, '
            "or export the table as CSV or Excel.",
            name=name,
            place=shortened(place, 80),
        )
    )
