"""Groups that share a shape, and differ only by a factor on life."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy.special import chdtrc, digamma, fdtrc, ndtr, stdtrit

from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.regression import Regression
from relxl.engine.inference.jets import Jet
from relxl.engine.inference.objective import Quantity, evaluate
from relxl.engine.inference.strategies import fisher
from relxl.engine.models.search import BOUND_TOLERANCE, Aim, Box, search
from relxl.engine.models.stacks import Stack
from relxl.engine.types import Floats, Ints

# A group with one failure still says a little of the shape, if it has later suspensions.
_LEAST_FREEDOM = 0.5
# With this many failures in every group, the small-sample correction is lost in rounding.
_NEEDS_NO_CORRECTION = 1e6


def check_size(groups: Mapping[str, Lifetimes]) -> None:
    count, rows = len(groups), sum(len(each.counts) for each in groups.values())
    if count > limits.GROUPS:
        raise InputError(f"there are {count:,} groups; the limit is {limits.GROUPS}")
    if rows * count * count > limits.GROUP_WORK:
        raise InputError(
            f"{count} groups squared times {rows:,} rows is over the limit of "
            f"{limits.GROUP_WORK:,}; compare fewer groups, or put equal rows together with a count"
        )


def pooled(samples: list[Lifetimes]) -> Lifetimes:
    parts = ((each.lower, each.upper, each.entry, each.counts) for each in samples)
    lower, upper, entry, counts = map(np.concatenate, zip(*parts, strict=True))
    return Lifetimes(lower, upper, entry, counts)


class OneShape:
    """Each group has its own μ, and all have one σ. Every group must have a failure."""

    def __init__(self, samples: list[Lifetimes], distribution: Distribution) -> None:
        self.distribution = distribution
        self.failures = np.array([each.failures for each in samples], float)
        self.terms = np.eye(len(samples))[:, 1:]
        design = np.repeat(self.terms, [len(each.counts) for each in samples], axis=0)
        self.regression = Regression(pooled(samples), distribution, design if design.size else None)
        self.maximum = self.regression.maximise()

    @cached_property
    def medians(self) -> Floats:
        places = [self.maximum.estimate(self._median(group)) for group in range(len(self.terms))]
        return self.distribution.to_time(np.array(places))

    def ratio_bounds(self, deviate: float, kind: str) -> Floats:
        """On each later group's median over the first's: a row of lower and one of upper bounds."""
        ratios = [self._log_ratio(group) for group in range(1, len(self.terms))]
        if kind == "fisher":
            return np.exp([fisher(self.maximum, each, deviate) for each in ratios]).T
        deviates = np.full(len(ratios), deviate)
        if kind == "calibrated":
            deviates = self._calibrated(deviate)
        bounds = [self._profile(each, own) for each, own in zip(ratios, deviates, strict=True)]
        return np.exp(bounds).T

    def _calibrated(self, deviate: float) -> Floats:
        """The signed root at which `same_life_p_value` rejects."""
        failures = self.failures
        if self.distribution.parameters == 1:
            factors = [_bartlett(failures[[0, group]]) for group in range(1, len(failures))]
            return np.asarray(deviate * np.sqrt(factors))
        freedom = max(failures.sum() - len(failures), _LEAST_FREEDOM)
        t = stdtrit(freedom, ndtr(-deviate))
        return np.full(len(failures) - 1, math.sqrt(failures.sum() * math.log1p(t * t / freedom)))

    def _profile(self, quantity: Quantity, deviate: float) -> list[float]:
        maximum, sides = self.maximum, np.array([-1.0, 1.0])

        def signed(points: Floats, searches: Ints) -> Stack:
            return Stack.of(
                evaluate(lambda parameters, side=side: quantity(parameters) * side, point)  # type: ignore[misc]
                for point, side in zip(points, sides[searches], strict=True)
            )

        def surface(points: Floats) -> Stack:
            return Stack.of(map(maximum.objective, points))

        free = np.full(len(maximum.parameters), np.inf)
        aim = Aim(signed, maximum.loglik - deviate**2 / 2)
        starts = np.tile(maximum.parameters, (2, 1))
        ends = search(surface, starts, Box(-free, free), aim, BOUND_TOLERANCE)
        is_found = ends.converged & np.isclose(ends.at_end.value, aim.floor, rtol=0, atol=0.01)
        values = [evaluate(quantity, point).value for point in ends.points]
        return list(np.where(is_found, values, math.nan))

    def _median(self, group: int) -> Quantity:
        z = self.distribution.score_at(0.5)
        return self.regression.scaling.location(z, self.terms[group].tolist())

    def _log_ratio(self, group: int) -> Quantity:
        first, other = self._median(0), self._median(group)

        def quantity(parameters: Jet) -> Jet:
            if self.distribution.on_logs:
                return other(parameters) - first(parameters)
            return other(parameters).log() - first(parameters).log()

        return quantity


def fit_if_any(samples: list[Lifetimes], distribution: Distribution) -> OneShape | None:
    try:
        return OneShape(samples, distribution)
    except NoAnswer:
        return None


def same_shape_p_value(statistic: float, failures: Floats) -> float:
    """χ² on k - 1 degrees, after Bartlett's correction: the statistic is scaled to its true mean.

    That mean is exact for Weibull tests that stop early, where each r·shape/estimate is a gamma
    variable on r - 1 degrees. For other data it is very nearly the same.
    """
    total, degrees = failures.sum(), len(failures) - 1
    freedom = np.maximum(failures - 1, _LEAST_FREEDOM)
    apart = failures @ (digamma(freedom) - np.log(failures))
    mean = 2 * (total * (digamma(freedom.sum()) - math.log(total)) - apart)
    # The mean is never below the degrees, but with billions of failures rounding says it is.
    factor = max(mean / degrees, 1.0) if failures.min() < _NEEDS_NO_CORRECTION else 1.0
    return float(chdtrc(degrees, statistic / factor))


def same_life_p_value(statistic: float, failures: Floats, distribution: Distribution) -> float:
    """The F test of an analysis of variance, with failures in the place of units.

    It is exact for complete normal and lognormal samples. The exponential has no σ to estimate,
    and takes Bartlett's correction.
    """
    total, degrees = failures.sum(), len(failures) - 1
    if distribution.parameters == 1:
        return float(chdtrc(degrees, statistic / _bartlett(failures)))
    freedom = max(total - np.count_nonzero(failures), _LEAST_FREEDOM)
    return float(fdtrc(degrees, freedom, np.expm1(statistic / total) * freedom / degrees))


def _bartlett(failures: Floats) -> float:
    inverses = 1 / np.maximum(failures, 1)
    return float(1 + (inverses.sum() - 1 / failures.sum()) / (6 * (len(failures) - 1)))
