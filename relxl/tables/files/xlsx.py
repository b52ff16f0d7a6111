"""The sheets of an .xlsx or .xlsm file.

calamine reads the values quickly, but gives a blank for an error and for a formula that was never
calculated, and knows no number formats. Those few cells are found in the sheet's XML.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from relxl.engine import limits
from relxl.tables.files import formats
from relxl.tables.files.grid import NumberedRows, Sheet, check_extent
from relxl.tables.files.package import Corrections, formatted, related, repacked, replaced, rows_of
from relxl.tables.values import ErrorValue

_BYTES_AT_ONCE = 1 << 22
_ERROR = re.compile(rb""" t=["']e["']""")
_NO_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_FAR_RIGHT = re.compile(rb""" r=["']([A-Z]{2,3})\d+["'][^>]*(?<!/)>""")
_CELL = re.compile(rb"""<c\b[^>]*? r=["']([A-Z]+)(\d+)["'][^>]*>""")
_VALUE = re.compile(rb"<v>([^<]*)</v>")
_PREFIX = re.compile(rb"<(/?)\w+:")
_FILLED_CELL = re.compile(rb"""<c\b([^>]*?) r=["']([A-Z]+)(\d+)["']([^>]*(?<!/)>.*?</c>)""", re.S)
_NAMESPACE = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_NEAR_COLUMNS = 26
_SPARE_ROWS = 20_000


def sheets_of(content: bytes, archive: zipfile.ZipFile, main: str) -> list[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    parts = related(archive, main, "worksheet")
    styles = _telling_styles(archive, main)

    @cache
    def load(name: str, part: str) -> tuple[Any, Corrections, Sequence[int]]:
        if (corrections := _scan(archive, part, styles)) is not None:
            return book.get_sheet_by_name(name), corrections, range(limits.ROWS + 1)
        xml, numbers = _without_gaps(archive, part)
        smaller = repacked(archive, {part: xml})
        corrections = _scan(zipfile.ZipFile(io.BytesIO(smaller)), part, styles, is_compact=True)
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(smaller)).get_sheet_by_name(name)
        return sheet, corrections or {}, numbers

    def rows(name: str, part: str) -> NumberedRows:
        sheet, corrections, numbers = load(name, part)
        return ((numbers[place], row) for place, row in rows_of(sheet, corrections))

    sheets = []
    for sheet in ElementTree.fromstring(archive.read(main)).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        if link in parts:
            name, is_visible = sheet.get("name"), sheet.get("state", "visible") == "visible"
            sheets.append(Sheet(name, is_visible, partial(rows, name, parts[link])))
    return sheets


def _telling_styles(archive: zipfile.ZipFile, main: str) -> dict[int, str]:
    """The number format of each style that changes what a number means."""
    found = {}
    for part in related(archive, main, "styles").values():
        styles = ElementTree.fromstring(archive.read(part))
        codes = {
            each.get("numFmtId"): each.get("formatCode")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            code = codes.get(style.get("numFmtId"), "")
            if formats.changes_meaning(code):
                found[index] = code
    return found


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML in pieces of whole rows, with no namespace prefixes."""
    with archive.open(part) as file:
        rest = b""
        while block := file.read(_BYTES_AT_ONCE):
            rows, end, rest = (rest + block).rpartition(b"row>")
            piece = rows + end
            yield _PREFIX.sub(rb"<\1", piece) if piece.endswith(b":row>") else piece


def _scan(
    archive: zipfile.ZipFile, part: str, styles: dict[int, str], *, is_compact: bool = False
) -> Corrections | None:
    """None for a sheet whose few cells lie far apart."""
    corrections: Corrections = defaultdict(dict)
    numbers = b"|".join(b"%d" % style for style in styles)
    styled = re.compile(rb""" s=["'](%s)["']""" % numbers)
    height, width, cells = 0, _NEAR_COLUMNS, 0
    for xml in _pieces(archive, part):
        for match in styled.finditer(xml) if styles else ():
            if xml.startswith(b"<c ", xml.rfind(b"<", 0, match.start())):
                row, column, _ = _cell_around(xml, match.start())
                corrections[row][column] = partial(formatted, styles[int(match[1])])
        for match in _ERROR.finditer(xml):
            if xml.startswith(b"<c ", xml.rfind(b"<", 0, match.start())):
                row, column, cell = _cell_around(xml, match.start())
                value = _VALUE.search(xml, cell.end(), xml.find(b"</c>", cell.end()))
                error = ErrorValue(value[1].decode() if value else "")
                corrections[row][column] = partial(replaced, error)
        for match in _NO_VALUE.finditer(xml) if b"<f" in xml else ():
            row, column, cell = _cell_around(xml, match.start())
            if b'"str"' not in cell[0]:  # a formula may give empty text
                corrections[row][column] = partial(replaced, formats.UNCALCULATED)
        # calamine sets aside memory for every cell up to the farthest, and aborts if it cannot.
        width = max([width, *map(_column_number, set(_FAR_RIGHT.findall(xml)))])
        last = xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0))
        if last >= 0 and (farthest := _CELL.match(xml, last)):
            height = max(height, int(farthest[2]))
        cells += xml.count(b"</c>")
    if height * width > _NEAR_COLUMNS * (cells + _SPARE_ROWS) and not is_compact:
        return None
    check_extent(height, width)
    return corrections


def _without_gaps(archive: zipfile.ZipFile, part: str) -> tuple[bytes, list[int]]:
    """A sheet with no empty row, and no wide gap between columns; and each row's true number."""
    rows: dict[int, list[tuple[bytes, bytes]]] = defaultdict(list)
    for xml in _pieces(archive, part):
        for before, letters, number, after in _FILLED_CELL.findall(xml):
            rows[int(number)].append((letters, before + after))
    places, place, last = {}, 0, 0
    for letters in sorted({each for row in rows.values() for each, _ in row}, key=_column_number):
        place += min(_column_number(letters) - last, _NEAR_COLUMNS)
        places[letters], last = _column_letters(place), _column_number(letters)
    lines = [b'<worksheet xmlns="%s"><sheetData>' % _NAMESPACE]
    for number, row in enumerate(rows.values(), 1):
        cells = (b'<c r="%s%d"%s' % (places[letters], number, rest) for letters, rest in row)
        lines.append(b'<row r="%d">%s</row>' % (number, b"".join(cells)))
    return b"".join([*lines, b"</sheetData></worksheet>"]), [0, *rows]


def _cell_around(xml: bytes, position: int) -> tuple[int, int, re.Match[bytes]]:
    """The row from 1, the column from 0 and the opening tag of the cell at this position."""
    cell = _CELL.match(xml, xml.rfind(b"<c", 0, position))
    if cell is None:
        raise ValueError("a cell has no address")
    return int(cell[2]), _column_number(cell[1]) - 1, cell


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _column_letters(number: int) -> bytes:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else b"") + bytes([ord("A") + last])
