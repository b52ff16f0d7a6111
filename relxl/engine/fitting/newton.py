"""Newton's method for two parameters, in plain floats: the kernel's own search.

The parameters are (a, b) = (μ/σ, 1/σ) of standardised data, as in
`inference.location_scale`.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from relxl.engine.floats import TINY
from relxl.engine.inference.maximising import no_convergence


class Point(NamedTuple):
    """A function's value, gradient and Hessian."""

    value: float
    da: float
    db: float
    daa: float
    dab: float
    dbb: float


class Peak(NamedTuple):
    a: float
    b: float
    point: Point
    steps: int


Objective = Callable[[float, float], Point]

# So short a step cannot overshoot, and what it gains may be lost in rounding.
_TRUSTED_STEP = 1e-4
# The share of its predicted gain that a step must achieve (Armijo's rule).
_SUFFICIENT_GAIN = 1e-4
_MOST_STEPS = 300
# A step may take this share off b, which must stay above 0.
_LARGEST_FALL_IN_B = 0.8
# A step this short, relative to the parameters, changes neither of them.
_VANISHING_STEP = 1e-17
# Where there is almost no curvature, a step is cut to these lengths: in a, and in multiples of b.
_LONGEST_STEP_IN_A, _LONGEST_STEP_IN_B = 1e12, 1e3


def add(p: Point, q: Point) -> Point:
    """Field by field. It is written out because a loop would slow every fit."""
    return Point(p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3], p[4] + q[4], p[5] + q[5])


def through_score(value: float, first: float, second: float, y: float, weight: float) -> Point:
    """weight · f(z) where z = b·y - a, from f and its two derivatives in z."""
    first, second = weight * first, weight * second
    return Point(weight * value, -first, first * y, second, -second * y, second * y * y)


def maximise(objective: Objective, a: float, b: float, tolerance: float = 1e-9) -> Peak:
    """Climb until the next step is below `tolerance`, then take it. Not converging is a refusal."""
    point = objective(a, b)
    for steps in range(1, _MOST_STEPS):
        if not math.isfinite(sum(point)):
            break
        step_a, step_b, concave = _newton_step(point, b)
        size = max(abs(step_a) / (1 + abs(a)), abs(step_b) / b)
        gain = point.da * step_a + point.db * step_b
        if size < tolerance and concave:
            return Peak(a + step_a, b + step_b, point._replace(value=point.value + gain / 2), steps)
        share = min(1.0, -_LARGEST_FALL_IN_B * b / step_b) if step_b < 0 else 1.0
        while share * size > _VANISHING_STEP:
            trial = objective(a + share * step_a, b + share * step_b)
            gained = trial.value >= point.value + _SUFFICIENT_GAIN * share * gain
            if (gained or size < _TRUSTED_STEP) and math.isfinite(sum(trial)):
                break
            share /= 4
        else:
            break
        a, b, point = a + share * step_a, b + share * step_b, trial
    raise no_convergence()


def _newton_step(point: Point, b: float) -> tuple[float, float, bool]:
    """The step in a and in b, by eliminating a, and whether the function is concave.

    A curvature of the wrong sign is reversed, so that the step still goes uphill.
    """
    _, da, db, daa, dab, dbb = point
    information_a = max(abs(daa), abs(da) / _LONGEST_STEP_IN_A, TINY)
    # The best a moves by this much for each unit of b. What follows is along that ridge.
    a_per_b = dab / information_a
    information_b = -dbb - a_per_b * dab
    gradient_b = db + a_per_b * da
    step_b = gradient_b / max(abs(information_b), abs(gradient_b) / b / _LONGEST_STEP_IN_B, TINY)
    step_a = da / information_a + a_per_b * step_b
    return step_a, step_b, daa < 0 < information_b


def maximise_over_a(objective: Objective, a: float, b: float) -> Peak:
    """With σ held."""

    def held(a: float, _: float) -> Point:
        point = objective(a, b)
        return Point(point.value, point.da, 0.0, point.daa, 0.0, -1.0)

    return maximise(held, a, b)


def maximise_through(objective: Objective, y: float, z: float, b: float) -> Peak:
    """Along the line on which y keeps the standard score z: a = b y - z."""

    def held(_: float, b: float) -> Point:
        value, da, db, daa, dab, dbb = objective(b * y - z, b)
        return Point(value, 0.0, da * y + db, -1.0, 0.0, daa * y * y + 2 * dab * y + dbb)

    peak = maximise(held, 0.0, b)
    return peak._replace(a=peak.b * y - z)
