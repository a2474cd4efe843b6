"""Workbooks of Excel 97-2003."""

import io
from typing import Any

from extremum.files.cells import Cell, CellCount, Sheet, text_cell
from extremum.files.number_formats import BUILT_IN, number_cell
from extremum.files.office_xml import damaged
from extremum.solvers.errors import InputError


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd  # few files need it

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook is protected by a password. Save a copy without one.")
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("this is a Word document. Copy its table into a spreadsheet.")
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # xlrd meets damage with whatever exception comes first
        if "encrypted" in str(error):
            raise InputError(
                "the workbook is protected by a password. Save a copy without one."
            ) from None
        raise damaged() from None
    count, sheets = CellCount(), []
    for sheet in book.sheets():
        rows = []
        for index in range(sheet.nrows):
            cells = (_cell(cell, book) for cell in sheet.row(index))
            if filled := {column: cell for column, cell in enumerate(cells) if cell}:
                rows.append(count.row(index + 1, filled))
        sheets.append(Sheet(sheet.name, tuple(rows), hidden=sheet.visibility != 0))
    return sheets


def _cell(cell: Any, book: Any) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return text_cell(cell.value)
    key = book.xf_list[cell.xf_index].format_key if cell.xf_index < len(book.xf_list) else 0
    code = BUILT_IN.get(key) or getattr(book.format_map.get(key), "format_str", None) or ""
    return number_cell(float(cell.value), code, book.datemode == 1)
