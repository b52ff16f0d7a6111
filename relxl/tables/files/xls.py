"""The sheets of an .xls file. xlrd tells errors and number formats, which calamine does not."""

import datetime
import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from relxl.engine.errors import InputError
from relxl.tables.columns.table import Row
from relxl.tables.files import formats
from relxl.tables.files.grid import HAS_A_PASSWORD, Sheet
from relxl.tables.values import ErrorValue

_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


def sheets_of(content: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        # An .xlsx with a password is kept inside a file of this older kind.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(HAS_A_PASSWORD) from None
        raise
    return [
        Sheet(each.name, not each.visibility, partial(_rows, book, each)) for each in book.sheets()
    ]


def _rows(book: Any, sheet: Any) -> Iterator[tuple[int, Row]]:
    for index in range(sheet.nrows):
        if row := [_value(book, cell) for cell in sheet.row(index)]:
            yield index + 1, row + [""] * (sheet.ncols - len(row))


def _value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ErrorValue(xlrd.error_text_from_code.get(cell.value))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell.value
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    is_date = cell.ctype == xlrd.XL_CELL_DATE
    if _ELAPSED.search(number_format) or (is_date and cell.value < 1):
        return datetime.timedelta(days=cell.value)
    if is_date:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    return formats.shown(float(cell.value), number_format)
