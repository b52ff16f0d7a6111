"""Confidence bounds on the quantities of a model."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit, ndtri

from relxl.engine import checks, limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError
from relxl.engine.models.model import Estimate, Quantity
from relxl.engine.models.search import BOUND_TOLERANCE, Aim, Ends, Surface, search
from relxl.engine.models.stacks import Around, Stack, differences
from relxl.engine.models.surfaces import matched
from relxl.engine.types import Floats, Ints

_SCALES = {"linear": (np.positive, np.positive), "log": (np.log, np.exp), "logit": (logit, expit)}
# A positive bound that is this many times its estimate, or as small a part, is no bound.
_BOUNDLESS = 1e9
# A search that stalls this near the floor, as at a kink of the likelihood, has still found it.
_NEAR_THE_FLOOR = 1e-3
# The last step of a search is not checked, so it may start this far below the floor.
_LAST_STEP = 0.05
# From a bound of the coarse rows, a step or two on all the rows is enough.
_POLISHING_STEPS, _POLISHING_TOLERANCE = 12, 1e-5
_ENOUGH_FAILURES = 20
# Bounds span the lower peaks that are above the floor, up to so many.
_MOST_PEAKS = 4

NOT_FOUND = "Some likelihood bounds could not be found, and are left out."


class Interval(NamedTuple):
    """For each argument of a quantity. A bound is NaN if its search failed."""

    estimate: Floats
    lower: Floats
    upper: Floats


def check_work(data: Lifetimes, parameters: int = 0, /, **sizes: int) -> None:
    """Each likelihood bound is a few passes over the rows."""
    most = limits.MODEL_WORK // len(data.counts)
    if data.has_intervals or parameters > limits.MODEL_PARAMETERS:
        most = min(most, limits.SLOW_MODEL_ROWS)
    for name, size in sizes.items():
        if size > most:
            raise InputError(
                f"{name} asks for {size:,} rows; with these data and this model the limit is "
                f'{most:,}. Ask for fewer at a time, or use bounds "fisher"'
            )


class Region:
    """The parameters that the data do not reject, and the range of any quantity over them."""

    def __init__(self, estimate: Estimate, confidence: float, kind: str | None) -> None:
        """Any kind but "fisher" gives likelihood bounds."""
        checks.probability(confidence=confidence)
        self.estimate, self.model = estimate, estimate.model
        self.deviate = -float(ndtri((1 - confidence) / 2))
        self.floor = estimate.loglik - self.deviate**2 / 2
        self.kind = "fisher" if kind == "fisher" and not estimate.is_on_a_limit else "likelihood"
        self._around = Around(estimate.point)
        self._errors: dict[Quantity, Floats] = {}
        self.notes: list[str] = []
        if kind == "calibrated":
            self.notes.append("This model has no calibrated bounds; these are likelihood bounds.")
        elif kind == "fisher" and self.kind != kind:
            self.notes.append("Fisher bounds do not hold on a limit; these are likelihood bounds.")
        if limits.FEW_FAILURES <= (failures := self.model.data.failures) < _ENOUGH_FAILURES:
            self.notes.append(
                f"With {failures} failures, a model's bounds miss more often than their "
                "confidence says."
            )

    def known_bounds(self, name: str) -> tuple[float, float]:
        """Those that a simpler model within the region settles. Any other is NaN."""
        for simpler in self.estimate.simpler:
            if self.kind == "likelihood" and simpler.loglik > self.floor and name in simpler.bounds:
                return simpler.bounds[name]
        return math.nan, math.nan

    def edges(self) -> Floats | None:
        """Points on the region's edge that a search from the peak might not reach."""
        if self.kind == "fisher" or not (quantities := self.model.edges()):
            return None
        points = np.vstack([ends[:, 0] for ends in self.extremes(quantities)])
        return np.asarray(points[np.isfinite(points).all(axis=1)])

    def errors(self, quantity: Quantity) -> Floats:
        """Standard errors, by the delta method."""
        if quantity not in self._errors:
            values = quantity.value(self._around.parameters, quantity.arguments[:, None])
            slopes = self._around.gradients(values)
            variances = ((slopes @ self.estimate.covariance) * slopes).sum(axis=1)
            self._errors[quantity] = np.sqrt(variances)
        return self._errors[quantity]

    def intervals(
        self, quantities: Sequence[Quantity], others: Floats | None = None, polish: bool = True
    ) -> list[Interval]:
        """`others` are further points of the region from which to search. Without `polish`, many
        rows are searched only in their coarse form, which is good to about four digits."""
        if self.kind == "fisher":
            return list(map(self._fisher, quantities))
        ends = self.extremes(quantities, others, polish)
        return [self._likelihood(*pair) for pair in zip(quantities, ends, strict=True)]

    def extremes(
        self, quantities: Sequence[Quantity], others: Floats | None = None, polish: bool = True
    ) -> list[Floats]:
        """For each quantity, the points of its bounds: 2 sides by its arguments by k."""
        starts = self.estimate.peaks[self.estimate.at_peaks.value > self.floor][:_MOST_PEAKS]
        starts = self.estimate.peaks[:1] if not len(starts) else starts
        if others is not None:
            starts = np.vstack([starts, others])
        goals = _Goals(quantities)
        everywhere = np.repeat(starts, len(goals), axis=0)
        aim = Aim(goals.guides, self.floor)
        ends = search(self._quick, everywhere, self.model.box, aim, BOUND_TOLERANCE)
        points = goals.best(self._found(ends))
        if polish and self.model.rough is not None:
            surface, box = self.model.surface, self.model.box
            ends = search(surface, points, box, aim, _POLISHING_TOLERANCE, _POLISHING_STEPS)
            points = self._found(ends)
        if np.isnan(points).any() and NOT_FOUND not in self.notes:
            self.notes.append(NOT_FOUND)
        return [points[rows].reshape(2, -1, points.shape[1]) for rows in goals.rows]

    @cached_property
    def _quick(self) -> Surface:
        if self.model.rough is None:
            return self.model.surface
        at_peak = self.estimate.at_peaks.take(np.array([0]))
        return matched(self.model.rough, self.estimate.point, at_peak)

    def _found(self, ends: Ends) -> Floats:
        """The points at which the searches ended, and NaN for those that failed."""
        height = ends.at_end.value - self.floor
        # One that converged above the floor has met a limit of the parameters.
        is_found = np.where(ends.converged, height > -_LAST_STEP, abs(height) < _NEAR_THE_FLOOR)
        return np.where(is_found[:, None], ends.points, math.nan)

    def _fisher(self, quantity: Quantity) -> Interval:
        estimates, errors = self.estimate.of(quantity), self.errors(quantity)
        forward, back = _SCALES[quantity.scale]
        if quantity.scale != "linear":
            errors /= estimates * (1 - estimates) if quantity.scale == "logit" else estimates
        lower, upper = (back(forward(estimates) + side * self.deviate * errors) for side in (-1, 1))
        return Interval(estimates, lower, np.minimum(upper, quantity.span[1]))

    def _likelihood(self, quantity: Quantity, points: Floats) -> Interval:
        estimates = self.estimate.of(quantity)
        bounds = quantity.value(points.transpose(2, 0, 1), quantity.arguments)
        if quantity.scale == "log":
            bounds[0, bounds[0] < estimates / _BOUNDLESS] = 0.0
            bounds[1, bounds[1] > estimates * _BOUNDLESS] = math.inf
        if quantity.is_open is not None:
            for row, side in enumerate((-1, 1)):
                bounds[row, [quantity.is_open(point, side) for point in points[row]]] = (
                    quantity.span[row]
                )
        return Interval(estimates, *bounds)


class _Goals:
    """One search for each side of each argument of each quantity. With several starts they
    repeat, so a search's number is taken modulo their count."""

    def __init__(self, quantities: Sequence[Quantity]) -> None:
        self.quantities = quantities
        sizes = [len(each.arguments) for each in quantities]
        self.owners = np.repeat(np.arange(len(sizes)), 2 * np.array(sizes))
        self.rows = [np.flatnonzero(self.owners == owner) for owner in range(len(sizes))]
        self.sides = np.concatenate([np.repeat([-1.0, 1.0], size) for size in sizes])
        self.arguments = np.concatenate([np.tile(each.arguments, 2) for each in quantities])

    def __len__(self) -> int:
        return len(self.sides)

    def guides(self, points: Floats, searches: Ints) -> Stack:
        goals = searches % len(self)
        owners, arguments = self.owners[goals], self.arguments[goals, None]

        def signed(around: Floats) -> Floats:
            values = np.empty(around.shape[1:])
            for owner in set(owners.tolist()):
                quantity, rows = self.quantities[owner], owners == owner
                values[rows] = (quantity.guide or quantity.value)(around[:, rows], arguments[rows])
            return np.asarray(values * self.sides[goals, None])

        return differences(signed, points)

    def best(self, points: Floats) -> Floats:
        """Of the ends that each goal reached from the several starts, the farthest. If the
        search from the estimate itself failed, a finite end of another may fall short."""
        if len(points) == len(self):
            return points
        by_start = points.reshape(-1, len(self), points.shape[1])
        values = np.empty(by_start.shape[:2])
        for quantity, rows in zip(self.quantities, self.rows, strict=True):
            values[:, rows] = quantity.value(
                by_start[:, rows].transpose(2, 0, 1), self.arguments[rows]
            )
        reached = np.where(np.isnan(values), -math.inf, values * self.sides)
        farthest = reached.argmax(axis=0)
        goals = np.arange(len(self))
        farthest[np.isnan(values[0]) & (reached[farthest, goals] < math.inf)] = 0
        return np.asarray(by_start[farthest, goals])
