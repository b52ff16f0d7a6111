"""A column of dates, or of months, as whole days."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from relxl.engine.claims.months import first_day, last_day, month_of
from relxl.engine.types import Flags, Floats, Ints
from relxl.tables.dates import Order, day_zero, full_year, month_number, order_in, serial
from relxl.tables.ranges import Range
from relxl.tables.values import tidy, to_number

# 1970 to 2100. A number outside these is an age, a quantity or a numbered period.
_FIRST_DAY, _LAST_DAY = 25_569, 73_415
_YEARS = range(1970, 2101)
_CLOCK = re.compile(r"(?<=[\d.일]),?[ T]+\d\d?:\d\d[\d:.,]* ?([ap]m)? ?(z|utc|[+-][\d:]+)?$", re.I)
_SHORT_YEAR = re.compile(r"(\d\d?[/.]\d\d?[/.])(\d\d)", re.ASCII)
_IDEOGRAPHS = str.maketrans("年月日", "년월일")
_MONTH_FORMS = [
    re.compile(form, re.ASCII | re.I)
    for form in (
        r"(?P<year>\d{4})(?:[-/.년] ?|M)(?P<month>\d\d?)[.월]?",  # 2024-03
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",  # 03/2024
        r"(?P<month>[a-z]{3,9})\.?,?[-/ ]?'?(?P<year>\d{4}|\d\d)",  # Mar 2024, Mar-24
        r"(?P<year>\d{4})[-/ ](?P<month>[a-z]{3,9})",  # 2024 March
    )
]
_FIX = "it must be a date such as 2024-01-15, or a month such as 2024-01"


class Dates(NamedTuple):
    days: Ints
    """Of each row. A month is its first day, and a row that was not read is 0."""
    are_months: bool
    """Whether they are written as months."""

    @property
    def on_month_edges(self) -> bool:
        """Whether all fall on the first of a month, or all on the last, as months in cells do."""
        days = np.unique(self.days[self.days > 0])
        months = month_of(days)
        return any((days == edge(months)).all() for edge in (first_day, last_day))

    def as_months(self) -> "Dates":
        return Dates(np.where(self.days > 0, first_day(month_of(self.days)), 0), are_months=True)


def order_shown(columns: Iterable[Range]) -> Order | None:
    return order_in(replace(each, words=list({*map(_plain, each.words)})) for each in columns)


def read_days(cells: Range, used: Flags, order: Order | None, settle: str) -> Dates:
    """`settle` says how to settle the order of day and month."""
    if order is None:
        cells.refuse_any(
            used & cells.where(_reads_two_ways),
            f"the dates do not settle which is the day and which the month; {settle}",
        )
    days, are_months = _days(cells, order)
    cells.refuse_any(used & np.isnan(days), _FIX)
    all_months = bool(are_months[used].all())
    if not all_months:
        # Some months among dates are more likely dates that were cut short.
        cells.refuse_any(used & are_months, "other rows have the day too, so this one needs it")
    return Dates(np.where(used, days, 0).astype(np.intp), all_months and bool(used.any()))


def read_months(months: Range, years: Range, used: Flags) -> Dates:
    """From a column of months, by number or name, beside one of years."""
    month, year = months.read(_month_alone), years.numbers()
    months.refuse_any(used & ~np.isin(month, range(1, 13)), "it must be a month, from 1 to 12")
    years.refuse_any(used & ~np.isin(year, _YEARS), "it must be a year, such as 2024")
    return Dates(np.where(used, _first_days(year, month), 0).astype(np.intp), are_months=True)


def names_months_alone(cells: Range) -> bool:
    return bool(np.isin(cells.read(_month_alone), range(1, 13)).mean() > 0.5)


def date_share(cells: Range, *, numbers_too: bool) -> float:
    """The share of the first filled cells that hold dates. A bare number could be one."""
    top = cells.take(np.flatnonzero(~cells.blank())[:200])
    is_date = np.isfinite(_days(top, "day first")[0]) | np.isfinite(_days(top, "month first")[0])
    if not numbers_too:
        is_date &= np.isnan(top.numbers())
    return float(is_date.mean()) if len(top) else 0.0


def _days(cells: Range, order: Order | None) -> tuple[Floats, Flags]:
    """NaN for a cell that holds no date."""
    cells = replace(cells, words=[_plain(word) for word in cells.words])
    written_months = replace(cells, plain=np.full(len(cells), np.nan)).read(_month_start)
    are_months = np.isfinite(written_months)
    numbers = np.where(are_months, np.nan, cells.read(_number))
    dated = np.where(np.isnan(numbers), cells.read(lambda cell: _serial(cell, order)), np.nan)
    # Databases export 20240315 and 202403.
    year_month, day = np.divmod(numbers, 100)
    as_day = _first_days(*np.divmod(year_month, 100)) + day - 1
    as_day[~((day >= 1) & (as_day < _first_days(*np.divmod(year_month, 100), later=1)))] = np.nan
    as_month = _first_days(*np.divmod(numbers, 100))
    days = np.full(len(cells), np.nan)
    for reading in written_months, dated, as_day, as_month, numbers + day_zero():
        is_sane = (reading >= _FIRST_DAY) & (reading < _LAST_DAY + 1)
        days = np.where(np.isnan(days) & is_sane, np.floor(reading), days)
    return days, are_months | np.isfinite(as_month)


def _first_days(years: Floats, months: Floats, later: int = 0) -> Floats:
    """NaN where there is no such month."""
    exists = np.isin(years, _YEARS) & np.isin(months, range(1, 13))
    counted = np.where(exists, (years - 1970) * 12 + months - 1 + later, 0)
    return np.where(exists, first_day(counted), np.nan)


def _plain(cell: object) -> object:
    """Text without its time of day, and with its year in full."""
    if not isinstance(cell, str):
        return cell
    text = tidy(cell)
    return _plain_day(_CLOCK.sub("", text) if ":" in text else text)


# A long list repeats a few thousand dates, and each is worked out once.
@lru_cache(maxsize=8192)
def _plain_day(text: str) -> str:
    if match := _SHORT_YEAR.fullmatch(text):
        return f"{match[1]}{full_year(match[2])}"
    return text.translate(_IDEOGRAPHS)


_serial = lru_cache(maxsize=16384, typed=True)(serial)
_number = lru_cache(maxsize=8192, typed=True)(to_number)


def _reads_two_ways(cell: object) -> bool:
    plain = _plain(cell)
    return _serial(plain, "day first") != _serial(plain, "month first")


@lru_cache(maxsize=8192)
def _month_start(cell: object) -> float | None:
    matches = (form.fullmatch(cell) for form in _MONTH_FORMS if isinstance(cell, str))
    if (match := next(filter(None, matches), None)) is None:
        return None
    if (month := _month_alone(match["month"])) is None:
        return None
    return serial(f"{full_year(match['year'])}-{month:.0f}-1")


def _month_alone(cell: object) -> float | None:
    named = month_number(tidy(cell).rstrip(".")) if isinstance(cell, str) else None
    return named or to_number(cell)
