"""The released type of inspection data. The engine itself holds `Lifetimes`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relxl.engine.checks import bad_counts
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_estimable
from relxl.engine.core.lifetimes import Intervals as Intervals
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.lifetimes import Weighted as Weighted
from relxl.engine.data import ReleasedData, as_lifetimes
from relxl.engine.errors import InputError
from relxl.engine.types import cached_property


@dataclass(frozen=True, eq=False)
class Observations:
    exact: Weighted
    survived: Weighted
    between: Intervals
    units: int
    failures: int

    @classmethod
    def of(cls, data: Lifetimes | ReleasedData) -> "Observations":
        rows = as_lifetimes(data)
        rows.refuse_entry_ages("this method")
        return cls(rows.exact_times, rows.suspensions, rows.intervals, rows.units, rows.failures)

    @classmethod
    def inspected(
        cls, starts: ArrayLike, ends: ArrayLike, counts: ArrayLike | None = None
    ) -> "Observations":
        """Each unit failed in (start, end]. An open end is infinite; equal ends are exact."""
        low, high = np.asarray(starts, dtype=float).ravel(), np.asarray(ends, dtype=float).ravel()
        w = np.ones(low.size) if counts is None else np.asarray(counts, dtype=float).ravel()
        if not low.size == high.size == w.size:
            raise InputError("starts, ends and counts must have the same length")
        wrong = ~(low <= high) | (np.isinf(low) & np.isinf(high)) | bad_counts(w)
        wrong |= (high < 0) | ((low < 0) & np.isfinite(low))
        if wrong.any():
            raise InputError(
                f"starts, row {wrong.argmax() + 1}: it needs 0 ≤ start ≤ end, and a whole count"
            )
        return cls.of(Lifetimes(low, high, np.zeros(low.size), w).take(w > 0))

    @cached_property
    def lifetimes(self) -> Lifetimes:
        exact, survived, between = self.exact, self.survived, self.between
        never = np.full(len(survived.times), np.inf)
        lower = np.concatenate([exact.times, survived.times, between.starts])
        upper = np.concatenate([exact.times, never, between.ends])
        counts = np.concatenate([exact.counts, survived.counts, between.counts])
        return Lifetimes(lower, upper, np.zeros(len(lower)), counts)

    @property
    def longest(self) -> float:
        return self.lifetimes.longest

    def check_estimable(self, distribution: Distribution) -> None:
        check_estimable(self.lifetimes, distribution)
