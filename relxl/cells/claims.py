"""Lists of shipments and claims in cells."""

from typing import cast

from relxl.cells.blocks import AlreadyRead
from relxl.cells.memory import shared
from relxl.tables.claims.listing import Listing
from relxl.tables.claims.read import ClaimsReading, read_records
from relxl.tables.claims.schema import CLAIMS, SHIPMENTS
from relxl.tables.columns.block import table_in
from relxl.tables.ranges import Range


@shared
def read_claims(shipments: Range, claims: Range, cutoff: Range, *, skip: bool) -> ClaimsReading:
    if isinstance(shipments, AlreadyRead):
        return cast(ClaimsReading, shipments.value)
    return read_records(
        Listing(shipments.name, table_in(shipments, SHIPMENTS), SHIPMENTS),
        Listing(claims.name, table_in(claims, CLAIMS), CLAIMS),
        cutoff,
        skip=skip,
    )
