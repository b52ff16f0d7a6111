"""Values, gradients and Hessians at many points at once.

A model is searched from many starts, and for many bounds. With a few dozen rows of data nearly all
the time goes into calling numpy, so the searches take their steps together. Throughout this
package, `points` has a row for each of m points, and a column for each of k parameters.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from relxl.engine.types import Flags, Floats, Ints

# Relative to 1 + |parameter|. A gradient is then good to 10 digits, and a Hessian to 5.
_DIFFERENCE = 1e-5


class Derivatives(NamedTuple):
    """A function at m points: arrays of m, m by k, and m by k by k."""

    value: Floats
    gradient: Floats
    hessian: Floats

    @classmethod
    def zeros(cls, count: int, size: int) -> "Derivatives":
        return cls(np.zeros(count), np.zeros((count, size)), np.zeros((count, size, size)))

    @classmethod
    def joined(cls, parts: Iterable["Derivatives"]) -> "Derivatives":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def plus(self, other: "Derivatives") -> "Derivatives":
        return Derivatives(*map(np.add, self, other))

    def take(self, rows: Flags | Ints | slice) -> "Derivatives":
        return Derivatives(self.value[rows], self.gradient[rows], self.hessian[rows])

    @property
    def is_finite(self) -> Flags:
        total = self.value + self.gradient.sum(axis=1) + self.hessian.sum(axis=(1, 2))
        return np.asarray(np.isfinite(total))


LogLikelihood = Callable[[Floats], Derivatives]
"""At some points. Where the parameters are impossible, its value is not finite."""


def differences(function: Callable[[Floats], Floats], points: Floats) -> Derivatives:
    """A function and its derivatives, by finite differences.

    `function` takes k by m by s parameters, and gives m by s values. Of the s places around each
    point, the first is the point itself.
    """
    count, size = points.shape
    moves, to_gradient, to_hessian = _stencil(size)
    steps = _DIFFERENCE * (1 + abs(points))
    values = function(points.T[:, :, None] + steps.T[:, :, None] * moves[:, None, :])
    changes = values - values[:, :1]
    hessian = (changes @ to_hessian).reshape(count, size, size)
    hessian /= steps[:, :, None] * steps[:, None, :]
    return Derivatives(values[:, 0], changes @ to_gradient / steps, hessian)


def gradients_at(function: Callable[[Floats], Floats], point: Floats) -> Floats:
    """Of m functions at one point, by central differences. `function` is given k by 1 by s."""
    steps = _DIFFERENCE * (1 + abs(point))
    moves = np.diag(steps)
    values = function((point[:, None] + np.concatenate([moves, -moves], axis=1))[:, None, :])
    return (values[:, : len(point)] - values[:, len(point) :]) / (2 * steps)


@cache
def _stencil(size: int) -> tuple[Floats, Floats, Floats]:
    """The moves, and the weights that turn the changes into a gradient and into a Hessian."""
    unit = np.eye(size)
    first, second = np.triu_indices(size, 1)
    moves = np.vstack([np.zeros(size), unit, -unit, unit[first] + unit[second]])
    to_gradient = np.zeros((len(moves), size))
    to_gradient[1 : 1 + 2 * size] = np.vstack([unit, -unit]) / 2
    to_hessian = np.zeros((len(moves), size, size))
    each, pairs = np.arange(size), np.arange(1 + 2 * size, len(moves))
    to_hessian[1 + each, each, each] = to_hessian[1 + size + each, each, each] = 1
    for i, j in ((first, second), (second, first)):
        to_hessian[pairs, i, j] = 1
        to_hessian[1 + i, i, j] = to_hessian[1 + j, i, j] = -1
    return moves.T, to_gradient, to_hessian.reshape(len(moves), -1)
