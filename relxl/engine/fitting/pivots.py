"""The joint distribution of a fit's two pivots, by quadrature.

Given the sample's configuration, (μ̂ - μ)/σ̂ and σ̂/σ have a density that is the likelihood times
dμ dσ/σ, which is da db/b² (Lawless, "Statistical Models and Methods for Lifetime Data"). That is
exact for any law when failures end the test. When time ends it, the count of failures is itself
random, and the weight is multiplied by b·√I, where I is the information on a. For the Weibull
that adds half a failure. That factor is raised to the power `timed`, from 0 to 1, so that a few
early suspensions leave the exact result nearly as it is. Simulation is the only ground for this.

The integral over b is a sum over slices, even in ln b. Within a slice, the distribution of a is
a log-gamma for the extreme value law, and a table for the others.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.special import gammaincc, sici

from relxl.engine.core.laws import LOG_ROOT_2PI, NORMAL, SEV
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.types import Floats

# A slice's table has its nodes at these multiples of a standard deviation from its mode. They are
# close at the mode, and reach far enough for a tail that falls only exponentially.
_STEPS = np.linspace(-9.5, 9.5, 64)
_STEP = float(_STEPS[1] - _STEPS[0])
_NODES, _NODE_SPACING = 3 * np.sinh(_STEPS / 3), np.cosh(_STEPS / 3)
# Between two far failures a logistic likelihood is flat, and its curvature overstates its width.
_LEAST_INFORMATION = 0.5
_MOST_STEPS = 100
# Suspensions bear this share of the hazard when a test stops with about a third failed.
_WHOLLY_TIMED = 0.8
# Keeps a point at the last node inside the last step.
_INSIDE = 1e-9


def share_below(distance: Floats) -> Floats:
    """How much of a node's weight lies below a point so many steps above it.

    It is the integral of the sinc function, which interpolates a smooth density on an even grid
    with an error that falls exponentially (Stenger, "Numerical Methods Based on Sinc and Analytic
    Functions").
    """
    return np.asarray(0.5 + sici(math.pi * distance)[0] / math.pi)


_CUMULATE = share_below((_STEPS - _STEPS[:, None]) / _STEP)


class Slices(ABC):
    """Some values of b, the probability of each, and the distribution of a at each."""

    b: Floats
    weights: Floats

    @abstractmethod
    def chances_below(self, a: Floats) -> Floats:
        """In each slice, the probability of lying below its own a."""

    def chance_below(self, a: Floats) -> float:
        """The probability of lying below a curve, which has an a for each b."""
        return float(self.weights @ self.chances_below(a))

    def _weigh(self, b: Floats, log_integrals: Floats, power: float) -> None:
        log_weights = log_integrals + power * np.log(b)
        weights = np.exp(log_weights - log_weights.max())
        self.b, self.weights = b, weights / weights.sum()


def timed_share(fit: Fit, likelihood: KernelLikelihood) -> float:
    """For a test that time ended. It follows the suspended units' share of the fitted hazard."""
    if fit.distribution.parameters == 1:
        return 1.0
    failed, suspended = (
        -float(group.weights @ likelihood.law.log_survival(fit.b * group.y - fit.a)[0])
        for group in (likelihood.exact, likelihood.survived)
    )
    return min(suspended / (failed + suspended) / _WHOLLY_TIMED, 1.0)


def power_of_b(likelihood: KernelLikelihood, timed: float) -> float:
    """In the density of ln b: one for each failure, less one, and up to one for the clock."""
    return likelihood.exact_count - 1 + timed


def slices_at(b: Floats, fit: Fit, likelihood: KernelLikelihood, timed: float) -> Slices:
    if likelihood.law is SEV:
        return _LogGamma(b, likelihood, timed)
    return _Tables(b, fit, likelihood, timed)


class _LogGamma(Slices):
    """With r failures and W = Σ exp(b·y) over all units, W·exp(-a) is Gamma(r)."""

    def __init__(self, b: Floats, likelihood: KernelLikelihood, timed: float) -> None:
        r, top = likelihood.exact_count, likelihood.top
        y = np.concatenate([likelihood.exact.y, likelihood.survived.y])
        counts = np.concatenate([likelihood.exact.weights, likelihood.survived.weights])
        self.log_exposure = b * top + np.log(np.exp(b[:, None] * (y - top)) @ counts)
        self.failures = r + timed / 2
        log_integrals = r * (b * likelihood.exact_mean - self.log_exposure)
        self._weigh(b, log_integrals, power_of_b(likelihood, timed))

    def chances_below(self, a: Floats) -> Floats:
        return np.asarray(gammaincc(self.failures, np.exp(self.log_exposure - a)))


class _Tables(Slices):
    """Each slice's distribution function at `_NODES`, with cubics between them."""

    def __init__(self, b: Floats, fit: Fit, likelihood: KernelLikelihood, timed: float) -> None:
        start = b * (fit.a + fit.pivot) / fit.b - fit.pivot
        self.mode, self.sd = _modes(likelihood, start, b)
        a = self.mode[:, None] + self.sd[:, None] * _NODES
        log_density, _, information = _kernel(likelihood, a, b[:, None])
        if timed:
            log_density += timed / 2 * np.log(information)
        highest = log_density.max(axis=1)
        density = np.exp(log_density - highest[:, None]) * _NODE_SPACING
        total = density.sum(axis=1)
        self._weigh(b, highest + np.log(total * self.sd), power_of_b(likelihood, timed))
        density /= total[:, None]
        chance = density @ _CUMULATE
        # Hermite's cubic in each step, from the chance and its slope at both ends.
        rise, left, right = np.diff(chance), density[:, :-1], density[:, 1:]
        cubics = chance[:, :-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise
        self.cubics = np.array(cubics).reshape(4, -1)
        self.first_cubic = np.arange(len(b)) * (len(_STEPS) - 1)

    def chances_below(self, a: Floats) -> Floats:
        steps = (3 * np.arcsinh((a - self.mode) / (3 * self.sd)) - _STEPS[0]) / _STEP
        steps = np.minimum(np.maximum(steps, 0), len(_STEPS) - 1 - _INSIDE)
        whole = steps.astype(np.intp)
        part = steps - whole
        constant, linear, square, cube = self.cubics[:, self.first_cubic + whole]
        return np.asarray(constant + part * (linear + part * (square + part * cube)))


def _kernel(likelihood: KernelLikelihood, a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood without its r ln b, its slope in a, and minus its curvature in a."""
    law, r = likelihood.law, likelihood.exact_count
    sums = np.zeros((3, *a.shape))
    groups = [(likelihood.survived, law.log_survival)]
    if law is NORMAL:
        z = b * likelihood.exact_mean - a
        sums[0] = -r * (z * z / 2 + LOG_ROOT_2PI) - b * b * likelihood.exact_squares / 2
        sums[1], sums[2] = -r * z, -r
    else:
        groups.append((likelihood.exact, law.log_density))
    for group, terms in groups:
        if len(group.y):
            for total, term in zip(sums, terms(b[..., None] * group.y - a[..., None]), strict=True):
                total += term @ group.weights
    return sums[0], -sums[1], -sums[2]


def _modes(likelihood: KernelLikelihood, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Roughly the best a for each b, and its standard error, by Newton's method in a bracket."""
    low, high = np.full(len(b), -np.inf), np.full(len(b), np.inf)
    for steps in range(_MOST_STEPS):
        _, slope, information = _kernel(likelihood, a, b)
        sd = np.maximum(information, _LEAST_INFORMATION) ** -0.5
        if (abs(slope) * sd < 0.1).all():
            break
        low, high = np.where(slope > 0, a, low), np.where(slope < 0, a, high)
        # The floor on the information is lowered at each step, so as to cross a long plateau.
        newton = a + slope / np.maximum(information, _LEAST_INFORMATION / 2**steps)
        a = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
    return a, sd
