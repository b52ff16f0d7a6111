"""A distribution whose location follows a design matrix, in the parameters that make it concave.

With x a time or its log, the standard score is z = (x - μ)/σ. On the standardised
y = (x - centre)/spread that is

    z = b·y - a₀ - a₁·term₁ - …

and a censored log-likelihood is concave in the a's and b. The exponential's b is held at 1.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.likelihood import Rows
from relxl.engine.inference.maximising import Box
from relxl.engine.inference.model import ParameterFunction
from relxl.engine.types import Floats

_NO_DESIGN = np.ones((1, 1))


@dataclass(frozen=True, eq=False)
class LocationScale:
    """How a run of a model's parameters, the a's and then b, describes a distribution."""

    distribution: Distribution
    centre: float
    spread: float
    first: int = 0
    """The place of a₀ among the model's parameters."""
    terms: Floats = field(default_factory=lambda: _NO_DESIGN)
    """The design matrix, standardised and turned over: a row for each a, and a column for each
    level. The first row is all 1."""
    reference: Floats = field(default_factory=lambda: _NO_DESIGN[0])
    """The terms at which lives are given."""

    @classmethod
    def of_failures(cls, data: Lifetimes, distribution: Distribution) -> "LocationScale":
        """Standardised by the mean and the standard deviation of the failures' logs."""
        logs, counts = np.log(data.upper[data.failed]), data.counts[data.failed]
        centre = float(counts @ logs) / data.failures
        return cls(distribution, centre, math.sqrt(counts @ (logs - centre) ** 2 / data.failures))

    @property
    def b(self) -> int:
        """The place of b."""
        return self.first + len(self.terms)

    def standardised(self, ages: Floats) -> Floats:
        return (self.distribution.from_time(ages) - self.centre) / self.spread

    def life(self, points: Floats) -> "LocationScaleLife":
        return LocationScaleLife(self, points)

    def a(self, parameters: Floats) -> Floats:
        """At the reference."""
        if len(self.terms) == 1:
            return np.asarray(parameters[self.first])
        return np.asarray((parameters[self.first : self.b].T @ self.reference).T)

    def score(self, parameters: Floats, ages: Floats) -> Floats:
        return np.asarray(parameters[self.b] * self.standardised(ages) - self.a(parameters))

    def cumulative_hazard(self, parameters: Floats, ages: Floats) -> Floats:
        return self.distribution.law.cumulative_hazard(self.score(parameters, ages))

    def sigma(self, parameters: Floats) -> Floats:
        return np.asarray(self.spread / parameters[self.b])

    def location(self, parameters: Floats, z: Floats | float = 0.0) -> Floats:
        """μ + σz."""
        return np.asarray(self.centre + (self.a(parameters) + z) * self.sigma(parameters))

    def log_mean(self, parameters: Floats) -> Floats:
        """Of a distribution on logs."""
        shift = self.distribution.law.log_means_of_exp(self.sigma(parameters))
        return self.location(parameters) + shift

    def parameters(self, box: Box, suffix: str = "") -> dict[str, ParameterFunction]:
        """Of a Weibull or a lognormal that is one part of a model."""
        b = self.b

        def location(parameters: Floats, _: Floats) -> Floats:
            return self.location(parameters)

        def b_is_open(point: Floats, side: int) -> bool:
            return bool(point[b] >= box.upper[b] if side > 0 else point[b] <= box.lower[b])

        if "sigma" in self.distribution.parameter_names:
            mu = ParameterFunction(location, "linear")
            sigma = ParameterFunction(
                lambda each, _: self.sigma(each), guide=lambda each, _: -each[b]
            )
            return {f"mu{suffix}": mu, f"sigma{suffix}": sigma}
        shape = ParameterFunction(
            lambda each, _: 1 / self.sigma(each), is_open=b_is_open, span=(0, math.inf)
        )
        scale = ParameterFunction(lambda each, _: np.exp(self.location(each)), guide=location)
        return {f"shape{suffix}": shape, f"scale{suffix}": scale}


@dataclass(frozen=True, eq=False)
class LocationScaleLife:
    """The `Life` at some points."""

    part: LocationScale
    points: Floats

    def log_density(self, ages: Rows) -> Jet:
        """The density of t is that of z, times dz/dt."""
        part, z = self.part, self._score(ages)
        log_dz_dt = self._b(ages).log() - math.log(part.spread)
        if part.distribution.on_logs:
            log_dz_dt = log_dz_dt - ages.log_times
        return z.chain(*part.distribution.law.log_density(z.value)) + log_dz_dt

    def log_survival(self, ages: Rows) -> Jet:
        z = self._score(ages)
        return z.chain(*self.part.distribution.law.log_survival(z.value))

    def log_cdf(self, ages: Rows) -> Jet:
        z = self._score(ages)
        return z.chain(*self.part.distribution.law.log_cdf(z.value))

    def _b(self, ages: Rows) -> Jet:
        return Jet.parameter(self.points, self.part.b)

    def _y(self, ages: Rows) -> Floats:
        x = ages.log_times if self.part.distribution.on_logs else ages.times
        return (x - self.part.centre) / self.part.spread

    def _score(self, ages: Rows) -> Jet:
        part = self.part
        matrix = np.zeros((self.points.shape[1], len(ages.times)))
        matrix[part.first : part.b] = (-part.terms).take(ages.levels, axis=1)
        matrix[part.b] = self._y(ages)
        return Jet.linear(self.points, matrix)
