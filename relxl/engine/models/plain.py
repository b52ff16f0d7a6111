"""One of the six distributions as a model, and as a part of larger ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.laws import SEV, Law
from relxl.engine.fitting.location_scale import LocationScale, Scaling
from relxl.engine.inference.jets import Jet
from relxl.engine.models.model import FAR, Estimate, Model, Quantity, hazard_of
from relxl.engine.models.search import Box, Surface
from relxl.engine.models.surfaces import surface_of
from relxl.engine.types import Floats


@dataclass(frozen=True, eq=False)
class Part:
    """A distribution whose a and b, as in `Scaling`, are two of a model's parameters."""

    scaling: Scaling
    at: int = 0
    """The place of its a. Its b is next."""

    def life(self, parameters: Sequence[Jet]) -> LocationScale:
        return LocationScale(self.scaling, parameters[self.at], parameters[self.at + 1])

    def score(self, parameters: Floats, ages: Floats) -> Floats:
        y = (self.scaling.distribution.from_time(ages) - self.scaling.centre) / self.scaling.spread
        return np.asarray(parameters[self.at + 1] * y - parameters[self.at])

    def hazard(self, parameters: Floats, ages: Floats) -> Floats:
        return hazard_of(self.scaling.distribution.law, self.score(parameters, ages))

    def sigma(self, parameters: Floats) -> Floats:
        return np.asarray(self.scaling.spread / parameters[self.at + 1])

    def location(self, parameters: Floats, z: Floats | float = 0.0) -> Floats:
        """μ + σz."""
        return np.asarray(self.scaling.centre + (parameters[self.at] + z) * self.sigma(parameters))

    def log_mean(self, parameters: Floats) -> Floats:
        """Of a Weibull or a lognormal."""
        law = self.scaling.distribution.law
        return self.location(parameters) + log_mean_of_exp(law, self.sigma(parameters))

    def parameters(self, box: Box, suffix: str = "") -> dict[str, Quantity]:
        """Of a Weibull or a lognormal."""
        b = self.at + 1

        def location(parameters: Floats, _: Floats) -> Floats:
            return self.location(parameters)

        def b_is_open(point: Floats, side: int) -> bool:
            return bool(point[b] >= box.upper[b] if side > 0 else point[b] <= box.lower[b])

        if self.scaling.distribution.law is not SEV:
            sigma = Quantity(lambda each, _: self.sigma(each), guide=lambda each, _: -each[b])
            return {f"mu{suffix}": Quantity(location, "linear"), f"sigma{suffix}": sigma}
        shape = Quantity(
            lambda each, _: 1 / self.sigma(each), is_open=b_is_open, span=(0, math.inf)
        )
        scale = Quantity(lambda each, _: np.exp(self.location(each)), guide=location)
        return {f"shape{suffix}": shape, f"scale{suffix}": scale}


class Plain(Model):
    """A fit that is already made."""

    def __init__(self, data: Lifetimes, fit: Fit) -> None:
        self.data, self.base, self.part = data, fit.distribution, Part(fit.scaling)
        self.point = np.array([fit.a, fit.b])
        most_a, most_b = FAR * (1 + abs(self.point))
        least_b = fit.b / FAR
        if self.base.parameters == 1:
            least_b = most_b = fit.b
        self.box = Box(np.array([-most_a, least_b]), np.array([most_a, most_b]))

    def estimate(self) -> Estimate:
        return Estimate(self, self.point[None], self.surface(self.point[None]))

    def surface_on(self, data: Lifetimes) -> Surface:
        return surface_of(data, self.part.life, self.base.on_logs)

    def hazard(self, parameters: Floats, ages: Floats) -> Floats:
        return self.part.hazard(parameters, ages)

    def quantile(self, parameters: Floats, fractions: Floats) -> Floats:
        return self.base.to_time(self.part.location(parameters, self.base.law.quantile(fractions)))

    def mean(self, parameters: Floats) -> Floats:
        if not self.base.on_logs:
            return self.part.location(parameters, self.base.law.mean)
        return np.exp(self.part.log_mean(parameters))


def log_mean_of_exp(law: Law, sigma: Floats) -> Floats:
    """`Law.log_mean_of_exp`, for an array."""
    if law is SEV:
        return np.asarray(gammaln(1 + sigma))
    return np.asarray(np.vectorize(law.log_mean_of_exp, otypes=[float])(sigma))


def scaling_of_failures(data: Lifetimes, base: Distribution) -> Scaling:
    """By the mean and the standard deviation of the failures' logs."""
    logs, counts = np.log(data.upper[data.failed]), data.counts[data.failed]
    centre = float(counts @ logs) / data.failures
    return Scaling(base, centre, math.sqrt(counts @ (logs - centre) ** 2 / data.failures))
