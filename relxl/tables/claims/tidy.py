"""A list as it was read, under headings that need no option to be read again."""

import numpy as np

from relxl.engine.claims.months import as_dates
from relxl.tables.claims.listing import Days, Listing
from relxl.tables.claims.report import telling_columns
from relxl.tables.labels import labels_of


def tidy_rows(listing: Listing) -> list[list[object]]:
    """The header and the rows that were used. Of the columns with no role, only those stay that a
    warning speaks of."""
    roles = [role for role in listing.roles if role in listing.schema.roles]
    roles.sort(key=lambda role: listing.roles[role].index)
    columns = [_column(listing, role) for role in roles]
    for column in telling_columns(listing):
        columns.append([column.title, *labels_of(column.labels(), listing.used)[listing.used]])
    return [[None if cell == "" else cell for cell in row] for row in zip(*columns, strict=True)]


def _column(listing: Listing, role: str) -> list[object]:
    title, used = listing.schema.roles[role], listing.used
    if role in listing.days:
        dates = listing.days[role]
        return [title.replace("date", "month") if dates.are_months else title, *_dates(dates)[used]]
    if role in ("quantity", "count"):
        return [title, *listing.counts(role)[used].astype(int).tolist()]
    return [title, *labels_of(listing.cells(role), used)[used]]


def _dates(dates: Days) -> np.ndarray:
    days = as_dates(dates.days)
    cells = days.astype("M8[M]").astype(str) if dates.are_months else days
    return np.where(dates.days > 0, cells.astype(object), "")
