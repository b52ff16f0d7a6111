"""Many searches of one likelihood, in step: for its peaks, or for its likelihood bounds.

Both are Newton's method with Levenberg's damping. A bound is the highest value of a quantity at
which the log-likelihood is still on a floor. There the gradients oppose, g + tilt·a = 0, as in
Venzon and Moolgavkar, "A Method for Computing Profile-Likelihood-Based Confidence Intervals".
With W the curvature of log L + tilt·quantity, the step is W⁻¹(g + tilt·a), at the tilt for which
it lands on the floor. A climb to a peak is the same with no tilt.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relxl.engine.errors import NoAnswer
from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.types import Flags, Floats, Ints

# A step's length is δᵀWδ: its square in standard errors. The last step is taken, and the error
# that is left is about the square of that step.
BOUND_TOLERANCE = 1e-7
MOST_STEPS = 80
# Curvature is added along the gradient, which leaves the solution where it is. It keeps W
# positive where the profile has a long tail.
_ALONG_THE_GRADIENT = 0.25
_LEAST_CURVATURE = 1e-9
_LEAST_EIGENVALUE_SHARE = 1e-15
# A step is taken back if the log-likelihood falls short of its forecast by this share of the
# step's length, beyond rounding.
_SHORTFALL = 0.45
_ROUNDING = 1e-12
# The first makes the next step about half as long. The second undoes it, and a little more.
_STIFFEN, _RELAX = 3.0, 0.15


class Box(NamedTuple):
    """The limits of each parameter. One whose limits are equal is held."""

    lower: Floats
    upper: Floats

    def has_inside(self, points: Floats) -> Flags:
        """For each parameter of each point, whether it is clear of its limits."""
        return (self.lower < points) & (points < self.upper)


@dataclass(frozen=True)
class Aim:
    """What turns climbs into searches for bounds."""

    quantities: Callable[[Floats, Ints], Derivatives]
    """The quantity to raise, at some points, for the searches with these numbers."""
    floor: Callable[[Floats, Derivatives, Ints], Floats]
    """The floor of each search. It may depend on the point, and on the likelihood there."""


@dataclass(frozen=True, eq=False)
class Ends:
    points: Floats
    at_end: Derivatives
    """The log-likelihood, as it was before the last and negligible step."""
    converged: Flags
    logliks: Floats
    """The log-likelihood that the last step was forecast to reach."""


class _Step(NamedTuple):
    """In units of 1 + |parameter|."""

    move: Floats
    length: Floats
    tilt: Floats


def search(
    loglik: LogLikelihood,
    starts: Floats,
    box: Box,
    aim: Aim | None,
    tolerance: float,
    most_steps: int = MOST_STEPS,
    held: Flags | None = None,
    at_starts: Derivatives | None = None,
) -> Ends:
    """`held` marks the parameters that stay as they start. `at_starts` is overwritten."""
    points = np.clip(starts, box.lower, box.upper)
    at_end = loglik(points) if at_starts is None else at_starts
    converged = np.zeros(len(points), bool)
    damping, tilt, gains = np.zeros((3, len(points)))
    active = np.flatnonzero(at_end.is_finite)
    for _ in range(most_steps):
        if not len(active):
            break
        start, here, stiffness = points[active], at_end.take(active), damping[active]
        problem = _Problem(start, here, box, stiffness)
        if held is not None:
            problem.at_lower[:, held] = problem.at_upper[:, held] = True
        if aim is not None:
            floor = aim.floor(start, here, active)
            problem.aim_at(aim.quantities(start, active), floor, tilt[active])
        step = problem.step()
        trial, share = _within(box, start, step.move, problem.units)
        squared = (step.move * step.move).sum(axis=1)
        done = (step.length < tolerance) & (2 * stiffness * squared <= step.length)
        if done.any():
            points[active[done]], converged[active[done]] = trial[done], True
            gains[active[done]] = (_forecast(here, trial - start) - here.value)[done]
            if done.all():
                break
            going = ~done
            active, start, trial, here = active[going], start[going], trial[going], here.take(going)
            step, share, squared = (
                _Step(*(each[going] for each in step)),
                share[going],
                squared[going],
            )
        there = loglik(trial)
        length = step.length * share * share
        good = there.is_finite & _as_forecast(here, there, trial - start, length)
        moved = active[good]
        points[moved], tilt[moved] = trial[good], step.tilt[good]
        for kept, new in zip(at_end, there, strict=True):
            kept[moved] = new[good]
        stiffer = damping[active] + _STIFFEN * step.length / squared / share
        damping[active] = np.where(good, _RELAX * damping[active], stiffer)
    return Ends(points, at_end, converged, at_end.value + gains)


def no_convergence() -> NoAnswer:
    return NoAnswer(
        "the fit did not converge, so there is no estimate to trust; these data may not define "
        "one. Check them, or try another distribution"
    )


class _Problem:
    """The quadratic models from which the next steps are taken."""

    def __init__(self, points: Floats, here: Derivatives, box: Box, damping: Floats) -> None:
        self.units = 1 + abs(points)
        self.squared_units = self.units[:, :, None] * self.units[:, None, :]
        self.loglik, self.damping = here.value, damping
        self.gradient = here.gradient * self.units
        self.curvature = -here.hessian * self.squared_units
        self.at_lower, self.at_upper = points <= box.lower, points >= box.upper
        self.tilted_gradient = self.gradient
        """What decides whether a parameter that lies on a limit stays there."""
        self.direction: Floats | None = None
        self.slack = 0 * here.value

    def aim_at(self, quantity: Derivatives, floor: Floats, tilt: Floats) -> None:
        direction = quantity.gradient * self.units
        size = np.sqrt((direction * direction).sum(axis=1))
        tilted_hessian = quantity.hessian * self.squared_units * (tilt / size)[:, None, None]
        direction /= size[:, None]
        # A quantity that is constant here, such as a reliability of exactly 1, has no direction.
        lost = ~np.isfinite(tilted_hessian.sum(axis=(1, 2)) + direction.sum(axis=1))
        direction[lost], tilted_hessian[lost] = 0.0, 0.0
        along = _ALONG_THE_GRADIENT * self.gradient[:, :, None] * self.gradient[:, None, :]
        self.curvature += along - tilted_hessian
        self.direction, self.slack = direction, self.loglik - floor
        self.tilted_gradient = (self.gradient + tilt[:, None] * direction) * (tilt > 0)[:, None]

    def step(self) -> _Step:
        if not (self.at_lower.any() or self.at_upper.any()):
            return self._solve(None)
        held = (self.at_lower & self.at_upper) | self._outward(self.tilted_gradient)
        while True:
            step = self._solve(held)
            leaving = self._outward(step.move)
            if not leaving.any():
                return step
            held |= leaving

    def _outward(self, move: Floats) -> Flags:
        return (self.at_lower & (move < 0)) | (self.at_upper & (move > 0))

    def _solve(self, held: Flags | None) -> _Step:
        curvature, gradient, direction = self.curvature, self.gradient, self.direction
        if held is not None:
            free = ~held
            curvature = np.where(
                free[:, :, None] & free[:, None, :], curvature, np.eye(len(free.T))
            )
            gradient = gradient * free
            direction = None if direction is None else direction * free
        eigenvalues, axes = np.linalg.eigh(curvature)
        least = _LEAST_CURVATURE + _LEAST_EIGENVALUE_SHARE * abs(eigenvalues[:, -1])
        eigenvalues = abs(eigenvalues) + (least + self.damping)[:, None]
        slopes = (gradient[:, None, :] @ axes)[:, 0]
        tilt = self.slack
        if direction is not None:
            aims = (direction[:, None, :] @ axes)[:, 0]
            room = 2 * self.slack + (slopes * slopes / eigenvalues).sum(axis=1)
            variance = (aims * aims / eigenvalues).sum(axis=1)
            tilt = np.where(variance > 0, np.sqrt(np.maximum(room, 0) / variance), 0.0)
            slopes += tilt[:, None] * aims
            slopes[(variance == 0) & (self.slack >= 0)] = 0.0
        along_axes = slopes / eigenvalues
        move = (axes @ along_axes[:, :, None])[:, :, 0]
        if held is not None:
            move[held] = 0.0
        return _Step(move, (slopes * along_axes).sum(axis=1), tilt)


def _within(box: Box, points: Floats, move: Floats, units: Floats) -> tuple[Floats, Floats]:
    """Where each step ends, and the share of it that is taken: up to a limit, or one unit."""
    change = move * units
    limit = np.where(move > 0, box.upper, box.lower)
    to_limit = np.where(move != 0, (limit - points) / change, np.inf)
    share = np.minimum(np.minimum(to_limit, 1 / abs(move)).min(axis=1), 1.0)
    return np.where(to_limit <= share[:, None], limit, points + share[:, None] * change), share


def _forecast(here: Derivatives, change: Floats) -> Floats:
    slope = here.gradient + (here.hessian @ change[:, :, None])[:, :, 0] / 2
    return np.asarray(here.value + (slope * change).sum(axis=1))


def _as_forecast(here: Derivatives, there: Derivatives, change: Floats, length: Floats) -> Flags:
    allowed = _SHORTFALL * length + _ROUNDING * (1 + abs(here.value))
    return np.asarray(there.value >= _forecast(here, change) - allowed)
