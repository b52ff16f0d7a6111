"""The sheets of an .xls file. xlrd tells errors and number formats, which calamine does not."""

import datetime
import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from relxl.tables.columns.table import Row
from relxl.tables.files import formats
from relxl.tables.files.grid import Sheet
from relxl.tables.values import ErrorValue

_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


def sheets_of(content: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    return [
        Sheet(each.name, not each.visibility, partial(_rows, book, each)) for each in book.sheets()
    ]


def _rows(book: Any, sheet: Any) -> Iterator[tuple[int, Row]]:
    for index in range(sheet.nrows):
        yield index + 1, [_value(book, cell) for cell in sheet.row(index)]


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
