"""Field data: the reported failures, and the units of which nothing was heard."""

from dataclasses import dataclass, replace

import numpy as np

from relxl.engine import checks
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import ReleasedData, as_lifetimes
from relxl.engine.errors import InputError
from relxl.engine.fitting.observations import Intervals, Observations, Weighted


@dataclass(frozen=True, eq=False)
class FieldData:
    reported: Observations
    """The reported failures, and the silent units still under warranty: those are survivors."""
    silent: Weighted
    """The ages and numbers of the silent units past the warranty, which may have failed."""
    warranty_end: float
    after_warranty: int
    oldest: float
    """The age of the oldest units, at the analysis."""

    @classmethod
    def of(
        cls,
        failures: Lifetimes | ReleasedData,
        units: int,
        warranty_end: float,
        analysis_time: float,
    ) -> "FieldData":
        """`units` were sold together, and are now `analysis_time` old."""
        failures = as_lifetimes(failures)
        checks.positive(warranty_end=warranty_end, analysis_time=analysis_time)
        checks.whole(1, units=units)
        if analysis_time != warranty_end:
            checks.below(warranty_end=warranty_end, analysis_time=analysis_time)
        if failures.failures < failures.units:
            raise InputError("times holds a suspension; list only the reported failures")
        if units < failures.units:
            raise InputError(f"units is {units}, but times reports {failures.units} failures")
        if (latest := failures.times.max()) > analysis_time:
            raise InputError(f"times holds {latest:.10g}, after analysis_time; raise analysis_time")
        late = int(failures.counts[failures.times > warranty_end].sum())
        silent = Weighted(
            np.array([float(analysis_time)]), np.array([units - failures.units], float)
        )
        return cls.with_silent(Observations.of(failures), silent, warranty_end, late)

    @classmethod
    def with_silent(
        cls, failures: Observations, silent: Weighted, warranty_end: float, after_warranty: int
    ) -> "FieldData":
        ages, counts = silent
        sides = (counts > 0) & (ages <= warranty_end), (counts > 0) & (ages > warranty_end)
        covered, past = (Weighted(ages[rows], counts[rows]) for rows in sides)
        reported = _with_survivors(failures, covered)
        return cls(reported, past, warranty_end, after_warranty, float(silent.times.max()))

    @property
    def units(self) -> int:
        return self.reported.units + int(self.silent.counts.sum())

    def censored(self, *, all_reported: bool) -> Observations:
        """The silent units as survivors: to their age, or else only to the warranty's end."""
        ages, counts = self.silent
        until = ages if all_reported else np.full(len(ages), self.warranty_end)
        return _with_survivors(self.reported, Weighted(until, counts))

    def within_warranty(self) -> Observations:
        """What is certain: a unit that failed after the warranty survived to its end."""
        data = self.censored(all_reported=False)
        exact, between = data.exact, data.between
        early_exact, early_between = (
            each <= self.warranty_end for each in (exact.times, between.ends)
        )
        early = replace(
            data,
            exact=Weighted(*(each[early_exact] for each in exact)),
            between=Intervals(*(each[early_between] for each in between)),
            units=data.units - self.after_warranty,
            failures=data.failures - self.after_warranty,
        )
        if not self.after_warranty:
            return early
        late = Weighted(
            np.array([self.warranty_end], float), np.array([self.after_warranty], float)
        )
        return _with_survivors(early, late)


def _with_survivors(data: Observations, more: Weighted) -> Observations:
    survived = Weighted(*map(np.concatenate, zip(data.survived, more, strict=True)))
    return replace(data, survived=survived, units=data.units + int(more.counts.sum()))
