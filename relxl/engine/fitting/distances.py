"""Distances between the product-limit estimate and a fitted distribution, many samples at once."""

import math
from dataclasses import dataclass

import numpy as np

from relxl.engine.core.laws import Law
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.floats import LARGEST_SCORE, TINY
from relxl.engine.results.points import Curve
from relxl.engine.types import Floats


@dataclass(frozen=True, eq=False)
class Steps:
    """A product-limit estimate beside fitted distributions, one to a row of `z`.

    The last column of `z` is where the comparison ends: infinite when the estimate reaches 1.
    """

    law: Law
    z: Floats
    """The fitted standard score of each failure time, then of the end."""
    after: Floats
    """The estimated fraction failed just after each failure time."""
    units: float

    def _cdf(self) -> Floats:
        return np.where(np.isinf(self.z), 1.0, self.law.cdf(np.minimum(self.z, LARGEST_SCORE)))

    def anderson_darling(self) -> Floats:
        """n ∫ (Fₙ - F)² / (F (1 - F)) dF, exactly, step by step."""
        z = np.minimum(self.z, LARGEST_SCORE)
        log_cdf, log_survival = self.law.log_cdf(z)[0], self.law.log_survival(z)[0]
        survival_drop = np.where(self.after < 1, -np.diff(log_survival), 0.0)
        total = np.diff(log_cdf) @ self.after**2 + survival_drop @ (1 - self.after) ** 2
        statistic: Floats = self.units * (total - log_survival[:, 0] - np.exp(log_cdf[:, -1]))
        return statistic

    def kolmogorov_smirnov(self) -> Floats:
        cdf = self._cdf()
        above, below = self.after - cdf[:, :-1], cdf - np.concatenate([[0], self.after])
        statistic: Floats = np.maximum(above.max(axis=1), below.max(axis=1))
        return statistic

    def chi_square(self, bins: int) -> Floats:
        """Pearson's, on bins of equal fitted probability, and one more for the survivors."""
        cdf = self._cdf()
        end = cdf[:, -1]
        places = np.minimum((cdf[:, :-1] / end[:, None] * bins).astype(np.intp), bins - 1)
        places += bins * np.arange(len(cdf))[:, None]
        jumps = np.tile(np.diff(self.after, prepend=0), len(cdf))
        observed = np.bincount(places.ravel(), jumps, bins * len(cdf)).reshape(-1, bins)
        expected = end[:, None] / bins
        survivors = (end - self.after[-1]) ** 2 / np.maximum(1 - end, TINY)
        statistic: Floats = self.units * (
            ((observed - expected) ** 2 / expected).sum(1) + survivors
        )
        return statistic


def stop_time(data: Lifetimes) -> float | None:
    """The time that ended the test, when every suspension is then and no failure is."""
    rows = data.merged
    if len(rows.times) < 2 or rows.failed[-1] or rows.times[-1] <= rows.times[-2]:
        return None
    ran = rows.times[:-1] > 0
    return float(rows.times[-1]) if rows.failed[:-1][ran].all() else None


def steps_of(data: Lifetimes, curve: Curve) -> Steps:
    """The data's product-limit estimate beside one fitted distribution."""
    rows = data.merged
    times, at_risk = rows.times[rows.failed], data.at_risk[rows.failed]
    after = -np.expm1(np.log1p(-rows.counts[rows.failed] / at_risk).cumsum())
    end = math.inf if after[-1] == 1 else stop_time(data) or times[-1]
    scores = curve.score(np.append(times, end))
    return Steps(curve.distribution.law, scores[None], after, at_risk[0])
