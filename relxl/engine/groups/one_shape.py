"""Groups that share a shape, and differ only by a factor on life."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np
from scipy.special import chdtrc, digamma, fdtrc, ndtr, stdtrit

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.groups.by_group import ManyGroups
from relxl.engine.groups.pairs import WIDEST_RANGE, PairProfile, Pairs, range_of_b
from relxl.engine.inference.estimate import Interval, Kind
from relxl.engine.inference.intervals import Profile, Targets, wald
from relxl.engine.inference.likelihood import LEVEL
from relxl.engine.inference.model import Function, ParameterFunction
from relxl.engine.inference.regression import Regression
from relxl.engine.types import Floats, cached_property

# Groups with one failure each still say a little of σ, if they have later suspensions.
_LEAST_FREEDOM = 0.5
# With this many failures in a group, the small-sample correction is lost in rounding.
_NEEDS_NO_CORRECTION = 1e6
# Up to so many groups, the design matrix is the quicker way.
_FEW_GROUPS = 7


class RatioTest(NamedTuple):
    """A likelihood-ratio test. Both are NaN where the data allow none."""

    chi2: float = math.nan
    p_value: float = math.nan


class OneShape:
    """Each group has its own μ, and all have one σ. Every group must have a failure."""

    def __init__(
        self,
        samples: Sequence[Lifetimes],
        distribution: Distribution,
        near: tuple[Floats, float] | None = None,
    ) -> None:
        """`near` is a μ for each group and a σ from which to start, where only a test is wanted."""
        self.distribution = distribution
        self.failures = np.array([each.failures for each in samples], float)
        self._groups = np.arange(len(samples))
        group_of = np.repeat(self._groups, [len(each.counts) for each in samples])
        data = replace(Lifetimes.pooled(samples), columns={LEVEL: group_of})
        kind = ManyGroups if len(samples) > _FEW_GROUPS else Regression
        self._model = kind.of(data, distribution, np.eye(len(samples))[:, 1:])
        self.maximum = self._model.fit(None if near is None else self._model.point_near(*near))

    @classmethod
    def if_any(
        cls,
        samples: Sequence[Lifetimes],
        distribution: Distribution,
        near: tuple[Floats, float] | None = None,
    ) -> "OneShape | None":
        try:
            return cls(samples, distribution, near)
        except NoAnswer:
            return None

    @cached_property
    def medians(self) -> Floats:
        point, functions = self.maximum.point[:, None], self._model.functions
        first = functions["mu"].value(point, np.array([self.distribution.score_at(0.5)]))
        return self.distribution.to_time(
            first + functions["shift"].value(point, self._groups.astype(float))
        )

    def log_ratio_intervals(self, deviate: float, kind: Kind) -> list[Interval]:
        """On the log of each later group's median over the first's."""
        model, others = self._model, self._groups[1:].tolist()
        targets = Targets([_log_ratio(model)] * len(others), others)
        if kind == "fisher":
            return wald(self.maximum, targets, deviate)
        deviates = self._calibrated(deviate) if kind == "calibrated" else deviate
        farthest = float(np.max(deviates))
        if isinstance(model, ManyGroups) and range_of_b(self.maximum, farthest) <= WIDEST_RANGE:
            pairs = Pairs(model, self.maximum, farthest)
            targets = Targets([_log_ratio(pairs)] * len(others), [1] * len(others))
            return PairProfile(pairs, targets, deviates).intervals()
        return Profile(self.maximum, targets, deviates).intervals()

    def _calibrated(self, deviate: float) -> Floats:
        """The signed root at which `same_life_p_value` rejects."""
        failures = self.failures
        if self.distribution.parameters == 1:
            factors = [_bartlett(failures[[0, group]]) for group in range(1, len(failures))]
            return np.asarray(deviate * np.sqrt(factors))
        freedom = max(failures.sum() - len(failures), _LEAST_FREEDOM)
        t = stdtrit(freedom, ndtr(-deviate))
        return np.full(len(failures) - 1, math.sqrt(failures.sum() * math.log1p(t * t / freedom)))


def _log_ratio(model: Regression) -> ParameterFunction:
    """Of the group `at`. For a distribution on logs it is just the shift in μ."""
    shift = model.functions["shift"]
    if model.base.on_logs:
        return shift
    z = np.array([model.base.score_at(0.5)])

    def ratio(parameters: Floats, group: Floats) -> Floats:
        return 1 + shift.value(parameters, group) / model.part.location(parameters, z)

    def value(parameters: Floats, group: Floats) -> Floats:
        return np.log(np.maximum(ratio(parameters, group), 0.0))

    def gradient(parameters: Floats, group: Floats) -> Floats:
        """It keeps its direction where the median falls below 0."""
        first, now = model.part.location(parameters, z), ratio(parameters, group)
        of_shift = cast(Function, shift.gradient)(parameters, group)
        of_ratio = of_shift - (now - 1) * model.location_gradient(parameters, z)
        return np.asarray(of_ratio / abs(now * first))

    return ParameterFunction(value, "linear", gradient=gradient)


def same_shape(fits: Sequence[Fit], common: OneShape | None) -> RatioTest:
    """Some groups' own fits against their fit with one σ."""
    if common is None or len(fits) < 2 or common.distribution.parameters == 1:
        return RatioTest()
    chi2 = max(2 * (sum(fit.loglik for fit in fits) - common.maximum.loglik), 0.0)
    return RatioTest(chi2, same_shape_p_value(chi2, common.failures))


def same_shape_p_value(chi2: float, failures: Floats) -> float:
    """χ² on k - 1 degrees, after Bartlett's correction: the statistic is scaled to its mean in
    complete normal samples with these numbers of failures.

    In simulation that keeps the test's level for Weibull and censored samples too.
    """
    counts, degrees = np.clip(failures, 2, _NEEDS_NO_CORRECTION), len(failures) - 1
    mean = _mean_gain(counts, 1).sum() - _mean_gain(counts.sum(), len(counts))
    return float(chdtrc(degrees, chi2 * degrees / max(mean, degrees)))


def _mean_gain(failures: Floats, locations: int) -> Floats:
    """The mean of r·ln(σ²/σ̂²), for r normal values with so many means."""
    return np.asarray(failures * (np.log(failures / 2) - digamma((failures - locations) / 2)))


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
