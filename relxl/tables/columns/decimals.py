"""Decimal points and decimal commas. 1,200 and 1.200 mean nothing until something settles them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from relxl.tables.columns import content
from relxl.tables.columns.choices import Decimal
from relxl.tables.columns.table import Column, Table
from relxl.tables.headings import is_harmless, role_of
from relxl.tables.ranges import Range
from relxl.tables.times import LONGEST_TIME
from relxl.tables.values import tidy, to_number, with_decimal_comma

_PATTERN = str.maketrans("23456789", "1" * 8)
# Only a number with a mark in it says anything: the 1,200 of ">1,200 h".
_MARKED_NUMBER = re.compile(r"[\d '’]*[.,][\d.,]*(?:[eE][+-]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


def settle(table: Table, times: Sequence[Column], counts: Sequence[Column]) -> Decimal:
    """The one way in which these columns write their numbers."""
    if table.in_cells:
        return "point"
    if table.choices.decimal:
        return table.choices.decimal
    columns = [column.cells for column in (*times, *counts)]
    shown = _marks_shown(columns)
    if len(shown) > 1:
        for cells in columns:
            commas = cells.where(lambda cell: _shown_by(cell) == "comma")
            cells.refuse_any(commas, "other rows have a decimal point, so use one or the other")
    if shown:
        return shown.pop()
    if any("." in (column.spelling or "") for column in times):
        return "point"
    usual: Decimal = "comma" if table.delimiter == ";" else "point"
    if (decimal := _shown_by_counts(counts)) and (decimal == usual or not _has_marks(times)):
        return decimal
    for column in *times, *counts:
        marks = _doubtful_marks(column.cells, table, are_times=column in times)
        doubtful = column.cells.where(partial(_has_mark, marks))
        if doubtful.any() and column in counts and (decimal := _shown_elsewhere(table)):
            return decimal
        column.cells.refuse_any(
            doubtful, "that could be a decimal or a thousands mark; give --decimal point or comma"
        )
    return usual


def _marks_shown(columns: Sequence[Range]) -> set[Decimal]:
    # A million numbers have only a few patterns of digits and marks.
    texts = (word for cells in columns for word in cells.words if isinstance(word, str))
    return set(filter(None, map(_shown_by, {text.translate(_PATTERN) for text in texts})))


def _shown_by_counts(counts: Sequence[Column]) -> Decimal | None:
    """A count of 1.037 is a whole number only as 1,037."""
    numbers = (n for column in counts for word in column.cells.words for n in _numbers(word))
    matches = (_EITHER_WAY.fullmatch(number) for number in numbers if not number.endswith("000"))
    marks = {match[1] for match in matches if match}
    return None if len(marks) != 1 else "comma" if marks == {"."} else "point"


def _has_marks(columns: Sequence[Column]) -> bool:
    return any(_has_mark(".,", word) for column in columns for word in column.cells.words)


def _shown_elsewhere(table: Table) -> Decimal | None:
    """By the columns of measurements. A name such as 1.10 shows nothing."""
    columns = [c for c in table.columns if content.holds_numbers(c) and not is_harmless(c.title)]
    columns = [column for column in columns if role_of(column.title) != "lot"]
    shown = _marks_shown([column.cells for column in columns])
    shown |= {"point" for column in columns if "." in (column.spelling or "")}
    return shown.pop() if len(shown) == 1 else None


def reading(cells: Range, decimal: Decimal) -> Range:
    """The cells, set to read their numbers that way."""
    return cells if decimal == "point" else replace(cells, read_number=with_decimal_comma)


def _doubtful_marks(cells: Range, table: Table, *, are_times: bool) -> str:
    """The marks before three digits that the kind of file does not settle."""
    if table.delimiter == "," and len(table.columns) > 1:
        return ""
    # A comma is in quotes only if commas set off the columns, and then it groups thousands.
    comma = "" if table.delimiter == "," else ","
    if not are_times or table.delimiter in (None, "\n"):
        return "." + comma
    if table.delimiter == ";":
        return "."
    # Times that were measured to three places do not all end in 0.
    dotted = [number for word in cells.words if _has_mark(".", word) for number in _numbers(word)]
    dot = "." if all(number.endswith("0") for number in dotted) else ""
    return dot + comma


def _numbers(cell: object) -> list[str]:
    if not isinstance(cell, str) or ":" in cell or len(cell) > LONGEST_TIME:
        return []
    return [number.strip() for number in _MARKED_NUMBER.findall(tidy(cell))]


def _has_mark(marks: str, cell: object) -> bool:
    """Whether this holds a number that could be read either way, with one of these marks."""
    matches = map(_EITHER_WAY.fullmatch, _numbers(cell) if marks else ())
    return any(match is not None and match[1] in marks for match in matches)


def _shown_by(cell: object) -> Decimal | None:
    for number in _numbers(cell):
        point, comma = to_number(number), with_decimal_comma(number)
        if (point is None) != (comma is None):
            return "comma" if point is None else "point"
    return None
