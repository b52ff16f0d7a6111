"""Test n units for a fixed time and accept on c failures or fewer (Lim, Kim, Yun and Lee)."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.binomial import at_most, hazard_quantile, least_units, poisson_mean
from relxl.engine.core.distributions import DISTRIBUTIONS
from relxl.engine.core.laws import NORMAL, SEV, Law
from relxl.engine.errors import InputError
from relxl.engine.floats import LARGEST_SCORE
from relxl.engine.search import root
from relxl.engine.types import Columns
from relxl.engine.weibull import cumulative_hazard

Distribution = Literal["normal", "lognormal", "weibull", "exponential"]
Method = Literal["chi2", "exact"]

# Of the lot whose rate is `rate_accepted_95`.
_PRODUCER_RISK = 0.05


@dataclass(frozen=True)
class GuptaPlans(Columns):
    accept: list[int]
    n: list[int]
    n_unrounded: list[float]
    n_exact: list[int]
    consumer_risk: list[float]
    location: list[float]
    fraction_failing: list[float]
    rate_accepted_95: list[float]


@dataclass(frozen=True)
class TimedTest:
    """A test of a fixed length on a life whose spread is known and whose location is not.

    A lot is described by its cumulative hazard at `test_time`, in place of its location.
    The distributions are those of the fits. The Weibull's hazard is a power of time, so it is
    solved in closed form; the others go through the standard score z of `test_time`.
    """

    distribution: Distribution
    sigma: float
    """The paper's σ: the standard deviation of t or of ln t, or else the Weibull's `shape`."""
    test_time: float

    @classmethod
    def of(cls, distribution: Distribution, sigma: float | None, test_time: float) -> "TimedTest":
        checks.one_of(get_args(Distribution), distribution=distribution)
        checks.positive(test_time=test_time)
        if distribution == "exponential":
            return cls("weibull", 1.0, test_time)
        if sigma is None:
            raise InputError(f"sigma is blank; a {distribution} life needs it")
        if distribution == "weibull":
            checks.weibull_shape(sigma=sigma)
        else:
            checks.positive(sigma=sigma)
        return cls(distribution, sigma, test_time)

    @property
    def shape(self) -> float:
        """Of a Weibull life. The σ of a fit is 1/shape."""
        return self.sigma

    def hazard_at_rate(self, failure_rate: float) -> float:
        """Solve h(test_time) = failure_rate."""
        checks.positive(failure_rate=failure_rate)
        if self._law is SEV:
            return failure_rate * self.test_time / self.shape
        log_rate_in_z = math.log(failure_rate) + self._log_dt_dz
        z = root(lambda z: NORMAL.log_hazard_rate(z) - log_rate_in_z, 0.0, reach=LARGEST_SCORE)
        return float(NORMAL.cumulative_hazard(z))

    def hazard_at_median(self, life: float) -> float:
        checks.positive(life=life)
        if self._law is SEV:
            return math.log(2) * cumulative_hazard(self.test_time, life, self.shape)
        z = (self._from_time(self.test_time) - self._from_time(life)) / self.sigma
        return float(NORMAL.cumulative_hazard(z))

    def rate(self, hazard: float) -> float:
        """The inverse of `hazard_at_rate`."""
        if self._law is SEV:
            return hazard * self.shape / self.test_time
        z = float(NORMAL.score_at_hazard(hazard))
        return math.exp(NORMAL.log_hazard_rate(z) - self._log_dt_dz)

    def location(self, hazard: float) -> float:
        """μ of the normal or lognormal, the Weibull's scale, or the exponential's mean."""
        if self._law is SEV:
            return self.test_time * cumulative_hazard(1, hazard, 1 / self.shape)
        return self._from_time(self.test_time) - self.sigma * float(NORMAL.score_at_hazard(hazard))

    @property
    def _law(self) -> Law:
        return DISTRIBUTIONS[self.distribution].law

    def _from_time(self, time: float) -> float:
        return DISTRIBUTIONS[self.distribution].from_one_time(time)

    @property
    def _log_dt_dz(self) -> float:
        """dt/dz is σ, or σt for a life on logs."""
        if DISTRIBUTIONS[self.distribution].on_logs:
            return math.log(self.sigma) + math.log(self.test_time)
        return math.log(self.sigma)


Trial = TimedTest
"""Its released name."""


def sample_size(
    hazard: float, confidence: float = 0.9, accept: int = 0, method: Method = "chi2"
) -> int:
    """`chi2` is the paper's equation 3.4, raised where the binomial risk would not hold."""
    checks.probability(confidence=confidence)
    checks.whole(0, limits.PLAN_FAILURES, accept=accept)
    checks.one_of(get_args(Method), method=method)
    at_least = _chi2_size(hazard, confidence, accept) if method == "chi2" else 0
    return least_units(accept, hazard, 1 - confidence, at_least)


def acceptance(hazard: float, n: int, accept: int) -> float:
    checks.whole(1, n=n)
    checks.whole(0, min(n - 1, limits.PLAN_FAILURES), accept=accept)
    return at_most(accept, n, hazard)


def plans(
    trial: TimedTest, failure_rate: float, confidence: float = 0.9, max_accept: int = 5
) -> GuptaPlans:
    checks.whole(0, limits.TABLE_ROWS, max_accept=max_accept)
    hazard = trial.hazard_at_rate(failure_rate)
    accepts = list(range(max_accept + 1))
    sizes = [sample_size(hazard, confidence, c) for c in accepts]
    passing = hazard_quantile(np.add(accepts, 1), sizes, _PRODUCER_RISK)
    return GuptaPlans(
        accept=accepts,
        n=sizes,
        n_unrounded=[_chi2_size(hazard, confidence, c) for c in accepts],
        n_exact=[sample_size(hazard, confidence, c, "exact") for c in accepts],
        consumer_risk=[at_most(c, n, hazard) for c, n in enumerate(sizes)],
        location=[trial.location(hazard)] * len(accepts),
        fraction_failing=[-math.expm1(-hazard)] * len(accepts),
        rate_accepted_95=[trial.rate(each) for each in passing.tolist()],
    )


def _chi2_size(hazard: float, confidence: float, accept: int) -> float:
    return poisson_mean(accept, 1 - confidence) / -math.expm1(-hazard) if hazard else math.inf
