"""Two-sided confidence bounds on a fit's σ, quantiles, mean and standard scores."""

import math
from collections.abc import Sequence

from relxl.engine import limits
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.calibrated import MOST_FAILURES, Calibrated
from relxl.engine.fitting.exponential import ExponentialProfile
from relxl.engine.fitting.fisher import Fisher, Pair
from relxl.engine.fitting.fit import Fit
from relxl.engine.floats import LARGEST_LOG
from relxl.engine.inference.estimate import MEAN, BoundsMethod, Choice, Interval, Quantity
from relxl.engine.inference.estimate import Kind as Kind
from relxl.engine.inference.intervals import Profile, Targets
from relxl.engine.types import cached_property

# Work is counted in plain rows. These are the costs, in such rows, of an interval or a row with
# entry ages, of a warranty model's row, and of the further searches that both of those models need.
_SLOW_ROW, _WARRANTY_ROW, _MORE_SEARCHES = 10, 5, 100_000


def best_kind(fit: Fit) -> Kind:
    return "calibrated" if fit.kernel and fit.kernel.data.is_right_censored else "likelihood"


class Bounds:
    """Fisher bounds are normal on ln σ, on μ + σz and on z. Likelihood bounds are where the
    profile has dropped by half the χ² quantile; one that it never reaches is infinite.
    Calibrated bounds come from the distribution of the pivots, and hold in small samples.

    The attribute `kind` is the kind that is given: where there are no calibrated bounds, it is
    "likelihood". `PlainEstimate` gets its likelihood bounds from `profiles`, all in one search.
    """

    def __init__(self, fit: Fit, confidence: float, kind: Choice = "fisher") -> None:
        self.fit, self.confidence = fit, confidence
        self.deviate = BoundsMethod(confidence, kind).deviate
        self.kind: Kind = best_kind(fit) if kind in ("best", "calibrated") else kind
        has_formula = fit.distribution.parameters == 1 and best_kind(fit) == "calibrated"
        self.are_searched = self.kind == "likelihood" and not has_formula

    def sigma(self) -> Pair:
        fit = self.fit
        if fit.distribution.parameters == 1:
            return fit.sigma, fit.sigma
        if self.are_searched:
            return self._profiled(Quantity("sigma"))
        low, high = self._shifts.log_sigma_shifts()
        upper = fit.sigma * math.exp(high) if high < LARGEST_LOG else math.inf
        return fit.sigma * math.exp(low), upper

    def location(self, z: float) -> Pair:
        """On μ + σz: a quantile of t, or of ln t."""
        fit = self.fit
        if self.are_searched:
            return self._profiled(Quantity("mu", z))
        low, high = self._shifts.location_shifts(z)
        return fit.mu + fit.sigma * (z + low), fit.mu + fit.sigma * (z + high)

    def quantile(self, fraction: float) -> Pair:
        return self.as_times(self.location(self.fit.distribution.score_at(fraction)))

    def score(self, z: float) -> Pair:
        """On the standard score of the time whose estimated score is z."""
        if self.are_searched:
            return self._profiled(Quantity("score", float(self.fit.time_at(z))))
        low, high = self._shifts.score_shifts(z)
        return z + low, z + high

    def mean(self) -> Pair:
        """Both are NaN when the estimate is infinite."""
        fit, distribution = self.fit, self.fit.distribution
        if not distribution.on_logs:
            return self.location(distribution.law.mean)
        if distribution.parameters == 1:
            return self.as_times(self.location(0.0))
        if math.isinf(fit.mean):
            return math.nan, math.nan
        if self.are_searched:
            return self._profiled(MEAN)
        log_mean = fit.mu + distribution.law.log_mean_of_exp(fit.sigma)
        low, high = self._shifts.log_mean_shifts()
        return self.as_times((log_mean + fit.sigma * low, log_mean + fit.sigma * high))

    def as_times(self, pair: Pair) -> Pair:
        to_time = self.fit.distribution.to_one_time
        return to_time(pair[0]), to_time(pair[1])

    def profiles(self, quantities: Sequence[Quantity]) -> list[Interval]:
        """Likelihood bounds, all in one search. One that is not found is NaN."""
        maximum = self.fit.maximum
        return Profile(maximum, Targets.of(maximum.model, quantities), self.deviate).intervals()

    def check_work(self, **sizes: int) -> None:
        """Refuse a table whose likelihood bounds would be too much work for one formula."""
        if not self.are_searched:
            return
        most = max(limits.PROFILE_WORK // self._work_of_one(), 1)
        for name, size in sizes.items():
            if size > most:
                raise NoAnswer(
                    f"{name} asks for {size:,} rows; with likelihood bounds on these data the "
                    f'limit is {most:,}. Ask for fewer at a time, or use bounds "fisher"'
                )

    def _work_of_one(self) -> int:
        data = self.fit.likelihood.data
        if self.fit.kernel is None:
            a_row = _SLOW_ROW if data.has_entry_ages else _WARRANTY_ROW
            return _MORE_SEARCHES + a_row * len(data.counts)
        searched = self.fit.maximum.model.coarse or data
        return len(searched.counts) + (_SLOW_ROW - 1) * len(searched.intervals.ends)

    def _profiled(self, quantity: Quantity) -> Pair:
        return require_found(self.profiles([quantity])[0])

    @cached_property
    def _shifts(self) -> Fisher:
        """How far the bounds that need no search lie from the estimate."""
        fit, kernel = self.fit, self.fit.kernel
        if self.kind == "likelihood":
            return ExponentialProfile(fit, self.deviate)
        if self.kind == "fisher" or kernel is None or kernel.exact_count > MOST_FAILURES:
            return Fisher(fit, self.deviate)
        return Calibrated(fit, self.deviate, kernel)


def require_found(interval: Interval) -> Interval:
    if math.isnan(interval.lower) or math.isnan(interval.upper):
        raise NoAnswer(
            "the likelihood-ratio bounds cannot be found so far from the data; "
            'use bounds "fisher", or a lower confidence'
        )
    return interval
