"""The threshold model's likelihood of data with no intervals, with its derivatives written out.

It is tested equal to the general one. With a, b, κ and c as in `threshold.py`, and

    u = (t - t₁)/(m - t₁),   λ = exp(κ) - 1,   L = ln(1 + λu) - κ,   z = b·L/c - a,

the derivatives of L in κ are L′ = (u - 1)/(1 + λu) and L″ = -L′(1 + L′). So every derivative of z
is a combination of 1, L, L′ and L′², and the rows enter only through sums over those four.
"""

import math

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.fitting.laws import Law
from relxl.engine.models.stacks import Stack
from relxl.engine.models.surfaces import failures_and_survivals
from relxl.engine.types import Floats

# The four terms of so many rows stay in the processor's cache.
_BLOCK = 8_192


class FastLikelihood:
    def __init__(self, data: Lifetimes, law: Law, first: float, spread: float) -> None:
        failures, survivals = failures_and_survivals(data, positive=True)
        ages = (np.concatenate([failures.times, survivals.times]) - first) / spread
        counts = np.concatenate([failures.counts, survivals.counts])
        self.blocks = [
            _Block(law, ages[at : at + _BLOCK], counts[at : at + _BLOCK], len(failures.times) - at)
            for at in range(0, len(ages), _BLOCK)
        ]
        self.failures = float(failures.counts.sum())
        self.log_spread = math.log(spread)

    def __call__(self, points: Floats) -> Stack:
        a, b, depth = points.T
        growth = np.expm1(depth)
        inverse = 1 / growth
        shape = b * (1 + inverse)
        arguments = a[:, None], shape[:, None], depth[:, None], growth[:, None]
        sums = self.blocks[0].sums(*arguments)
        for block in self.blocks[1:]:
            sums += block.sums(*arguments)
        value, first, of_failures, second = sums[:, 0, 0], sums[:, 1], sums[:, 2], sums[:, 3:, :3]

        # The slopes of z in a, b and κ, as combinations of 1, L and L′.
        slopes = np.zeros((len(points), 3, 3))
        slopes[:, 0, 0], slopes[:, 1, 1] = -1.0, 1 + inverse
        slopes[:, 2, 1], slopes[:, 2, 2] = -shape * inverse, shape
        gradient = (slopes @ first[:, :3, None])[:, :, 0]
        hessian = slopes @ second @ slopes.transpose(0, 2, 1)
        hessian[:, 1, 2] += gradient[:, 2] / b
        hessian[:, 2, 1] = hessian[:, 1, 2]
        hessian[:, 2, 2] -= (1 + 2 * inverse) * gradient[:, 2] + shape * first[:, 3]

        # Each failure also has ln(dz/dt) = ln b - L - ln(m - t₁).
        gradient[:, 1] += self.failures / b
        gradient[:, 2] -= of_failures[:, 2]
        hessian[:, 1, 1] -= self.failures / (b * b)
        hessian[:, 2, 2] += of_failures[:, 2] + of_failures[:, 3]
        total = value + self.failures * (np.log(b) - self.log_spread) - of_failures[:, 1]
        return Stack(total, gradient, hessian)


class _Block:
    """Some rows, of which the first are failures."""

    def __init__(self, law: Law, ages: Floats, counts: Floats, failed: int) -> None:
        self.law, self.ages, self.less_one, self.counts = law, ages, ages - 1, counts
        self.failed = min(max(failed, 0), len(ages))
        self.has_early_ages = bool(ages.min() < 0)

    def sums(self, a: Floats, shape: Floats, depth: Floats, growth: Floats) -> Floats:
        """For each point, the sums of the four terms under six weights: the law's log
        probability, its slope, 1 for a failure, and its curvature times 1, L and L′."""
        failed, counts = self.failed, self.counts
        past = growth * self.ages
        if self.has_early_ages:
            # A unit that was taken off before the threshold tells nothing.
            can_fail = past > -1
            past, counts = past * can_fail, counts * can_fail
        terms = np.empty((4, *past.shape))
        terms[0] = 1.0
        np.subtract(np.log1p(past), depth, out=terms[1])
        np.divide(self.less_one, 1 + past, out=terms[2])
        np.square(terms[2], out=terms[3])

        z = shape * terms[1] - a
        weights = np.empty((6, *past.shape))
        for rows, log_probability, is_failure in (
            (slice(0, failed), self.law.log_density, 1.0),
            (slice(failed, None), self.law.log_survival, 0.0),
        ):
            own = weights[:, :, rows]
            own[0], own[1], own[3] = log_probability(z[:, rows])
            own[2] = is_failure
        weights[:4] *= counts
        np.multiply(weights[3], terms[1:3], out=weights[4:])
        return np.asarray(weights.transpose(1, 0, 2) @ terms.transpose(1, 2, 0))
