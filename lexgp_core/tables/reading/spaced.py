"""Text whose columns are parted by spaces, as older DEA programs and printed reports have it."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from lexgp_core.base.numbers import Cell, is_missing, is_number, split_mark
from lexgp_core.tables.reading.grid import check_columns, check_extent

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')


def is_spaced(sample: str, separator: str, separated_rows: int) -> bool:
    """Most lines end in figures with spaces before them. Commas in such lines belong to the
    figures, unless a comma parts the headings too, or parts a name from a figure."""
    lines = [line for line in sample.split("\n")[:500] if line.strip()]
    spaced = [
        line
        for line in lines
        if len(t := line.split()) > 1 and _is_figure(t[-1]) and not t[-2].endswith(separator)
    ]
    if 2 * len(spaced) < len(lines) or len(spaced) < 2:
        return False
    if 2 * separated_rows < len(spaced):
        return True
    return separator == "," and not any(re.search(r"[^\d\s],\S", line) for line in spaced)


def spaced_rows(text: str) -> list[list[Cell]]:
    lines = text.split("\n")
    check_extent(len(lines), max(map(len, lines)) // 8)
    check_columns(max(len(line.split()) for line in lines))
    lines = [line.expandtabs() for line in lines]
    return _aligned(lines) or _by_words(lines)


def _aligned(lines: list[str]) -> list[list[Cell]] | None:
    """Cut at the gutters that run down the lines of figures, so an empty cell keeps its place."""
    table = [
        line
        for line in lines
        if len(words := line.split()) > 1
        and any(map(is_number, words[1:]))
        and "  " in line.strip()
    ]
    if len(table) < 0.5 * sum(map(bool, lines)):
        return None
    first = lines.index(table[0])
    headings = [line for line in lines[max(0, first - 3) : first] if "  " in line.strip()][-1:]
    width = max(map(len, table + headings))
    inked = np.array([[c != " " for c in line.ljust(width)] for line in table + headings]).any(
        axis=0
    )
    cuts = [
        0,
        *(gap.end() for gap in re.finditer(r"(?<=1)00+", "".join(np.where(inked, "1", "0")))),
        None,
    ]
    rows: list[list[Cell]] = []
    for line in lines:
        is_prose = any(line[cut - 2 : cut].strip() for cut in cuts[1:-1] if cut)
        cells = [line[a:b].strip() for a, b in pairwise(cuts)]
        rows.append([line.strip()] if is_prose else [*cells])
    cut_cells = (str(cell) for row in rows if len(row) > 1 for cell in row)
    return None if len(cuts) < 3 or any(map(_holds_two_cells, cut_cells)) else rows


def _holds_two_cells(cell: str) -> bool:
    words = cell.split()
    are_figures = len(words) > 1 and all(map(is_number, words)) and not is_number(cell)
    return are_figures or bool(re.search(r"  [-+.]?\d", cell))


def _by_words(lines: list[str]) -> list[list[Cell]]:
    """A row's figures are its last words, and all before them is its name."""
    rows = [[quoted or word for quoted, word in _TOKEN.findall(line)] for line in lines]
    count = Counter(n for row in rows if (n := _trailing_figures(row))).most_common(1)[0][0]
    headings: list[str] = next(
        (
            row
            for row in reversed(
                rows[: next(r for r, row in enumerate(rows) if _trailing_figures(row) >= count)]
            )
            if row
        ),
        [],
    )
    is_named = any(count <= _trailing_figures(row) < len(row) for row in rows)
    names = {tuple(row[:-count]) for row in rows if _trailing_figures(row) >= count}
    if is_named and len(names) == 1 and count > 1:
        count -= 1  # every name ends in a number: School 1, School 2
    split: list[list[Cell]] = []
    for line, row in zip(lines, rows, strict=True):
        figures = min(count, _trailing_figures(row))
        if row is headings:
            wide = re.split(r"\s{2,}", line.strip())
            cells = wide if len(wide) >= count and '"' not in line else row
            split.append([*[""] * (is_named and len(cells) == count), *cells])
        elif 2 * figures < count:
            split.append([line.strip()])
        else:
            name = " ".join(row[:-figures])
            split.append([*[name] * (is_named or bool(name)), *row[-figures:]])
    return split


def _trailing_figures(words: list[str]) -> int:
    return next((n for n, word in enumerate(reversed(words)) if not _is_figure(word)), len(words))


def _is_figure(word: str) -> bool:
    return is_number(split_mark(word)[0]) or (is_missing(word) and word.lower() != "x")
