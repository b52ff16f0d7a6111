"""Automatic derivatives against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

from relxl.engine.inference.autodiff import Jet

DATA, WEIGHTS = np.array([0.5, 1.5, 4.0]), np.array([1.0, 3.0, 2.0])
EXPRESSIONS = {
    "arithmetic": (
        lambda u, v, w, t: (2 - u * t) * v / (w + t) - u / 3,
        lambda u, v, w, t: (2 - u * t) * v / (w + t) - u / 3,
    ),
    "exp and log": (
        lambda u, v, w, t: (t * (u * v).exp() + w).log(),
        lambda u, v, w, t: mp.log(t * mp.exp(u * v) + w),
    ),
    "a sum on logs": (
        lambda u, v, w, t: (u * v * t).log_add_exp(w * w),
        lambda u, v, w, t: mp.log(mp.exp(u * v * t) + mp.exp(w * w)),
    ),
    "a difference on logs": (
        lambda u, v, w, t: (w * w).log_subtract_exp(u * v * t),
        lambda u, v, w, t: mp.log(mp.exp(w * w) - mp.exp(u * v * t)),
    ),
}


@pytest.mark.parametrize("name", EXPRESSIONS)
def test_derivatives_match_mpmath(name):
    ours, theirs = EXPRESSIONS[name]
    at, orders = [0.3, -0.7, 1.2], np.eye(3, dtype=int)

    def derivative(order):
        def total(*x):
            return sum(w * theirs(*x, t) for t, w in zip(DATA, WEIGHTS, strict=True))

        return float(mp.diff(total, at, tuple(order.tolist())))

    points = np.array([[0.5, -0.2, 1.0], at])
    got = ours(*(Jet.parameter(points, index) for index in range(3)), DATA).total(WEIGHTS).take(1)
    assert got.value == approx(derivative(0 * orders[0]))
    assert got.gradient == approx([derivative(i) for i in orders])
    assert got.hessian == approx(np.array([[derivative(i + j) for j in orders] for i in orders]))
