"""Named columns of cells, whatever they came from."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Ints
from relxl.tables.columns.choices import Choices, option
from relxl.tables.ranges import Range
from relxl.tables.values import describe, is_blank, key, listed, tidy
from relxl.tables.vocabulary import bare_name

Row = Sequence[object]

SEPARATOR = "\0"
"""Sets apart the cells of a column that is kept as one text. No text file holds it."""

_SAFE_NAME = re.compile(r"[^\W\d][\w ().-]{0,39}")


class Line(NamedTuple):
    """A row, with its number in the file or the range."""

    number: int
    cells: Row


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    title: str
    """Empty when it has none."""
    cells: Range
    """The cells under the title. A reason calls them by the column's name and the rows' numbers."""
    spelling: str | None = None
    """The text of `cells`, where a text file's numbers were converted."""

    @property
    def name(self) -> str:
        return self.cells.name

    @property
    def choice(self) -> str:
        """What an option may call it: its heading if that is safe to type, or else its number."""
        is_safe = _SAFE_NAME.fullmatch(self.title) and key(self.title) != "none"
        return self.title if is_safe else str(self.index + 1)

    @cached_property
    def filled(self) -> Flags:
        return ~self.cells.blank()

    @cached_property
    def distinct(self) -> tuple[list[object], Ints]:
        """The different cells that are filled, and each row's place among them; -1 if blank."""
        return self.cells.distinct(self.filled)

    @cached_property
    def is_empty(self) -> bool:
        return not self.filled.any()

    def labels(self) -> Range:
        """The cells as they were written, so that a lot named 007 or 1.10 keeps its name."""
        if self.spelling is None:
            return self.cells
        texts = self.spelling.split(SEPARATOR)
        starts = range(0, len(texts), limits.ROWS)  # a file can be longer than any range
        parts = (Range.of(self.name, texts[start : start + limits.ROWS]) for start in starts)
        written = Range.stacked(self.name, parts)
        return replace(written, row_numbers=self.cells.row_numbers)


@dataclass(frozen=True, eq=False)
class Table:
    """The rows under the header that are not empty."""

    columns: Sequence[Column]
    rows: Ints
    """Each row's number in the file or the range."""
    header: int | None = None
    """The number of the header's row."""
    above: Sequence[Line] = ()
    """The titles and notes over the header."""
    source: str = ""
    """How a file was read, for people. Empty for cells."""
    delimiter: str | None = None
    choices: Choices = field(default_factory=Choices)
    ignored: Sequence[Column] = ()
    """As they were. Among `columns` each is empty, and has no title."""
    repeats: Sequence[int] = ()
    """The numbers of the rows that repeated the header."""

    @property
    def in_cells(self) -> bool:
        return not self.source

    def advise(self, in_a_file: str, in_cells: str) -> str:
        """A command has options to settle a doubt; a formula has only the header."""
        return in_cells if self.in_cells else in_a_file

    def giving(self, *pairs: tuple[str, Column | None]) -> str:
        """Advice to give these columns these roles. None is for no column."""
        names = [(role, "none" if column is None else column.choice) for role, column in pairs]
        if self.in_cells:
            return 'set roles to "' + "; ".join(map("=".join, names)) + '"'
        quoted = ((role, name if name.isalnum() else f'"{name}"') for role, name in names)
        return "give " + " ".join(option(role, name) for role, name in quoted)

    def choosing(self, columns: Mapping[str, str]) -> "Table":
        """With these further choices of a column for a role."""
        chosen = {**self.choices.columns, **columns}
        return replace(self, choices=replace(self.choices, columns=chosen))

    def column_called(self, choice: str, flag: str) -> Column:
        """`flag` is the option or the argument that gave the name."""
        titles = [column.title for column in self.columns]
        found = [index for index in columns_called(choice, titles) if index < len(titles)]
        if not found:
            raise InputError(
                f"{flag} is {describe(choice)}, but no column has that name; {self.headings}"
            )
        if len(found) > 1:
            raise InputError(
                f"{flag} is {describe(choice)}, which two columns have; give its number"
            )
        return self.columns[found[0]]

    @property
    def headings(self) -> str:
        """For a refusal."""
        titles = [column.title for column in self.columns if column.title]
        return f"the header is {listed(titles, 12)}" if titles else "there is no header"

    def passed_over(self, unused: Sequence[Column], used: Flags, why: str) -> list[str]:
        """The lines of a read report on the columns and the rows that were not used."""
        unused = sorted([*unused, *self.ignored], key=lambda column: column.index)
        names = ", ".join(column.name.removeprefix("column ") for column in unused)
        lines = [f"Columns not used: {names}."] if unused else []
        if rows := self.rows[~used][:11].tolist():
            lines.append(f"Rows passed over, {why}: {listed(rows, 10)}.")
        if self.repeats:
            lines.append(f"Rows passed over, as they repeat the header: {listed(self.repeats)}.")
        return lines

    def tidied(self) -> "Table":
        """Without the columns that the user ignores, blank rows, and repeats of the header."""
        ignored = [
            self.column_called(name, "the column to ignore") for name in self.choices.ignored
        ]
        nothing = Range.of("", []).padded(len(self.rows))
        columns = [
            new_column(each.index, None, nothing, self.rows) if each in ignored else each
            for each in self.columns
        ]
        filled, is_header = np.zeros(len(self.rows), bool), np.ones(len(self.rows), bool)
        for column in sorted(columns, key=lambda each: len(each.cells.words)):  # quickest first
            filled |= column.filled
            if is_header.any():
                is_header &= _repeats_title(column)
        if len(kept := np.flatnonzero(filled & ~is_header)) < len(filled):
            columns = [Column(each.index, each.title, each.labels().take(kept)) for each in columns]
        repeats = [*self.repeats, *self.rows[filled & is_header].tolist()]
        return replace(
            self, columns=columns, rows=self.rows[kept], ignored=ignored, repeats=repeats
        )


def _repeats_title(column: Column) -> Flags:
    """A row of units may have been joined to the title, so its brackets need not be there."""
    if not column.title:
        return ~column.filled
    forms = {column.title, column.title.rpartition(" (")[0]} - {""}
    forms |= {form.upper() for form in forms} | {form.lower() for form in forms}
    return column.cells.where(lambda cell: isinstance(cell, str) and cell.strip() in forms)


def new_column(
    index: int, title: object, cells: Range, rows: Ints, spelling: str | None = None
) -> Column:
    name = f"column {index + 1}" if is_blank(title) else f"column {describe(title)}"
    return Column(index, title_of(title), replace(cells, name=name, row_numbers=rows), spelling)


def title_of(cell: object) -> str:
    if isinstance(cell, str):
        return tidy(cell)
    return "" if cell is None else describe(cell)


def cell_at(row: Row, column: int) -> object:
    return row[column] if column < len(row) else None


def columns_called(choice: str, titles: Row) -> list[int]:
    """The columns that the user may mean by a name, or by a number from 1."""
    if choice.isascii() and choice.isdigit() and int(choice):
        return [int(choice) - 1]
    texts = {column: cell for column, cell in enumerate(titles) if isinstance(cell, str)}
    for form in (tidy, key, bare_name):
        if found := [c for c, title in texts.items() if form(title) == form(choice) != ""]:
            return found
    return []


@contextmanager
def about(name: str) -> Iterator[None]:
    """A refusal inside the block starts with the name of the file or the argument."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
