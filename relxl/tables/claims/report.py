"""What was read from the two lists, and what in them could change the answer."""

from collections.abc import Sequence

from relxl.engine.claims.records import Records
from relxl.engine.core.notices import POOLED, Notice
from relxl.engine.words import counted
from relxl.tables.claims import headings
from relxl.tables.claims.listing import Listing
from relxl.tables.columns.table import Column
from relxl.tables.values import describe, listed
from relxl.tables.vocabulary import is_among


def telling_columns(listing: Listing) -> dict[Column, Notice]:
    """Columns that are not used, though they might have picked out the rows that count. Each has
    its warning."""
    are_claims, found = "claim-date" in listing, {}
    for column in listing.free():
        if are_claims and (word := next(filter(_is_not_accepted, column.cells.words), None)):
            text = f"Claims marked {describe(word)} in {column.name} are counted too."
            found[column] = Notice("rejected-claims", text)
        elif not are_claims and headings.ends_cover(column.title):
            text = f"The dates in {column.name} are not used: every unit has the same warranty."
            found[column] = Notice("cover-unused", text)
        elif not are_claims and headings.names_product(column.title):
            kinds = len(column.cells.distinct(listing.used & column.filled)[0])
            if kinds > 1:
                found[column] = Notice(POOLED, f"The {kinds:,} kinds in {column.name} are pooled.")
    return found


def _is_not_accepted(cell: object) -> bool:
    return is_among(cell, "claims.rejected")


def on_month_edges(shipments: Listing) -> Notice:
    return Notice(
        "read-as-days",
        f"Each date in {shipments.roles['ship-date'].name} is read as that very day; if it stands "
        'for a whole month, head the column "Ship month".',
    )


def report_on(shipments: Listing, claims: Listing, records: Records, skipped: Sequence[int]) -> str:
    lines = [*_read_from(shipments), *_read_from(claims)]
    if skipped:
        lines.append(f"Rows with claims that fit no shipment: {listed(sorted(set(skipped)), 10)}.")
    if planned := records.shipped[~records.in_field].sum():
        lines.append(f"{planned:,.0f} units ship after the cutoff, and enter only the forecast.")
    lines.append(f"Ages are in {'whole months' if records.by_month else 'days'}.")
    return "\n".join(lines)


def _read_from(listing: Listing) -> list[str]:
    table, rows = listing.table, int(listing.used.sum())
    roles = ", ".join(f"{role} from {column.name}" for role, column in listing.roles.items())
    read = f"Read {counted(rows, 'row')} of {listing.name} ({table.source}): {roles}."
    return [
        read,
        *table.passed_over(
            listing.free(),
            listing.used,
            "as they hold no claim" if listing.has_every_unit else "as totals or notes",
        ),
    ]
