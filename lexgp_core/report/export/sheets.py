"""Exhibits → formatted Excel sheets."""

import io
import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import zip_longest
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import CellNumberTuple, CellStringTuple, Worksheet

from lexgp_core.base.language import _
from lexgp_core.base.text import decimals
from lexgp_core.report.charts.style import BLUE
from lexgp_core.report.exhibits import Column, Exhibit, Style

WIDEST_TEXT = 110
PRINTED_WIDTH = 220
"""The characters that a printed page takes across, and stays legible."""


class _QuickSheet(Worksheet):  # type: ignore[misc]
    """Replaces two private steps of XlsxWriter that take a quarter of a large workbook's time."""

    def _calculate_spans(self) -> None:
        """They are optional: a hint of which columns each row uses."""

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """The same XML, without escaping attributes that hold only letters and digits."""
        if (kind := type(cell)) is CellNumberTuple:
            value = f"><v>{cell.number:.16G}</v>"
        elif kind is CellStringTuple:
            value = f' t="s"><v>{cell.string}</v>'  # its place among the shared strings
        else:
            super()._write_cell(row, col, cell)
            return
        place, style = xl_rowcol_to_cell_fast(row, col), cell.format._get_xf_index()
        element = f'<c r="{place}" s="{style}"{value}</c>'
        self.fh.write(element)


class Book:
    """Every cell is written by its type, so no text can become a formula or a link."""

    def __init__(self, remark: str = "") -> None:
        self._bytes, self._remark = io.BytesIO(), remark
        self._book = xlsxwriter.Workbook(self._bytes, {"in_memory": True})
        self._format = cache(lambda **keys: self._book.add_format({"valign": "top", **keys}))

    def add_table(self, name: str, exhibit: Exhibit, caption: str = "") -> None:
        """A title, a caption, and the table under a frozen header."""
        sheet = self._sheet(name, exhibit.title)
        sheet.write_string(1, 0, f"{self._remark} {caption}".strip(), self._format(italic=True))
        self._table(sheet, exhibit, 3, widths := [*map(_width, exhibit.columns)])
        sheet.freeze_panes(4, 1)
        sheet.repeat_rows(3)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(math.ceil(sum(widths) / PRINTED_WIDTH), 0)
        if len(exhibit) > 10:
            sheet.autofilter(3, 0, 3 + len(exhibit), len(exhibit.columns) - 1)

    def add_page(self, name: str, title: str, blocks: Sequence[str | Exhibit]) -> None:
        """Paragraphs and small tables, one under another."""
        sheet, row = self._sheet(name, title), 2
        widths = [44] + [15] * 7
        for exhibit in (block for block in blocks if isinstance(block, Exhibit)):
            needed = zip_longest(widths, map(_width, exhibit.columns), fillvalue=0)
            widths = [*map(max, needed)]
        for block in filter(None, [self._remark, *blocks]):
            if isinstance(block, str):
                sheet.merge_range(row, 0, row, 7, "", wrapped := self._format(text_wrap=True))
                sheet.write_string(row, 0, block, wrapped)
                sheet.set_row(row, _height(block, sum(widths[:8])))
                row += 1
            else:
                row = self._table(sheet, block, row + 1, widths) + 2

    def add_lines(self, name: str, lines: Sequence[str]) -> None:
        """Plain text, a line a row, to be copied out as it stands."""
        sheet = self._book.add_worksheet(name, _QuickSheet)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, WIDEST_TEXT)
        for row, line in enumerate(lines):
            sheet.write_string(row, 0, line, self._format(font_name="Consolas", font_size=10))

    def close(self) -> bytes:
        self._book.close()
        return self._bytes.getvalue()

    def _sheet(self, name: str, title: str) -> Any:
        sheet = self._book.add_worksheet(name, _QuickSheet)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, title, self._format(bold=True, font_size=15, font_color=BLUE))
        sheet.set_row(0, 24)
        return sheet

    def _table(self, sheet: Any, exhibit: Exhibit, top: int, widths: Sequence[int]) -> int:
        """Returns the last row written."""
        bottom, heights = top + len(exhibit), {top: 0}
        for c, width in enumerate(widths):
            sheet.set_column(c, c, width)
        for c, column in enumerate(exhibit.columns):
            style, width = column.style, widths[c]
            heading = {"bold": True, "font_color": "white", "bg_color": BLUE, "text_wrap": True}
            align = {"align": style.align, "indent": int(style.align == "left" and c > 0)}
            sheet.write_string(top, c, column.heading, self._format(**heading, **align))
            heights[top] = max(heights[top], _height(column.heading, width))
            text = self._format(text_wrap=width == WIDEST_TEXT, **align)
            number = self._number(style)
            is_text, scale = style.kind == "text", 100 if style.kind == "percent" else 1
            for row, value in enumerate(np.asarray(column.values, dtype=object).tolist(), top + 1):
                if is_text or isinstance(value, str):
                    sheet.write_string(row, c, str(value), text)
                    if width == WIDEST_TEXT:
                        heights[row] = max(heights.get(row, 0), _height(str(value), width))
                elif math.isfinite(value):
                    value = 0 if style.signed and abs(value) < 1e-9 else value  # round-off
                    sheet.write_number(row, c, value / scale, number(_places(style, value)))
            if any(other.summed for other in exhibit.columns):
                self._total(sheet, column, (top + 1, c, bottom, c))
        for row, height in heights.items():
            sheet.set_row(row, height)
        return bottom

    def _number(self, style: Style) -> Callable[[int], Any]:
        """The format for so many decimal places, made once for a column and not for each cell."""
        return cache(lambda places: self._format(num_format=_number_format(style, places)))

    def _total(self, sheet: Any, column: Column, cells: tuple[int, int, int, int]) -> None:
        """One row down from the table, so that a filter or a sort leaves it alone."""
        row, c = cells[2] + 2, cells[3]
        if column.summed:
            total = float(np.nansum(np.asarray(column.values, dtype=float)))
            pattern = _number_format(column.style, _places(column.style, total))
            cell = self._format(bold=True, top=1, num_format=pattern)
            sheet.write_formula(row, c, f"=SUM({xl_range(*cells)})", cell, total)
        else:
            sheet.write_string(row, c, "" if c else _("Total"), self._format(bold=True, top=1))


def _width(column: Column) -> int:
    values = np.asarray(column.values, dtype=object)
    if column.style.kind == "text":
        widest = max(map(len, map(str, values)), default=0)
    else:
        figures = [abs(v) for v in values if not isinstance(v, str) and math.isfinite(v)]
        widest = len(column.style.write(sum(figures) if column.summed else max(figures, default=0)))
    longest_word = max(map(len, column.heading.split()), default=0)
    return min(WIDEST_TEXT, max(11, widest + 4, longest_word + 4))


def _height(text: str, width: int) -> int:
    """In points. LibreOffice does not fit a row to its wrapped text."""
    most = width - 3
    lines = re.findall(rf"\S.{{0,{most - 1}}}(?!\S)|\S{{{most}}}", text)  # textwrap is slow
    return 15 * len(lines) + 4


def _places(style: Style, value: float) -> int:
    return decimals(value) * bool(value % 1) if style.places is None else style.places


def _number_format(style: Style, places: int) -> str:
    pattern = "0.0%" if style.kind == "percent" else "#,##0" + ("." + "0" * places) * (places > 0)
    half = f"0.{'0' * (3 if style.kind == 'percent' else places)}5"  # less gets no sign: not "-0"
    return f"[>={half}]+{pattern};[<=-{half}]-{pattern};{pattern}" if style.signed else pattern
