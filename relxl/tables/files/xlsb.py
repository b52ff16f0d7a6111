"""The sheets of an .xlsb file.

As for .xlsx, calamine reads the values. Errors and number formats are found in the records, whose
numbers are those of Microsoft's [MS-XLSB].
"""

import io
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineWorkbook

from relxl.tables.files import formats
from relxl.tables.files.grid import NumberedRows, Sheet, check_extent
from relxl.tables.files.package import Corrections, formatted, related, replaced, rows_of
from relxl.tables.values import ErrorValue

_ROW, _FORMAT, _STYLE, _SHEET, _CELL_STYLES = 0, 44, 47, 156, 617
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
_ERRORS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}


def sheets_of(content: bytes, archive: zipfile.ZipFile, main: str) -> list[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    parts = related(archive, main, "worksheet")
    styles = _telling_styles(archive, main)

    def rows(name: str, part: str) -> NumberedRows:
        corrections = _scan(archive.read(part), styles)
        return rows_of(book.get_sheet_by_name(name), corrections)

    sheets = []
    for kind, record in _records(archive.read(main)):
        if kind == _SHEET:
            link, end = _text(record, 8)
            name, _ = _text(record, end)
            if link in parts:
                sheets.append(Sheet(name, not record[0], partial(rows, name, parts[link])))
    return sheets


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _number(part, at)
        size, at = _number(part, at)
        yield kind, part[at : at + size]
        at += size


def _number(part: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the lowest first; and the place after it."""
    number = 0
    for place, byte in enumerate(part[at : at + 4]):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number, at + place + 1
    raise ValueError("a record is cut short")


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le"), end


def _telling_styles(archive: zipfile.ZipFile, main: str) -> dict[int, str]:
    """The number format of each style that changes what a number means."""
    codes: dict[int, str] = {}
    styles: list[str] = []
    for part in related(archive, main, "styles").values():
        for kind, record in _records(archive.read(part)):
            if kind == _FORMAT:
                codes[struct.unpack_from("<H", record)[0]] = _text(record, 2)[0]
            elif kind == _CELL_STYLES:
                styles = []  # those before it are named styles
            elif kind == _STYLE:
                styles.append(codes.get(struct.unpack_from("<H", record, 2)[0], ""))
    return {index: code for index, code in enumerate(styles) if formats.changes_meaning(code)}


def _scan(part: bytes, styles: dict[int, str]) -> Corrections:
    corrections: Corrections = defaultdict(dict)
    row = height = width = 0
    for kind, record in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", record)[0] + 1
        elif kind in _FILLED_CELLS:
            column, style = struct.unpack_from("<II", record)
            height, width = max(height, row), max(width, column + 1)
            if kind in _ERROR_CELLS:
                corrections[row][column] = partial(replaced, ErrorValue(_ERRORS.get(record[8])))
            elif code := styles.get(style & 0xFFFFFF):
                corrections[row][column] = partial(formatted, code)
    check_extent(height, width)  # calamine sets aside memory for every cell up to the farthest
    return corrections
