"""The kernel's log-likelihood: censored data in (a, b), with z = b y - a on standardised y.

It is `inference.likelihood` for one location and one scale, with the sums done by hand. The tests
hold the two equal.
"""

import copy
import math
from collections.abc import Callable

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_spread
from relxl.engine.core.laws import LOG_ROOT_2PI, NORMAL, Law, LogProbability
from relxl.engine.core.lifetimes import Lifetimes, Weighted
from relxl.engine.data import ReleasedData, as_lifetimes
from relxl.engine.fitting.newton import Point, add
from relxl.engine.floats import TINY
from relxl.engine.inference.likelihood import BLOCK, NARROW
from relxl.engine.types import Floats, cached_property

# A group of more rows than this is first fitted in so many bins, to find a close start.
_WORTH_BINNING, _BINS = 5000, 1024
# For quadrature, a group of more rows than this is condensed. In standard scores, its top bin has
# this width, which grows by as much again over each such distance.
_WORTH_CONDENSING, _NARROWEST_BIN, _WIDENING = 40, 0.3, 3.0

_ZERO = Point(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


class Group:
    """Weighted standardised times that enter the likelihood in the same way."""

    def __init__(self, y: Floats, weights: Floats) -> None:
        self.y, self.weights = y, weights

    @cached_property
    def blocks(self) -> list[tuple[Floats, Floats]]:
        """Each block's y, and its rows w, w y and w y²."""
        blocks = []
        for start in range(0, len(self.y), BLOCK):
            y, w = self.y[start : start + BLOCK], self.weights[start : start + BLOCK]
            moments = np.empty((3, len(y)))
            moments[0] = w
            np.multiply(np.multiply(w, y, out=moments[1]), y, out=moments[2])
            blocks.append((y, moments))
        return blocks

    def coarse(self) -> "Group":
        """A stand-in of two points for each narrow bin, with the bin's mean and variance."""
        if len(self.y) < _WORTH_BINNING or (low := self.y.min()) == (high := self.y.max()):
            return self
        sums = np.zeros((3, _BINS + 1))
        for y, moments in self.blocks:
            bins = ((y - low) * (_BINS / (high - low))).astype(np.intp)
            sums += [np.bincount(bins, row, _BINS + 1) for row in moments]
        weight, first, second = sums[:, sums[0] > 0]
        mean = first / weight
        sd = np.sqrt(np.maximum(second / weight - mean * mean, 0))
        return Group(np.concatenate([mean - sd, mean + sd]), np.tile(weight / 2, 2))

    def condensed(self, b: float) -> "Group":
        """A stand-in of a few dozen rows, for slopes near b.

        Each bin becomes two points with its first three moments, which is Gauss's rule. The bins
        widen below the highest time, since the units there weigh less and less.
        """
        if len(self.y) <= _WORTH_CONDENSING:
            return self
        below_top = b * (self.y.max() - self.y)
        places = np.log1p(below_top / _WIDENING) * (_WIDENING / _NARROWEST_BIN)
        _, bins = np.unique(places.astype(np.intp), return_inverse=True)
        weight = np.bincount(bins, self.weights)
        mean = np.bincount(bins, self.weights * self.y) / weight
        away = self.y - mean[bins]
        squares = self.weights * away * away
        variance = np.bincount(bins, squares) / weight + TINY
        centre = np.bincount(bins, squares * away) / weight / variance / 2
        half_gap = np.sqrt(variance + centre * centre)
        upper_share = (1 - centre / half_gap) / 2
        return Group(
            np.concatenate([mean + centre - half_gap, mean + centre + half_gap]),
            np.concatenate([weight * (1 - upper_share), weight * upper_share]),
        )

    def sum(self, terms: Callable[[Floats], LogProbability], a: float, b: float) -> Point:
        total = _ZERO
        for y, moments in self.blocks:
            # Each is summed with the weights w, w y and w y², since dz/da = -1 and dz/db = y.
            value, first, second = [moments.dot(term).tolist() for term in terms(b * y - a)]
            total = add(
                total, Point(value[0], -first[0], first[1], second[0], -second[1], second[2])
            )
        return total


class KernelLikelihood:
    """Call it with (a, b). The density is that of t, not of ln t."""

    def __init__(self, data: Lifetimes | ReleasedData, distribution: Distribution) -> None:
        data = as_lifetimes(data)
        self.data, self.distribution, self.law = data, distribution, distribution.law
        exact, counts = distribution.from_time(data.exact_times.times), data.exact_times.counts
        survived, survivors = data.suspensions
        if len(survived) > 1 and survived[0] == survived[-1] == survived.min() == survived.max():
            survived, survivors = survived[:1], survivors.sum(keepdims=True)
        if distribution.on_logs and not survived.all():
            survived, survivors = survived[survived > 0], survivors[survived > 0]
        survived = distribution.from_time(survived)

        self.exact_count = float(counts.sum())
        exact_sum = float(np.einsum("i,i", counts, exact))
        total, failed = exact_sum, [exact]
        if data.has_intervals:
            starts, ends, weights = data.intervals
            opened = starts <= (0 if distribution.on_logs else -np.inf)
            ends = distribution.from_time(ends)
            starts = distribution.from_time(np.where(opened, data.intervals.ends, starts))
            total += float(weights @ (starts + ends)) / 2
            failed += [starts, ends]
        self.centre = total / data.failures
        top = max(float(each.max()) for each in (*failed, survived) if len(each))
        bottom = min(float(each.min()) for each in failed if len(each))
        self.spread = 1.0
        if distribution.parameters == 2 and top > bottom:
            self.spread = max(top - self.centre, self.centre - bottom)
        check_spread(self.spread)
        self.top = (top - self.centre) / self.spread

        self.exact = Group(self.standardise(exact), counts)
        self.exact_mean = float(np.einsum("i,i", counts, self.exact.y)) / max(self.exact_count, 1)
        self.survived = Group(self.standardise(survived), survivors)
        self.found_failed = self.between = None
        if data.has_intervals:
            self.found_failed = Group(self.standardise(ends[opened]), weights[opened])
            y = self.standardise(np.array([starts[~opened], ends[~opened]]))
            self.between = y, weights[~opened]
        self.constant = -self.exact_count * math.log(self.spread)
        self.constant -= exact_sum if distribution.on_logs else 0

    def standardise(self, x: Floats) -> Floats:
        y = x - self.centre
        y /= self.spread
        return y

    def coarse(self) -> "KernelLikelihood | None":
        """For a large sample, a cheap likelihood whose maximum is this one's to many digits."""
        return self._coarse

    def binned_suspensions(self) -> Weighted | None:
        """Those of `coarse`. Sorting all of them would cost a large fit its floor of speed."""
        if self._coarse is None:
            return None
        y, weights = self._coarse.survived.y, self._coarse.survived.weights
        return Weighted(self.distribution.to_time(self.centre + self.spread * y), weights)

    def condensed(self, b: float) -> "KernelLikelihood | None":
        """For all but a small sample, a likelihood that is cheap enough to integrate."""
        if max(len(self.exact.y), len(self.survived.y)) <= _WORTH_CONDENSING:
            return None
        return (self._coarse or self)._with_groups(lambda group: group.condensed(b))

    @cached_property
    def _coarse(self) -> "KernelLikelihood | None":
        is_large = len(self.exact.y) + len(self.survived.y) >= 2 * _WORTH_BINNING
        return self._with_groups(Group.coarse) if is_large else None

    def _with_groups(self, stand_in: Callable[[Group], Group]) -> "KernelLikelihood":
        other = copy.copy(self)
        other._coarse = None
        other.survived = stand_in(self.survived)
        if self.law is NORMAL:
            other.exact_squares = self.exact_squares
        else:
            other.exact = stand_in(self.exact)
        return other

    def __call__(self, a: float, b: float) -> Point:
        total = self._failures(a, b)
        if len(self.survived.y):
            total = add(total, self.survived.sum(self.law.log_survival, a, b))
        if self.found_failed is not None and self.between is not None:
            total = add(total, self.found_failed.sum(self.law.log_cdf, a, b))
            total = add(total, _intervals(self.law, *self.between, a, b))
        return total

    @cached_property
    def exact_squares(self) -> float:
        """The exact failures' sum of squares about their mean."""
        away = self.exact.y - self.exact_mean
        return float(np.einsum("i,i,i", self.exact.weights, away, away))

    def _failures(self, a: float, b: float) -> Point:
        r = self.exact_count
        if self.law is not NORMAL:
            return add(self.exact.sum(self.law.log_density, a, b), _jacobian(r, b, self.constant))
        # Normal failures enter only through their mean and sum of squares.
        mean, squares = self.exact_mean, self.exact_squares
        z = b * mean - a
        value = r * (math.log(b) - z * z / 2 - LOG_ROOT_2PI) - b * b * squares / 2 + self.constant
        db = r / b - r * z * mean - b * squares
        dbb = -r / b / b - r * mean * mean - squares
        return Point(value, r * z, db, -r, r * mean, dbb)


def _jacobian(count: float, b: float, constant: float) -> Point:
    """The density of y is b times that of z."""
    return Point(count * math.log(b) + constant, 0.0, count / b, 0.0, 0.0, -count / b / b)


def _intervals(law: Law, y: Floats, weights: Floats, a: float, b: float) -> Point:
    """`y` has the starts in its first row and the ends in its second."""
    total = _ZERO
    narrow = b * (y[1] - y[0]) < NARROW
    if narrow.any():
        thin, w = y[:, narrow], weights[narrow]
        total = Group(thin.mean(axis=0), w).sum(law.log_density, a, b)
        widths = np.maximum(thin[1] - thin[0], TINY)
        total = add(total, _jacobian(float(w.sum()), b, float(w @ np.log(widths))))
        y, weights = y[:, ~narrow], weights[~narrow]
    for start in range(0, len(weights), BLOCK):
        ends, w = y[:, start : start + BLOCK], weights[start : start + BLOCK]
        z = b * ends - a
        # Subtract in whichever tail is the smaller, so that nothing cancels.
        larger, smaller = np.where(z[0] > 0, law.log_survival(z)[0], law.log_cdf(z)[0][::-1])
        value = larger + np.log(-np.expm1(smaller - larger))
        log_density, density_slope, _ = law.log_density(z)
        # The derivatives of the probability in each end's z, divided by the probability.
        first = np.exp(log_density - value) * [[-1], [1]]
        second = first * density_slope
        da = -first.sum(axis=0)
        db = (first * ends).sum(axis=0)
        daa = second.sum(axis=0) - da * da
        dab = -(second * ends).sum(axis=0) - da * db
        dbb = (second * ends * ends).sum(axis=0) - db * db
        total = add(total, Point(*(np.array([value, da, db, daa, dab, dbb]) @ w).tolist()))
    return total


Likelihood = KernelLikelihood
"""Its name in the public API."""
