"""Two-sided confidence bounds on a fit's σ, quantiles, mean and standard scores, or on anything."""

import math
from functools import cached_property
from typing import Literal, get_args

from scipy.special import ndtri

from relxl.engine import checks, limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.calibrated import MOST_FAILURES, Calibrated
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.laws import NORMAL
from relxl.engine.fitting.likelihood import Likelihood
from relxl.engine.fitting.shifts import Fisher, Pair, Profiles
from relxl.engine.floats import LARGEST_LOG
from relxl.engine.inference.objective import Quantity
from relxl.engine.inference.strategies import STRATEGIES

Kind = Literal["likelihood", "fisher", "calibrated"]
Choice = Kind | Literal["best"]
"""`best` is `calibrated`, with no note where the data have only likelihood bounds."""

# Work is counted in plain rows on the fast path. These are the measured costs, in such rows, of an
# interval or a row with entry ages, of a warranty model's row, and of any general search.
_SLOW_ROW, _WARRANTY_ROW, _GENERAL_SEARCH = 10, 5, 100_000
_NOT_CALIBRATED = (
    "These are likelihood bounds: calibrated ones need failures and suspensions of units "
    "watched from new, under one plain distribution."
)


def best_kind(fit: Fit) -> Kind:
    likelihood = _fast_likelihood(fit)
    return "calibrated" if likelihood and likelihood.between is None else "likelihood"


class Bounds:
    """Fisher bounds are normal on ln σ, on μ + σz and on z. Likelihood bounds are where the
    profile has dropped by half the χ² quantile; one that it never reaches is infinite.
    Calibrated bounds come from the distribution of the pivots, and hold in small samples.

    `kind` is the kind that is given, and `notes` says so if another was asked for.
    """

    def __init__(self, fit: Fit, confidence: float, kind: Choice = "fisher") -> None:
        checks.probability(confidence=confidence)
        if kind != "best":
            checks.one_of(get_args(Kind), bounds=kind)
        self.fit = fit
        self.kind: Kind = best_kind(fit) if kind in ("best", "calibrated") else kind
        self.notes = [] if kind in ("best", self.kind) else [_NOT_CALIBRATED]
        self.deviate = -float(ndtri((1 - confidence) / 2))

    def check_size(self, **sizes: int) -> None:
        """Refuse a table whose likelihood bounds would be too much work for one formula."""
        if self.kind != "likelihood":
            return
        most = max(limits.PROFILE_WORK // max(self._work_of_one(), 1), 1)
        for name, size in sizes.items():
            if size > most:
                raise NoAnswer(
                    f"{name} asks for {size:,} rows; with likelihood bounds on these data the "
                    f'limit is {most:,}. Ask for fewer at a time, or use bounds "fisher"'
                )

    def _work_of_one(self) -> int:
        if isinstance(self._fast, Profiles):
            # Large data are binned, so this likelihood may have far fewer rows than the fit's.
            searched = self._fast.likelihood
            failures = 0 if searched.law is NORMAL else len(searched.exact.y)
            return failures + len(searched.survived.y) + _SLOW_ROW * len(searched.data.between.ends)
        data = self.fit.likelihood.data
        if isinstance(data, Lifetimes):
            return _GENERAL_SEARCH + _SLOW_ROW * len(data.lower)
        rows = len(data.exact.times) + len(data.survived.times) + len(data.between.ends)
        return _GENERAL_SEARCH + _WARRANTY_ROW * rows

    def on(self, quantity: Quantity) -> Pair:
        """On any function of the parameters of `fit.maximum`. These are never calibrated."""
        strategy = STRATEGIES["fisher" if self.kind == "fisher" else "likelihood"]
        return strategy(self.fit.maximum, quantity, self.deviate)

    def sigma(self) -> Pair:
        fit = self.fit
        if fit.distribution.parameters == 1:
            return fit.sigma, fit.sigma
        if self._fast is None:
            low, high = (each - math.log(fit.sigma) for each in self.on(fit.scaling.log_sigma()))
        else:
            low, high = self._fast.log_sigma_shifts()
        upper = fit.sigma * math.exp(high) if high < LARGEST_LOG else math.inf
        return fit.sigma * math.exp(low), upper

    def location(self, z: float) -> Pair:
        """On μ + σz: a quantile of t, or of ln t."""
        fit = self.fit
        if self._fast is None:
            return self.on(fit.scaling.location(z))
        low, high = self._fast.location_shifts(z)
        return fit.mu + fit.sigma * (z + low), fit.mu + fit.sigma * (z + high)

    def quantile(self, fraction: float) -> Pair:
        return self._as_times(self.location(self.fit.distribution.score_at(fraction)))

    def score(self, z: float) -> Pair:
        """On the standard score of the time whose estimated score is z."""
        fit = self.fit
        if self._fast is None:
            return self.on(fit.scaling.score(fit.mu + fit.sigma * z))
        low, high = self._fast.score_shifts(z)
        return z + low, z + high

    def mean(self) -> Pair:
        """Both are NaN when the estimate is infinite."""
        fit, distribution = self.fit, self.fit.distribution
        if not distribution.on_logs:
            return self.location(distribution.law.mean)
        if distribution.parameters == 1:
            return self._as_times(self.location(0.0))
        if math.isinf(fit.mean):
            return math.nan, math.nan
        if self._fast is None:
            return self._as_times(self.on(fit.scaling.log_mean()))
        log_mean = fit.mu + distribution.law.log_mean_of_exp(fit.sigma)
        low, high = self._fast.log_mean_shifts()
        return self._as_times((log_mean + fit.sigma * low, log_mean + fit.sigma * high))

    def _as_times(self, pair: Pair) -> Pair:
        to_time = self.fit.distribution.to_one_time
        return to_time(pair[0]), to_time(pair[1])

    @cached_property
    def _fast(self) -> Fisher | None:
        """None where only the general route serves."""
        fit, likelihood = self.fit, _fast_likelihood(self.fit)
        if self.kind == "fisher":
            return Fisher(fit, self.deviate)
        if likelihood is None:
            return None
        if self.kind == "likelihood":
            return Profiles(fit, self.deviate, likelihood)
        if likelihood.exact_count > MOST_FAILURES:
            return Fisher(fit, self.deviate)
        return Calibrated(fit, self.deviate, likelihood)


def _fast_likelihood(fit: Fit) -> Likelihood | None:
    return fit.likelihood if fit.whole is None and isinstance(fit.likelihood, Likelihood) else None
