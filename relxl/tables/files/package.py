"""What .xlsx and .xlsb share: a zip of linked parts, whose values calamine reads."""

import io
import posixpath
import zipfile
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from defusedxml import ElementTree

from relxl.tables.columns.table import Row
from relxl.tables.files import formats

Corrections = dict[int, dict[int, Callable[[Any], object]]]
"""By row from 1 and column from 0, what makes the right cell of calamine's value."""


def repacked(archive: zipfile.ZipFile, changed: Mapping[str, bytes]) -> bytes:
    """With these parts changed. Some programs write paths with backslashes, which are mended."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for entry in archive.infolist():
            name = entry.filename.replace("\\", "/")
            content = changed[name] if name in changed else archive.read(entry)
            copy.writestr(name, content.replace(b"\\", b"/") if name.endswith(".rels") else content)
    return buffer.getvalue()


def related(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """The parts of one kind that a part links to, by the link's id."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        for link in links
        if link.get("Type").endswith(f"/{kind}")
    }


def formatted(number_format: str, value: object) -> object:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return formats.shown(float(str(value)), number_format) if is_number else value


def replaced(cell: object, _: object) -> object:
    return cell


def rows_of(sheet: Any, corrections: Corrections) -> Iterator[tuple[int, Row]]:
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
