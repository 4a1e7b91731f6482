"""xlsx, xls and ods → a Grid a sheet, in bounded memory whatever the file."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers.expat import ExpatError

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.tables.reading.formats import not_a_table
from lexgp_core.tables.reading.grid import Grid
from lexgp_core.tables.reading.sheets.binary import Binary
from lexgp_core.tables.reading.sheets.markup import Package
from lexgp_core.tables.reading.sheets.ods import CONTENT, Ods
from lexgp_core.tables.reading.sheets.sheet import Allowance, Source
from lexgp_core.tables.reading.sheets.to_grid import to_grid
from lexgp_core.tables.reading.sheets.xlsx import BOOK, Xlsx

MAX_UNPACKED_MEGABYTES = 200

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    RuntimeError,
    EOFError,
    ExpatError,
    ValueError,
    LookupError,
    OverflowError,
)


class Workbook:
    def __init__(self, content: bytes, name: str) -> None:
        self._name = name
        self._grids: dict[str, Grid] = {}
        with self._reading():
            self._source = _open(content, name)
        self.sheets = list(self._source.shown)
        self.visible = [sheet for sheet, shown in self._source.shown.items() if shown]

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with self._reading():
                sheet = self._source.sheet(name)
            self._grids[name] = to_grid(sheet)
        return self._grids[name]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except DataError:
            raise
        except _DAMAGE:
            raise DataError(
                _(
                    '"{name}" is damaged, has a password, or is not a spreadsheet. Open it, and '
                    "save the table as xlsx or CSV with no password.",
                    name=self._name,
                )
            ) from None


def _open(content: bytes, name: str) -> Source:
    allowance = Allowance(name)
    if content.startswith(b"PK"):
        _check_archive(archive := zipfile.ZipFile(io.BytesIO(content)), name)
        package = Package(archive, allowance)
        if BOOK in package:
            return Xlsx(package, allowance)
        if CONTENT in package:
            return Ods(package, allowance)
    return Binary(content, allowance)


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
