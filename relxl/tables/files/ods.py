"""The sheets of an .ods file. calamine would give a blank for an error, and lose 007 and 80+."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from defusedxml import ElementTree

from relxl.engine.errors import InputError
from relxl.tables.columns.table import Row
from relxl.tables.files import formats
from relxl.tables.files.grid import HAS_A_PASSWORD, Sheet, check_extent
from relxl.tables.values import ErrorValue, is_blank

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_SPACES = 1000
_MANIFEST = "META-INF/manifest.xml"


def sheets_of(archive: zipfile.ZipFile) -> list[Sheet]:
    if _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(HAS_A_PASSWORD)
    hidden_styles, sheets = set(), []
    for event, element in _elements(archive):
        if event == "end" and element.tag == f"{_STYLE}style":
            properties = element.find(f"{_STYLE}table-properties")
            if properties is not None and properties.get(f"{_TABLE}display") == "false":
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif event == "start" and element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            sheets.append((element.get(f"{_TABLE}name"), is_visible))
    return [Sheet(name, is_visible, partial(_rows, archive, name)) for name, is_visible in sheets]


def _elements(archive: zipfile.ZipFile) -> Iterator[tuple[str, Any]]:
    with archive.open("content.xml") as file:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            yield event, element
            if event == "end" and element.tag == f"{_TABLE}table-row":
                element.clear()


def _rows(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[int, Row]]:
    is_inside, number, filled = False, 0, 0
    for event, element in _elements(archive):
        if element.tag == f"{_TABLE}table":
            if is_inside:
                return
            is_inside = event == "start" and element.get(f"{_TABLE}name") == name
        elif is_inside and event == "end" and element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row := _row(element):
                filled += repeats
                check_extent(filled, 1)
                yield from ((number + each + 1, row) for each in range(repeats))
            number += repeats


def _row(element: Any) -> list[object]:
    """Up to its last cell that is filled."""
    row: list[object] = []
    blanks = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        value = _value(cell)
        if is_blank(value):
            blanks += repeats
        else:
            check_extent(1, len(row) + blanks + repeats)
            row += [""] * blanks + [value] * repeats
            blanks = 0
    return row


def _value(cell: Any) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    if cell.get(_CALC_TYPE) == "error":
        return ErrorValue(shown)
    if kind in ("float", "percentage", "currency"):
        number = float(cell.get(f"{_OFFICE}value"))
        if re.fullmatch(r"0\d+", shown):
            return shown
        is_marked = shown.endswith("+") or shown.startswith(">")
        return formats.shown(number, "0+") if is_marked else number
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.get(f"{_OFFICE}date-value"))
    if kind == "time":
        return _duration(cell.get(f"{_OFFICE}time-value"))
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind is None and not shown and cell.get(f"{_TABLE}formula") and not len(cell):
        return formats.UNCALCULATED
    return shown


def _text(element: Any) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _duration(text: str) -> object:
    if not (match := _DURATION.fullmatch(text)):
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    length = datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -length if match[1] else length
