"""Named columns of cells, whatever they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relxl.engine import limits
from relxl.engine.types import Flags, Ints
from relxl.tables.columns.choices import Choices
from relxl.tables.ranges import Range
from relxl.tables.values import describe, is_blank, tidy

Row = Sequence[object]

SEPARATOR = "\0"
"""Sets apart the cells of a column that is kept as one text. No text file holds it."""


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

    @cached_property
    def filled(self) -> Flags:
        return ~self.cells.blank()

    @property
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

    @property
    def in_cells(self) -> bool:
        return not self.source

    def advise(self, in_a_file: str, in_cells: str) -> str:
        """A command has options to settle a doubt; a formula has only the header."""
        return in_cells if self.in_cells else in_a_file

    def without_blank_rows(self) -> "Table":
        filled = np.zeros(len(self.rows), bool)
        for column in self.columns:
            filled |= column.filled
        if filled.all():
            return self
        kept = np.flatnonzero(filled)
        columns = [
            Column(each.index, each.title, each.labels().take(kept)) for each in self.columns
        ]
        return replace(self, columns=columns, rows=self.rows[kept])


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
