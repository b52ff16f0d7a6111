"""Find the header among a table's first rows."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from relxl.tables import vocabulary
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line, Row, cell_at, columns_called
from relxl.tables.headings import names_a_unit
from relxl.tables.rows import is_title
from relxl.tables.times import Time, is_time, time_in_heading, unit_named
from relxl.tables.values import is_blank, key, tidy

TITLE_ROWS = 200
"""The header must be among this many first rows."""

_LONGEST_SYMBOL = 3


class Header(NamedTuple):
    place: int | None
    """Its place among the lines; None when the data start at once."""
    titles: Row
    body: int
    """The place of the first line of data."""
    roles: int = 0
    """How many kinds of column it names."""
    has_data: bool = False
    """Whether data stand under the name of an essential column."""


def find_header(lines: Sequence[Line], schema: Schema, choices: Choices) -> Header:
    """The row that names the most columns; failing that, the widest row of text over numbers."""
    rows = [line.cells for line in lines]
    if (grid := _over_readings(rows, schema)) is not None:
        return Header(grid, rows[grid], grid + 1, 2, has_data=True)
    named = _by_names(rows, schema, choices)
    if named is not None and not named.has_data and any(map(is_time, named.titles)):
        named = None  # a last row with End or Stop in it
    if named is None or not named.has_data:
        shaped = _by_shape(lines, schema)
        if shaped is not None and (named is None or _filled(rows[shaped]) > _filled(named.titles)):
            named = Header(shaped, rows[shaped], shaped + 1)
    if named is None and rows and choices.layout == "wide":
        named = Header(0, rows[0], 1)  # headed by numbers, such as temperatures
    if named is None:
        return Header(None, (), 0)
    if _has_units_below(rows, named.body - 1, schema):
        titles = _with_units(named.titles, rows[named.body])
        return named._replace(titles=titles, body=named.body + 1)
    return named


def reading_times(titles: Row) -> dict[int, Time]:
    """In the header of a grid of readings, each column's time, the earliest first. Empty
    for any other header."""
    times = {c: time for c, title in enumerate(titles) if (time := time_in_heading(title))}
    ages = [time.lower for time in times.values()]
    is_one_unit = len({time.unit for time in times.values()} - {""}) < 2
    directions = {(earlier < later) - (earlier > later) for earlier, later in pairwise(ages)}
    if directions not in ({1}, {-1}) or not is_one_unit or (0 in times and not times[0].unit):
        return {}
    return dict(sorted(times.items(), key=lambda item: item[1].lower))


def _over_readings(rows: Sequence[Row], schema: Schema) -> int | None:
    """The first of the widest rows, if it is such as Lot, Units, 168 h, 500 h over numbers."""
    widths = list(map(_filled, rows))
    index = widths.index(max(widths)) if rows and "time" in schema.roles else len(rows)
    if index + 1 >= len(rows) or not (times := reading_times(rows[index])):
        return None
    words = {c: cell for c, cell in enumerate(rows[index]) if c not in times and not is_blank(cell)}
    if not words or not all(map(_could_be_title, words.values())):
        return None
    # A row of data has the same kinds of cell as the next row.
    is_over_numbers = any(is_time(cell_at(rows[index + 1], column)) for column in words)
    has_roles = any(schema.role_of(str(cell)) == "time" for cell in words.values())
    is_header = is_over_numbers or any(names_a_unit(str(cell)) for cell in words.values())
    is_repeated = any(cell_at(rows[index + 1], column) == cell for column, cell in words.items())
    has_digits = any(str(cell)[-1].isdigit() for cell in words.values())
    is_data = is_repeated or has_digits or any(map(vocabulary.is_no_value, words.values()))
    return index if is_header and not (has_roles or is_data) else None


def _by_names(rows: Sequence[Row], schema: Schema, choices: Choices) -> Header | None:
    """The best row that names an essential column."""
    best, best_merit = None, (False, 0, False, 0)
    for index, row in enumerate(rows):
        roles = _roles_in(row, schema, choices)
        anchors = [c for c, role in roles.items() if role in schema.essential]
        anchors = [c for c in anchors if is_title(cell_at(row, c))]
        under_best = best is not None and best.body == index
        if not anchors or (under_best and _has_units_below(rows, index - 1, schema)):
            continue
        body = rows[index + 1 + _has_units_below(rows, index, schema) :]
        has_data = any(_data_follow(body, column) for column in anchors)
        merit = has_data, len(set(roles.values())), not any(map(is_time, row)), _filled(row)
        if merit > best_merit:
            best, best_merit = Header(index, row, index + 1, merit[1], has_data), merit
    return best


def _roles_in(row: Row, schema: Schema, choices: Choices) -> dict[int, str]:
    titles = {column: cell for column, cell in enumerate(row) if isinstance(cell, str)}
    guesses = {column: schema.role_of(title) for column, title in titles.items()}
    roles = {c: role for c, role in guesses.items() if role and role not in choices.columns}
    for role, choice in choices.columns.items():
        roles |= dict.fromkeys(columns_called(choice, row), role)
    return roles


def _data_follow(rows: Sequence[Row], column: int) -> bool:
    cells = (cell_at(row, column) for row in rows)
    first = next((cell for cell in cells if not is_blank(cell)), None)
    return first is not None and not is_title(first)


def _by_shape(lines: Sequence[Line], schema: Schema) -> int | None:
    rows = [line.cells for line in lines]
    found: list[int] = []
    for index, line in enumerate(lines[:-1]):
        below = lines[index + 1].cells
        if index + 2 < len(lines) and _has_units_below(rows, index, schema):
            below = lines[index + 2].cells
        titles = [cell for cell in line.cells if not is_blank(cell)]
        if found[-1:] == [index - 1] and _has_units_below(rows, index - 1, schema):
            continue
        if not all(map(_could_be_title, titles)) or not any(map(_holds_digit, below)):
            continue
        # A word under a word, in one column, may be a botched value under its header.
        stands_apart = index == 0 or line.number > lines[index - 1].number + 1
        if len(titles) > 1 or (stands_apart and is_title(titles[0]) and _filled(below) == 1):
            found.append(index)
        if any(map(is_time, below)) and found[-1:] == [index] and _filled(below) > 1:
            break
    return max(found, key=lambda index: (_filled(lines[index].cells), index), default=None)


def _could_be_title(cell: object) -> bool:
    if not isinstance(cell, str) or is_time(cell):
        return False
    return any(map(str.isalpha, cell)) or cell.strip() == "#"


def _holds_digit(cell: object) -> bool:
    return not is_blank(cell) and not _could_be_title(cell)


def _filled(row: Row) -> int:
    return sum(not is_blank(cell) for cell in row)


def _has_units_below(rows: Sequence[Row], index: int, schema: Schema) -> bool:
    """Whether the next row gives this one's units. A header may have Hours in it too."""
    if index + 1 >= len(rows) or any(map(is_time, rows[index])):
        return False
    cells = {c: cell for c, cell in enumerate(rows[index + 1]) if not is_blank(cell)}
    if not all(isinstance(cell, str) and not is_time(cell) for cell in cells.values()):
        return False
    texts = {column: tidy(str(cell)) for column, cell in cells.items()}
    if all(text in ("-", "[-]", "(-)") for text in texts.values()):
        return True
    units = [column for column, text in texts.items() if unit_named(text.strip("()[]"))]
    others = [text for column, text in texts.items() if column not in units]
    is_titled = all(not is_blank(cell_at(rows[index], column)) for column in units)
    return bool(units) and is_titled and not any(_is_no_unit(text, schema) for text in others)


def _is_no_unit(text: str, schema: Schema) -> bool:
    """Units are such as pcs, Hz, (F/S) and 1=censored."""
    if "=" in text or "/" in text or text.startswith(("(", "[")):
        return False
    is_heading = text[0].isupper() and len(text) > _LONGEST_SYMBOL
    return is_heading or bool(schema.role_of(text)) or vocabulary.status_word(text) is not None


def _with_units(titles: Row, units: Row) -> Row:
    """A row of units under the header becomes part of it: Time over h is Time (h)."""
    return [
        title
        if key(str(unit or "")) == "" or f"({unit})" in str(title)
        else f"{title or ''} ({tidy(str(unit)).strip('()[]')})"
        for title, unit in zip_longest(titles, units)
    ]
