"""The one likelihood: of any life data, under any model of life.

    log L = Σ count · (ln P(lower < life ≤ upper) - ln R(entry))

An exact failure has its density in place of the probability. See Meeker and Escobar, "Statistical
Methods for Reliability Data".
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Protocol

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.derivatives import Derivatives
from relxl.engine.types import Flags, Floats, Ints, cached_property

BLOCK = 16_384
"""Rows in a block. So many stay in the processor's cache through a dozen array operations."""

NARROW = 1e-5
"""An interval with a smaller share of its tail is a density times its width: a difference of
two probabilities would cancel."""

LEVEL = "level"
"""The column of the data that gives each row's place in a design, from 0."""

# On a plateau of the distribution a wide interval has a small share too, and is no density.
_NARROW_IN_TIME = 1e-3


@dataclass(frozen=True, eq=False)
class Rows:
    """Some rows of the data, each at one age."""

    times: Floats
    counts: Floats
    levels: Ints

    @cached_property
    def log_times(self) -> Floats:
        return np.log(self.times)

    def take(self, rows: Flags | Ints) -> "Rows":
        return Rows(self.times[rows], self.counts[rows], self.levels[rows])

    def blocks(self, rows: Flags) -> list["Rows"]:
        places = rows.nonzero()[0]
        return [self.take(places[at : at + BLOCK]) for at in range(0, len(places), BLOCK)]


class Life(Protocol):
    """A model of life, at some points in its parameters."""

    def log_density(self, ages: Rows) -> Jet: ...

    def log_survival(self, ages: Rows) -> Jet: ...

    def log_cdf(self, ages: Rows) -> Jet: ...


class Likelihood:
    """Call it with some points, for the log-likelihood and its derivatives at each."""

    def __init__(
        self, data: Lifetimes, life_at: Callable[[Floats], Life], positive: bool = True
    ) -> None:
        """`positive` says that the model has no life of 0 or less."""
        levels = data.columns.get(LEVEL, np.zeros(len(data.counts), np.intp))
        lower, upper = Rows(data.lower, data.counts, levels), Rows(data.upper, data.counts, levels)
        entry = Rows(data.entry, -data.counts, levels)
        seen_working = data.lower > (0 if positive else -np.inf)
        inspected = data.failed & ~data.exact
        self._exact = lower.blocks(data.exact)
        self._suspended = lower.blocks(~data.failed & seen_working)
        self._found_failed = upper.blocks(inspected & ~seen_working)
        self._starts = lower.blocks(inspected & seen_working)
        self._ends = upper.blocks(inspected & seen_working)
        self._entered = entry.blocks(data.entry > 0)
        self._life_at = life_at
        self._points_at_once = max(BLOCK // len(data.counts), 1)

    def __call__(self, points: Floats) -> Derivatives:
        size = self._points_at_once
        if len(points) > size:
            starts = range(0, len(points), size)
            return Derivatives.joined(self(points[at : at + size]) for at in starts)
        terms = self._terms(self._life_at(points))
        return reduce(Derivatives.plus, (term.total(ages.counts) for term, ages in terms))

    def by_level(self, life: Life, count: int) -> Derivatives:
        """The share of each of so many levels, as in `Jet.totals`."""
        shares = (term.totals(ages.counts, ages.levels, count) for term, ages in self._terms(life))
        return reduce(Derivatives.plus, shares)

    def _terms(self, life: Life) -> Iterator[tuple[Jet, Rows]]:
        """The log probability of each block of rows."""
        for ages in self._exact:
            yield life.log_density(ages), ages
        for ages in self._suspended:
            yield life.log_survival(ages), ages
        for ages in self._found_failed:
            yield life.log_cdf(ages), ages
        for starts, ends in zip(self._starts, self._ends, strict=True):
            yield from _intervals(life, starts, ends)
        for ages in self._entered:
            yield life.log_survival(ages), ages


def _intervals(life: Life, starts: Rows, ends: Rows) -> Iterator[tuple[Jet, Rows]]:
    """Each interval is a difference in the smaller of its two tails, so that nothing cancels.

    The forms differ only in their rounding, so each interval takes the one that suits most points.
    """
    at_start, at_end = life.log_survival(starts).value, life.log_survival(ends).value
    widths = ends.times - starts.times
    late = _at_most_points(at_start < math.log(0.5))
    narrow = _at_most_points(at_start - at_end < NARROW) & (widths < _NARROW_IN_TIME * ends.times)
    if (rows := late & ~narrow).any():
        start, end = starts.take(rows), ends.take(rows)
        yield life.log_survival(start).log_subtract_exp(life.log_survival(end)), start
    if (rows := ~late & ~narrow).any():
        start, end = starts.take(rows), ends.take(rows)
        yield life.log_cdf(end).log_subtract_exp(life.log_cdf(start)), start
    if narrow.any():
        middles = Rows(starts.times + widths / 2, starts.counts, starts.levels).take(narrow)
        yield life.log_density(middles) + np.log(widths[narrow]), middles


def _at_most_points(holds: Flags) -> Flags:
    return np.asarray(2 * holds.sum(axis=0) > len(holds))
