"""One distribution by maximum likelihood: on the kernel, unless there are entry ages."""

import math

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_estimable
from relxl.engine.core.laws import SEV
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.fitting.newton import Peak, Point, maximise, maximise_over_a
from relxl.engine.inference.regression import Regression

# Keeps the first b finite when every failure is within rounding of the longest time.
_LEAST_GAP = 1e-9


@takes_released_data
def maximum_likelihood(data: Lifetimes, distribution: Distribution) -> Fit:
    if data.has_entry_ages:
        return Fit.of(Regression.of(data, distribution))
    check_estimable(data, distribution)
    with np.errstate(all="ignore"):
        likelihood = KernelLikelihood(data, distribution)
        peak = _climb(likelihood)
    return Fit.at(likelihood, peak.a, peak.b, peak.point)


def fit_if_any(data: Lifetimes, distribution: Distribution) -> Fit | None:
    """For one of several samples, which may have no fit of its own."""
    try:
        return maximum_likelihood(data, distribution)
    except NoAnswer:
        return None


def refit(fit: Fit, stand_in: KernelLikelihood) -> Fit:
    """The maximum of a likelihood that stands in for a fit's own, in fewer rows.

    Bounds that are measured from this estimate lose most of the stand-in's error.
    """
    with np.errstate(all="ignore"):
        if fit.distribution.parameters == 1:
            a, b = maximise_over_a(stand_in, fit.a, fit.b)[:2]
        else:
            a, b = maximise(stand_in, fit.a, fit.b)[:2]
        return Fit.at(stand_in, a, b, stand_in(a, b))


def _climb(likelihood: KernelLikelihood) -> Peak:
    data = likelihood.data
    if likelihood.distribution.parameters == 1:
        parts = data.exact_times, data.suspensions, data.intervals[1:]
        exposure = sum(counts @ (times / data.longest) for times, counts in parts)
        a = math.log(exposure / data.failures) + math.log(data.longest) - likelihood.centre
        peak = maximise_over_a(likelihood, a, 1.0)
        return peak._replace(point=likelihood(peak.a, 1.0))
    # Without a better start, every standard score is put within 1 of the middle failure's.
    a, b = -likelihood.distribution.score_at(data.failures / (2 * data.units)), 1.0
    one_dimensional = likelihood.law is SEV and likelihood.between is None
    if one_dimensional:
        b = 1 / max(likelihood.top - likelihood.exact_mean, _LEAST_GAP)
    for stage in filter(None, (likelihood.coarse(), likelihood)):
        peak = _ExtremeValueProfile(stage).climb(b) if one_dimensional else maximise(stage, a, b)
        a, b = peak.a, peak.b
    return peak


class _ExtremeValueProfile:
    """With right censoring alone the best a for each b is known, which leaves one dimension.

    With r failures it is a = ln(Σ exp(b·y) / r). Its derivatives in b are the mean and the
    variance of y, when each unit is weighted by its cumulative hazard. Without this, a Weibull fit
    takes a fifth longer, and misses its floor of speed.
    """

    def __init__(self, likelihood: KernelLikelihood) -> None:
        self.likelihood = likelihood
        self.blocks = likelihood.exact.blocks + likelihood.survived.blocks
        # As they were at the latest call, which saves one more pass over the data at the end.
        self.a = self.b = self.mean = self.mean_square = 0.0

    def __call__(self, _: float, b: float) -> Point:
        likelihood = self.likelihood
        r, top, failures_mean = likelihood.exact_count, likelihood.top, likelihood.exact_mean
        total = first = second = 0.0
        for y, moments in self.blocks:
            sums = moments.dot(np.exp(b * (y - top))).tolist()
            total, first, second = total + sums[0], first + sums[1], second + sums[2]
        a, mean, mean_square = b * top + math.log(total / r), first / total, second / total
        self.a, self.b, self.mean, self.mean_square = a, b, mean, mean_square
        value = r * (math.log(b) + b * failures_mean - a - 1) + likelihood.constant
        db = r * (1 / b + failures_mean - mean)
        dbb = -r * (1 / b / b + mean_square - mean * mean)
        return Point(value, 0.0, db, -1.0, 0.0, dbb)

    def climb(self, start: float) -> Peak:
        peak = maximise(self, 0.0, start)
        r, b = self.likelihood.exact_count, peak.b
        dbb = -r * (1 / b / b + self.mean_square)
        point = Point(peak.point.value, 0.0, 0.0, -r, r * self.mean, dbb)
        return Peak(self.a + self.mean * (b - self.b), b, point, peak.steps)
