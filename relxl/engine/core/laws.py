"""The three standard laws. Each gives a log probability at z with its first two derivatives."""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.special import (
    digamma,
    erfcx,
    expit,
    gammaln,
    log_ndtr,
    logit,
    ndtr,
    ndtri,
    ndtri_exp,
    zeta,
)

from relxl.engine.floats import LARGEST_LOG
from relxl.engine.types import Floats

LogProbability = tuple[Floats, Floats, Floats]
"""Its value at each z, and its first and second derivatives in z."""

LOG_ROOT_2PI = math.log(2 * math.pi) / 2
_ROOT_2, _ROOT_2_OVER_PI = math.sqrt(2), math.sqrt(2 / math.pi)
# Past this score the normal survival probability, about 1e-138, is too small to square safely.
_FAR_TAIL = 25


class Law(ABC):
    mean: float
    sd: float

    @abstractmethod
    def log_density(self, z: Floats) -> LogProbability: ...

    @abstractmethod
    def log_survival(self, z: Floats) -> LogProbability: ...

    @abstractmethod
    def quantile(self, p: Floats | float) -> Floats: ...

    @abstractmethod
    def log_mean_of_exp(self, sigma: float) -> float:
        """ln E exp(sigma Z), which may be infinite."""

    @abstractmethod
    def log_mean_derivatives(self, sigma: float) -> tuple[float, float]:
        """The first two derivatives of `log_mean_of_exp`."""

    def log_cdf(self, z: Floats) -> LogProbability:
        """By symmetry, where there is one."""
        value, first, second = self.log_survival(-z)
        return value, -first, second

    def log_survival_at(self, scores: list[float]) -> list[tuple[float, float, float]]:
        """`log_survival` for a handful of scores, as plain numbers."""
        value, first, second = self.log_survival(np.array(scores))
        return list(zip(value.tolist(), first.tolist(), second.tolist(), strict=True))

    def cumulative_hazard(self, z: Floats | float) -> Floats:
        """-ln R(z), with all its digits where almost nothing fails."""
        return -self.log_survival(np.asarray(z))[0]

    def score_at_hazard(self, hazard: Floats | float) -> Floats:
        """The inverse of `cumulative_hazard`: by symmetry, where there is one."""
        early, late = self.quantile(-np.expm1(-hazard)), -self.quantile(np.exp(-hazard))
        return np.where(np.less(hazard, 1), early, late)

    def log_means_of_exp(self, sigmas: Floats) -> Floats:
        """`log_mean_of_exp`, for an array."""
        return np.asarray(np.vectorize(self.log_mean_of_exp, otypes=[float])(sigmas))

    def cdf(self, z: Floats) -> Floats:
        return np.exp(self.log_cdf(z)[0])

    def survival(self, z: Floats) -> Floats:
        return np.exp(self.log_survival(z)[0])


class SmallestExtremeValue(Law):
    mean, sd = -np.euler_gamma, math.pi / math.sqrt(6)

    def log_density(self, z: Floats) -> LogProbability:
        minus_hazard = self.log_survival(z)[0]
        return z + minus_hazard, 1 + minus_hazard, minus_hazard

    def log_survival(self, z: Floats) -> LogProbability:
        minus_hazard = -np.exp(np.minimum(z, LARGEST_LOG))
        return minus_hazard, minus_hazard, minus_hazard

    def log_cdf(self, z: Floats) -> LogProbability:
        hazard = np.exp(np.clip(z, -LARGEST_LOG, LARGEST_LOG))
        value = np.where(z < -LARGEST_LOG, z, np.log(-np.expm1(-hazard)))
        first = np.exp(np.minimum(z, LARGEST_LOG) - hazard - value)
        return value, first, first * (1 - hazard - first)

    def quantile(self, p: Floats | float) -> Floats:
        return np.asarray(np.log(-np.log1p(-p)))

    def cumulative_hazard(self, z: Floats | float) -> Floats:
        return np.asarray(np.exp(z))

    def score_at_hazard(self, hazard: Floats | float) -> Floats:
        return np.asarray(np.log(hazard))

    def log_mean_of_exp(self, sigma: float) -> float:
        return math.lgamma(1 + sigma)

    def log_means_of_exp(self, sigmas: Floats) -> Floats:
        return np.asarray(gammaln(1 + sigmas))

    def log_mean_derivatives(self, sigma: float) -> tuple[float, float]:
        return float(digamma(1 + sigma)), float(zeta(2, 1 + sigma))


class Normal(Law):
    mean, sd = 0.0, 1.0

    def log_density(self, z: Floats) -> LogProbability:
        return -0.5 * z * z - LOG_ROOT_2PI, -z, np.full_like(z, -1.0)

    def log_survival(self, z: Floats) -> LogProbability:
        if z.max(initial=0) < _FAR_TAIL:
            survival = ndtr(-z)
            first = np.exp(-0.5 * z * z - LOG_ROOT_2PI) / -survival
            return np.log(survival), first, -first * (first + z)
        # Slower, but the survival probability no longer fits in a float.
        first = -_ROOT_2_OVER_PI / erfcx(z / _ROOT_2)
        return log_ndtr(-z), first, np.clip(-first * (first + z), -1, 0)

    def log_survival_at(self, scores: list[float]) -> list[tuple[float, float, float]]:
        found = []
        for z in scores:
            if _FAR_TAIL <= z < math.inf:
                first = -_ROOT_2_OVER_PI / float(erfcx(z / _ROOT_2))
                value = -0.5 * z * z - LOG_ROOT_2PI - math.log(-first)
            else:
                survival = math.erfc(z / _ROOT_2) / 2 if z < math.inf else math.nan
                value = math.log(survival)
                first = -math.exp(-0.5 * z * z - LOG_ROOT_2PI) / survival
            found.append((value, first, -first * (first + z)))
        return found

    def quantile(self, p: Floats | float) -> Floats:
        return np.asarray(ndtri(p))

    def cumulative_hazard(self, z: Floats | float) -> Floats:
        return np.asarray(-log_ndtr(-z))

    def score_at_hazard(self, hazard: Floats | float) -> Floats:
        return np.asarray(-ndtri_exp(-hazard))

    def log_hazard_rate(self, z: float) -> float:
        """ln(f(z)/R(z)), in either tail."""
        if z > 0:
            return math.log(_ROOT_2_OVER_PI / erfcx(z / _ROOT_2))
        return -z * z / 2 - LOG_ROOT_2PI + float(self.cumulative_hazard(z))

    def log_mean_of_exp(self, sigma: float) -> float:
        return sigma * sigma / 2

    def log_mean_derivatives(self, sigma: float) -> tuple[float, float]:
        return sigma, 1.0


class Logistic(Law):
    mean, sd = 0.0, math.pi / math.sqrt(3)

    def log_density(self, z: Floats) -> LogProbability:
        value, first, second = self.log_survival(z)
        return z + 2 * value, 1 + 2 * first, 2 * second

    def log_survival(self, z: Floats) -> LogProbability:
        failed = expit(z)
        return -np.logaddexp(0, z), -failed, -failed * expit(-z)

    def quantile(self, p: Floats | float) -> Floats:
        return np.asarray(logit(p))

    def log_mean_of_exp(self, sigma: float) -> float:
        return -math.log(np.sinc(sigma)) if sigma < 1 else math.inf

    def log_mean_derivatives(self, sigma: float) -> tuple[float, float]:
        """The mean is Γ(1 + σ) Γ(1 - σ)."""
        if sigma >= 1:
            return math.inf, math.inf
        first = digamma(1 + sigma) - digamma(1 - sigma)
        return float(first), float(zeta(2, 1 + sigma) + zeta(2, 1 - sigma))


SEV, NORMAL, LOGISTIC = SmallestExtremeValue(), Normal(), Logistic()
