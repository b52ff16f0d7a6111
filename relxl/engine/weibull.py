"""Facts about the Weibull distribution that several methods share."""

import math

import numpy as np
from scipy.special import digamma, gammaln, zeta

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import NoAnswer
from relxl.engine.types import Floats

# The series is used for |a| < r/5, where the terms after these are below rounding.
_ORDERS = np.arange(2.0, 30.0)
# Past this r, r^k ζ(k, r) is its Euler-Maclaurin expansion to the last digit, and cannot overflow.
_EXPANSION_FROM = 1e6
# Shapes times rows that are held in memory at once.
_BLOCK = 200_000


def log_gamma_remainder(r: float, a: Floats | float) -> Floats:
    """ln Γ(r - a) - ln Γ(r) + a ψ(r), by its series where the terms would cancel."""
    a = np.asarray(a, dtype=float)
    small = abs(a) < r / 5
    ratio = np.where(small, a / r, 0.0)
    if r > _EXPANSION_FROM:
        scaled_zeta = r / (_ORDERS - 1) + 0.5 + _ORDERS / (12 * r)
    else:
        scaled_zeta = r**_ORDERS * zeta(_ORDERS, r)
    powers = np.vander(ratio.ravel(), len(_ORDERS) + 2, increasing=True)[:, 2:]
    series = (powers @ (scaled_zeta / _ORDERS)).reshape(a.shape)
    remainder: Floats = np.where(small, series, gammaln(r - a) - gammaln(r) + a * digamma(r))
    return remainder


log_gamma_bend = log_gamma_remainder
"""Its released name."""


def log_moment_spread(r: float, a: Floats | float) -> Floats:
    """ln(E[X^-2a] / E[X^-a]²) for X ~ Gamma(r)."""
    direct = gammaln(r - 2 * a) + gammaln(r) - 2 * gammaln(r - a)
    return np.where(
        np.abs(a) < r / 10, log_gamma_remainder(r, 2 * a) - 2 * log_gamma_remainder(r, a), direct
    )


def inverse_cv(shape: Floats | float) -> Floats:
    """Mean over standard deviation."""
    with np.errstate(over="ignore"):
        ratio: Floats = np.expm1(log_moment_spread(1.0, -1 / shape)) ** -0.5
    return ratio


def cumulative_hazard(time: float, scale: float, shape: float) -> float:
    """(time/scale)^shape, which may be 0 or infinite but never overflows."""
    with np.errstate(all="ignore"):
        return float(np.float64(time / scale) ** shape)


@takes_released_data
def log_exposure(data: Lifetimes, shapes: Floats, unit: float) -> Floats:
    """ln W at each shape, where W = Σ (t/unit)^shape over all units."""
    rows = data.take(data.times > 0)
    if not len(rows.times):
        raise NoAnswer("every entry of times is 0; the units must have run for some time")
    longest = rows.times.max()
    logs = np.log(rows.times) - math.log(longest)
    parts = np.array_split(shapes, min(len(shapes), 1 + len(shapes) * len(logs) // _BLOCK))
    sums = np.concatenate([np.exp(np.outer(part, logs)) @ rows.counts for part in parts])
    exposure: Floats = np.log(sums) + shapes * (math.log(longest) - math.log(unit))
    return exposure


def log_time_moments(data: Lifetimes, shape: float, unit: float) -> tuple[float, float, float]:
    """ln W and its first two derivatives in the shape.

    They are the mean and the variance of ln(t/unit), with each unit weighted by t^shape.
    """
    ran = data.times > 0
    logs = np.log(data.times[ran]) - math.log(unit)
    top = float(logs.max())
    weights = data.counts[ran] * np.exp(shape * (logs - top))
    total = float(weights.sum())
    mean = float(weights @ logs) / total
    return math.log(total) + shape * top, mean, float(weights @ (logs - mean) ** 2) / total
