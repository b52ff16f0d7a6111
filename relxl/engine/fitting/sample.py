"""The one likelihood: of any life data, under any model of life.

    log L = Σ count · (ln P(lower < life ≤ upper) - ln R(entry))

An exact failure has its density in place of the probability. See Meeker and Escobar, "Statistical
Methods for Reliability Data".
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add
from typing import Protocol

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.jets import Evaluation, Jet
from relxl.engine.types import Flags, Floats

BLOCK = 16_384
"""Rows in a block. So many stay in the processor's cache through a dozen array operations."""

NARROW = 1e-5
"""An interval with a smaller share of its tail is a density times its width: a difference of
two probabilities would cancel."""

# On a plateau of the distribution a wide interval has a small share too, and is no density.
_NARROW_IN_TIME = 1e-3


@dataclass(frozen=True, eq=False)
class Ages:
    """Some rows of the data, each at one age."""

    times: Floats
    counts: Floats
    terms: Floats
    """The design matrix, turned over: a row for each term, and a column for each age."""

    @cached_property
    def log_times(self) -> Floats:
        return np.log(self.times)

    def take(self, rows: Flags | slice) -> "Ages":
        return Ages(self.times[rows], self.counts[rows], self.terms[:, rows])

    def blocks(self) -> list["Ages"]:
        return [self.take(slice(at, at + BLOCK)) for at in range(0, len(self.times), BLOCK)]


class Life(Protocol):
    """A model of life at some values of its parameters."""

    def log_density(self, ages: Ages) -> Jet: ...

    def log_survival(self, ages: Ages) -> Jet: ...

    def log_cdf(self, ages: Ages) -> Jet: ...


class Sample:
    """Life data, sorted once by the way in which each row enters the likelihood."""

    def __init__(self, data: Lifetimes, positive: bool, terms: Floats | None = None) -> None:
        """`positive` says that the model has no life of 0 or less. `terms` is as in `Ages`."""
        terms = np.ones((1, len(data.counts))) if terms is None else terms
        lower, upper, entry = (
            Ages(times, data.counts, terms) for times in (data.lower, data.upper, data.entry)
        )
        seen_working = data.lower > (0 if positive else -np.inf)
        inspected = data.failed & ~data.exact
        self._exact = lower.take(data.exact).blocks()
        self._suspended = lower.take(~data.failed & seen_working).blocks()
        self._found_failed = upper.take(inspected & ~seen_working).blocks()
        self._starts = lower.take(inspected & seen_working).blocks()
        self._ends = upper.take(inspected & seen_working).blocks()
        self._entered = entry.take(data.entry > 0).blocks()

    def loglik(self, life: Life) -> Evaluation:
        return reduce(add, self._parts(life))

    def _parts(self, life: Life) -> Iterator[Evaluation]:
        for ages in self._exact:
            yield life.log_density(ages).total(ages.counts)
        for ages in self._suspended:
            yield life.log_survival(ages).total(ages.counts)
        for ages in self._found_failed:
            yield life.log_cdf(ages).total(ages.counts)
        for starts, ends in zip(self._starts, self._ends, strict=True):
            yield from _intervals(life, starts, ends)
        for ages in self._entered:
            yield life.log_survival(ages).total(-ages.counts)


def _intervals(life: Life, starts: Ages, ends: Ages) -> Iterator[Evaluation]:
    """Each interval is a difference in the smaller of its two tails, so that nothing cancels."""
    at_start, at_end = life.log_survival(starts).value, life.log_survival(ends).value
    late = at_start < math.log(0.5)
    widths = ends.times - starts.times
    narrow = (at_start - at_end < NARROW) & (widths < _NARROW_IN_TIME * ends.times)
    if (rows := late & ~narrow).any():
        larger, smaller = life.log_survival(starts.take(rows)), life.log_survival(ends.take(rows))
        yield larger.log_subtract_exp(smaller).total(starts.counts[rows])
    if (rows := ~late & ~narrow).any():
        larger, smaller = life.log_cdf(ends.take(rows)), life.log_cdf(starts.take(rows))
        yield larger.log_subtract_exp(smaller).total(starts.counts[rows])
    if narrow.any():
        middles = Ages(starts.times + widths / 2, starts.counts, starts.terms).take(narrow)
        yield (life.log_density(middles) + np.log(widths[narrow])).total(middles.counts)
