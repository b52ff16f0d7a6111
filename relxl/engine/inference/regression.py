"""μ = intercept + design · effects, with one σ.

The design has a row for each level. A plain fit has one level and no column, groups have
indicators, and an accelerated test has its stresses. Lives are given where the design is 0.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from relxl.engine.core.binning import coarsened
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_estimable, check_spread
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.inference.derivatives import LogLikelihood
from relxl.engine.inference.likelihood import LEVEL, Likelihood
from relxl.engine.inference.location_scale import LocationScale
from relxl.engine.inference.maximising import Box, no_convergence, search
from relxl.engine.inference.model import Function, Maximum, Model, ParameterFunction
from relxl.engine.types import Floats, cached_property

# A parameter that gets this large, or a b this small, has run off.
_FARTHEST, _LEAST_B = 1e9, 1e-9
# With entry ages the likelihood can stay high along a ridge. So many times the estimate is its end.
_END_OF_A_RIDGE = 1e3
# A search starts with the longest time this many standard scores above the middle failure.
_RANGE_OF_SCORES = 2.0
# Keeps the first b finite when no unit outlasts the mean of the failures.
_LEAST_RANGE = 0.1
# Entry ages cost the likelihood its concavity, so it is also climbed from a wide σ and a narrow.
_STEEPNESS_WITH_ENTRY = (0.5, 0.05, 2.5)
# A climb that ends this far above every peak shows that none of them is the maximum.
_HIGHER = 1e-5
# The last step leaves an error in the log-likelihood of this to the power 3/2.
_TOLERANCE_OF_A_TEST = 1e-6
# So fine a binning moves a bound by less than a millionth of itself.
_BINS, _MANY_ROWS_A_LEVEL = 256, 4_000


class Regression(Model):
    polishes, boundless, tolerance = False, math.inf, 1e-14

    def __init__(self, data: Lifetimes, part: LocationScale, ranges: Sequence[float] = ()) -> None:
        """`ranges` are what the design's columns were divided by."""
        self._ranges = np.array(ranges)
        self.data, self.base, self.part = data, part.distribution, part
        least_b, most_b = (_LEAST_B, _FARTHEST) if self.base.parameters == 2 else (1.0, 1.0)
        farthest = np.full(len(part.terms), _FARTHEST)
        self.box = Box(np.append(-farthest, least_b), np.append(farthest, most_b))

    @classmethod
    def of(
        cls, data: Lifetimes, distribution: Distribution, design: Floats | None = None
    ) -> "Regression":
        """With a `design`, the data need the column `LEVEL`."""
        check_estimable(data, distribution)
        if design is None:
            design = np.empty((1, 0))
            data = replace(data, columns={LEVEL: np.zeros(len(data.counts), np.intp)})
        failures = distribution.from_time(data.upper[data.failed])
        centre, spread = float(data.counts[data.failed] @ failures) / data.failures, 1.0
        if distribution.parameters == 2:
            spread = max(distribution.from_one_time(data.longest) - centre, centre - failures.min())
            check_spread(spread)
        middles = design.mean(axis=0)
        ranges = abs(design - middles).max(axis=0)
        terms = np.vstack([np.ones(len(design)), ((design - middles) / ranges).T])
        reference = np.append(1.0, -middles / ranges)
        part = LocationScale(distribution, centre, float(spread), 0, terms, reference)
        return cls(data, part, ranges.tolist())

    @np.errstate(all="ignore")
    def fit(self, near: Floats | None = None) -> Maximum:
        """The maximum, or a refusal. A climb from a point that is `near` it is for a test, and
        stops as soon as the log-likelihood is known."""
        if near is None or self.data.has_entry_ages:
            ends = self.climb(self._starts())
        else:
            ends = search(self.loglik, near[None], self.box, None, _TOLERANCE_OF_A_TEST)
        found = self.highest(ends, self.is_inside)
        if found is None or (ends.logliks > found.loglik + _HIGHER).any():
            raise self._no_maximum()
        if self.data.has_entry_ages and self.base.parameters == 2:
            farthest = _END_OF_A_RIDGE * (1 + abs(found.point))
            least_b = found.point[-1] / _END_OF_A_RIDGE
            self.box = Box(np.append(-farthest[:-1], least_b), farthest)
        return found

    def point_near(self, locations: Floats, sigma: float) -> Floats:
        """The parameters that come nearest to a μ at each level, with this σ."""
        part = self.part
        return np.append(self._coefficients((locations - part.centre) / sigma), part.spread / sigma)

    def loglik_on(self, data: Lifetimes) -> LogLikelihood:
        return Likelihood(data, self.part.life, self.base.on_logs)

    @cached_property
    def coarse(self) -> Lifetimes | None:
        """Level by level. Intervals cannot be binned finely enough to do without a polish."""
        data, levels = self.data, self.part.terms.shape[1]
        if data.has_intervals or len(data.counts) <= _MANY_ROWS_A_LEVEL * levels:
            return None
        samples = {0: data} if levels == 1 else data.split(LEVEL)
        parts = [coarsened(each, _BINS) for each in samples.values()]
        level_of = np.repeat(list(samples), [len(each.counts) for each in parts])
        return replace(Lifetimes.pooled(parts), columns={LEVEL: level_of})

    def cumulative_hazard(self, parameters: Floats, ages: Floats) -> Floats:
        return self.part.cumulative_hazard(parameters, ages)

    def quantile(self, parameters: Floats, fractions: Floats) -> Floats:
        return self.base.to_time(self.part.location(parameters, self.base.law.quantile(fractions)))

    def life(self) -> ParameterFunction:
        return self._time_at(self.base.law.quantile)

    def score(self) -> ParameterFunction:
        def gradient(parameters: Floats, ages: Floats) -> Floats:
            return self._gradient(parameters, -self._reference, self.part.standardised(ages))

        # A concave likelihood that reaches b = 0 has a finite score there.
        is_open = self._has_run_off if self.data.has_entry_ages else None
        return replace(
            self._function(self.part.score, "linear", gradient), divisor=None, is_open=is_open
        )

    def mean_life(self) -> ParameterFunction:
        law = self.base.law
        if not self.base.on_logs or self.base.parameters == 1:
            z = 0.0 if self.base.on_logs else law.mean
            return self._time_at(lambda at: np.full_like(at, z))

        def log_mean(parameters: Floats, _: Floats) -> Floats:
            return self.part.log_mean(parameters)

        def mean(parameters: Floats, _: Floats) -> Floats:
            return np.exp(self.part.log_mean(parameters))

        return self._function(mean, "log", guide=log_mean)

    def parameters(self) -> dict[str, ParameterFunction]:
        """The `at` of `mu` adds so many σ. An `effect` is the change in μ for each unit of the
        design's column `at`, and a `shift` is μ at the level `at` less μ at the reference."""
        part = self.part
        each_column = np.eye(len(part.terms))[:, 1:] / self._ranges

        def b_has_run_off(point: Floats, _: int) -> bool:
            return not self.box.has_inside(point)[part.b]

        def power_of_sigma(power: int) -> ParameterFunction:
            def gradient(parameters: Floats, _: Floats) -> Floats:
                return self._gradient(parameters, 0.0, -power / parameters[part.b])

            function = self._function(lambda each, _: part.sigma(each) ** power, "log", gradient)
            return replace(function, divisor=None, is_open=b_has_run_off)

        return {
            "mu": self._function(part.location, "linear", self.location_gradient),
            "scale": self._time_at(np.zeros_like),
            "shape": power_of_sigma(-1),
            "sigma": power_of_sigma(1),
            "effect": self._contrast(each_column),
            "shift": self._contrast(part.terms - self._reference),
        }

    def prior_ratio(self, point: Floats, points: Floats) -> Floats:
        """For r*: the prior at one point over that at others. It is flat in the coefficients of
        the location and in ln σ."""
        b = self.part.b
        return np.asarray((points[:, b] / point[b]) ** (b + 1))

    def _contrast(self, terms: Floats) -> ParameterFunction:
        """The change in μ for a change in the standardised terms: the column `at` of these."""
        part = self.part

        def value(parameters: Floats, at: Floats) -> Floats:
            change = (parameters[: part.b] * terms[:, at.astype(np.intp)]).sum(axis=0)
            return np.asarray(change * part.sigma(parameters))

        def gradient(parameters: Floats, at: Floats) -> Floats:
            in_a = terms[:, at.astype(np.intp)] * part.sigma(parameters)
            return self._gradient(parameters, in_a, -value(parameters, at) / parameters[part.b])

        return self._function(value, "linear", gradient)

    def _time_at(self, score_at: Callable[[Floats], Floats]) -> ParameterFunction:
        """The time whose standard score follows from the argument."""

        def time(parameters: Floats, at: Floats) -> Floats:
            return self.base.to_time(self.part.location(parameters, score_at(at)))

        def gradient(parameters: Floats, at: Floats) -> Floats:
            return self.location_gradient(parameters, score_at(at))

        return self._function(time, "log" if self.base.on_logs else "linear", gradient)

    def location_gradient(self, parameters: Floats, z: Floats) -> Floats:
        part, sigma = self.part, self.part.sigma(parameters)
        in_b = -(part.a(parameters) + z) * sigma / parameters[part.b]
        return self._gradient(parameters, self._reference * sigma, in_b)

    def _gradient(self, parameters: Floats, in_a: Floats | float, in_b: Floats) -> Floats:
        gradient = np.zeros(parameters.shape)
        gradient[: self.part.b], gradient[self.part.b] = in_a, in_b
        return gradient

    @property
    def _reference(self) -> Floats:
        return self.part.reference[:, None]

    def _function(
        self,
        value: Function,
        scale: Literal["linear", "log"],
        gradient: Function | None = None,
        guide: Function | None = None,
    ) -> ParameterFunction:
        span = (0.0 if scale == "log" else -math.inf), math.inf
        return ParameterFunction(
            value,
            scale,
            guide=guide,
            gradient=gradient,
            divisor=self.part.b,
            is_open=self._has_run_off,
            span=span,
            edges=self._edges(),
        )

    def _edges(self) -> tuple[str, ...]:
        """The region of a concave likelihood is convex, so any search finds its farthest edge."""
        return ("mu", "sigma") if self.data.has_entry_ages and self.base.parameters == 2 else ()

    def _has_run_off(self, point: Floats, _: int) -> bool:
        own = slice(self.part.b + self.base.parameters - 1)
        return bool(((point <= self.box.lower) | (point >= self.box.upper))[own].any())

    def _starts(self) -> Floats:
        """Lines through the failures' means, on which no unit has a high standard score."""
        data, part = self.data, self.part
        levels, seen = data.columns[LEVEL], np.where(data.failed, data.upper, data.lower)
        y = part.standardised(seen)
        sums = np.bincount(levels, np.where(data.failed, data.counts * y, 0.0), len(self._failures))
        means = self._coefficients(sums / np.maximum(self._failures, 1))
        highest = max(float((y - (means @ part.terms)[levels]).max()), _LEAST_RANGE)
        intercept = np.arange(len(means)) == 0
        if self.base.parameters == 1:
            return np.append(means + highest * intercept, 1.0)[None]
        middle = self.base.score_at(data.failures / (2 * data.units))
        steepness = _STEEPNESS_WITH_ENTRY if data.has_entry_ages else (1.0,)
        slopes = np.array(steepness)[:, None] * _RANGE_OF_SCORES / highest
        return np.hstack([slopes * means - middle * intercept, slopes])

    @cached_property
    def _failures(self) -> Floats:
        """At each level."""
        data, levels = self.data, self.part.terms.shape[1]
        return np.bincount(data.columns[LEVEL], data.counts * data.failed, levels).astype(float)

    def _coefficients(self, at_levels: Floats) -> Floats:
        """By least squares, with each level weighted by its failures."""
        weights = np.sqrt(self._failures)
        solution = np.linalg.lstsq((self.part.terms * weights).T, at_levels * weights, rcond=None)
        return np.asarray(solution[0], float)

    def _no_maximum(self) -> NoAnswer:
        if not self.data.has_entry_ages:
            return no_convergence()
        return NoAnswer(
            f"with these entry ages the {self.base.name} likelihood has no maximum: too little of "
            "early life was seen. Try another distribution, or add units that were watched from a "
            "younger age"
        )
