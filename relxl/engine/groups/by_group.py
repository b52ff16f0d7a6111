"""The likelihood of many groups, as a sum of shares.

A group's share depends on only two numbers: its own a, and b. Summing the rows in those two costs
the same for any number of groups, where the design matrix costs their number squared. The floor
of speed for 50 groups needs this.
"""

from dataclasses import dataclass

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.inference.likelihood import Likelihood, Rows
from relxl.engine.inference.location_scale import LocationScale, LocationScaleLife
from relxl.engine.inference.regression import Regression
from relxl.engine.types import Floats, cached_property

_ALONG_B = np.array([0.0, 1.0])[:, None, None]


class Shares:
    """Call it with m by groups by 2 values of (a, b). It gives each share, row after row."""

    def __init__(self, data: Lifetimes, part: LocationScale) -> None:
        """The rows must be in the order of their groups."""
        self._likelihood, self._part = Likelihood(data, part.life, part.distribution.on_logs), part

    def __call__(self, points: Floats) -> Derivatives:
        lives = (_OwnLives(self._part, each[None]) for each in points)
        count = points.shape[1]
        return Derivatives.joined(self._likelihood.by_level(life, count) for life in lives)


@dataclass(frozen=True, eq=False)
class _OwnLives(LocationScaleLife):
    """Each row has the a and the b of its own group."""

    def _b(self, ages: Rows) -> Jet:
        return Jet(self.points[:, :, 1].take(ages.levels, axis=1), _ALONG_B)

    def _score(self, ages: Rows) -> Jet:
        a, y = self.points[:, :, 0].take(ages.levels, axis=1), self._y(ages)
        return Jet(self._b(ages).value * y - a, np.array([np.full_like(y, -1.0), y])[:, None])


class ManyGroups(Regression):
    """A regression on indicators, with its likelihood from the shares."""

    @cached_property
    def to_own(self) -> Floats:
        """For each group, the 2 by k matrix that takes the parameters to its (a, b)."""
        terms = self.part.terms
        matrices = np.zeros((terms.shape[1], 2, len(terms) + 1))
        matrices[:, 0, :-1], matrices[:, 1, -1] = terms.T, 1.0
        return matrices

    def loglik_on(self, data: Lifetimes) -> LogLikelihood:
        shares, to_own = Shares(data, self.part), self.to_own
        stacked = to_own.reshape(-1, to_own.shape[2])

        def loglik(points: Floats) -> Derivatives:
            shape = len(points), len(to_own)
            value, gradient, hessian = shares((points @ stacked.T).reshape(*shape, 2))
            turned = (hessian.reshape(*shape, 2, 2) @ to_own).reshape(len(points), *stacked.shape)
            return Derivatives(
                value.reshape(shape).sum(axis=1),
                gradient.reshape(len(points), -1) @ stacked,
                stacked.T @ turned,
            )

        return loglik
