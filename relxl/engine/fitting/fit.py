"""A fitted distribution, with the uncertainty of its two parameters."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.fitting.newton import Point
from relxl.engine.inference.derivatives import Derivatives
from relxl.engine.inference.location_scale import LocationScale
from relxl.engine.inference.model import Maximum
from relxl.engine.inference.regression import Regression
from relxl.engine.types import Floats, cached_property


@dataclass(frozen=True, eq=False)
class Fit:
    likelihood: KernelLikelihood | Regression
    """A `Regression` if there are entry ages. It standardised the data, and so defines a and b."""
    a: float
    b: float
    loglik: float
    covariance: tuple[float, float, float]
    """Var μ, Cov(μ, σ) and Var σ from the observed information, each divided by σ²."""
    whole: Callable[[], Maximum] | None = None
    """Gives `maximum` for a fit that the kernel did not make: with entry ages, or of a warranty."""

    @classmethod
    def at(cls, likelihood: KernelLikelihood, a: float, b: float, point: Point) -> "Fit":
        return cls(likelihood, a, b, point.value, _covariance(likelihood.distribution, a, b, point))

    @classmethod
    def of(cls, model: Regression) -> "Fit":
        """Of a model with no design."""
        maximum = model.fit()
        (a, b), ((daa, dab), (_, dbb)) = (
            maximum.point.tolist(),
            maximum.at_peaks.hessian[0].tolist(),
        )
        covariance = _covariance(model.base, a, b, Point(maximum.loglik, 0.0, 0.0, daa, dab, dbb))
        return cls(model, a, b, maximum.loglik, covariance, lambda: maximum)

    @property
    def kernel(self) -> KernelLikelihood | None:
        """The kernel's likelihood, if that is all that was maximised."""
        is_all = self.whole is None and isinstance(self.likelihood, KernelLikelihood)
        return cast(KernelLikelihood, self.likelihood) if is_all else None

    @cached_property
    @np.errstate(all="ignore")
    def maximum(self) -> Maximum:
        """The kernel's peak restated as a `Regression` with no design, for likelihood bounds."""
        if self.kernel is None:
            return cast(Callable[[], Maximum], self.whole)()
        model, peaks = Regression(self.kernel.data, self.part), np.array([[self.a, self.b]])
        if model.data.has_intervals:
            # The kernel rounds the width of a narrow interval in its own way.
            return Maximum(model, peaks, model.loglik(peaks))
        value, da, db, daa, dab, dbb = self.kernel(self.a, self.b)
        at_peak = np.array([value]), np.array([[da, db]]), np.array([[[daa, dab], [dab, dbb]]])
        return Maximum(model, peaks, Derivatives(*at_peak))

    @cached_property
    def part(self) -> LocationScale:
        """What a and b mean."""
        if isinstance(self.likelihood, Regression):
            return self.likelihood.part
        return LocationScale(self.distribution, self.likelihood.centre, self.likelihood.spread)

    @cached_property
    def distribution(self) -> Distribution:
        likelihood = self.likelihood
        return likelihood.base if isinstance(likelihood, Regression) else likelihood.distribution

    @cached_property
    def mu(self) -> float:
        return self.part.centre + self.a * self.sigma

    @cached_property
    def sigma(self) -> float:
        return self.part.spread / self.b

    @property
    def se_log_sigma(self) -> float:
        return math.sqrt(self.covariance[2])

    @property
    def pivot(self) -> float:
        """The standard score that the data pin down best. Its error is independent of σ's."""
        _, covariance, var_sigma = self.covariance
        return -covariance / var_sigma if var_sigma else 0.0

    @property
    def mean(self) -> float:
        law = self.distribution.law
        shift = (
            law.log_mean_of_exp(self.sigma) if self.distribution.on_logs else self.sigma * law.mean
        )
        return self.distribution.to_one_time(self.mu + shift)

    def score(self, time: Floats | float) -> Floats:
        """The standard score z of a time."""
        return (self.distribution.from_time(time) - self.mu) / self.sigma

    def time_at(self, z: Floats | float) -> Floats:
        return self.distribution.to_time(self.mu + self.sigma * z)

    def quantile(self, fraction: float) -> float:
        z = self.distribution.score_at(fraction)
        return self.distribution.to_one_time(self.mu + self.sigma * z)

    def se_score(self, z: Floats | float) -> Floats:
        """The standard error of μ + σ z, in units of σ."""
        var_mu, covariance, var_sigma = self.covariance
        return np.asarray(np.sqrt(var_mu + z * (2 * covariance + z * var_sigma)))


def _covariance(
    distribution: Distribution, a: float, b: float, point: Point
) -> tuple[float, float, float]:
    """The inverse of minus the Hessian, carried from (a, b) to μ and σ."""
    if not point.daa < 0:
        raise _flat()
    var_a_given_b = -1 / point.daa
    if distribution.parameters == 1:
        return var_a_given_b, 0.0, 0.0
    # The error in a is this multiple of the error in b, plus one that is independent of it.
    a_per_b = -point.dab / point.daa
    information_b = -point.dbb - a_per_b * point.dab
    if not 0 < information_b < math.inf:
        raise _flat()
    var_b = 1 / information_b
    # dμ/σ = da - (a/b) db, and dσ/σ = -db/b.
    mu_per_b = a_per_b - a / b
    return mu_per_b * mu_per_b * var_b + var_a_given_b, -mu_per_b * var_b / b, var_b / b / b


def _flat() -> NoAnswer:
    return NoAnswer(
        "the likelihood is flat at the estimate, so these data do not define one; "
        "check them, or try another distribution"
    )
