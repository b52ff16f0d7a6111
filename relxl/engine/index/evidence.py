"""What life data say about the hazard at the limit, with the shape known or estimated.

At a given shape, H · W is Gamma(r), where H is the cumulative hazard at the limit and
W = Σ (t/limit)^shape. That is Seo's χ² pivot. When the shape is estimated, its own pivot has the
density shape^(r-2) Π t^shape / W^r given the sample's ancillaries (Lawless, "Statistical Models
and Methods for Lifetime Data"), and every probability is the same gamma tail averaged over it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import gammaincc, gammaincinv

from relxl.engine import checks
from relxl.engine.core.distributions import WEIBULL
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.ending import EndedBy, ending_of
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.index import definition
from relxl.engine.search import root
from relxl.engine.types import Floats
from relxl.engine.weibull import log_exposure

Shape = float | Literal["fit"]

# How far the grid of shapes goes, in ln shape: until the density has fallen to about exp(-14).
_ERRORS_EACH_SIDE, _LOG_FALL_TO_THE_LEFT, _FARTHEST_RIGHT = 8, 14, 4.0
# Each shape costs a pass over the rows, so large data get a coarser grid.
_STEPS, _STEPS_FOR_MANY_ROWS, _MANY_ROWS = 1200, 300, 10_000


@dataclass(frozen=True, eq=False)
class Evidence:
    shape: float
    """Assumed, or estimated."""
    log_exposure: float
    """ln W at that shape."""
    failures: int
    cautious_failures: int
    """For the bound on the safe side: one more, unless the test stopped on a failure."""
    shapes: Floats
    weights: Floats
    log_exposures: Floats

    @property
    def by_failure(self) -> bool:
        """Whether a failure ended the test."""
        return self.cautious_failures == self.failures

    @property
    def log_hazard(self) -> float:
        """The maximum likelihood estimate of ln H."""
        return math.log(self.failures) - self.log_exposure if self.failures else -math.inf

    def chance_worse(self, log_hazard: Floats | float, failures: float) -> float:
        """The confidence that ln H is above this, which may differ from shape to shape."""
        with np.errstate(over="ignore"):
            tails = gammaincc(failures, np.exp(log_hazard + self.log_exposures))
        return min(1.0, float(self.weights @ tails))

    def log_hazard_bound(self, confidence: float, failures: float) -> float:
        """The ln H that is not exceeded, with this confidence."""
        if not failures:
            return -math.inf
        known_shape = float(np.log(gammaincinv(failures, confidence))) - self.log_exposure
        return self._solve(lambda x: 1 - confidence - self.chance_worse(x, failures), known_shape)

    def index_bound(self, confidence: float, failures: float) -> float:
        """The index that is reached, with this confidence."""
        start = definition.from_log_hazard(self.log_hazard_bound(confidence, failures), self.shape)
        curve = definition.log_hazard_curve(self.shapes)
        return self._solve(lambda c: self.chance_worse(curve(c), failures) - 1 + confidence, start)

    def _solve(self, excess: Callable[[float], float], start: float) -> float:
        """With one shape, the start is already the answer."""
        if len(self.shapes) == 1 or math.isinf(start):
            return start
        return root(excess, start, step=0.1, tolerance=1e-13)


@takes_released_data
def weigh(data: Lifetimes, shape: Shape, limit: float, ended_by: EndedBy | None = None) -> Evidence:
    checks.positive(limit=limit)
    ending = ending_of(data, ended_by)
    if shape == "fit":
        data.need_failures(2, 'shape "fit"')
        shape, shapes = _shapes_to_try(data)
        exposures = log_exposure(data, shapes, limit)
        failed = data.take(data.failed)
        log_sum = failed.counts @ (np.log(failed.times) - math.log(limit))
        log_weights = (data.failures - 1) * np.log(shapes) + shapes * log_sum
        log_weights -= data.failures * exposures
        weights = np.exp(log_weights - log_weights.max())
    else:
        checks.weibull_shape(shape=shape)
        shapes, weights = np.array([shape], dtype=float), np.ones(1)
        exposures = log_exposure(data, shapes, limit)
    return Evidence(
        shape=shape,
        log_exposure=float(exposures[np.searchsorted(shapes, shape)]),
        failures=data.failures,
        cautious_failures=data.failures + (not ending.by_failure),
        shapes=shapes,
        weights=weights / weights.sum(),
        log_exposures=exposures,
    )


def _shapes_to_try(data: Lifetimes) -> tuple[float, Floats]:
    """The estimate, and a grid through it, even in ln shape, that spans its pivot's density."""
    fit = maximum_likelihood(data, WEIBULL)
    shape, error = 1 / fit.sigma, fit.se_log_sigma
    # With few failures the density falls abruptly to the right, but as shape^(r-1) to the left.
    left = _ERRORS_EACH_SIDE * error + _LOG_FALL_TO_THE_LEFT / (data.failures - 1)
    right = min(_ERRORS_EACH_SIDE * error, _FARTHEST_RIGHT)
    steps = _STEPS if len(data.times) <= _MANY_ROWS else _STEPS_FOR_MANY_ROWS
    step = (left + right) / steps
    return shape, shape * np.exp(step * np.arange(-round(left / step), round(right / step) + 1))
