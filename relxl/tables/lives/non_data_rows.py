"""Rows above the header that would change the reading: data, or a legend of the codes."""

from relxl.engine.errors import InputError
from relxl.tables import vocabulary
from relxl.tables.columns.table import Column, Table, cell_at
from relxl.tables.values import is_blank, to_number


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
    if table.choices.has_codes:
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
