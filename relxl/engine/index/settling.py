"""The further testing that would settle an inconclusive lot, in units or in time."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaincc, gammaincinv, ndtri, softmax

from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.index.decision import Decision
from relxl.engine.index.evidence import Evidence
from relxl.engine.search import least_whole, root
from relxl.engine.types import Floats

CHANCE = 0.8
"""A further test gives a verdict this often, if the lot is as estimated."""

# A further test is practical up to this many times the units, or the length, of the one run.
_PRACTICAL_FACTOR = 10
# However few were tested, this many more units are practical.
_PRACTICAL_UNITS = 500


class FurtherTest(NamedTuple):
    """Two ways, of which either will do. One that is not practical is None."""

    more_units: int | None = None
    """New units, each run for `more_units_time`."""
    more_units_time: float | None = None
    more_time: float | None = None
    """For each unit that has not failed."""


def further_test(decision: Decision) -> FurtherTest:
    data, evidence, terms = decision.data, decision.evidence, decision.terms
    with np.errstate(over="ignore", divide="ignore"):
        if terms.shape == "fit":
            return _at_fitted_shape(decision)
        allowed = decision.allowed[0]
        if data.failures:
            return _at_known_shape(data, evidence, terms.limit, allowed, terms.confidence)
        return _without_failure(data, evidence.shape, terms.limit, allowed, terms.confidence)


def _without_failure(
    data: Lifetimes, shape: float, limit: float, allowed: float, confidence: float
) -> FurtherTest:
    """What passes a lot that has had no failure, if it still has none.

    The bound on the hazard at the limit is -ln(1 - confidence)/W, with W = Σ (t/limit)^shape.
    """
    longest = float(data.times.max())
    if longest == 0:
        return FurtherTest()
    # W is counted in units that have run the longest time, which keeps it finite.
    log_needed = math.log(gammaincinv(1, confidence)) - allowed
    needed = float(np.exp(log_needed + shape * math.log(limit / longest)))
    ages = data.times / longest

    def surplus(further: float) -> float:
        return float(data.counts @ (ages + further) ** shape) - needed

    return _practical(data, -surplus(0), _further_time(surplus))


def _at_known_shape(
    data: Lifetimes, evidence: Evidence, limit: float, allowed: float, confidence: float
) -> FurtherTest:
    """What is expected to bring the failures that a verdict needs.

    At the estimated hazard H, the test so far has H·W = r, and m more failures add Gamma(m).
    """
    r, shape = data.failures, evidence.shape
    ratio = float(np.exp(evidence.log_hazard - allowed))

    def decides(m: int) -> bool:
        if ratio < 1:
            passing = gammaincinv(r + m + 1, confidence) * ratio
            return bool(gammaincc(m, max(passing - r, 0)) >= CHANCE)
        failing = gammaincinv(r + m, 1 - confidence) * ratio
        return bool(gammainc(m, max(failing - r, 0)) >= CHANCE)

    wanted = least_whole(decides, 1, 1, limits.COUNT)
    if wanted is None:
        return FurtherTest()
    longest = float(data.times.max())
    running = data.take(~data.failed)

    def hazard(ages: Floats | float) -> Floats:
        return np.asarray(np.exp(evidence.log_hazard + shape * np.log(np.divide(ages, limit))))

    def surplus(further: float) -> float:
        added = hazard(running.times + further * longest) - hazard(running.times)
        return float(running.counts @ -np.expm1(-added)) - wanted

    failing_by_longest = -np.expm1(-hazard(longest))
    return _practical(data, float(wanted / failing_by_longest), _further_time(surplus))


def _at_fitted_shape(decision: Decision) -> FurtherTest:
    """More of the same test. Running on is not offered: late failures say little of the limit.

    With k times the units, the lot's distance from the requirement, in standard errors, is taken
    to be normal. Its mean is that of k copies of the sample, and its variance is 1 - 1/k. The
    corrections to the pivot shrink as 1/√k.
    """
    data, evidence, allowed = decision.data, decision.evidence, decision.allowed
    for_pass, for_fail = decision.corrections()
    r = evidence.failures
    log_shapes = np.log(evidence.shapes)
    log_likelihoods = np.log(evidence.weights) + log_shapes

    def decides(more: int) -> bool:
        k = 1 + more / data.units
        log_weights = k * log_likelihoods - log_shapes
        weights = softmax(log_weights)
        hazards = k * np.exp(allowed + evidence.log_exposures)
        towards_pass = ndtri(weights @ gammainc(k * r + 1, hazards)) - for_pass / math.sqrt(k)
        towards_fail = ndtri(weights @ gammaincc(k * r, hazards)) - for_fail / math.sqrt(k)
        scatter = ndtri(CHANCE) * math.sqrt(1 - 1 / k)
        return bool(max(towards_pass, towards_fail) - scatter >= ndtri(decision.terms.confidence))

    return _practical(data, least_whole(decides, 1, 1, _most_units(data)) or math.inf, None)


def _most_units(data: Lifetimes) -> int:
    return max(_PRACTICAL_UNITS, _PRACTICAL_FACTOR * data.units)


def _further_time(surplus: Callable[[float], float]) -> float | None:
    """Where a rising surplus reaches 0, as a multiple of the longest time."""
    if not surplus(0) < 0 < surplus(_PRACTICAL_FACTOR) < math.inf:
        return None
    return math.exp(root(lambda log_further: surplus(math.exp(log_further)), 0.0, 0.5))


def _practical(data: Lifetimes, units: float, further: float | None) -> FurtherTest:
    longest = float(data.times.max())
    more_time = None if further is None else further * longest
    if not units <= _most_units(data):
        return FurtherTest(more_time=more_time)
    return FurtherTest(max(1, math.ceil(units)), longest, more_time)
