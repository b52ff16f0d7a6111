"""A table from a block of cells or a pandas frame."""

import numpy as np

from relxl.engine.types import Ints
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line, Row, Table, cell_at, new_column
from relxl.tables.ranges import Range

_TITLE_ROWS = 12
"""A selection starts at or near its header, and a formula is recalculated often."""


def table_in(block: Range, schema: Schema) -> Table | None:
    """None when the block has no header."""
    if block.titles is None and block.codes is None:
        return None
    width = block.shape[1]
    filled = np.flatnonzero(~block.blank().reshape(-1, width).all(axis=1))
    if block.titles is not None:
        return _table(block, block.titles, filled, 0, [])
    lines = [
        Line(row + 1, [block[row * width + column] for column in range(width)])
        for row in filled[:_TITLE_ROWS].tolist()
    ]
    header = find_header(lines, schema, Choices())
    if header.place is None:
        return None
    number = lines[header.place].number
    return _table(block, header.titles, filled[header.body :], number, lines[: header.place])


def _table(block: Range, titles: Row, rows: Ints, header: int, above: list[Line]) -> Table:
    width, numbers = block.shape[1], rows + 1
    columns = [
        new_column(index, cell_at(titles, index), block.take(rows * width + index), numbers)
        for index in range(width)
    ]
    return Table(columns, numbers, header, above)
