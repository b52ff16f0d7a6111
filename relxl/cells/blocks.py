"""A block of cells given as `times`: a table with a header, or times that are one sample."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relxl.engine.core.notices import POOLED, Notice
from relxl.engine.errors import InputError
from relxl.tables import headings
from relxl.tables.columns import content
from relxl.tables.columns.block import table_in
from relxl.tables.columns.choices import option
from relxl.tables.columns.schema import Roles, Schema
from relxl.tables.columns.table import Column, Table, title_of
from relxl.tables.labels import labels_of
from relxl.tables.lives.grids import reading_columns
from relxl.tables.lives.schema import LIVES
from relxl.tables.ranges import Range
from relxl.tables.rows import Rows
from relxl.tables.values import is_blank, listed

_MAKE_A_TABLE = ("status", "count", "start", "end", "entry", "mode")


@dataclass(frozen=True, eq=False, kw_only=True)
class FileTable(Range):
    """A file that a command gives to a formula as `times`."""

    table: Table
    report: Callable[[str], None]
    """Takes the report of what was read."""


@dataclass(frozen=True, eq=False, kw_only=True)
class AlreadyRead(Range):
    """What a command has read from its files, given to a formula in place of cells."""

    value: Any

    @classmethod
    def holding(cls, value: object) -> "AlreadyRead":
        return cls("the file", (0, 0), np.empty(0), value=value)


def whole_table(cells: Range, schema: Schema) -> Table:
    if not isinstance(cells, FileTable):
        return table_in(cells, schema)
    if cells.roles:
        raise InputError("roles cannot go beside a file; give --column ROLE=NAME instead")
    return cells.table


def as_table(times: Range, *others: Range | None, has_names: bool = False) -> Table | None:
    """None when every cell is a time of one sample, whatever the headers call its columns.

    `has_names` says that another argument names its columns.
    """
    if isinstance(times, FileTable) or times.roles:
        return whole_table(times, LIVES)
    if times.shape[1] < 2 or not (times.is_block or times.titles):
        return None
    if any(other is not None and other.is_block for other in others):
        return None
    if times.titles is None and times.codes is None:
        return None
    table = table_in(times, LIVES)
    if table.header is None:
        return None
    filled = [column for column in table.columns if not column.is_empty]
    has_time = any(headings.sure_role(column.title) == "time" for column in table.columns)
    is_table = (
        has_names
        or bool(table.above or reading_columns(table))
        or any(map(_names_a_role, table.columns))
        or _has_another_quantity(filled)
        or any(not content.holds_times(c) or _is_no_time(content.numbers_in(c)) for c in filled)
        or (has_time and any(c.title and not headings.sure_role(c.title) for c in table.columns))
    )
    return table if is_table else None


def _names_a_role(column: Column) -> bool:
    role = headings.role_of(column.title)
    return (
        role in _MAKE_A_TABLE
        or headings.sure_role(column.title) == "lot"
        or (headings.outcome_named(column.title) is False)
    )


def _has_another_quantity(columns: list[Column]) -> bool:
    """Such as Serial or Temp beside the times. Station 1 and Station 2 both hold times."""
    words = [set(headings.words_in(column.title)) for column in columns]
    for column, own in zip(columns, words, strict=True):
        title = column.title
        is_other = headings.is_harmless(title) or headings.names_a_unit(title)
        is_other = is_other or headings.says(title, "heading.stress")
        is_alone = sum(bool(own & each) for each in words) == 1
        if is_other and is_alone and not any(map(str.isdigit, title)):
            return True
    return False


def _is_no_time(numbers: np.ndarray) -> bool:
    """Whether a column is a status or the rows' numbers."""
    is_binary = len(numbers) > 2 and np.isin(numbers, (0, 1)).all()
    return bool(is_binary or (_steps_by_one(numbers) and numbers[0] == 1))


def _steps_by_one(numbers: np.ndarray) -> bool:
    return bool(len(numbers) > 3 and (np.diff(numbers) == 1).all())


def columns_beside(table: Table, times: Range, given: Mapping[str, Range]) -> Roles:
    """The arguments that add a column to the table. Each spans its rows, with or without header."""
    columns: Roles = {}
    height = times.shape[0]
    for role, cells in given.items():
        if cells.blank().all() and not role.startswith("stress"):
            continue
        if isinstance(times, FileTable):
            raise InputError(f"{cells.name} cannot go beside a file; give {option(role)} instead")
        offset = height - cells.size
        if offset not in (0, table.header):
            raise InputError(
                f"{cells.name} has {cells.size:,} cells but {times.name} has {height:,} rows; "
                "choose ranges of the same length"
            )
        cells = cells.padded(int(table.rows.max(initial=1)) - offset)
        header = (table.header or 0) - offset
        title = title_of(cells[header - 1]) if header > 0 else (cells.titles or ("",))[0]
        stray = ~cells.blank()
        stray[: max(header, 0)] = stray[table.rows - 1 - offset] = False
        stray[[row - 1 - offset for row in table.repeats if row - offset <= len(stray)]] = False
        cells.refuse_any(stray, f"that row of {times.name} is blank")
        own = replace(cells.take(table.rows - 1 - offset), row_numbers=table.rows - offset)
        columns[role] = Column(len(table.columns), title, own)
    return columns


def with_own_labels(table: Table, beside: Roles) -> tuple[Table, Roles]:
    """Lots, modes or stresses that are one of the table's own columns choose it, and are not added
    again. A heading with nothing under it is no column."""
    chosen: dict[str, str] = {}
    added: Roles = {}
    for role, column in beside.items():
        if role in ("status", "count"):
            added[role] = column
        elif not column.is_empty or role.startswith("stress"):
            own = next((each for each in table.columns if _is_same(each, column)), None)
            if own is None:
                added[role] = column
            else:
                chosen[role] = str(own.index + 1)
    return table.choosing(chosen), added


def _is_same(own: Column, given: Column) -> bool:
    if given.title not in ("", own.title) or (own.filled != given.filled).any():
        return False
    return bool((labels_of(own.cells, own.filled) == labels_of(given.cells, given.filled)).all())


def pooling_warnings(rows: Rows, cells: Range) -> list[Notice]:
    """Check that a block holds only times, and say if it pools what its headers keep apart."""
    width = cells.shape[1] if cells.is_block else 1
    titles: list[object] = list(cells.titles or ())
    if rows.header is not None:
        titles = [cells[rows.header + column] for column in range(width)]
    if not cells.is_block:
        return _named_otherwise(cells, titles)
    _check_block_holds_only_times(rows, cells, titles)
    names = list(dict.fromkeys(title_of(title) for title in titles if not is_blank(title)))
    pooled = Notice(POOLED, f"The columns {listed(names)} are pooled as one sample.")
    return [pooled] if len(names) > 1 else []


def _named_otherwise(cells: Range, titles: list[object]) -> list[Notice]:
    title = title_of(titles[0]) if titles else ""
    if title and headings.outcome_named(title) is False:
        text = f"{cells.name} is headed {listed(titles)}, which does not make them suspensions."
        return [Notice("assumed", text)]
    return []


def _check_block_holds_only_times(rows: Rows, cells: Range, titles: list[object]) -> None:
    """A block that takes in a status, a count or row numbers would read them as lifetimes."""
    width = cells.shape[1]
    numbers = cells.numbers()
    columns = [numbers[c::width][rows.used[c::width]] for c in range(width)]
    all_step = all(map(_steps_by_one, columns))
    roles = [headings.sure_role(title_of(title)) for title in titles] or [None] * width
    for index, column in enumerate(columns):
        if roles[index] not in (None, "time") or (_is_no_time(column) and not all_step):
            raise InputError(
                f"{cells.name}, column {index + 1} looks like a status, a count or a label; "
                "include a header such as Time and Status, or give them as separate arguments"
            )
