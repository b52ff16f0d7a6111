"""The profile of each group's life ratio to the first, when there are many groups.

A ratio depends on two of the groups. The others matter only through what they say of b, which is
a smooth curve: the sum of their shares, each at its best a. So every search has three parameters,
however many groups there are. The floor of speed for 50 groups needs this.
"""

from dataclasses import replace

import numpy as np
from numpy.polynomial import chebyshev

from relxl.engine.groups.by_group import ManyGroups, Shares
from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.inference.intervals import Profile, Targets
from relxl.engine.inference.likelihood import LEVEL, Likelihood
from relxl.engine.inference.location_scale import LocationScale
from relxl.engine.inference.maximising import Box
from relxl.engine.inference.model import Maximum
from relxl.engine.inference.regression import Regression
from relxl.engine.types import Floats, Ints, cached_property

# The curve is interpolated over this many times the Wald interval of b.
_MARGIN = 1.2
# If b is known to this share of itself, so many nodes move a bound by under 10⁻⁶ standard errors.
WIDEST_RANGE = 0.35
_NODES_UP_TO = {0.03: 5, 0.15: 7, WIDEST_RANGE: 9}
# Newton's steps for each a end when they would gain less than this.
_LAST_GAIN, _MOST_STEPS = 1e-5, 6
# From the pair's parameters to the (a, b) of the first group, and to that of the other.
_TO_FIRST = np.array([[1.0, 0, 0, 0], [0, 0, 1, 0]])
_TO_OTHER = np.array([[1.0, 1, 0, 0], [0, 0, 1, 0]])
_B, _GROUP = 2, 3


def range_of_b(maximum: Maximum, deviate: float) -> float:
    """How far b can move in a profile, as a share of itself."""
    return float(_MARGIN * deviate * np.sqrt(maximum.covariance[-1, -1]) / maximum.point[-1])


class Pairs(Regression):
    """A regression on two levels: the first group, and another.

    A point is the first group's a, the other's a less that, b, and last the other's number. That
    number has no slope, so a search never moves it.
    """

    def __init__(self, whole: ManyGroups, maximum: Maximum, deviate: float) -> None:
        part = replace(whole.part, terms=np.triu(np.ones((2, 2))), reference=np.array([1.0, 0.0]))
        super().__init__(whole.data, part, [1.0])
        self._peak, self._range = whole.to_own @ maximum.point, range_of_b(maximum, deviate)
        self._shares = Shares(whole.data, part)
        self._at_peak = self._shares(self._peak[None])
        lower, upper = self.box
        self.box = Box(np.append(lower, -1.0), np.append(upper, len(self._peak)))

    @cached_property
    def peaks(self) -> Floats:
        """The maximum, as a point of each pair."""
        (first, b), others = self._peak[0], self._peak[1:, 0]
        return np.array([[first, a - first, b, group] for group, a in enumerate(others, 1)])

    @cached_property
    def coarse_loglik(self) -> None:
        return None

    @cached_property
    def loglik(self) -> LogLikelihood:
        part = LocationScale(self.base, self.part.centre, self.part.spread)
        rows = self.data.take(self.data.columns[LEVEL] == 0)
        of_first = Likelihood(rows, part.life, self.base.on_logs)

        def loglik(points: Floats) -> Derivatives:
            groups = np.rint(points[:, _GROUP]).astype(np.intp)
            first = _chained(of_first(points @ _TO_FIRST.T), _TO_FIRST)
            other = _chained(self._of_others(points @ _TO_OTHER.T, groups), _TO_OTHER)
            return first.plus(other).plus(self._of_the_rest(points[:, _B], groups))

        return loglik

    def _edges(self) -> tuple[str, ...]:
        """With b so well known there is no second edge."""
        return ()

    def _of_others(self, points: Floats, groups: Ints) -> Derivatives:
        """Each point's share. A pass over the rows takes one point of every group."""
        if np.allclose(points, self._peak[groups], rtol=1e-14, atol=1e-14):
            return self._at_peak.take(groups)
        passes = np.triu(groups[:, None] == groups, 1).sum(axis=0)
        grid = np.tile(self._peak, (passes.max() + 1, 1, 1))
        grid[passes, groups] = points
        return self._shares(grid).take(passes * len(self._peak) + groups)

    def _of_the_rest(self, b: Floats, groups: Ints) -> Derivatives:
        rest = Derivatives.zeros(len(b), _GROUP + 1)
        width = self._range * self._peak[0, 1] or 1.0
        x, curves = (b - self._peak[0, 1]) / width, self._curves[:, groups]
        for order, place in enumerate((rest.value, rest.gradient[:, _B], rest.hessian[:, _B, _B])):
            derivative = chebyshev.chebder(curves, order) / width**order
            place[:] = chebyshev.chebval(x, derivative, tensor=False)
        rest.hessian[:, _GROUP, _GROUP] = -1.0
        return rest

    @cached_property
    def _curves(self) -> Floats:
        """For each group, the Chebyshev series in b of all the shares but its own and the first."""
        count = next(nodes for most, nodes in _NODES_UP_TO.items() if self._range <= most)
        nodes = chebyshev.chebpts1(count)
        best = self._best_shares(self._peak[0, 1] * (1 + self._range * nodes))
        rest = best[:, 1:].sum(axis=1, keepdims=True) - best
        return np.asarray(chebyshev.chebfit(nodes, rest, count - 1))

    def _best_shares(self, slopes: Floats) -> Floats:
        """At each b, each group's share at its best a."""
        hessian = self._at_peak.hessian
        ridge = np.column_stack([-hessian[:, 0, 1] / hessian[:, 0, 0], np.ones(len(hessian))])
        grid = self._peak + (slopes - self._peak[0, 1])[:, None, None] * ridge
        for _ in range(_MOST_STEPS):
            value, gradient, hessian = self._shares(grid)
            steps = -gradient[:, 0] / hessian[:, 0, 0]
            gains = gradient[:, 0] * steps / 2
            if abs(gains).max() < _LAST_GAIN:
                return np.asarray((value + gains).reshape(grid.shape[:2]))
            grid[:, :, 0] += steps.reshape(grid.shape[:2])
        return np.full(grid.shape[:2], np.nan)


class PairProfile(Profile):
    """Each search starts at the peak of its own pair. Its target is that of the level 1."""

    def __init__(self, pairs: Pairs, targets: Targets, deviate: float | Floats) -> None:
        maximum = Maximum(pairs, pairs.peaks, pairs.loglik(pairs.peaks))
        super().__init__(maximum, targets, deviate)

    def _starts(self, from_edges: bool) -> tuple[Floats, Derivatives | None]:
        return self._maximum.peaks[self._which], self._maximum.at_peaks.take(self._which)


def _chained(share: Derivatives, to_own: Floats) -> Derivatives:
    return Derivatives(share.value, share.gradient @ to_own, to_own.T @ share.hessian @ to_own)
