"""Reading a table."""

from dataclasses import dataclass
from functools import partial

from relxl.cells.blocks import FileTable, whole_table
from relxl.engine.core.notices import Notices
from relxl.engine.errors import InputError
from relxl.engine.types import Columns
from relxl.tables.ranges import Range
from relxl.tables.recognition import recognise
from relxl.udfs.declare import formula


@dataclass(frozen=True)
class TableReading(Columns):
    heading: list[str]
    role: list[str]
    note: list[str]
    kind: list[str]
    warning: list[Notices]


@formula({"table": [["Serial", "Hours", "Result"], ["K1", 410, "NG"], ["K2", 1000, "OK"]]})
def RELXL_READ(table: Range) -> TableReading:
    """What kind of table this is, and how each of its columns is read.

    The kind is lives, accelerated, repairs, degradation, claims or unknown. A table that an
    analysis would refuse still has its rows here, with the reason as their warning.

    Args:
        table: A whole table, with its header.
    """
    if not isinstance(table, FileTable) and table.blank().all():
        raise InputError("table is blank; select a table with its header")
    found = recognise(partial(whole_table, table))
    headings, roles, notes = map(list, zip(*found.columns[0], strict=True))
    return TableReading(
        headings, roles, notes, [found.kind] * len(roles), [found.notices] * len(roles)
    )
