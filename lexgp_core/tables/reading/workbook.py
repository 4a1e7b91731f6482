"""xlsx, xls and ods → a Grid a sheet."""

import datetime
import io
import re
import zipfile
import zlib

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)
from xlsxwriter.utility import xl_cell_to_rowcol

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.numbers import Cell, is_number
from lexgp_core.tables.reading.formats import not_a_table
from lexgp_core.tables.reading.grid import Grid, check_extent

MAX_UNPACKED_MEGABYTES = 200


class Workbook:
    def __init__(self, content: bytes, name: str) -> None:
        self._name = name
        try:
            if content.startswith(b"PK"):
                _check_archive(zipfile.ZipFile(io.BytesIO(content)), name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
            raise self._unreadable() from None
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        try:
            sheet = self._book.get_sheet_by_name(name)
        except CalamineError:
            raise self._unreadable() from None
        last_row, last_column = sheet.end or (0, 0)
        check_extent(last_row + 1, last_column + 1)
        rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
        _spread_merged_text(rows, sheet)
        return Grid(rows)

    def _unreadable(self) -> DataError:
        return DataError(
            _(
                '"{name}" is damaged, has a password, or is not a spreadsheet. Open it, and save '
                "the table as xlsx or CSV with no password.",
                name=self._name,
            )
        )


def _check_archive(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
        raise DataError(
            _(
                '"{name}" unpacks to more than {limit} MB. Keep only the sheet and the columns '
                "that you need, and save it again.",
                name=name,
                limit=MAX_UNPACKED_MEGABYTES,
            )
        )
    members = archive.namelist()
    if not any(member.startswith(("xl/", "content.xml")) for member in members):
        kind = _("a Word document") if "word/document.xml" in members else _("a compressed archive")
        raise not_a_table(name, kind)
    # calamine fills the whole rectangle, so one stray cell far away would exhaust the memory.
    for member in members:
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", member):
            xml = archive.read(member)
            rows = re.findall(rb'c r="[A-Z]+(\d{5,7})"[^>]*(?<!/)>', xml)
            columns = set(re.findall(rb'c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>', xml))
            width = max((xl_cell_to_rowcol(f"{c.decode()}1")[1] + 1 for c in columns), default=1)
            check_extent(max(map(int, rows), default=1), width)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    return str(value).strip()


def _spread_merged_text(rows: list[list[Cell]], sheet: CalamineSheet) -> None:
    """A merged heading or region belongs to every cell that it covers. A merged figure does not."""
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]):
            text = rows[top][left]
            if isinstance(text, str) and not is_number(text):
                for row in rows[top : bottom + 1]:
                    row[left : right + 1] = [text] * len(row[left : right + 1])
