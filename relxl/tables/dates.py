"""Dates as people write them, read as spreadsheet serial numbers.

relxl counts days from 1899-12-30, as most workbooks do. One set to the 1904 system counts from
1904-01-01, so its numbers are 1,462 less than ours for the same day.
"""

import datetime
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from math import isnan, nan
from typing import Literal, NamedTuple

import numpy as np

from relxl.engine.claims.months import first_day, last_day, month_of
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats
from relxl.tables.ranges import Range
from relxl.tables.values import tidy, to_number
from relxl.tables.words import by_language, known, plain, unaccented

Order = Literal["day first", "month first"]

RECENT_DATES = (38_353, 51_501)
"""The numbers of 2005-01-01 and 2040-12-31. Lives seldom all lie in so narrow a band."""
YEARS = range(1970, 2101)
"""Of a date that is written as digits alone, such as 20240315."""
FIX = "it must be a date, such as 2024-01-15"

_EPOCH = datetime.datetime(1899, 12, 30)
_LAST_SERIAL = 2_958_465  # 9999-12-31
_FIRST_SHORT_YEAR = 30  # as in Excel, 29 is 2029 and 30 is 1930
_MONTHS = {
    spelling[:length]: number
    for months in by_language("dates.months")
    for number, month in enumerate(months, 1)
    for spelling in map(plain, month.split("/"))
    for length in range(3, len(spelling) + 1)
    if spelling[:length] != "jui"  # juin or juillet
}
_HALF = "|".join(known("dates.am", "dates.pm"))
_CLOCK = re.compile(
    rf"(?<=[\w.)]),?(?:[ T]+|(?<=[a-z]\d{{4}}):|(?<=[a-z]\d\d):)(?:({_HALF}) ?)?"
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,:]\d+)?)? ?(?:([ap])\.? ?m\b\.?)? ?(?:z|utc|gmt|[+-][\d:]+)?"
    r"(?=$| \d{4}$)",
    re.I,
)
_WEEKDAYS = {day[:length] for day in known("dates.weekdays") for length in range(len(day) + 1)}
_WEEKDAY = re.compile(r"^([^\W\d]{2,})[-.]? ?,? +| *\(([^\W\d]+)\)$| +([^\W\d]+)$")
_FILLER = re.compile(rf"(?<=\d)[º°]|(?<![a-z])({'|'.join(known('dates.fillers'))})\b\.?")
_IDEOGRAPHS = str.maketrans("年月日", "년월일")
_NAME, _YEAR = r"(?P<month>[a-z]{3,12})\.?", r"(?P<year>\d{4}|\d\d)"
_LONGEST_DATE = 70
_FORMS = [
    re.compile(form, re.ASCII | re.I)
    for form in (
        r"(?P<year>\d{4})[-./년] ?(?P<month>\d\d?)[-./월] ?(?P<day>\d\d?)[.일]?",  # 2024-03-15
        r"(?P<first>\d\d?)[-./](?P<second>\d\d?)[-./](?P<year>\d{4})",  # 15/03/2024
        r"(?P<first>\d\d?)[./](?P<second>\d\d?)[./](?P<year>\d\d)",  # 3/15/24
        rf"(?P<day>\d\d?)\.?[-/ ]?{_NAME},?[-/ ]?{_YEAR}",  # 15-Mar-24, 15. Mar 2024, 15MAR2024
        rf"(?P<year>\d{{4}})[-/ ]{_NAME}[-/ ](?P<day>\d\d?)",  # 2024-Mar-15
        rf"{_NAME}[-/ ](?P<day>\d\d?)(?:, ?|[-/ ]){_YEAR}",  # March 15, 2024
        r"(?P<year>\d{4})(?:[-/.년] ?|M)(?P<month>\d\d?)[.월]?",  # 2024-03
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",  # 03/2024
        rf"{_NAME},?[-/ ]?'?{_YEAR}",  # Mar-24
        rf"(?P<year>\d{{4}})[-/ ]{_NAME}",  # 2024 March
    )
]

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


class _Written(NamedTuple):
    """The day that a cell stands for in each order; NaN where there is none."""

    day_first: float = nan
    month_first: float = nan
    is_month: bool = False
    """Whether it has no day. It then stands for the month's first."""


class Dates(NamedTuple):
    days: Floats
    """Of each row, with the time of day as a fraction; NaN on a row that was not read."""
    are_months: bool
    """Whether they are written as months. Each is then its first day."""


def serial(date: datetime.date) -> float:
    """Days since 1899-12-30."""
    if isinstance(date, datetime.datetime):
        return (date.replace(tzinfo=None) - _EPOCH) / datetime.timedelta(days=1)
    return float((date - _EPOCH.date()).days)


def is_date(cell: object) -> bool:
    """Whether a cell is plainly a day of the calendar, as no bare number is."""
    day_first, month_first, is_month = _written(cell)
    return not (is_month or (isnan(day_first) and isnan(month_first)))


def order_in(columns: Iterable[Range]) -> Order | None:
    """Whether the day or the month comes first, where a date such as 25/03/2024 shows it."""
    written = (_written(word) for cells in columns for word in cells.words)
    shown = {(isnan(each.day_first), isnan(each.month_first)) for each in written}
    if ((True, False) in shown) == ((False, True) in shown):
        return None
    return "month first" if (True, False) in shown else "day first"


def days_in(cells: Range) -> tuple[Floats, Floats, Flags]:
    """Each cell as a day in both orders, with NaN for none, and whether it is only a month."""
    by_word = np.array([*map(_written, cells.words), _Written()], float)
    codes = np.full(len(cells), -1) if cells.codes is None else cells.codes
    day_first, month_first, is_month = by_word[codes].T
    numbers = np.where(is_month, nan, cells.read(to_number))
    # Databases export 20240315 and 202403.
    year_month, day = np.divmod(numbers, 100)
    year, month = np.divmod(year_month, 100)
    as_day = first_days(year, month) + day - 1
    as_day[~((day >= 1) & (as_day < first_days(year, month, later=1)))] = nan
    as_month = first_days(year_month, day)
    as_serial = np.where((numbers >= 1) & (numbers <= _LAST_SERIAL), numbers + day_zero(), nan)
    counted = np.fmin(as_month, np.fmin(as_day, as_serial))
    are_months = (is_month > 0) | ~np.isnan(as_month)
    return np.fmin(day_first, counted), np.fmin(month_first, counted), are_months


def read_dates(
    cells: Range, used: Flags, order: Order | None = None, settle: str = "write it as 2024-03-04"
) -> Dates:
    """The dates of the used rows, which must all have one. `settle` says how to give the order."""
    order = order or order_in([cells])
    day_first, month_first, are_months = days_in(cells)
    cells.refuse_any(used & np.isnan(np.fmin(day_first, month_first)), FIX)
    cells.refuse_any(
        used & (day_first != month_first) & (order is None),
        f"the dates do not settle which is the day and which the month; {settle}",
    )
    days = month_first if order == "month first" else day_first
    cells.refuse_any(used & np.isnan(days), f"other dates have the {order}, and {FIX}")
    all_months = bool(used.any() and are_months[used].all())
    if not all_months:  # some months among dates are more likely dates that were cut short
        cells.refuse_any(used & are_months, "other rows have the day too, so this one needs it")
    return Dates(np.where(used, days, nan), all_months)


def read_cutoff(cutoff: Range, order: Order | None = None) -> float:
    """A month stands for its last day."""
    if cutoff.size != 1:
        raise InputError(f"{cutoff.name} has {cutoff.size:,} cells; it must be a single date")
    try:
        (day,), is_month = read_dates(cutoff.padded(1), np.ones(1, bool), order)
    except InputError as error:
        raise InputError(str(error).replace(", row 1 is", " is", 1)) from None
    return float(last_day(month_of(day)) if is_month else day)


def first_days(years: Floats, months: Floats, later: int = 0) -> Floats:
    """NaN where there is no such month."""
    exists = _is_in(years, YEARS) & _is_in(months, range(1, 13))
    counted = np.where(exists, (years - 1970) * 12 + months - 1 + later, 0)
    return np.where(exists, first_day(counted), nan)


def _is_in(values: Floats, wholes: range) -> Flags:
    return np.asarray(
        (values >= wholes.start) & (values < wholes.stop) & (values == np.floor(values))
    )


def month_number(cell: object) -> float | None:
    """Of a month's number, its name, or the first three letters or more of that."""
    return (_MONTHS.get(plain(cell)) if isinstance(cell, str) else None) or to_number(cell)


def _written(cell: object) -> _Written:
    if isinstance(cell, datetime.date):
        return _Written(serial(cell), serial(cell))
    if not isinstance(cell, str) or len(text := tidy(cell)) > _LONGEST_DATE:
        return _Written()
    if ":" not in text or not (clock := _CLOCK.search(text)):
        return _day_in(text)
    before, hour, minute, second, after = clock.groups()
    hours = int(hour)
    if before or after:
        hours = hours % 12 + 12 * (plain(before or f"{after}m") in known("dates.pm"))
    time = (3600 * hours + 60 * int(minute) + int(second or 0)) / 86_400
    day_first, month_first, is_month = _day_in(text[: clock.start()] + text[clock.end() :])
    return _Written(day_first + time, month_first + time, is_month) if time <= 1 else _Written()


@lru_cache(maxsize=8192)  # a long list repeats a few thousand dates
def _day_in(text: str) -> _Written:
    text = " ".join(_FILLER.sub(" ", unaccented(text).casefold()).split()).replace(" ,", ",")
    text = text.translate(_IDEOGRAPHS)
    # "mar" is March in "mar 2024", and Tuesday in "mar. 5 janv. 2023".
    spellings = text, _WEEKDAY.sub(_unless_weekday, text)
    matches = (form.fullmatch(each) for each in spellings for form in _FORMS)
    if (match := next(filter(None, matches), None)) is None:
        return _Written()
    parts = match.groupdict()
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < _FIRST_SHORT_YEAR else 1900
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        return _Written(_day(year, second, first), _day(year, first, second))
    day = _day(year, int(month_number(parts["month"]) or 0), int(parts.get("day", 1)))
    is_month = "day" not in parts
    # 1042.5 is a number, and no month.
    return (
        _Written() if is_month and year not in YEARS else _Written(day, day, is_month and day > 0)
    )


def _unless_weekday(word: re.Match[str]) -> str:
    return "" if (word[1] or word[2] or word[3]) in _WEEKDAYS else word[0]


def _day(year: int, month: int, day: int) -> float:
    try:
        return serial(datetime.date(year, month, day))
    except ValueError:
        return nan
