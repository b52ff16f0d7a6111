"""A file's rows, and how they become a table without ever being held one by one."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

import numpy as np

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.engine.types import Ints
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import TITLE_ROWS, find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import SEPARATOR, Column, Line, Row, Table, cell_at, new_column
from relxl.tables.ranges import Range
from relxl.tables.values import is_blank

Progress = Callable[[Iterable[Any], str, int | None], Iterable[Any]]
"""Passes items through, given what is being done to them and how many there are."""

NumberedRows = Iterable[tuple[int, Row]]

HAS_A_PASSWORD = "it has a password; open it, and save it again with none"

_ROWS_AT_ONCE = 500
"""With more rows alive at once, Python's garbage collector goes over them again and again."""

_PLAIN_NUMBERS = re.compile(r"(?:\d{1,15}+(?:\.\d++)?+\0)++", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"\0[1-9]\d{0,2}\.\d{3}\0")
_SURELY_DECIMAL = re.compile(r"\.(?:\d{1,2}|\d{4,})\0|(?:\d{4}|\x000)\.")


@dataclass(frozen=True)
class Grid:
    rows: NumberedRows
    """Each row with its number in the file. They can be gone through once."""
    source: str
    """How the file was read, for people."""
    delimiter: str | None = None
    """A line end for a single column. None for a workbook, whose cells are not all text."""


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: Callable[[], NumberedRows]


def quietly(items: Iterable[Any], _: str, __: int | None) -> Iterable[Any]:
    return items


def first_lines(rows: NumberedRows) -> list[Line]:
    """The first rows that are not empty, among which the header must be."""
    filled = (Line(number, row) for number, row in rows if not all(map(is_blank, row)))
    return list(islice(filled, TITLE_ROWS))


def tabulate(grid: Grid, schema: Schema, choices: Choices) -> Table:
    rows: Iterator[tuple[int, Row]] = iter(grid.rows)
    if choices.skipped_rows:
        rows = (row for row in rows if row[0] not in choices.skipped_rows)
    lines = first_lines(rows)
    if not lines:
        raise InputError("it is empty")
    if (widest := max(len(line.cells) for line in lines)) > limits.COLUMNS:
        raise InputError(f"it has {widest:,} columns; the limit is {limits.COLUMNS:,}")
    header = find_header(lines, schema, choices)
    body = lines[header.body :]
    is_text = grid.delimiter is not None
    width = max(len(header.titles), max((len(line.cells) for line in body), default=0))
    if is_text and header.titles:
        width = len(header.titles)

    numbers, parts = _gather(chain(body, rows), width, schema.most_rows, is_text=is_text)
    columns = [
        _column(index, cell_at(header.titles, index), parts.pop(0), numbers, choices)
        for index in range(len(parts))
    ]
    number = None if header.place is None else lines[header.place].number
    above = lines[: header.place or 0]
    table = Table(columns, numbers, number, above, grid.source, grid.delimiter, choices)
    return table.tidied()


def _gather(
    rows: Iterator[tuple[int, Row]], width: int, most_rows: int, *, is_text: bool
) -> tuple[Ints, list[list[Any]]]:
    """The rows' numbers, and each column in parts: joined texts, or ranges."""
    numbers = [np.empty(0, np.intp)]
    parts: list[list[Any]] = [[] for _ in range(width)]
    height = 0
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        height += len(batch)
        check_extent(height, width, most_rows)
        own_numbers, cells = zip(*batch, strict=True)
        if max(map(len, cells)) > width:
            if is_text:
                _check_no_overhang(batch, width)
            else:  # such as a note far down and to the right
                blank = Range.of("", []).padded(height - len(batch))
                parts += [[blank] for _ in range(width, max(map(len, cells)))]
                check_extent(height, width := len(parts), most_rows)
        numbers.append(np.array(own_numbers, np.intp))
        columns: Iterator[Sequence[Any]] = zip_longest(*cells, fillvalue="")
        for own in parts:
            column = next(columns, [""] * len(batch))
            own.append(SEPARATOR.join(column) if is_text else Range.of("a column", column))
    return np.concatenate(numbers), parts


def check_extent(height: int, width: int, most_rows: int = limits.ROWS) -> None:
    if height > most_rows:
        raise InputError(f"it has more rows than the limit, {most_rows:,}; use counts")
    if height * width > limits.FILE_CELLS:
        raise InputError(
            f"it spans {height:,} rows of {width:,} columns, and the limit is "
            f"{limits.FILE_CELLS:,} cells; save the data alone"
        )


def _check_no_overhang(rows: NumberedRows, width: int) -> None:
    """An unquoted 1,200 is two cells, and shifts every cell after it."""
    for number, row in rows:
        if not all(map(is_blank, row[width:])):
            raise InputError(
                f"row {number} has more cells than the header; put a number or name that holds "
                "the delimiter in quotes, or give every column a name"
            )


def _column(index: int, title: object, parts: list[Any], rows: Ints, choices: Choices) -> Column:
    if not parts or isinstance(parts[0], Range):
        return new_column(index, title, Range.stacked("", parts), rows)
    text = SEPARATOR.join(parts)
    if _needs_no_closer_look(f"{SEPARATOR}{text}{SEPARATOR}", choices):
        numbers = np.concatenate([np.array(part.split(SEPARATOR), float) for part in parts])
        return new_column(index, title, Range("", (len(numbers), 1), numbers), rows, text)
    words = (Range.of("a column", part.split(SEPARATOR)) for part in parts)
    return new_column(index, title, Range.stacked("", words), rows)


def _needs_no_closer_look(text: str, choices: Choices) -> bool:
    """Whether a column has nothing but plain numbers. 1.200 is one only beside such as 1.25."""
    if not _PLAIN_NUMBERS.fullmatch(text, 1):
        return False
    if "." not in text or not _MAYBE_THOUSANDS.search(text):
        return True
    return choices.decimal != "comma" and bool(_SURELY_DECIMAL.search(text))
