"""Round numbers to mark on the axes of probability paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relxl.engine import checks
from relxl.engine.core.distributions import named
from relxl.engine.floats import TINY
from relxl.engine.types import Columns, Floats

MARKS = 12
"""The most marks on an axis."""

_USUAL_FRACTIONS = (0.02, 0.05, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999)
# Times that span more than this ratio get the marks of a log axis.
_WIDE_RATIO = 5
# Up to this many decades are each marked at 1, 2 and 5.
_SUBDIVIDED_DECADES = 3
# The most gaps between marks, before the ends are rounded outward.
_DECADE_GAPS, _EVEN_GAPS = 8, 7
# Times closer than this share of their size cannot be told apart on an axis.
_NARROWEST_SPAN = 1e-12


@dataclass(frozen=True)
class Axes(Columns):
    """Rising marks that enclose the points. The axis with fewer marks ends in NaN."""

    time: Floats
    x: Floats
    fraction: Floats
    y: Floats


def axes(times: Sequence[float], fractions: Sequence[float], distribution: str = "weibull") -> Axes:
    family = named(distribution)
    check_time = checks.positive if family.on_logs else checks.not_negative
    for time in min(times), max(times):
        check_time(times=time)
    for fraction in min(fractions), max(fractions):
        checks.probability(fractions=fraction)
    across = _time_marks(min(times), max(times), family.on_logs)
    up = _fraction_marks(min(fractions), max(fractions))
    length = max(len(across), len(up))
    across, up = (np.append(each, [np.nan] * (length - len(each))) for each in (across, up))
    return Axes(across, family.from_time(across), up, family.law.quantile(up))


def _enclosing(marks: Floats, low: float, high: float) -> Floats:
    first = max(marks.searchsorted(low, "right") - 1, 0)
    last = marks.searchsorted(high)
    return marks[first : last + 1]


def _time_marks(low: float, high: float, on_logs: bool) -> Floats:
    if on_logs and high > _WIDE_RATIO * low:
        return _decade_marks(low, high)
    if low == high:
        low, high = (0.8 * low, 1.2 * high) if high > 0 else (0.0, 1.0)
    least_spacing = max(high - low, _NARROWEST_SPAN * high, TINY) / _EVEN_GAPS
    unit = 10.0 ** math.floor(math.log10(least_spacing))
    spacing = next(unit * each for each in (1, 2, 5, 10, 20) if unit * each >= least_spacing)
    marks = spacing * np.arange(math.floor(low / spacing), math.ceil(high / spacing) + 1.0)
    if not on_logs:
        return marks
    # A log axis has no 0.
    rounded_low = unit * math.floor(low / unit)
    return np.where(marks > 0, marks, rounded_low if rounded_low > 0 else low)


def _decade_marks(low: float, high: float) -> Floats:
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    if last - first <= _SUBDIVIDED_DECADES:
        marks = np.outer(10.0 ** np.arange(first, last + 1), [1, 2, 5]).ravel()
        return _enclosing(marks, low, high)
    step = math.ceil((last - first) / _DECADE_GAPS)
    return np.power(10.0, np.arange(first, last + step, step), dtype=float)


def _fraction_marks(low: float, high: float) -> Floats:
    decades = 10.0 ** np.arange(math.floor(math.log10(min(low, 0.1))), 0)
    marks = np.unique([*decades, *_USUAL_FRACTIONS])
    if high > _USUAL_FRACTIONS[-1]:
        marks = np.append(marks, high)
    # A little room, so that no point sits on the frame.
    marks = _enclosing(marks, 0.99 * low, 1.001 * high)
    while len(marks) > MARKS:
        marks = np.concatenate([marks[:-1:2], marks[-1:]])
    return marks
