"""Calibrated bounds: where the pivots of `pivots` leave the wanted chance in each tail."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from relxl.engine.core.laws import SEV
from relxl.engine.ending import ending_of
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting import pivots
from relxl.engine.fitting.fisher import Fisher, Pair
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.fitting.mle import refit
from relxl.engine.search import root
from relxl.engine.types import Floats

Chance = Callable[[float], float]
"""The confidence that the truth lies below the estimate plus a shift."""

LARGEST_DEVIATE = 5.0
"""Past this, about 99.9999% confidence, a tail is lost in the error of the quadrature."""
MOST_FAILURES = 10**9
"""Past this, rounding in the likelihood is larger than what calibration would correct."""

# The slices leave out this share of a tail's probability, as a log.
_LEFT_OUT = -14.0
# The coarsest slices serve a time whose score lies this far from the pivot. Each level doubles it.
_COARSEST_DISTANCE = 4.0
# From one slice to the next, that time's a moves by at most so many standard errors.
_STEP_IN_ERRORS = 1.25
_MOST_SLICES, _MOST_TABLES = 8192, 768
# The search for a bound is in asinh(shift / standard error). Past this it is infinite.
_FARTHEST, _TOLERANCE = 60.0, 1e-10
# The secant method is tried first. After a step this short, what remains is below the tolerance.
_SECANT_STEPS, _LONGEST_SECANT_STEP, _LAST_SECANT_STEP = 8, 2.0, 1e-7
_LEAST_CHANCE = 1e-15
# A curve that cuts less probability than this has left the slices, and has no likeliest σ.
_LEAST_CUT = 1e-9


class Calibrated(Fisher):
    """For failures and suspensions. It needs the fit by maximum likelihood."""

    def __init__(self, fit: Fit, deviate: float, likelihood: KernelLikelihood) -> None:
        if deviate > LARGEST_DEVIATE:
            raise NoAnswer(
                'calibrated bounds reach a confidence of 99.9999%; use less, or bounds "likelihood"'
            )
        if stand_in := likelihood.condensed(fit.b):
            fit, likelihood = refit(fit, stand_in), stand_in
        self.likelihood = likelihood
        super().__init__(fit, deviate)
        by_failure = ending_of(likelihood.data).by_failure
        self.timed = 0.0 if by_failure else pivots.timed_share(fit, likelihood)
        self._levels: dict[int, pivots.Slices] = {}

    def log_sigma_shifts(self) -> Pair:
        return self._solve(self.log_sigma_chance(), self.fit.se_log_sigma)

    def location_shifts(self, z: float) -> Pair:
        return self._solve(self.location_chance(z), float(self.fit.se_score(z)))

    def score_shifts(self, z: float) -> Pair:
        return self._solve(self.score_chance(z), float(self.fit.se_score(z)))

    def log_mean_shifts(self) -> Pair:
        slope, _ = self.likelihood.law.log_mean_derivatives(self.fit.sigma)
        return self._solve(self.log_mean_chance(), float(self.fit.se_score(slope)))

    def log_sigma_chance(self) -> Chance:
        slices = self._slices(0.0)
        nodes = np.log(self.fit.b / slices.b)
        step = float(nodes[0] - nodes[1])
        return lambda shift: float(slices.weights @ pivots.share_below((shift - nodes) / step))

    def location_chance(self, z: float) -> Chance:
        fit, slices = self.fit, self._slices(z - self.fit.pivot)
        ratios = slices.b / fit.b
        return lambda shift: slices.chance_below(ratios * (fit.a + z + shift) - z)

    def score_chance(self, z: float) -> Chance:
        fit = self.fit
        # The bound farther from the data belongs to a steeper line, which needs finer slices.
        slices = self._slices((z - fit.pivot) * (1 + fit.se_log_sigma))
        unshifted = slices.b * ((fit.a + z) / fit.b) - z
        return lambda shift: 1 - slices.chance_below(unshifted - shift)

    def log_mean_chance(self) -> Chance:
        """The ln mean is μ + g(σ). The pivots are exact for a straight g, and a bent one lets
        the lower bound miss up to 6% of the time, for 2.5%. So g is replaced by its tangent, at
        the σ that is likeliest for the mean in question."""
        fit, law = self.fit, self.likelihood.law
        large_sigma = fit.sigma * math.exp(self.deviate * fit.se_log_sigma)
        steepest, _ = law.log_mean_derivatives(large_sigma)
        slices = self._slices(max(abs(law.mean - fit.pivot), abs(steepest - fit.pivot)))
        sigmas, ratios = self.likelihood.spread / slices.b, slices.b / fit.b
        log_sigmas = np.log(sigmas)
        curve = np.array(list(map(law.log_mean_of_exp, sigmas.tolist())))
        infinite = np.where(np.isinf(curve), np.inf, 0.0)
        estimate = fit.a + law.log_mean_of_exp(fit.sigma) / fit.sigma

        def chance(shift: float) -> float:
            line = ratios * (estimate + shift)
            below = slices.chances_below(line - curve / sigmas)
            # A slice counts as far as the curve cuts through it.
            cut = slices.weights * np.maximum(below * (1 - below), 0.0)
            cut[np.isinf(curve)] = 0.0
            if cut.sum() < _LEAST_CUT:
                return float(slices.weights @ below)
            touch = math.exp(cut @ log_sigmas / cut.sum())
            slope, _ = law.log_mean_derivatives(touch)
            tangent = law.log_mean_of_exp(touch) + slope * (sigmas - touch) + infinite
            return slices.chance_below(line - tangent / sigmas)

        return chance

    def _solve(self, chance_below: Chance, error: float) -> Pair:
        """Tails are heavy, but the normal score of the chance is nearly straight in asinh."""

        def shift_at(deviate: float) -> float:
            def excess(x: float) -> float:
                chance = chance_below(error * math.sinh(x))
                return float(ndtri(min(max(chance, _LEAST_CHANCE), 1 - _LEAST_CHANCE))) - deviate

            start = math.asinh(deviate)
            found = _secant(excess, start, slope=math.cosh(start))
            if found is None:
                found = root(excess, start, 0.3, _FARTHEST, _TOLERANCE)
            return error * math.sinh(found)

        with np.errstate(all="ignore"):
            return shift_at(-self.deviate), shift_at(self.deviate)

    def _slices(self, a_per_log_b: float) -> pivots.Slices:
        """Fine enough for a curve whose a moves by this much for each unit of ln b."""
        refinement = min(max(abs(a_per_log_b) / _COARSEST_DISTANCE, 1), _MOST_SLICES)
        level = math.ceil(math.log2(refinement))
        if level not in self._levels:
            with np.errstate(all="ignore"):
                self._levels[level] = pivots.slices_at(
                    self._values_of_b(level), self.fit, self.likelihood, self.timed
                )
        return self._levels[level]

    def _values_of_b(self, level: int) -> Floats:
        fit, likelihood = self.fit, self.likelihood
        if fit.distribution.parameters == 1:
            return np.ones(1)
        # The likelihood is b^r times a log-concave function, so the density of ln b falls from
        # its peak at least as fast as that of the log of a gamma variable.
        power = pivots.power_of_b(likelihood, self.timed)
        fall = -(_LEFT_OUT + math.log(ndtr(-self.deviate))) / power
        width = math.sqrt(2 * fall) + fall
        peak = math.log(power / likelihood.exact_count)
        low, high = peak - min(width, fall + 1), math.log1p(width)
        error_of_a = min(float(fit.se_score(fit.pivot)), 0.5)
        step = min(
            fit.se_log_sigma / 2, _STEP_IN_ERRORS * error_of_a / _COARSEST_DISTANCE / 2**level
        )
        most = _MOST_SLICES if likelihood.law is SEV else _MOST_TABLES
        count = min(math.ceil((high - low) / step), most)
        return fit.b * np.exp(low + (high - low) / count * np.arange(count + 1))


def _secant(excess: Callable[[float], float], x: float, slope: float) -> float | None:
    """The zero of a nearly straight rising function, or None if it proves not to be one.

    With `root` alone, a Weibull fit with these bounds misses its floor of speed.
    """
    value = excess(x)
    for steps in range(_SECANT_STEPS):
        step = -value / slope
        if steps and abs(step) < _LAST_SECANT_STEP:
            return x + step
        if not 0 < abs(step) < _LONGEST_SECANT_STEP:
            return None
        x, before = x + step, value
        value = excess(x)
        slope = (value - before) / step
        if not slope > 0:
            return None
    return None
