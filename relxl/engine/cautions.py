"""Why a valid answer should not be trusted blindly: the warnings that every fit shares.

Each function returns a list of sentences, which is empty when all is well.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from relxl.engine import limits
from relxl.engine.core.lifetimes import AnyLifeData
from relxl.engine.data import LifeData
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.misfit import fits_badly
from relxl.engine.fitting.observations import Observations
from relxl.engine.words import counted

FAR_PAST = "Far past the data."
FAR_BEFORE = "Far before the first failure."
B10_FAR_BEFORE = "B10 is extrapolated far before the first failure."
NEGATIVE = "A life below zero is impossible; try the weibull or the lognormal."


class Span(NamedTuple):
    """The ages that the data speak of."""

    first_failure: float
    """0 if there is none, or if a unit failed at an unknown age before its first inspection."""
    longest: float

    @classmethod
    def of(cls, data: AnyLifeData) -> "Span":
        if isinstance(data, LifeData):
            earliest, longest = data.times[data.failed], float(data.times.max())
        elif isinstance(data, Observations):
            earliest = np.concatenate([data.exact.times, data.between.starts])
            longest = data.longest
        else:
            earliest, longest = data.lower[data.failed], data.longest
        return cls(max(float(earliest.min()), 0.0) if len(earliest) else 0.0, longest)

    def is_far_past(self, time: float) -> bool:
        return time > limits.FAR_PAST_THE_DATA * self.longest

    def is_far_before(self, time: float) -> bool:
        return 0 < time < limits.FAR_BEFORE_THE_DATA * self.first_failure


def of_fit(fit: Fit) -> list[str]:
    """What casts doubt on every answer from a maximum likelihood fit."""
    return few_failures(fit.likelihood.data.failures) + poor_fit(fit)


def few_failures(failures: int) -> list[str]:
    if failures >= limits.FEW_FAILURES:
        return []
    return [f"Only {counted(failures, 'failure')}: the fit and its bounds are rough."]


def poor_fit(fit: Fit) -> list[str]:
    return [poor_fit_of(fit.distribution.name)] if fits_badly(fit) else []


def poor_fit_of(model: str) -> str:
    return (
        f"The {model} distribution fits these data badly (p < 0.01); "
        "look at the probability plot before you rely on it."
    )


def of_time(time: float, span: Span) -> list[str]:
    """For one row of a table: a life that was estimated, or an age that was asked about."""
    if time < 0:
        return [NEGATIVE]
    if span.is_far_past(time):
        return [FAR_PAST]
    return [FAR_BEFORE] if span.is_far_before(time) else []


def of_lives(b10: float, median: float, span: Span) -> list[str]:
    """For a record that gives B10, the median and the mean. An undefined life is NaN."""
    found = []
    if span.is_far_past(median):
        lives = "B10, the median" if span.is_far_past(b10) else "The median"
        found.append(f"{lives} and the mean are extrapolated far past the longest time.")
    if span.is_far_before(b10):
        found.append(B10_FAR_BEFORE)
    return found + negative_lives(b10)


def unwatched_b10(b10: float, first_entry: float) -> list[str]:
    if not first_entry > max(b10, 0):
        return []
    return [f"B10 is extrapolated: no unit was watched before the age of {first_entry:g}."]


def negative_lives(b10: float) -> list[str]:
    return ["This distribution puts over 10% of lives below zero."] if b10 < 0 else []


def column(times: Iterable[float], span: Span, shared: list[str]) -> list[str]:
    """A table's `warning` column: each row's own warning, then those of the fit."""
    return [" ".join(of_time(time, span) + shared) for time in times]
