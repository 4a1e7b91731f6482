"""Steps that mend single columns and cells. Each leaves alone a table that it does not fit."""

import re
from functools import cache

import pandas as pd

from lexgp_core.base.language import N_
from lexgp_core.base.numbers import split_mark
from lexgp_core.tables.reading.body import Body

_LEADERS = re.compile(r"(?<=[^\s.…])(?:\s*…[.…\s]*|\s+\.(?:\s?\.)+|\.(?:\s?\.){2,})$")


def with_codes_unpacked(body: Body) -> Body:
    """Eurostat heads its first column freq,unit,geo\\TIME_PERIOD, and packs each row alike."""
    first = body.cells.columns[0]
    if not (packed := re.fullmatch(r"(\w+(?:,\w+)*)\\\w+", first)):
        return body
    headings, codes = packed[1].split(","), body.label_text(first).str.split(",")
    if (codes.map(len) != len(headings)).any() or len({*headings, *body.cells}) < len(
        headings
    ) + body.cells.shape[1]:
        return body
    unpacked = pd.DataFrame(codes.tolist(), body.cells.index, headings, dtype=object)
    return body.having(pd.concat([unpacked, body.cells.iloc[:, 1:]], axis=1))


def without_dot_leaders(body: Body) -> Body:
    cells = body.cells.copy()
    for column in body.labels:
        cells[column] = (
            cells[column]
            .map(
                lambda c: (
                    _LEADERS.sub("", c)
                    if isinstance(c, str) and c.endswith((".", "…")) and len(c) < 500
                    else c
                )
            )
            .astype(object)
        )
    return body.having(cells)


def without_marks(body: Body) -> Body:
    """A figure with a status letter or a footnote's sign is a figure all the same."""
    split, cells, marked, marks = cache(split_mark), body.cells.copy(), [], set()
    for column in body.numeric:
        parts = [
            split(cell) if isinstance(cell, str) and not cell[-1:].isdecimal() else (cell, "")
            for cell in cells[column].tolist()
        ]
        if rows := [
            (row, mark) for row, (_figure, mark) in zip(cells.index, parts, strict=True) if mark
        ]:
            marked += [(row, body.cells[column][row]) for row, _mark in rows]
            marks |= {mark for _row, mark in rows}
            cells[column] = pd.Series(
                [figure for figure, _mark in parts], cells.index, dtype=object
            )
    if not marked:
        return body
    message = N_(
        "Figures with a mark were read without it ({count} in all, such as {cell} in row {row}). "
        "The source says what these marks mean: {marks}."
    )
    row, cell = min(marked)
    return body.having(cells).noting(
        message, count=len(marked), cell=cell, row=row, marks=", ".join(sorted(marks)[:20])
    )
