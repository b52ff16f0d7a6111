"""What is known of each unit's life: its times and its status, taken together."""

from typing import NamedTuple

import numpy as np

from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats, Ints
from relxl.tables.columns.content import is_open_end
from relxl.tables.ranges import Range
from relxl.tables.status import Outcome, Outcomes
from relxl.tables.times import Times, read_times

_FIX = "it must be a time of 0 or more, or blank or * for an open end"


class Part(NamedTuple):
    """Lives from some rows of the table. A row can be in several parts."""

    rows: Ints
    lower: Floats
    upper: Floats
    counts: Floats
    unit: str
    lot: str | None = None
    """Where the layout itself names the lot."""

    @classmethod
    def of(cls, ages: Times, counts: Floats, lot: str | None = None) -> "Part":
        rows = np.flatnonzero(counts > 0)
        if len(rows) == len(counts):
            return cls(rows, ages.lower, ages.upper, counts, ages.unit, lot)
        return cls(rows, ages.lower[rows], ages.upper[rows], counts[rows], ages.unit, lot)

    @classmethod
    def joined(cls, parts: list["Part"]) -> "Part":
        if len(parts) == 1:
            return parts[0]
        rows, lower, upper, counts, units, _ = zip(*parts, strict=True)
        ends = np.concatenate(lower), np.concatenate(upper)
        return cls(np.concatenate(rows), *ends, np.concatenate(counts), units[0])


def with_status(times: Times, cells: Range, used: Flags, outcomes: Outcomes, status: str) -> Times:
    """For one column of times. `status` is what a reason calls the source of `outcomes`."""
    lower, upper, unit = times
    suspended = outcomes == Outcome.SUSPENDED.value  # numpy is slow to convert an enum
    if lower is not upper or outcomes.max() > Outcome.FAILED.value:
        marked = upper == np.inf
        is_interval = (lower < upper) & ~marked
        for wrong, reason in (
            (marked & ~suspended, f"the + says suspended, but {status} says failed"),
            (is_interval & suspended, f"that is when it failed, but {status} says suspended"),
            (
                ~is_interval & (outcomes == Outcome.INTERVAL),
                f"{status} says interval, which needs a start and an end",
            ),
        ):
            cells.refuse_any(used & wrong, reason)
        lower = np.where((outcomes == Outcome.LEFT) & ~is_interval, 0.0, lower)
    return Times(lower, np.where(suspended, np.inf, upper), unit)


def read_ends(starts: Range, ends: Range, used: Flags) -> Times:
    """A start or an end that is blank or * is open."""
    lower, start_unit = _read_end(starts, used, -np.inf)
    upper, end_unit = _read_end(ends, used, np.inf)
    if start_unit and end_unit and start_unit != end_unit:
        raise InputError(f"{starts.name} is in {start_unit}, and {ends.name} in {end_unit}")
    starts.refuse_any(used & np.isinf(lower) & np.isinf(upper), "a row needs a start or an end")
    ends.refuse_any(used & (upper < lower), "an interval cannot end before it starts")
    return Times(lower, upper, start_unit or end_unit)


def with_outcomes(
    ages: Times, outcomes: Outcomes, status: Range, used: Flags, if_entry_ages: str | None
) -> Times:
    """A row with one time may have it in either column; its status says what it is.

    A suspension with two times was last seen at the second. Unless the start is surely an
    inspection, such a table may as well hold entry ages, and `if_entry_ages` is then the fix.
    """
    start, end = ages.lower, ages.upper
    has_two = np.isfinite(start) & np.isfinite(end) & (start < end)
    time = np.where(np.isfinite(end), end, start)
    suspended, left = outcomes == Outcome.SUSPENDED, outcomes == Outcome.LEFT
    exact = outcomes == Outcome.EXACT
    if (used & (outcomes >= Outcome.LEFT)).any():
        # Where Left and Interval are spelled out, a plain failure with one time is exact.
        exact |= (outcomes == Outcome.FAILED) & ~has_two

    if if_entry_ages is not None:
        status.refuse_any(
            used & suspended & has_two,
            f"its row has a start and an end, so the start may be an entry age; {if_entry_ages}",
        )
    for wrong, reason in (
        (has_two & (exact | (left & (start > 0))), "but its row has two different times"),
        (~(suspended | left | exact) & np.isinf(end), "but its row has no end"),
        ((outcomes == Outcome.INTERVAL) & (start == end), "but its row has only one time"),
    ):
        status.refuse_any(used & wrong, reason)
    lower = np.select([suspended | exact, left], [time, 0.0], start)
    return Times(lower, np.where(suspended, np.inf, time), ages.unit)


def _read_end(cells: Range, used: Flags, open_end: float) -> tuple[Floats, str]:
    is_open = cells.blank() | cells.where(is_open_end) | (cells.plain == open_end)
    if open_end < 0:
        is_open &= ~cells.where(lambda cell: str(cell).strip().casefold().startswith(("inf", "∞")))
    lower, upper, unit = read_times(cells, used & ~is_open, _FIX)
    cells.refuse_any(used & ~is_open & (lower != upper), _FIX)
    return np.where(is_open, open_end, lower), unit
