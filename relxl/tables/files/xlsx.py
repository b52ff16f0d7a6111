"""The sheets of an .xlsx or .xlsm file.

calamine reads the values quickly, but gives a blank for an error and for a formula that was never
calculated, and knows no number formats. Those few cells are found in the sheet's XML.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from relxl.tables.columns.table import Row
from relxl.tables.files import formats
from relxl.tables.files.grid import NumberedRows, Sheet, check_extent
from relxl.tables.values import ErrorValue

_Corrections = dict[int, dict[int, Callable[[Any], object]]]
"""By row and column, what makes the right cell of calamine's value."""

_BYTES_AT_ONCE = 1 << 22
_ERROR = re.compile(rb""" t=["']e["']""")
_NO_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_FAR_RIGHT = re.compile(rb""" r=["']([A-Z]{2,3})\d+["'][^>]*(?<!/)>""")
_CELL = re.compile(rb"""<c\b[^>]*? r=["']([A-Z]+)(\d+)["'][^>]*>""")
_VALUE = re.compile(rb"<v>([^<]*)</v>")
_PREFIX = re.compile(rb"<(/?)\w+:")
_NEAR_COLUMNS = 26


def sheets_of(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    (main,) = _related(archive, "", "officeDocument").values()
    parts = _related(archive, main, "worksheet")
    styles = _telling_styles(archive, main)

    @cache
    def load(name: str, part: str) -> tuple[Any, _Corrections]:
        corrections = _scan(archive, part, styles)
        return book.get_sheet_by_name(name), corrections

    def rows(name: str, part: str) -> NumberedRows:
        return _rows(*load(name, part))

    sheets = []
    for sheet in ElementTree.fromstring(archive.read(main)).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        if link in parts:
            name, is_visible = sheet.get("name"), sheet.get("state", "visible") == "visible"
            sheets.append(Sheet(name, is_visible, partial(rows, name, parts[link])))
    return sheets


def _related(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """The parts of one kind that a part links to, by the link's id."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        for link in links
        if link.get("Type").endswith(f"/{kind}")
    }


def _telling_styles(archive: zipfile.ZipFile, main: str) -> dict[int, str]:
    """The number format of each style that changes what a number means."""
    found = {}
    for part in _related(archive, main, "styles").values():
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


def _scan(archive: zipfile.ZipFile, part: str, styles: dict[int, str]) -> _Corrections:
    corrections: _Corrections = defaultdict(dict)
    numbers = b"|".join(b"%d" % style for style in styles)
    styled = re.compile(rb""" s=["'](%s)["']""" % numbers)
    height, width = 0, _NEAR_COLUMNS
    for xml in _pieces(archive, part):
        for match in styled.finditer(xml) if styles else ():
            if xml.startswith(b"<c ", xml.rfind(b"<", 0, match.start())):
                row, column, _ = _cell_around(xml, match.start())
                corrections[row][column] = partial(_formatted, styles[int(match[1])])
        for match in _ERROR.finditer(xml):
            if xml.startswith(b"<c ", xml.rfind(b"<", 0, match.start())):
                row, column, cell = _cell_around(xml, match.start())
                value = _VALUE.search(xml, cell.end(), xml.find(b"</c>", cell.end()))
                error = ErrorValue(value[1].decode() if value else "")
                corrections[row][column] = partial(_replaced, error)
        for match in _NO_VALUE.finditer(xml) if b"<f" in xml else ():
            row, column, cell = _cell_around(xml, match.start())
            if b'"str"' not in cell[0]:  # a formula may give empty text
                corrections[row][column] = partial(_replaced, formats.UNCALCULATED)
        # calamine sets aside memory for every cell up to the farthest, and aborts if it cannot.
        width = max([width, *map(_column_number, set(_FAR_RIGHT.findall(xml)))])
        last = xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0))
        if last >= 0 and (farthest := _CELL.match(xml, last)):
            height = max(height, int(farthest[2]))
        check_extent(height, width)
    return corrections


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


def _formatted(number_format: str, value: object) -> object:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return formats.shown(float(str(value)), number_format) if is_number else value


def _replaced(cell: object, _: object) -> object:
    return cell


def _rows(sheet: Any, corrections: _Corrections) -> Iterator[tuple[int, Row]]:
    """calamine starts at the first row, but at the first column that has a value."""
    left, right = (sheet.start[1], sheet.end[1] + 1) if sheet.start else (0, 0)
    width = max([right, *(column + 1 for row in corrections.values() for column in row)])
    before, after = [""] * left, [""] * (width - right)

    def corrected(number: int, row: list[object]) -> list[object]:
        for column, correct in corrections[number].items():
            row[column] = correct(row[column])
        return row

    number = 0
    for number, values in enumerate(sheet.iter_rows() if sheet.start else (), 1):
        row = before + values + after
        if number in corrections:
            row = corrected(number, row)
        if row.count("") < width:
            yield number, row
    for later in sorted(each for each in corrections if each > number):
        yield later, corrected(later, [""] * width)
