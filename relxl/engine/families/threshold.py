"""No unit fails before a threshold γ, and t - γ is Weibull or lognormal.

The likelihood is unbounded as γ nears the first failure, so the estimate is its interior local
maximum, if it has one. See Meeker and Escobar, "Statistical Methods for Reliability Data".

With t₁ the first failure and m the failures' mean, the parameters are a, b and the depth

    κ = ln((m - γ)/(t₁ - γ)),   so that   z = b·ln((t - γ)/(m - γ))/c - a,   c = 1 - exp(-κ).

As γ falls without limit, κ nears 0 and z becomes linear in t: the smallest extreme value or the
normal distribution. So a and b hardly change along the ridge, and a search can reach its end.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.estimability import check_spread
from relxl.engine.core.laws import SEV
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice
from relxl.engine.errors import NoAnswer
from relxl.engine.families.family import Family, check_data
from relxl.engine.families.threshold_profile import DepthProfile
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.derivatives import LogLikelihood
from relxl.engine.inference.likelihood import Likelihood, Rows
from relxl.engine.inference.maximising import Box
from relxl.engine.inference.model import FAR, Maximum, Model, ParameterFunction
from relxl.engine.inference.model_estimate import ModelEstimate
from relxl.engine.types import Floats

# The threshold is then 100,000 times the failures' spread below them: it stands for minus infinity.
_LEAST_DEPTH = 1e-5
# The score of an age before the threshold. Every law's probability is 0 there.
_NEVER = -1e3
# The gap between the threshold and the first failure must be more than the rounding of either.
_LEAST_GAP = 1e-13
# χ²'s 5% point on one degree of freedom.
_REJECTS_ZERO = 3.8415
_CLEARLY_LOWER = 8.0
# For a start: the share of the failures that come by their mean score, the most that their scores
# may spread beside the law's, and how far above that mean the longest time may lie.
_BY_THE_MEAN, _STEEPEST, _HIGHEST_SCORE = 0.45, 2.0, 2.1


def family(base: Distribution) -> Family:
    name, title = f"{base.name}3", f"{base.name.capitalize()} with a threshold"
    return Family(name, title, base, partial(fit_threshold, base=base), ("threshold",))


def fit_threshold(data: Lifetimes, base: Distribution) -> ModelEstimate:
    name = f"{base.name}3"
    check_data(data, name, 3)
    model = Threshold(data, base)
    quickest = model.coarse_loglik or model.loglik
    profile = DepthProfile(quickest, model.box, model.starts, model.depth_at_zero)
    found = model.maximise(profile.peaks(), model.is_inside)
    if found is None:
        raise NoAnswer(
            f"the {name} likelihood has no maximum in the threshold: {model.why(profile)}"
        )
    model.box.upper[2] = profile.valley_after(found.point[2])
    # Any lower peak lies past a valley, and so outside the box.
    maximum = Maximum(model, found.peaks[:1], found.at_peaks.take(slice(1)))
    findings = []
    if model.threshold(maximum.point) < 0:
        text = "The threshold is negative, so some units would fail before they start."
        findings.append(Notice("negative", text))
    if _is_zero_likely(maximum, profile):
        text = (
            f"A threshold of 0 is not rejected: {base.name} fits as well, and is the safer choice."
        )
        findings.append(Notice("simpler-fits", text))
    return ModelEstimate(name, maximum, findings)


def _is_zero_likely(maximum: Maximum, profile: DepthProfile) -> bool:
    plain = profile.loglik_at_zero()
    if maximum.model.coarse is not None:
        # The coarse rows settle it, unless it is close.
        if profile.loglik_near(maximum.point[2]) - plain > _CLEARLY_LOWER:
            return False
        plain = profile.loglik_at_zero(maximum.model.loglik)
    return 2 * (maximum.loglik - plain) < _REJECTS_ZERO


class Threshold(Model):
    def __init__(self, data: Lifetimes, base: Distribution) -> None:
        self.data, self.base = data, base
        failures = data.upper[data.failed]
        self.first = float(failures.min())
        self.spread = float(data.counts[data.failed] @ (failures - self.first)) / data.failures
        check_spread(self.spread)
        self.depth_at_zero = math.log1p(self.spread / self.first)
        deepest = math.log1p(self.spread / self.first / _LEAST_GAP)
        self.box = Box(np.array([-FAR, 1 / FAR, _LEAST_DEPTH]), np.array([FAR, FAR, deepest]))

    def starts(self, depths: Floats) -> Floats:
        """For each depth, the a and b that give the failures' scores about the right mean and
        spread, and keep the longest time within reach."""
        data, law, few = self.data, self.base.law, self.coarse or self.data
        times, shares = few.upper[few.failed], few.counts[few.failed] / data.failures
        ages = (np.append(times, data.longest) - self.first) / self.spread
        column = depths[:, None]
        y = (np.log1p(np.expm1(column) * ages) - column) / -np.expm1(-column)
        mean = y[:, :-1] @ shares
        sd = np.sqrt((y[:, :-1] - mean[:, None]) ** 2 @ shares)
        b = np.minimum(_STEEPEST * law.sd / sd, _HIGHEST_SCORE / (y[:, -1] - mean))
        mean_score = self.base.score_at(_BY_THE_MEAN * data.failures / data.units)
        return np.column_stack([b * mean - mean_score, b, depths])

    def why(self, profile: DepthProfile) -> str:
        """The reason that there is no maximum, and what to do."""
        if profile.rises_downward():
            other = "sev" if self.base.law is SEV else "normal"
            return (
                "it keeps rising as the threshold falls, since the data are skewed too far to the "
                f"left. Fit {other} or {self.base.name}"
            )
        cause = "the shape is near 1 or below" if self.base.law is SEV else "failures are too few"
        return (
            f"it keeps rising up to the first failure, as it does when {cause}. Fit "
            f"{self.base.name}"
        )

    def loglik_on(self, data: Lifetimes) -> LogLikelihood:
        return Likelihood(data, partial(_Life, self))

    def threshold(self, parameters: Floats) -> Floats:
        return np.asarray(self.first - self.spread / np.expm1(parameters[2]))

    def cumulative_hazard(self, parameters: Floats, ages: Floats) -> Floats:
        a, b, depth = parameters
        past = np.maximum(np.expm1(depth) * (ages - self.first) / self.spread, -1)
        return self.base.law.cumulative_hazard(b * (np.log1p(past) - depth) / -np.expm1(-depth) - a)

    def quantile(self, parameters: Floats, fractions: Floats) -> Floats:
        a, _, depth = parameters
        log_ratio = (a + self.base.law.quantile(fractions)) * self._sigma(parameters)
        return self._time_at(log_ratio, depth)

    def mean(self, parameters: Floats) -> Floats:
        sigma = self._sigma(parameters)
        log_ratio = parameters[0] * sigma + self.base.law.log_means_of_exp(sigma)
        return self._time_at(log_ratio, parameters[2])

    def life(self) -> ParameterFunction:
        """A life may be negative, so it is not bounded on its log."""
        return ParameterFunction(self.quantile, "linear")

    def mean_life(self) -> ParameterFunction:
        return ParameterFunction(lambda each, _: self.mean(each), "linear")

    def parameters(self) -> dict[str, ParameterFunction]:
        """Where the threshold has no lower bound, the shape and the scale have no upper one. Each
        is guided by a function that passes smoothly through that end."""

        def at_an_end(point: Floats, side: int) -> bool:
            return bool(point[2] <= _LEAST_DEPTH if side < 0 else point[2] >= self.box.upper[2])

        def opens(way: int) -> "partial[bool]":
            return partial(_is_open, way)

        def sigma(parameters: Floats, _: Floats) -> Floats:
            return self._sigma(parameters)

        def inverse_scale(parameters: Floats) -> Floats:
            a, _, depth = parameters
            return np.asarray(
                -np.expm1(-depth) * np.exp(-a * self._sigma(parameters)) / self.spread
            )

        def scale_guide(parameters: Floats, _: Floats) -> Floats:
            return -inverse_scale(parameters)

        threshold = ParameterFunction(
            lambda each, _: self.threshold(each),
            "linear",
            guide=lambda each, _: each[2],
            is_open=at_an_end,
            span=(-math.inf, self.first),
        )
        if self.base.law is SEV:
            shape = ParameterFunction(
                lambda each, _: 1 / self._sigma(each),
                guide=lambda each, _: -self._sigma(each),
                is_open=opens(+1),
            )
            scale = ParameterFunction(
                lambda each, _: 1 / inverse_scale(each), guide=scale_guide, is_open=opens(+1)
            )
            return {"shape": shape, "scale": scale, "threshold": threshold}
        mu = ParameterFunction(
            lambda each, _: -np.log(inverse_scale(each)),
            "linear",
            guide=scale_guide,
            is_open=opens(+1),
        )
        spread = ParameterFunction(sigma, is_open=opens(-1), span=(0, math.inf))
        return {"mu": mu, "sigma": spread, "threshold": threshold}

    def score(self) -> ParameterFunction:
        return replace(super().score(), edges=("threshold",))

    def _sigma(self, parameters: Floats) -> Floats:
        return np.asarray(-np.expm1(-parameters[2]) / parameters[1])

    def _time_at(self, log_ratio: Floats, depth: Floats) -> Floats:
        """From ln((t - γ)/(m - γ))."""
        return np.asarray(self.first + self.spread * np.expm1(log_ratio + depth) / np.expm1(depth))


def _is_open(way: int, point: Floats, side: int) -> bool:
    return side == way and bool(point[2] <= _LEAST_DEPTH)


@dataclass(frozen=True, eq=False)
class _Life:
    model: Threshold
    points: Floats

    def log_density(self, ages: Rows) -> Jet:
        z, log_ratio = self._score(ages)
        log_dz_dt = Jet.parameter(self.points, 1).log() - math.log(self.model.spread) - log_ratio
        return z.chain(*self.model.base.law.log_density(z.value)) + log_dz_dt

    def log_survival(self, ages: Rows) -> Jet:
        z = self._score(ages)[0]
        return z.chain(*self.model.base.law.log_survival(z.value))

    def log_cdf(self, ages: Rows) -> Jet:
        z = self._score(ages)[0]
        return z.chain(*self.model.base.law.log_cdf(z.value))

    def _score(self, ages: Rows) -> tuple[Jet, Jet]:
        """z, and L = ln((t - γ)/(m - γ)).

        With u = (t - t₁)/(m - t₁), L = ln(1 + (exp(κ) - 1)·u) - κ. Its derivatives in κ are
        L′ = (u - 1)/(1 + (exp(κ) - 1)·u) and L″ = -L′(1 + L′).
        """
        a, b, depth = (Jet.parameter(self.points, index) for index in range(3))
        u = (ages.times - self.model.first) / self.model.spread
        past = np.expm1(depth.value) * u
        can_fail = past > -1
        past *= can_fail
        slope = (u - 1) / (1 + past)
        log_ratio = depth.chain(np.log1p(past) - depth.value, slope, -slope * (1 + slope))
        inverse = 1 / np.expm1(depth.value)
        bend = inverse * (1 + inverse)
        over_c = depth.chain(1 + inverse, -bend, bend * (1 + 2 * inverse))
        z = b * over_c * log_ratio - a
        if not can_fail.all():
            z = z * can_fail.astype(float) + np.where(can_fail, 0.0, _NEVER)
        return z, log_ratio
