"""Files written for the reader to read."""

import io

import xlsxwriter
import xlwt
from odf import opendocument, table, text

from lexgp_core.scenario import Reading
from lexgp_core.tables.reading import read_content


def read(content, **choices):
    content = content.encode() if isinstance(content, str) else content
    return read_content(content, "file", Reading.of(**choices))


def figures(table):
    return dict(
        zip(table.units, table.numbers[table.numeric_columns].to_numpy().tolist(), strict=True)
    )


def xlsx(sheets, merged=()):
    book = xlsxwriter.Workbook(content := io.BytesIO(), {"strings_to_formulas": False})
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        for cells in merged:
            sheet.merge_range(cells, "")
        for r, row in enumerate(rows):
            sheet.write_row(r, 0, row)
    book.close()
    return content.getvalue()


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [""]:
                if isinstance(value, str):
                    cell = table.TableCell(valuetype="string") if value else table.TableCell()
                    cell.addElement(text.P(text=value))
                else:
                    cell = table.TableCell(valuetype="float", value=value)
                line.addElement(cell)
    book.write(content := io.BytesIO())
    return content.getvalue()
