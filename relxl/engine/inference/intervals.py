"""Wald and profile intervals on any quantities of a model.

Wald's, which relxl calls Fisher bounds, are so many standard errors from the estimate. A profile
interval is the range of a quantity over the parameters that the data do not reject: those whose
log-likelihood is above a floor, deviate²/2 below the maximum.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import expit, logit

from relxl.engine.inference.derivatives import Derivatives, LogLikelihood, differences, gradients_at
from relxl.engine.inference.estimate import Interval, Quantity
from relxl.engine.inference.maximising import BOUND_TOLERANCE, Aim, Ends, search
from relxl.engine.inference.model import Maximum, Model, ParameterFunction
from relxl.engine.types import Flags, Floats, Ints

Correction = Callable[[Floats, Derivatives], Floats]
"""The deviate to use at some points of a profile, given the log-likelihood there."""

_SCALES = {"linear": (np.positive, np.positive), "log": (np.log, np.exp), "logit": (logit, expit)}
# A search that stalls this near the floor, as at a kink of the likelihood, has still found it.
_NEAR_THE_FLOOR = 1e-3
# The last step of a search is not checked, so it may start this far below the floor.
_LAST_STEP = 0.05
# From a bound of the coarse rows, a step or two on all the rows is enough.
_POLISHING_STEPS, _POLISHING_TOLERANCE = 12, 1e-5
# A corrected floor follows the point, so a step leaves an error of its length over √failures.
_CORRECTED_TOLERANCE_PER_FAILURE = 1e-14
# Bounds span the lower peaks that are above the floor, up to so many.
_MOST_PEAKS = 4


class Targets:
    """Some quantities as functions of the parameters. Those of one function are taken together."""

    def __init__(self, functions: Sequence[ParameterFunction], arguments: Sequence[float]) -> None:
        """A function and an argument for each quantity."""
        self.functions, self._arguments = functions, np.array(arguments, float)
        self._distinct = list(dict.fromkeys(functions))
        self._owners = np.array([self._distinct.index(each) for each in functions])
        self.all = np.arange(len(functions))

    @classmethod
    def of(cls, model: Model, quantities: Sequence[Quantity]) -> "Targets":
        functions = [model.functions[each.name] for each in quantities]
        return cls(functions, [each.at for each in quantities])

    def values_at(self, point: Floats) -> Floats:
        return self.values(np.tile(point, (len(self.all), 1)), self.all)

    def values(self, points: Floats, which: Ints) -> Floats:
        """At each point, that of the quantity with this number."""
        values = np.empty(len(points))
        for function, rows, arguments in self._by_function(which):
            values[rows] = function.value(points[rows].T, arguments)
        return values

    def guides(self, points: Floats, which: Ints, sides: Floats) -> Derivatives:
        """The derivatives of what each search is to raise: a quantity's guide, times its side."""
        found = Derivatives.zeros(*points.shape)
        for function, rows, arguments in self._by_function(which):
            found.gradient[rows], found.hessian[rows] = _guide(function, points[rows], arguments)
        return Derivatives(
            found.value, found.gradient * sides[:, None], found.hessian * sides[:, None, None]
        )

    def gradients_at(self, point: Floats) -> Floats:
        """Of each quantity, on its own scale."""
        found = np.empty((len(self.all), len(point)))
        for function, rows, arguments in self._by_function(self.all):
            if function.gradient is not None:
                found[rows] = function.gradient(np.tile(point, (len(arguments), 1)).T, arguments).T
            else:
                scaled = _at(function.value, arguments, _SCALES[function.scale][0])
                found[rows] = gradients_at(scaled, point)
        return found

    def _by_function(self, which: Ints) -> list[tuple[ParameterFunction, Flags, Floats]]:
        owners, arguments = self._owners[which], self._arguments[which]
        rows = {owner: owners == owner for owner in set(owners.tolist())}
        return [(self._distinct[owner], own, arguments[own]) for owner, own in rows.items()]


def _guide(function: ParameterFunction, points: Floats, arguments: Floats) -> tuple[Floats, Floats]:
    """Its gradient and its Hessian."""
    if function.gradient is None:
        return differences(_at(function.guide or function.value, arguments), points)[1:]
    gradient = function.gradient(points.T, arguments).T
    half = np.zeros((*points.shape, points.shape[1]))
    if (divisor := function.divisor) is not None:
        half[:, divisor] = -gradient / points[:, divisor, None]
    return gradient, half + half.transpose(0, 2, 1)


def _at(
    function: Callable[[Floats, Floats], Floats],
    arguments: Floats,
    then: Callable[[Floats], Floats] = np.positive,
) -> Callable[[Floats], Floats]:
    return lambda around: then(function(around, arguments[:, None]))


@np.errstate(all="ignore")
def standard_errors(maximum: Maximum, targets: Targets) -> Floats:
    """By the delta method, each on its quantity's own scale."""
    gradients = targets.gradients_at(maximum.point)
    return np.asarray(np.sqrt(((gradients @ maximum.covariance) * gradients).sum(axis=1)))


@np.errstate(all="ignore")
def wald(maximum: Maximum, targets: Targets, deviate: float) -> list[Interval]:
    estimates, errors = targets.values_at(maximum.point), standard_errors(maximum, targets)
    intervals = []
    for function, estimate, error in zip(targets.functions, estimates, errors, strict=True):
        forward, back = _SCALES[function.scale]
        middle, half_width = forward(estimate), deviate * error
        lower, upper = float(back(middle - half_width)), float(back(middle + half_width))
        intervals.append(Interval(lower, min(upper, function.span[1])))
    return intervals


class Profile:
    """The searches for some profile bounds: first each quantity's lower, then each one's upper."""

    def __init__(
        self,
        maximum: Maximum,
        targets: Targets,
        deviate: float | Floats,
        correction: Correction | None = None,
    ) -> None:
        """`deviate` may be one for each quantity. A `correction` takes its place."""
        self._maximum, self._model, self._targets = maximum, maximum.model, targets
        self._which = np.tile(targets.all, 2)
        self._sides = np.repeat([-1.0, 1.0], len(targets.all))
        self._deviates = (deviate * np.ones(len(targets.all)))[self._which]
        self._correction = correction

    @np.errstate(all="ignore")
    def intervals(self, polish: bool = True, from_edges: bool = True) -> list[Interval]:
        """The arguments are those of `points`."""
        targets, points = self._targets, self.points(polish, from_edges)
        bounds = targets.values(points, self._which).reshape(2, -1).T.tolist()
        ends = zip(*points.reshape(2, len(bounds), -1), strict=True)
        estimates = targets.values_at(self._maximum.point).tolist()
        return list(map(self._interval, targets.functions, estimates, bounds, ends))

    @np.errstate(all="ignore")
    def points(self, polish: bool = True, from_edges: bool = True) -> Floats:
        """Where each bound lies, or NaN if its search failed.

        Without `polish`, many rows are searched only in their coarse form, which is good to about
        four digits. Without `from_edges`, the searches start only from the peaks.
        """
        maximum, model = self._maximum, self._model
        aim, tolerance = Aim(self._guides, self._floors), BOUND_TOLERANCE
        if self._correction is not None:
            tolerance = min(_CORRECTED_TOLERANCE_PER_FAILURE * model.data.failures, tolerance)
        starts, at_starts = self._starts(from_edges)
        ends = search(_quickest(maximum), starts, model.box, aim, tolerance, at_starts=at_starts)
        points = self._farthest(self._found(ends))
        if polish and model.polishes and model.coarse_loglik is not None:
            ends = search(
                model.loglik, points, model.box, aim, _POLISHING_TOLERANCE, _POLISHING_STEPS
            )
            points = self._found(ends)
        return points

    def _starts(self, from_edges: bool) -> tuple[Floats, Derivatives | None]:
        """A row for each search from each start, and the log-likelihood there if it is known."""
        maximum, count = self._maximum, len(self._which)
        above = maximum.at_peaks.value >= maximum.loglik - self._deviates.max() ** 2 / 2
        peaks = np.flatnonzero(above)[:_MOST_PEAKS]
        starts = np.vstack([maximum.peaks[peaks], *(self._edges() if from_edges else [])])
        known = maximum.at_peaks.take(np.zeros(count, np.intp)) if len(starts) == 1 else None
        return np.repeat(starts, count, axis=0), known

    def _edges(self) -> list[Floats]:
        names = dict.fromkeys(name for each in self._targets.functions for name in each.edges)
        if not names:
            return []
        targets = Targets.of(self._model, [Quantity(name) for name in names])
        points = Profile(self._maximum, targets, self._deviates.min()).points(from_edges=False)
        return list(points[np.isfinite(points).all(axis=1)])

    def _guides(self, points: Floats, searches: Ints) -> Derivatives:
        """With several starts the searches repeat, so their numbers wrap round."""
        bounds = searches % len(self._which)
        return self._targets.guides(points, self._which[bounds], self._sides[bounds])

    def _floors(self, points: Floats, here: Derivatives, searches: Ints) -> Floats:
        deviates = self._deviates[searches % len(self._which)]
        if self._correction is not None:
            deviates = self._correction(points, here)
        return self._maximum.loglik - deviates * deviates / 2

    def _found(self, ends: Ends) -> Floats:
        floors = self._floors(ends.points, ends.at_end, np.arange(len(ends.points)))
        above = ends.at_end.value - floors
        # One that converged above the floor has met a limit of the parameters.
        is_found = np.where(ends.converged, above > -_LAST_STEP, abs(above) < _NEAR_THE_FLOOR)
        return np.where(is_found[:, None], ends.points, math.nan)

    def _farthest(self, points: Floats) -> Floats:
        """Of the ends that each bound reached from the several starts. If the search from the
        estimate itself failed, a finite end of another may fall short, so the bound is lost."""
        count = len(self._which)
        if len(points) == count:
            return points
        values = self._targets.values(points, np.resize(self._which, len(points)))
        values = values.reshape(-1, count)
        reached = np.where(np.isnan(values), -math.inf, values * self._sides)
        farthest, bounds = reached.argmax(axis=0), np.arange(count)
        farthest[np.isnan(values[0]) & (reached[farthest, bounds] < math.inf)] = 0
        return np.asarray(points[farthest * count + bounds])

    def _interval(
        self,
        function: ParameterFunction,
        estimate: float,
        bounds: list[float],
        ends: tuple[Floats, ...],
    ) -> Interval:
        lower, upper = bounds
        if function.scale == "log":
            lower = 0.0 if lower < estimate / self._model.boundless else lower
            upper = math.inf if upper > estimate * self._model.boundless else upper
        if function.is_open is not None:
            lower = function.span[0] if function.is_open(ends[0], -1) else lower
            upper = function.span[1] if function.is_open(ends[1], +1) else upper
        return Interval(lower, upper)


def r_star(
    maximum: Maximum, deviate: float, least: float, prior_ratio: Callable[[Floats], Floats]
) -> Correction:
    """The likelihood root r at which Barndorff-Nielsen's r* = r + ln(q/r)/r is the deviate, or
    `least` if that is more. In DiCiccio and Martin's form, with gradient g, information J and
    prior π at a point of the profile, and Ĵ and π̂ at the maximum,

        q = √(gᵀJ⁻¹g · det J/det Ĵ) · π̂/π
    """
    free = maximum.model.box.has_inside(maximum.point)
    determinant = np.linalg.det(-maximum.at_peaks.hessian[0][free][:, free])

    def corrected(points: Floats, here: Derivatives) -> Floats:
        roots = np.sqrt(2 * (maximum.loglik - here.value))
        information = np.nan_to_num(-here.hessian[:, free][:, :, free])
        eigenvalues, axes = np.linalg.eigh(information)
        slopes = (here.gradient[:, None, free] @ axes)[:, 0]
        score = (slopes * slopes / eigenvalues).sum(axis=1)
        q = np.sqrt(score * eigenvalues.prod(axis=1) / determinant) * prior_ratio(points)
        # At the maximum itself the shift is 0/0.
        shifts = np.where(roots > deviate / 10, np.log(q / roots) / roots, 0.0)
        return np.asarray(np.fmax(deviate - shifts, least))

    return corrected


def _quickest(maximum: Maximum) -> LogLikelihood:
    """The coarse rows' log-likelihood, if there is one, plus the quadratic that gives it the
    exact derivatives at the maximum."""
    coarse, point = maximum.model.coarse_loglik, maximum.point
    if coarse is None:
        return maximum.model.loglik
    exact = maximum.at_peaks.take(slice(1))
    value, gradient, hessian = (
        np.subtract(*both)[0] for both in zip(exact, coarse(point[None]), strict=True)
    )

    def matched(points: Floats) -> Derivatives:
        change = points - point
        slope = change @ hessian
        gain = value + ((gradient + slope / 2) * change).sum(axis=1)
        return coarse(points).plus(Derivatives(gain, gradient + slope, hessian))

    return matched
