"""The ways to estimate a distribution from right-censored data."""

import math
from typing import Literal, get_args

import numpy as np

from relxl.engine import checks
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_estimable
from relxl.engine.core.laws import LOGISTIC, NORMAL, SEV, Law
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.nonparametric import positions
from relxl.engine.results.points import check_ranks, ranked
from relxl.engine.search import root
from relxl.engine.weibull import log_moment_spread

Method = Literal["mle", "rrx", "rry", "moments"]

# Below this σ the loglogistic's equation is lost in rounding, and its first term is exact enough.
_TINY_SIGMA = 1e-5


@takes_released_data
def estimate(
    data: Lifetimes,
    distribution: Distribution,
    method: Method = "mle",
    ranks: positions.Method = "exact",
) -> Fit:
    """Away from the maximum, the covariance is the inverse information in (μ/σ, 1/σ) there."""
    checks.one_of(get_args(Method), method=method)
    check_ranks(ranks)
    if method == "mle":
        return maximum_likelihood(data, distribution)
    check_estimable(data.plain(f'method "{method}"', 'Use method "mle"'), distribution)
    with np.errstate(all="ignore"):
        likelihood = KernelLikelihood(data, distribution)
        a, b = (
            _moments(data, likelihood)
            if method == "moments"
            else _line(data, likelihood, method, ranks)
        )
        return Fit.at(likelihood, a, b, likelihood(a, b))


def _line(
    data: Lifetimes, likelihood: KernelLikelihood, method: Method, ranks: positions.Method
) -> tuple[float, float]:
    """Least squares on probability paper: `rrx` regresses time on rank, `rry` rank on time."""
    distribution = likelihood.distribution
    times, fractions = ranked(data, ranks)
    if fractions[-1] >= 1:
        raise NoAnswer(
            f'ranks "{ranks}" put the last failure at 100%, which no line reaches; use "exact"'
        )
    y = likelihood.standardise(distribution.from_time(times))
    z = distribution.law.quantile(fractions)
    if distribution.parameters == 1:  # time against cumulative hazard, through the origin
        t, hazard = np.exp(y - y[-1]), np.exp(z)
        slope = t @ hazard / (hazard @ hazard) if method == "rrx" else t @ t / (t @ hazard)
        return float(y[-1] + math.log(slope)), 1.0
    if y[0] == y[-1]:
        raise NoAnswer('rank regression needs failures at two different times; use method "mle"')
    dy, dz = y - y.mean(), z - z.mean()
    b = float(dz @ dz / (dy @ dz) if method == "rrx" else dy @ dz / (dy @ dy))
    return float(b * y.mean() - z.mean()), b


def _moments(data: Lifetimes, likelihood: KernelLikelihood) -> tuple[float, float]:
    """Match the mean and the variance, with divisor n, of the times themselves."""
    if data.failures < data.units:
        raise NoAnswer('method "moments" cannot take suspensions; use "mle"')
    distribution, law = likelihood.distribution, likelihood.law
    longest = float(data.times.max())
    mean = float(np.average(data.times / longest, weights=data.counts))
    variance = float(np.average((data.times / longest - mean) ** 2, weights=data.counts))
    if distribution.on_logs:
        sigma = 1.0 if distribution.parameters == 1 else _sigma_of_logs(law, variance / mean**2)
        mu = math.log(mean * longest) - law.log_mean_of_exp(sigma)
    else:
        sigma = longest * math.sqrt(variance) / law.sd
        mu = longest * mean - sigma * law.mean
    return (mu - likelihood.centre) / sigma, likelihood.spread / sigma


def _sigma_of_logs(law: Law, cv_squared: float) -> float:
    target = math.log1p(cv_squared)
    rough = math.sqrt(target) / law.sd
    if law is NORMAL or (law is LOGISTIC and rough < _TINY_SIGMA):
        return rough

    def excess(log_sigma: float) -> float:
        sigma = math.exp(log_sigma)
        if law is LOGISTIC:
            angle = math.pi * min(sigma, 0.5)
            return math.log(math.tan(angle) / angle) - target
        if law is SEV:
            return float(log_moment_spread(1.0, -sigma)) - target
        return law.log_mean_of_exp(2 * sigma) - 2 * law.log_mean_of_exp(sigma) - target

    return math.exp(root(excess, math.log(rough), 0.1))
