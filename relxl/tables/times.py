"""A time as people write it: 410, 410 h, 410:30:00, 1000+, >1000, <50 or 500-1000."""

import datetime
import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relxl.engine.types import Flags, Floats
from relxl.tables.dates import is_date
from relxl.tables.ranges import Range
from relxl.tables.values import tidy, to_number, with_decimal_comma
from relxl.tables.words import known, unaccented

DURATION = "hours"
"""The unit in which a duration such as 410:30:00 is read."""
LONGEST_TIME = 60
"""Longer text is no time, and is not searched for one."""

_UNITS = {
    word: unit
    for unit in (
        *("s", "min", "h", "days", "weeks", "months", "years", "km", "miles"),
        *("cycles", "kilocycles", "megacycles", "revolutions", "operations"),
    )
    for word in known(f"units.{unit}")
}

_NUMBER = r"[+-]?[\d.,](?:[\d.,'’ ]*[\d.])?(?:[eE][+-]?\d+)?"
_AMOUNT = re.compile(rf"({_NUMBER}) ?([^\W\d_]+)?\.?")
_CLOCK = re.compile(r"(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d+)?)", re.ASCII)
_AT_LEAST = re.compile(r"(?:>=?|≥) *(.+)|(.+?) *\+(?: ?([^\W\d_]+))?")
_AT_MOST = re.compile(r"(?:<=?|≤) *(.+)")
_BETWEEN = re.compile(r"(?<=[^eE ]) *(?:[-–—~]|\bto\b) *")
_ENDS_IN_A_TIME = re.compile(r"[^\d(]{1,30}?(\d[\d,.]* ?[^\W\d_]+)")
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?( ?[ap]m)?", re.I)
_TWO_PARTS = re.compile(r"\d+:\d\d(?: ?[ap]m)?|[\d:]+ ?[ap]m", re.I)
_NOT_A_DURATION = (
    "that is a clock time, or could be hours and minutes or minutes and seconds; an age must be a "
    "number, or a duration with its seconds, such as 410:30:00"
)
_NOT_AN_AGE = (
    "that is a date, not an age. LIFE_FROM_DATES makes ages from dates, and the CLAIMS formulas "
    "take lists of them"
)

_ReadNumber = Callable[[object], float | None]


class Time(NamedTuple):
    """The unit failed in (lower, upper]. They are equal for a plain time."""

    lower: float
    upper: float
    unit: str = ""


class Times(NamedTuple):
    """Each row failed in (lower, upper], as in `Lifetimes`."""

    lower: Floats
    upper: Floats
    """The same array as `lower`, when every used cell is a plain number."""
    unit: str
    """The unit that the cells themselves give; empty when they give none."""


_NO_TIME = Time(math.nan, math.nan)
_CLOCK_UNIT = "duration"


def unit_named(word: str) -> str | None:
    """The one spelling of a unit of life."""
    return _UNITS.get(unaccented(word.casefold()))


def is_time(cell: object) -> bool:
    """Whether a cell holds a time, with either decimal mark."""
    return any(_time_in(cell, read) is not None for read in (to_number, with_decimal_comma))


def time_in_heading(cell: object) -> Time | None:
    """Of such as 168, "168 h" or "Failed at 168 h". "Lot 2" has none, as it has no unit."""
    time = _time_in(cell, to_number)
    if time is None and isinstance(cell, str) and (match := _ENDS_IN_A_TIME.fullmatch(tidy(cell))):
        time = _time_in(match[1], to_number)
    return time if time and 0 <= time.lower == time.upper else None


def is_clock(cell: object) -> bool:
    """Whether a cell could be a time of day, such as 10:32."""
    return isinstance(cell, datetime.time) or bool(_TIME_OF_DAY.fullmatch(str(cell).strip()))


def age_in(cell: object) -> float | None:
    """The age at which a unit failed or was last seen, with either decimal mark."""
    time = _time_in(cell, to_number) or _time_in(cell, with_decimal_comma)
    return None if time is None else time.lower if time.upper == math.inf else time.upper


def is_suspension(cell: object) -> bool:
    """Whether a cell is marked as 1000+ and >1000 are."""
    return isinstance(cell, str) and is_time(cell) and bool(_AT_LEAST.fullmatch(tidy(cell)))


def read_times(cells: Range, used: Flags, fix: str, header_unit: str = "") -> Times:
    """The times of the used rows, which must all have one, in one unit."""
    lower = upper = cells.plain
    found: list[Time] = []
    if cells.codes is not None and (used & (cells.codes >= 0)).any():
        found = [_time_in(word, cells.read_number) or _NO_TIME for word in cells.words]
        found.append(_NO_TIME)
        is_plain = cells.codes < 0
        lower = np.where(is_plain, cells.plain, np.array([t.lower for t in found])[cells.codes])
        upper = np.where(is_plain, cells.plain, np.array([t.upper for t in found])[cells.codes])
    unread = used & ~np.isfinite(lower)
    if unread.any():
        row = int(unread.argmax())
        fix = _NOT_A_DURATION if _TWO_PARTS.fullmatch(str(cells[row]).strip()) else fix
        cells.refuse(row, _NOT_AN_AGE if is_date(cells[row]) else fix)
    cells.refuse_any(used & (lower < 0), "a time cannot be negative")
    if cells.codes is None or not any(each.unit for each in found):
        return Times(lower, upper, "")
    units = np.array([each.unit or unit_named(header_unit) or "" for each in found])
    return Times(lower, upper, _one_unit(cells, used, units[cells.codes]))


def _one_unit(cells: Range, used: Flags, units: np.ndarray) -> str:
    """Refuse the first row whose unit is not that of the most rows."""
    names, rows = np.unique(units[used], return_counts=True)
    usual = str(names[rows.argmax()]) if len(names) else ""
    written = {"": "plain numbers", _CLOCK_UNIT: "durations"}.get(usual, f"in {usual}")
    cells.refuse_any(
        used & (units != usual), f"other times are {written}, so use one unit throughout"
    )
    return DURATION if usual == _CLOCK_UNIT else usual


def _time_in(cell: object, read_number: _ReadNumber) -> Time | None:
    if (number := read_number(cell)) is not None:
        return Time(number, number)
    if isinstance(cell, datetime.time):
        cell = cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        hours = cell.total_seconds() / 3600
        return Time(hours, hours, _CLOCK_UNIT)
    if not isinstance(cell, str) or len(text := tidy(cell)) > LONGEST_TIME:
        return None
    if match := _AT_LEAST.fullmatch(text):
        time = _amount(match[1] or match[2] + (match[3] or ""), read_number)
        return time and time._replace(upper=math.inf)
    if match := _AT_MOST.fullmatch(text):
        time = _amount(match[1], read_number)
        return time._replace(lower=0.0) if time and time.upper > 0 else None
    return _amount(text, read_number) or _interval(text, read_number)


def _amount(text: str, read_number: _ReadNumber) -> Time | None:
    if match := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        total = 24 * days + hours + minutes / 60 + seconds / 3600
        return Time(total, total, _CLOCK_UNIT)
    if not (match := _AMOUNT.fullmatch(text)):
        return None
    number = read_number(match[1])
    unit = unit_named(match[2]) if match[2] else ""
    return None if number is None or unit is None else Time(number, number, unit)


def _interval(text: str, read_number: _ReadNumber) -> Time | None:
    ends = [_amount(part, read_number) for part in _BETWEEN.split(text)]
    if len(ends) != 2:
        return None
    start, end = ends
    if start is None or end is None or start.lower >= end.lower or start.unit not in ("", end.unit):
        return None
    return Time(start.lower, end.lower, end.unit)
