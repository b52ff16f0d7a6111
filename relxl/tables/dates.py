"""Dates as people keep them, read as spreadsheet serial numbers."""

import datetime
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

import numpy as np

from relxl.engine.types import Flags, Floats
from relxl.tables.ranges import Range
from relxl.tables.values import tidy, to_number

Order = Literal["day first", "month first"]

RECENT_DATES = (38_353, 51_501)
"""The numbers of 2005-01-01 and 2040-12-31. Lives seldom all lie in so narrow a band."""

_EPOCH = datetime.datetime(1899, 12, 30)
_LAST_SERIAL = 2_958_465  # 9999-12-31
_CLOCK = r"(?:[ T]+(\d{1,2}):(\d\d)(?::(\d\d))?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-./년] ?(\d\d?)[-./월] ?(\d\d?)[.일]?{_CLOCK}", re.ASCII)
_YEAR_LAST = re.compile(rf"(\d\d?)[-./](\d\d?)[-./](\d{{4}}){_CLOCK}", re.ASCII)
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
# 15 Jan 2024, 15-Jan-24 and January 15, 2024
_MONTH_NAMED = re.compile(
    r"(?:(\d\d?)[- ]([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?)),?[- ](\d{4}|\d\d)", re.ASCII | re.I
)
_FIRST_SHORT_YEAR = 30  # as in Excel, 29 is 2029 and 30 is 1930
_FIX = "it must be a date, such as 2024-01-15"

DAY_ZERO_1904 = 1462

_day_zero: ContextVar[int] = ContextVar("day_zero", default=0)


def day_zero() -> int:
    """What to add to a date that came as a number, and to take from one that goes back as one."""
    return _day_zero.get()


@contextmanager
def counting_from(day: int) -> Iterator[None]:
    """For a host to wrap around a call from a workbook whose day 0 is this day of ours."""
    token = _day_zero.set(day)
    try:
        yield
    finally:
        _day_zero.reset(token)


def serial(cell: object, order: Order | None = None) -> float | None:
    """Days since 1899-12-30. 03/04/2024 has none unless the order is known."""
    if isinstance(cell, datetime.datetime):
        return (cell.replace(tzinfo=None) - _EPOCH) / datetime.timedelta(days=1)
    if isinstance(cell, datetime.date):
        return float((cell - _EPOCH.date()).days)
    text = _month_numbered(tidy(cell)) if isinstance(cell, str) else ""
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year, hour, minute, second = (int(part or 0) for part in match.groups())
        if order is None and day != month:
            return None
        day, month = (month, day) if order == "month first" else (day, month)
    else:
        return to_number(cell)
    try:
        return serial(datetime.datetime(year, month, day, hour, minute, second))
    except ValueError:
        return None


def order_in(columns: Iterable[Range]) -> Order | None:
    """Whether the day or the month comes first, where a date such as 25/03/2024 shows it."""
    orders = {_order_shown(word) for cells in columns for word in cells.words} - {None}
    return orders.pop() if len(orders) == 1 else None


def read_dates(
    cells: Range, used: Flags, order: Order | None = None, fix: str = "write it as 2024-03-04"
) -> Floats:
    """The dates of the used rows, which must all have one; NaN on the others."""
    order = order or order_in([cells])
    days = cells.read(lambda cell: serial(cell, order))
    if day_zero():
        numbers = cells.read(to_number)
        cells.refuse_any(used & (numbers < 1), _FIX)
        days = np.where(np.isnan(numbers), days, numbers + day_zero())
    either_way = cells.where(lambda cell: serial(cell, "day first") != serial(cell, "month first"))
    cells.refuse_any(
        used & either_way & (order is None),
        f"its column does not settle which is the day and which the month; {fix}",
    )
    cells.refuse_any(used & ~((days >= 1) & (days <= _LAST_SERIAL)), _FIX)
    return np.where(used, days, np.nan)


def dates_among(ages: Floats) -> list[str]:
    """A warning, if every age is the number of a recent date. Calc hands dates over as those."""
    first, last = (end - day_zero() for end in RECENT_DATES)
    if not (first <= ages[0] <= last and first <= ages.min() and ages.max() <= last):
        return []
    earliest = _EPOCH + datetime.timedelta(days=ages.min() + day_zero())
    return [
        f"The times may be dates ({ages.min():.10g} is {earliest:%Y-%m-%d}), but are read as ages. "
        "For dates use LIFE_FROM_DATES or CLAIMS_FIT."
    ]


def _month_numbered(text: str) -> str:
    """A date with an English month's name, as 2024-1-15. Other text stays as it is."""
    if not (match := _MONTH_NAMED.fullmatch(text)):
        return text
    day, month = match[1] or match[4], month_number(match[2] or match[3])
    return f"{full_year(match[5])}-{month}-{day}" if month else text


def month_number(name: str) -> int | None:
    """Of an English month's name, or of its first three letters or more."""
    starts = (n for n, month in enumerate(_MONTHS, 1) if month.startswith(name.lower()))
    return next(starts, None) if len(name) >= 3 else None


def full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) != 2:
        return year
    return year + (2000 if year < _FIRST_SHORT_YEAR else 1900)


def _order_shown(cell: object) -> Order | None:
    day_first, month_first = serial(cell, "day first"), serial(cell, "month first")
    if (day_first is None) == (month_first is None):
        return None
    return "month first" if day_first is None else "day first"
