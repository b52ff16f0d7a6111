"""Lists of shipments and claims in cells."""

from typing import cast

from relxl.cells.blocks import AlreadyRead
from relxl.engine.errors import InputError
from relxl.tables.claims import headings
from relxl.tables.claims.listing import Listing
from relxl.tables.claims.read import ClaimsReading, read_records
from relxl.tables.columns.block import table_in
from relxl.tables.columns.header import Names
from relxl.tables.ranges import Range


def read_claims(shipments: Range, claims: Range, cutoff: Range, *, skip: bool) -> ClaimsReading:
    if isinstance(shipments, AlreadyRead):
        return cast(ClaimsReading, shipments.value)
    lists = _in(shipments, headings.SHIPMENT_NAMES), _in(claims, headings.CLAIM_NAMES)
    return read_records(*lists, cutoff, skip=skip)


def _in(block: Range, names: Names) -> Listing:
    table = table_in(block, names)
    if table is None:
        raise InputError(f"{block.name}: it needs a row of headings, and the list under them")
    return Listing(block.name, table)
