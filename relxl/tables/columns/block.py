"""A table from a block of cells or a pandas frame."""

import numpy as np

from relxl.tables.columns.choices import choices_in
from relxl.tables.columns.header import find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line, Table, cell_at, new_column
from relxl.tables.ranges import Range

_TITLE_ROWS = 12
"""A selection starts at or near its header, and a formula is recalculated often."""


def table_in(block: Range, schema: Schema) -> Table:
    choices, width = choices_in(block.roles, schema.roles), max(block.shape[1], 1)
    filled = np.flatnonzero(~block.blank().reshape(-1, width).all(axis=1))
    lines = [
        Line(row + 1, [block[row * width + column] for column in range(width)])
        for row in (filled[:_TITLE_ROWS].tolist() if block.titles is None else ())
    ]
    header = find_header(lines, schema, choices)
    titles, rows = block.titles or header.titles, filled[header.body :]
    columns = [
        new_column(index, cell_at(titles, index), block.take(rows * width + index), rows + 1)
        for index in range(width)
    ]
    number = (0 if block.titles else None) if header.place is None else lines[header.place].number
    return Table(columns, rows + 1, number, lines[: header.place or 0], choices=choices).tidied()
