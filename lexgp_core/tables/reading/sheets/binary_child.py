"""A program that turns an xls or xlsb file on its input into lines of JSON, under a memory cap.

It imports nothing of LexGP, so that it starts at once.
"""

import datetime
import io
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MAX_MEMORY, MAX_OUTPUT = 700 * 2**20, 80 * 2**20
TOO_LARGE = 3

Lines = Iterator[list[object]]


def _by_xlrd(content: bytes) -> Lines:
    """xlrd keeps errors and formats, and pads no row beyond its last cell."""
    import xlrd

    with Path(os.devnull).open("w") as log:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=log,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        for style, xf in enumerate(book.xf_list):
            code = book.format_map[xf.format_key].format_str
            yield ["style", style, xf.format_key, code, bool(book.datemode)]
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            yield ["sheet", sheet.name, not sheet.visibility]
            for row in range(sheet.nrows):
                cells = []
                for column, value in enumerate(sheet.row_values(row)):
                    if value == "":
                        continue
                    if (kind := sheet.cell_type(row, column)) == xlrd.XL_CELL_ERROR:
                        value = xlrd.error_text_from_code.get(value, "#N/A")
                    elif kind == xlrd.XL_CELL_BOOLEAN:
                        value = str(bool(value))
                    cells.append((column, value, sheet.cell_xf_index(row, column)))
                if cells:
                    yield ["row", row, cells]
            for top, below, left, beyond in sheet.merged_cells:
                yield ["merged", top, left, below - 1, beyond - 1]
            book.unload_sheet(index)


def _by_calamine(content: bytes) -> Lines:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for entry in book.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet:
            yield ["sheet", entry.name, entry.visible == SheetVisibleEnum.Visible]
            sheet = book.get_sheet_by_name(entry.name)
            for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
                if cells := [(c, _plain(v), None) for c, v in enumerate(values) if v != ""]:
                    yield ["row", row, cells]
            for first, last in sheet.merged_cell_ranges or []:
                yield ["merged", *first, *last]


def _plain(value: object) -> float | str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def _encoded(lines: Lines) -> bytearray:
    output = bytearray()
    for line in lines:
        output += json.dumps(line, separators=(",", ":")).encode() + b"\n"
        if len(output) > MAX_OUTPUT:
            raise MemoryError
    return output


def main() -> None:
    if sys.platform != "win32":
        import resource

        for limit, most in ((resource.RLIMIT_AS, MAX_MEMORY), (resource.RLIMIT_CORE, 0)):
            with suppress(ValueError, OSError):  # a lower cap is in force, or macOS takes none
                resource.setrlimit(limit, (most, most))
    content = sys.stdin.buffer.read()
    try:
        output = _encoded(_by_xlrd(content))
    except MemoryError:
        sys.exit(TOO_LARGE)
    except Exception:  # calamine reads xlsb, and forgives some faults that xlrd does not
        output = _encoded(_by_calamine(content))
    sys.stdout.buffer.write(output)


if __name__ == "__main__":
    main()
