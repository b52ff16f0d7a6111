"""Text whose columns are set apart by spaces."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line
from relxl.tables.times import is_time
from relxl.tables.values import to_number

# Wide gaps let a cell have spaces in it. Between single spaces, only quotes and brackets do.
_WIDE_GAPS = re.compile(r"\S+(?: \S+)*")
_ANY_GAPS = re.compile(
    r'"[^"]*"|(?i:(?:right|left|interval) censored)|\S+(?: [(\[][^()\[\]]*[)\]])?'
)


@dataclass(frozen=True)
class Spacing:
    cell: re.Pattern[str]
    first: int
    """The number of the table's first line."""
    spans: list[tuple[int, int]]
    """Where each cell of that line stands."""
    roles: int
    has_row_names: bool = False
    """Whether each row starts with its number, under no title, as R and pandas write it."""

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
        for number, line in lines:
            if number < self.first:
                yield number, [line]
                continue
            cells = _cells(self.cell, line)
            if self.has_row_names and number > self.first:
                cells = cells[1:]
            row = cells if len(cells) == len(self.spans) else self.by_position(line)
            if row is None:
                raise InputError(
                    f"row {number} has {len(cells)} cells between spaces, and row {self.first} has "
                    f"{len(self.spans)}; fill in the blanks, or give --skip-rows {number}"
                )
            yield number, row

    def by_position(self, line: str) -> list[str] | None:
        """A row with blanks, if each of its cells stands under a title of its own."""
        row = [""] * len(self.spans)
        for match in self.cell.finditer(line):
            over = [
                index
                for index, (start, end) in enumerate(self.spans)
                if start < match.end() and match.start() < end
            ]
            if len(over) != 1 or row[over[0]] or self.cell is not _WIDE_GAPS:
                return None
            row[over[0]] = match[0]
        return row


def spacing_of(top: list[tuple[int, str]], schema: Schema, choices: Choices) -> Spacing | None:
    """How spaces make a table of these first lines, if they do."""
    for cell in (_WIDE_GAPS, _ANY_GAPS):
        lines = [Line(number, _cells(cell, line)) for number, line in top]
        has_row_names = _has_row_names(lines)
        if has_row_names:
            lines[1:] = [Line(number, cells[1:]) for number, cells in lines[1:]]
        first = _first_of_table(lines)
        if first is None:
            continue
        header = find_header(lines[first:], schema, choices)
        if header.place is None and first:
            continue  # the line above may be a header that these gaps do not split rightly
        first += header.place or 0
        if _is_one_column(top[first:], header.roles, schema):
            return None
        spans = [match.span() for match in cell.finditer(_uncommented(top[first][1]))]
        return Spacing(cell, top[first][0], spans, header.roles, has_row_names)
    return None


def _uncommented(line: str) -> str:
    return re.sub(r"^#(?= ?[^\W\d])", " ", line) if line.startswith("#") else line


def _cells(cell: re.Pattern[str], line: str) -> list[str]:
    return [text.strip('"') for text in cell.findall(_uncommented(line))]


def _has_row_names(lines: list[Line]) -> bool:
    if len(lines) < 3 or any(len(line.cells) != len(lines[0].cells) + 1 for line in lines[1:]):
        return False
    names = [to_number(line.cells[0]) for line in lines[1:]]
    return names in (list(range(len(names))), list(range(1, len(names) + 1)))


def _first_of_table(lines: list[Line]) -> int | None:
    """The place of the header, or of the first data where there is none. Prose may be above."""
    has_time = [any(map(is_time, line.cells)) for line in lines]
    widths = [len(line.cells) for line, is_data in zip(lines, has_time, strict=True) if is_data]
    width = max(set(widths), key=lambda each: (widths.count(each), each), default=0)
    if width < 2:
        return None
    for index, line in enumerate(lines[:-1]):
        below = len(lines[index + 1].cells)
        if not has_time[index] and has_time[index + 1] and len(line.cells) >= max(width, below):
            rest = [len(each.cells) for each in lines[index + 1 :]]
            if len(line.cells) in rest and all(has_time[index + 1 : index + 4]):
                return index
    return next(i for i, line in enumerate(lines) if has_time[i] and len(line.cells) == width)


def _is_one_column(lines: list[tuple[int, str]], roles: int, schema: Schema) -> bool:
    """Whether the spaces are those of 410 h and 2 500."""
    title, body = lines[0][1], [line for _, line in lines[1:]]
    if not all(map(is_time, body)):
        return False
    has_units = any(to_number(line) is None for line in body)
    is_one_name = schema.role_of(title) == "time" and not re.search(r"\s\s", title.strip())
    return has_units or (roles < 2 and (is_one_name or is_time(title) or not roles))
