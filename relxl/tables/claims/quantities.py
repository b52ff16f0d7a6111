"""Quantities as order systems write them: 1037 pcs, and -10 or 10- for a reversal."""

import re
from dataclasses import replace

import numpy as np

from relxl.engine.types import Flags, Floats, Ints
from relxl.tables.columns.table import Column
from relxl.tables.ranges import Range
from relxl.tables.rows import read_counts
from relxl.tables.values import tidy
from relxl.tables.vocabulary import is_among

_QUANTITY = re.compile(r"(-?)(\d[\d.,' ’]*?) ?(-?) ?([^\W\d_]+\.?)?")


def bare(column: Column) -> Column:
    """With each quantity as a signed number. Boxes or pallets are not units, so they stay."""

    def number(cell: object) -> object:
        match = _QUANTITY.fullmatch(tidy(cell)) if isinstance(cell, str) else None
        if match is None or (match[4] and not is_among(match[4], "claims.pieces")):
            return cell
        return match[1] + match[3] + match[2]

    return replace(column, cells=replace(column.cells, words=[*map(number, column.cells.words)]))


def net_units(cells: Range, used: Flags, shipments: Ints) -> Floats:
    """Each row's units, less the reversals. Rows with the same `shipments` offset each other."""
    numbers = cells.numbers()
    is_reversal = used & (numbers < 0) & (numbers == np.floor(numbers))
    units = read_counts(cells, used & ~is_reversal)
    if not is_reversal.any():
        return units
    net = np.bincount(shipments, np.where(is_reversal, numbers, units))
    cells.refuse_any(
        is_reversal & (net[shipments] < 0),
        "that reverses more units than were shipped on its date; give it the date, and any lot or "
        "serial number, of the shipment that it reverses",
    )
    # The net units stand on the first row of each shipment that has a reversal.
    rows = np.flatnonzero(np.isin(shipments, shipments[is_reversal]) & (units > 0))
    firsts = rows[np.unique(shipments[rows], return_index=True)[1]]
    units[rows] = 0
    units[firsts] = net[shipments[firsts]]
    return units
