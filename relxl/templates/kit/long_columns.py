"""Rows of data, written straight into the finished file.

XlsxWriter keeps an object for every cell, which for a million rows takes a minute and gigabytes.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from relxl.tables.dates import serial
from relxl.tables.files.grid import Progress
from relxl.tables.values import ErrorValue

_ROWS_AT_ONCE = 20_000
# What XML cannot hold, and what would be read as the escape for it.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class LongColumns:
    """The end of a sheet: columns from the first, under all that XlsxWriter wrote there."""

    sheet: Any
    top: int
    columns: Sequence[Sequence[object]]
    date_format: Any = None
    """Of the cells that hold dates. The others take their column's format."""

    def __post_init__(self) -> None:
        if self.date_format is not None:
            self.date_format._get_xf_index()  # XlsxWriter saves only the formats that it has used


def pack_with(parts: Mapping[str, bytes], ends: Sequence[LongColumns], progress: Progress) -> bytes:
    """The same parts always give the same bytes."""
    end_of = {f"xl/worksheets/sheet{each.sheet.index + 1}.xml": each for each in ends}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr, entry.compress_type = 0o644 << 16, zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as file:
                for piece in (
                    _extended(content, end_of[name], progress) if name in end_of else [content]
                ):
                    file.write(piece)
    return buffer.getvalue()


def _extended(xml: bytes, end: LongColumns, progress: Progress) -> Iterator[bytes]:
    head, closing, tail = xml.partition(b"</sheetData>")
    height = len(end.columns[0])
    yield _with_dimension(head, end)
    styles, dates = _column_styles(head), end.date_format.xf_index if end.date_format else 0
    starts = range(0, height, _ROWS_AT_ONCE)
    for start in progress(starts, "Writing", len(starts)):
        numbers = range(end.top + start + 1, end.top + min(start + _ROWS_AT_ONCE, height) + 1)
        cells = [
            _cells(
                xl_col_to_name(index),
                (styles[index], dates),
                numbers,
                column[start : start + len(numbers)],
            )
            for index, column in enumerate(end.columns)
        ]
        rows = (
            f'<row r="{n}">{"".join(row)}</row>' for n, *row in zip(numbers, *cells, strict=True)
        )
        yield "".join(rows).encode()
    yield closing + tail


def _with_dimension(head: bytes, end: LongColumns) -> bytes:
    width = max(len(end.columns), (end.sheet.dim_colmax or 0) + 1)
    corner = f"{xl_col_to_name(width - 1)}{end.top + len(end.columns[0])}"
    return re.sub(rb'<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"'.encode(), head)


def _column_styles(xml: bytes) -> dict[int, int]:
    found = re.findall(rb'<col min="(\d+)" max="(\d+)" width="[^"]*" style="(\d+)"', xml)
    return {
        index: int(style) for low, high, style in found for index in range(int(low) - 1, int(high))
    }


def _cells(
    letter: str, styles: tuple[int, int], numbers: range, values: Sequence[object]
) -> list[str]:
    """`styles` are those of any cell, and of a date."""
    return [
        ""
        if value is None
        else f'<c r="{letter}{number}" s="{styles[isinstance(value, date)]}"{_content(value)}</c>'
        for number, value in zip(numbers, values, strict=True)
    ]


def _content(value: object) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, ErrorValue):
        return f' t="e"><v>{value.value}</v>'
    if isinstance(value, date):
        return f"><v>{serial(value)!r}</v>"
    return f' t="b"><v>{value:d}</v>' if isinstance(value, bool) else f"><v>{value!r}</v>"


@lru_cache(maxsize=1024)
def _text(text: str) -> str:
    safe = escape(_NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{space}>{safe}</t></is>'
