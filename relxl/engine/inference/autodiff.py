"""Numbers that carry their first and second derivatives, so that a model states only its value.

This is forward-mode automatic differentiation. The chain rule is written here, in `Jet.chain`, and
the product rule in `Jet.__mul__`.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from relxl.engine.inference.derivatives import Derivatives
from relxl.engine.types import Flags, Floats, Ints


class _Outer(NamedTuple):
    """A term of each entry's Hessian: the factor times the outer product of two gradients."""

    factor: Floats | float
    left: Floats
    right: Floats


class Jet:
    """A number for each of m points and n rows of data, as a function of k parameters."""

    __slots__ = ("_hessian", "gradient", "value")
    # Makes `array * jet` call `__rmul__`, where numpy would loop over the array.
    __array_ufunc__ = None

    def __init__(self, value: Floats, gradient: Floats, hessian: tuple[_Outer, ...] = ()) -> None:
        self.value = value
        """m by n, or m by 1 when it is the same for every row."""
        self.gradient = gradient
        """k by m by n. Either of the last two is 1 when the gradient is the same along it."""
        # Kept as a sum of outer products, so that no k by k by m by n array is ever formed.
        self._hessian = hessian

    @classmethod
    def linear(cls, points: Floats, matrix: Floats) -> "Jet":
        """A linear combination of the parameters for each column of a k by n matrix."""
        return cls(points @ matrix, matrix[:, None, :])

    @classmethod
    def parameter(cls, points: Floats, index: int) -> "Jet":
        gradient = np.zeros((points.shape[1], 1, 1))
        gradient[index] = 1.0
        return cls(points[:, index, None], gradient)

    def chain(self, value: Floats, first: Floats, second: Floats) -> "Jet":
        """f of this, given f and its two derivatives there: (f∘u)″ = f′ u″ + f″ u′ u′ᵀ."""
        hessian = (*self._scaled_hessian(first), _Outer(second, self.gradient, self.gradient))
        return Jet(value, first * self.gradient, hessian)

    def __add__(self, other: "Jet | Floats | float") -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.gradient, self._hessian)
        gradient = self.gradient + other.gradient
        return Jet(self.value + other.value, gradient, self._hessian + other._hessian)

    def __mul__(self, other: "Jet | Floats | float") -> "Jet":
        """(u v)″ = v u″ + u v″ + u′ v′ᵀ + v′ u′ᵀ. `total` supplies the last term, by symmetry."""
        if not isinstance(other, Jet):
            return Jet(self.value * other, self.gradient * other, self._scaled_hessian(other))
        gradient = self.gradient * other.value + other.gradient * self.value
        hessian = (
            *self._scaled_hessian(other.value),
            *other._scaled_hessian(self.value),
            _Outer(2.0, self.gradient, other.gradient),
        )
        return Jet(self.value * other.value, gradient, hessian)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __sub__(self, other: "Jet | Floats | float") -> "Jet":
        return self + -other

    def __rsub__(self, other: Floats | float) -> "Jet":
        return -self + other

    def __truediv__(self, other: "Jet | Floats | float") -> "Jet":
        return self * (other.reciprocal() if isinstance(other, Jet) else 1 / other)

    def reciprocal(self) -> "Jet":
        inverse = 1 / self.value
        return self.chain(inverse, -(inverse**2), 2 * inverse**3)

    def exp(self) -> "Jet":
        power = np.exp(self.value)
        # Where the power is 0 the exponent's gradient may be too large to square.
        return self._constant_where(power == 0).chain(power, power, power)

    def log(self) -> "Jet":
        inverse = 1 / self.value
        return self.chain(np.log(self.value), inverse, -(inverse**2))

    def log_add_exp(self, other: "Jet") -> "Jet":
        """ln(exp(self) + exp(other)): the sum of two probabilities, on their logs."""
        gap = other.value - self.value
        own_share, other_share = expit(-gap), expit(gap)
        difference = other.gradient - self.gradient
        hessian = (
            *self._scaled_hessian(own_share),
            *other._scaled_hessian(other_share),
            _Outer(own_share * other_share, difference, difference),
        )
        gradient = own_share * self.gradient + other_share * other.gradient
        return Jet(np.logaddexp(self.value, other.value), gradient, hessian)

    def log_subtract_exp(self, smaller: "Jet") -> "Jet":
        """ln(exp(self) - exp(smaller)): the difference of two probabilities, on their logs."""
        gap = self - smaller
        odds = 1 / np.expm1(gap.value)
        # Where the smaller probability is 0 its gradient may be too large to square.
        gap = gap._constant_where(odds == 0)
        return self + gap.chain(np.log(-np.expm1(-gap.value)), odds, -odds * (1 + odds))

    def total(self, weights: Floats) -> Derivatives:
        """At each point, the weighted sum over the rows."""
        count, size = len(self.value), len(self.gradient)
        gradient, hessian = np.zeros((count, size)), np.zeros((count, size, size))
        if self.gradient.shape[2] == 1:
            gradient += self.gradient[:, :, 0].T * weights.sum()
        else:
            gradient += (self.gradient @ weights).T
        for factor, left, right in self._hessian:
            hessian += _sum_of_products(factor * weights, left, right)
        symmetric = (hessian + hessian.transpose(0, 2, 1)) / 2
        return Derivatives(self.value @ weights, gradient, symmetric)

    def totals(self, weights: Floats, levels: Ints, count: int) -> Derivatives:
        """`total` for each of so many levels apart: first all those of the first point.

        The rows must be in the order of their levels.
        """
        starts = np.flatnonzero(np.diff(levels, prepend=-1))

        def summed(terms: Floats) -> Floats:
            sums = np.zeros((*terms.shape[:-2], len(self.value), count))
            sums[..., levels[starts]] = np.add.reduceat(terms, starts, axis=-1)
            return sums.reshape(*terms.shape[:-2], -1).T

        def outer(factor: Floats | float, left: Floats, right: Floats) -> Floats:
            if left.shape[1:] == right.shape[1:] == (1, 1):  # the same gradients in every row
                return np.multiply.outer(summed(factor * weights), np.outer(left, right))
            return summed(left[:, None] * (right * (factor * weights)))

        hessian = sum(outer(*term) for term in self._hessian)
        symmetric = (hessian + np.swapaxes(hessian, 1, 2)) / 2
        return Derivatives(summed(self.value * weights), summed(self.gradient * weights), symmetric)

    def _scaled_hessian(self, scale: Floats | float) -> tuple[_Outer, ...]:
        return tuple(_Outer(scale * factor, left, right) for factor, left, right in self._hessian)

    def _constant_where(self, flags: Flags) -> "Jet":
        return Jet(self.value, np.where(flags, 0.0, self.gradient), self._hessian)


def _sum_of_products(weights: Floats, left: Floats, right: Floats) -> Floats:
    """Σ over the rows of weight · left · rightᵀ. What is the same for every row is not repeated."""
    if left.shape[2] == right.shape[2] == 1:
        weights = weights.sum(axis=-1, keepdims=True)
    weighted = left * weights
    if right.shape[2] == 1:
        weighted = weighted.sum(axis=2, keepdims=True)
    return np.asarray(weighted.transpose(1, 0, 2) @ right.transpose(1, 2, 0))
