"""Rows that would be misread: totals among the data, and data or a legend above the header."""

import math

import numpy as np

from relxl.engine.errors import InputError
from relxl.tables import headings, vocabulary
from relxl.tables.columns import content
from relxl.tables.columns.table import Column, Table, cell_at
from relxl.tables.values import describe, is_blank, key, to_number

# These mark a summary only when they stand alone: Mean Well is a supplier.
_STATISTICS = {"mean", "median", "min", "max"}
_ALSO_NAMES = {"min", "max"}


def check_nothing_above(table: Table, times: Column, labels: list[Column]) -> None:
    """A sort that took the header along leaves data above it."""
    if not table.above:
        return
    number, above = table.above[-1]
    if to_number(cell_at(above, times.index)) is None:
        return
    if labels:
        is_data = any(_holds(column, cell_at(above, column.index)) for column in labels)
    else:
        is_data = all(is_blank(cell) or to_number(cell) is not None for cell in above)
    if is_data or not len(table.rows):
        raise InputError(
            f"row {number} looks like data, but the header is in row {table.header}; "
            f"move the header to the top, or {_leave_out(table, number)}"
        )


def check_legend_above(table: Table, status: Column) -> None:
    if table.choices.failed or table.choices.suspended:
        return
    by_header = vocabulary.one_means_failed(status.title)
    for number, row in table.above:
        if vocabulary.legend_in(", ".join(map(str, row))) - {by_header}:
            fix = table.advise(
                "say which is right with --failed or --suspended",
                "put it in the header, as in Status (1=censored)",
            )
            raise InputError(
                f"row {number} says what the status codes mean, and {status.name} does not say "
                f"the same; {fix}"
            )


def _leave_out(table: Table, row: int) -> str:
    return table.advise(f"leave it out with --skip-rows {row}", "leave it out of the range")


def _holds(column: Column, cell: object) -> bool:
    return cell in column.cells.words or bool((column.cells.plain == to_number(cell)).any())


def check_no_summary(table: Table, times: Column) -> None:
    """The word stands to the left of the figure, in the first cell that is filled."""
    unlabelled = times.filled
    for column in table.columns[: times.index]:
        marked = unlabelled & column.cells.where(_may_be_summary)
        labels, places = column.cells.distinct(marked)
        for place, label in enumerate(labels):
            rows = table.rows[places == place]
            is_a_name = key(str(label)) in _ALSO_NAMES and headings.names_people(column.title)
            if _is_summary(str(label), len(rows)) and not is_a_name:
                raise InputError(
                    f"row {rows[0]} is marked {describe(label)}, so it is no unit; "
                    f"{_leave_out(table, rows[0])}"
                )
        unlabelled = unlabelled & ~column.filled


def _may_be_summary(cell: object) -> bool:
    if not isinstance(cell, str):
        return False
    is_statistic = "m" in cell.casefold() and key(cell) in _STATISTICS
    return is_statistic or vocabulary.mentions_summary(cell)


def _is_summary(label: str, rows: int) -> bool:
    """A longer name on several rows, such as Total Energy, is a supplier's."""
    return len(label.split()) == 1 or rows == 1


def check_last_is_no_sum(table: Table, times: Column) -> None:
    """A total with no label is still set apart: by a gap, or by the blanks beside it."""
    rows = table.rows
    if len(rows) < 3:
        return
    before, last = (sum(c.filled[row] for c in table.columns) for row in (-2, -1))
    if last < before or rows[-1] > rows[-2] + 1:
        numbers = np.nan_to_num(content.numbers_in(times))
        if numbers[-1] and math.isclose(numbers[-1], numbers[:-1].sum(), rel_tol=1e-4):
            raise InputError(
                f"row {rows[-1]} is the sum of the rows above it; {_leave_out(table, rows[-1])}"
            )
