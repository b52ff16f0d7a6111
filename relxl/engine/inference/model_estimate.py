"""The estimate of any `Model`, with Wald and profile intervals."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from relxl.engine import limits
from relxl.engine.core.diagnostics import OTHER_BOUNDS
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError
from relxl.engine.inference import intervals
from relxl.engine.inference.estimate import (
    NO_INTERVAL,
    BoundsMethod,
    Estimate,
    Interval,
    Kind,
    Quantity,
)
from relxl.engine.inference.intervals import Profile, Targets
from relxl.engine.inference.model import Maximum
from relxl.engine.types import Floats, cached_property

_ENOUGH_FAILURES = 20
# A plot's band is calculated at so many times. Its distance from the line is then interpolated.
_KNOTS = 40
_NOT_FOUND = Notice("no-bound", "Some likelihood bounds could not be found, and are left out.")


class Simpler(NamedTuple):
    """A model that is a limit of this one, in which some parameters have no meaning."""

    loglik: float
    intervals: Mapping[str, Interval]
    """Those of these parameters, if the data do not reject it. NaN is left to the search."""


class ModelEstimate(Estimate):
    def __init__(
        self,
        name: str,
        maximum: Maximum,
        findings: Sequence[Notice] = (),
        simpler: Sequence[Simpler] = (),
    ) -> None:
        """`findings` are what the fit itself met."""
        self.name, self._maximum, self.model = name, maximum, maximum.model
        self.data, self.distribution = self.model.data, self.model.base
        self.loglik, self.size = maximum.loglik, self.model.size
        self._findings, self._simpler = findings, simpler

    @property
    def maximum(self) -> Maximum:
        return self._maximum

    @property
    def parameter_names(self) -> Sequence[str]:
        return list(self.model.parameters())

    @np.errstate(all="ignore")
    def values(self, quantities: Sequence[Quantity]) -> list[float]:
        return list(Targets.of(self.model, quantities).values_at(self.maximum.point).tolist())

    def standard_error(self, parameter: str) -> float:
        targets = Targets.of(self.model, [Quantity(parameter)])
        error = float(intervals.standard_errors(self.maximum, targets)[0])
        is_of_the_log = self.model.functions[parameter].scale == "log"
        return error * self.value(Quantity(parameter)) if is_of_the_log else error

    def score(self, time: Floats | float) -> Floats:
        return self.model.functions["score"].value(self.maximum.point, np.asarray(time))

    def cumulative_hazard(self, times: Floats) -> Floats:
        return self.model.cumulative_hazard(self.maximum.point, times)

    def kind(self, method: BoundsMethod) -> Kind:
        is_inside = self.model.is_inside(self.maximum.point)
        return "fisher" if method.asked == "fisher" and is_inside else "likelihood"

    def band(self, times: Floats, method: BoundsMethod) -> tuple[Floats, Floats]:
        knots = _knots(times)
        scores = [Quantity("score", knot) for knot in knots.tolist()]
        distances = np.array(self._search(scores, method, polish=False)).T - self.score(knots)
        line, x = self.score(times), np.log(times)
        lower, upper = (line + np.interp(x, np.log(knots), side) for side in distances)
        return lower, upper

    @cached_property
    def notices(self) -> list[Notice]:
        return [*self._findings, *super().notices]

    def notices_on(self, method: BoundsMethod, quantities: Sequence[Quantity] = ()) -> list[Notice]:
        found, kind = [], self.kind(method)
        if method.asked == "calibrated":
            text = "This model has no calibrated bounds; these are likelihood bounds."
            found.append(Notice(OTHER_BOUNDS, text, "note"))
        elif method.asked == "fisher" and kind != "fisher":
            text = "Fisher bounds do not hold on a limit; these are likelihood bounds."
            found.append(Notice(OTHER_BOUNDS, text, "note"))
        if limits.FEW_FAILURES <= (failures := self.data.failures) < _ENOUGH_FAILURES:
            text = (
                f"With {failures} failures, a model's bounds miss more often than their "
                "confidence says."
            )
            found.append(Notice("bounds-miss", text))
        return found + self._of_lost_bounds(method, quantities)

    def check_work(self, method: BoundsMethod, **sizes: int) -> None:
        for name, size in sizes.items():
            if self.kind(method) != "fisher" and size > self._most_intervals:
                raise InputError(
                    f"{name} asks for {size:,} rows; with these data and this model the limit is "
                    f'{self._most_intervals:,}. Ask for fewer at a time, or use bounds "fisher"'
                )

    @property
    def _most_intervals(self) -> int:
        """Each likelihood bound is a few passes over the rows."""
        most = limits.MODEL_WORK // len(self.data.counts)
        is_slow = self.data.has_intervals or self.size > limits.MODEL_PARAMETERS
        return min(most, limits.SLOW_MODEL_ROWS) if is_slow else most

    def _of_lost_bounds(self, method: BoundsMethod, quantities: Sequence[Quantity]) -> list[Notice]:
        if self.kind(method) == "fisher" or len(quantities) > self._most_intervals:
            return []
        bounds = [self.interval(each, method, quantities) for each in self._bounded(quantities)]
        return [_NOT_FOUND] if np.isnan(bounds).any() else []

    def _find(
        self, quantity: Quantity, method: BoundsMethod, beside: Sequence[Quantity]
    ) -> dict[Quantity, Interval]:
        found = dict.fromkeys([quantity, *beside], NO_INTERVAL)
        known = {each: self._known(each, method) for each in self._bounded(list(found))}
        found |= known
        unknown = [each for each, bounds in known.items() if math.isnan(sum(map(abs, bounds)))]
        for each, searched in zip(unknown, self._search(unknown, method), strict=True):
            pairs = zip(known[each], searched, strict=True)
            found[each] = Interval(*(new if math.isnan(old) else old for old, new in pairs))
        return found

    def _bounded(self, quantities: Sequence[Quantity]) -> list[Quantity]:
        """A life that is never reached has no bounds. A score of minus infinity may have one."""
        pairs = zip(quantities, self.values(quantities), strict=True)
        return [each for each, value in pairs if math.isfinite(value) or each.name == "score"]

    def _known(self, quantity: Quantity, method: BoundsMethod) -> Interval:
        """The bounds that a simpler model settles, if the data do not reject it."""
        floor = self.loglik - method.deviate**2 / 2
        for loglik, settled in self._simpler:
            if loglik > floor and quantity.name in settled and self.kind(method) != "fisher":
                return settled[quantity.name]
        return NO_INTERVAL

    def _search(
        self, quantities: Sequence[Quantity], method: BoundsMethod, polish: bool = True
    ) -> list[Interval]:
        if not quantities:
            return []
        targets = Targets.of(self.model, quantities)
        if self.kind(method) == "fisher":
            found = intervals.wald(self.maximum, targets, method.deviate)
            return list(map(_where_none_can_fail, quantities, self.values(quantities), found))
        return self._profile(targets, method).intervals(polish)

    def _profile(self, targets: Targets, method: BoundsMethod) -> Profile:
        return Profile(self.maximum, targets, method.deviate)


def _where_none_can_fail(quantity: Quantity, estimate: float, interval: Interval) -> Interval:
    """There the score is minus infinity, and has no standard error."""
    if quantity.name != "score" or estimate > -math.inf:
        return interval
    return Interval(-math.inf, -math.inf if quantity.at == 0 else math.nan)


def _knots(times: Floats) -> Floats:
    """Of too many times, half are evenly spaced in rank and half along the axis."""
    times = np.unique(times)
    if len(times) <= _KNOTS:
        return times
    by_rank = np.linspace(0, len(times) - 1, _KNOTS // 2).round().astype(np.intp)
    along = times.searchsorted(np.geomspace(times[0], times[-1], _KNOTS // 2)[1:-1])
    return np.asarray(times[np.union1d(by_rank, along)])
