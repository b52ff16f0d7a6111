"""Samples from a fitted distribution, censored as the data were and fitted again, all at once."""

from dataclasses import dataclass

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.distances import Steps
from relxl.engine.simulation import generator
from relxl.engine.types import Floats

# Failures drawn in all. One less than a round number of runs gives round p-values.
_DRAWS = 200_000
_FEWEST_RUNS, _MOST_RUNS = 2_999, 9_999
_MOST_STEPS = 200
# After a move this small, what is left is about its square.
_CONVERGED_MOVE = 1e-4
# The largest fraction whose quantile is finite.
_BELOW_ONE = 1 - 1e-16


@dataclass(frozen=True)
class Scheme:
    """How a sample is censored."""

    at_risk: tuple[float, ...]
    """Just before each failure. Units that leave do so at the failure before."""
    stop: float | None = None
    """If a fixed time ended the test: the fitted fraction failing by then."""


def refitted(distribution: Distribution, scheme: Scheme) -> Steps:
    law, at_risk = distribution.law, np.array(scheme.at_risk)
    r = len(at_risk)
    runs = int(np.clip(_DRAWS // r, _FEWEST_RUNS, _MOST_RUNS))
    draws = generator().standard_exponential((runs, r + 1))
    leaving = at_risk - np.append(at_risk[1:], 0) - 1
    if scheme.stop is None:
        fractions = -np.expm1(-np.cumsum(draws[:, :r] / at_risk, axis=1))
        fractions, leaving = np.column_stack([fractions, fractions[:, -1]]), np.append(leaving, 0)
    else:
        # Given their number, the failures are ordered uniform draws up to the stop.
        fractions = scheme.stop * draws.cumsum(axis=1) / draws.sum(axis=1, keepdims=True)
        leaving = np.append(np.zeros(r), leaving[-1])
    y = law.quantile(np.minimum(fractions, _BELOW_ONE))
    z = _fit_rows(distribution, y, leaving)
    after = np.asarray(1 - np.cumprod(1 - 1 / at_risk), dtype=float)
    if after[-1] == 1:
        z[:, -1] = np.inf
    return Steps(law, z, after, at_risk[0])


def _fit_rows(distribution: Distribution, y: Floats, leaving: Floats) -> Floats:
    """Fitted standard scores. All but the last column failed; `leaving` survived at each.

    This is Newton's method of `newton.py`, across rows. It starts at the truth and needs no line
    search, only a limit on how far any score moves in one step.
    """
    law, r = distribution.law, y.shape[1] - 1
    kept = np.flatnonzero(leaving)
    z, unfinished = y.copy(), np.arange(len(y))
    for _ in range(_MOST_STEPS):
        # Each step moves the current scores to now + shift + stretch · centred.
        now = z[unfinished]
        centred = now - now[:, :r].mean(axis=1, keepdims=True)
        _, first_failed, second_failed = law.log_density(now[:, :r])
        _, first_kept, second_kept = law.log_survival(now[:, kept])
        first = np.hstack([first_failed, first_kept * leaving[kept]])
        second = np.hstack([second_failed, second_kept * leaving[kept]])
        x = np.hstack([centred[:, :r], centred[:, kept]])
        gradient_shift = first.sum(axis=1)
        hessian_shift = second.sum(axis=1)
        hessian_cross = (second * x).sum(axis=1)
        stretch = np.zeros(len(now))
        if distribution.parameters == 2:
            gradient_stretch = (first * x).sum(axis=1) + r
            hessian_stretch = (second * x * x).sum(axis=1) - r
            ratio = hessian_cross / hessian_shift
            stretch = (ratio * gradient_shift - gradient_stretch) / (
                hessian_stretch - ratio * hessian_cross
            )
        shift = -(gradient_shift + hessian_cross * stretch) / hessian_shift
        move = shift[:, None] + stretch[:, None] * centred
        size = np.maximum(abs(move).max(axis=1), 2 * abs(stretch))
        z[unfinished] = now + move / np.maximum(size, 1)[:, None]
        unfinished = unfinished[~(size < _CONVERGED_MOVE)]
        if not len(unfinished):
            return z
    raise NoAnswer("the simulated fits did not converge, so there is no p-value; use LIFE_PLOT")
