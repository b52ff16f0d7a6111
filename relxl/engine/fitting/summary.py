"""What a fit says: its parameters, its B-lives and its reliabilities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relxl.engine import checks
from relxl.engine.cautions import Span, column, of_fit, of_lives, unwatched_b10
from relxl.engine.core.lifetimes import AnyLifeData, Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting import estimators
from relxl.engine.fitting.bounds import Bounds, Choice
from relxl.engine.fitting.choice import bounds_for, most_likely
from relxl.engine.fitting.distributions import Name, named
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.parameters import UNASKED, Parameters, asks_bounds, parameters_of
from relxl.engine.fitting.shifts import Pair
from relxl.engine.nonparametric import positions
from relxl.engine.types import Columns, Record


@dataclass(frozen=True)
class LifeFit(Record):
    units: int
    failures: int
    parameters: Parameters
    loglik: float
    aic: float
    mean: float
    median: float
    b10: float
    b10_lower: float
    b10_upper: float
    warning: str
    mean_lower: float = math.nan
    mean_upper: float = math.nan


@dataclass(frozen=True)
class Quantiles(Columns):
    fraction: list[float]
    estimate: list[float]
    lower: list[float]
    upper: list[float]
    warning: list[str]


@dataclass(frozen=True)
class Reliabilities(Columns):
    age: list[float]
    estimate: list[float]
    lower: list[float]
    upper: list[float]
    warning: list[str]


def life_fit(
    data: AnyLifeData,
    distribution: Name = "weibull",
    method: estimators.Method = "mle",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
    ranks: positions.Method = "exact",
    field: str | None = None,
) -> LifeFit:
    """`bounds` of None are Fisher's, with a warning where they mislead. With a `field`, the
    bounds and warnings that it does not need are left out."""
    fit = estimators.estimate(data, named(distribution), method, ranks)
    return _summarise(fit, method, bounds_for(fit, method, confidence, bounds), field)


def interval_fit(
    data: AnyLifeData,
    distribution: Name = "weibull",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
    field: str | None = None,
) -> LifeFit:
    return life_fit(data, distribution, "mle", confidence, bounds, field=field)


def aic(fit: Fit) -> float:
    return 2 * fit.distribution.parameters - 2 * fit.loglik


def cautions(fit: Fit, longest: float) -> list[str]:
    """Why a valid fit should not be trusted blindly."""
    return of_fit(fit) + _of_lives(fit, longest)


def doubts(fit: Fit) -> list[str]:
    """The cautions that touch a table of any lives or ages: none is about extrapolation."""
    return of_fit(fit) + of_lives(fit.quantile(0.1), math.nan, Span(0, math.inf))


def _first_entry(data: AnyLifeData) -> float:
    return float(data.entry.min()) if isinstance(data, Lifetimes) else 0.0


def _of_lives(fit: Fit, longest: float) -> list[str]:
    data, b10 = fit.likelihood.data, fit.quantile(0.1)
    found = of_lives(b10, fit.quantile(0.5), Span.of(data)._replace(longest=longest))
    return found + unwatched_b10(b10, _first_entry(data))


def quantiles(
    bounds: Bounds, fractions: Sequence[float], longest: float, field: str | None = None
) -> Quantiles:
    checks.table_size(fractions=len(fractions))
    for fraction in fractions:
        checks.probability(fractions=fraction)
    estimates = [bounds.fit.quantile(fraction) for fraction in fractions]
    pairs = [UNASKED] * len(fractions)
    if field in (None, "lower", "upper"):
        bounds.check_size(fractions=len(fractions))
        pairs = [bounds.quantile(fraction) for fraction in fractions]
    lower, upper = np.reshape(pairs, (-1, 2)).T.tolist()
    warnings = _warnings(bounds, estimates, longest, field)
    return Quantiles(list(fractions), estimates, lower, upper, warnings)


def reliabilities(
    bounds: Bounds, ages: Sequence[float], longest: float, field: str | None = None
) -> Reliabilities:
    checks.table_size(ages=len(ages))
    wants_bounds = field in (None, "lower", "upper")
    if wants_bounds:
        bounds.check_size(ages=len(ages))
    fit, scores = bounds.fit, []
    for age in ages:
        checks.not_negative(ages=age)
        if age == 0 and fit.distribution.on_logs:
            scores.append([-math.inf] * 3)
        else:
            z = float(fit.score(age))
            low, high = bounds.score(z) if wants_bounds else UNASKED
            scores.append([z, high, low])
    with np.errstate(all="ignore"):
        estimates, lower, upper = fit.distribution.law.survival(
            np.reshape(scores, (-1, 3)).T
        ).tolist()
    warnings = _warnings(bounds, ages, longest, field)
    return Reliabilities(list(ages), estimates, lower, upper, warnings)


def _warnings(
    bounds: Bounds, times: Sequence[float], longest: float, field: str | None
) -> list[str]:
    """Each row's own warning, and then the fit's."""
    if field not in (None, "warning"):
        return [""] * len(times)
    data = bounds.fit.likelihood.data
    span = Span.of(data)._replace(longest=longest)
    warnings = column(times, span, doubts(bounds.fit) + bounds.notes)
    first_entry = _first_entry(data)
    unwatched = f"No unit was watched before the age of {first_entry:g}."
    return [
        f"{unwatched} {warning}".rstrip() if 0 < time < first_entry else warning
        for time, warning in zip(times, warnings, strict=True)
    ]


def _summarise(fit: Fit, method: estimators.Method, bounds: Bounds, field: str | None) -> LifeFit:
    data = fit.likelihood.data
    b10_lower, b10_upper = bounds.quantile(0.1) if asks_bounds(field, "b10") else UNASKED
    mean_lower, mean_upper = _on_mean(bounds) if asks_bounds(field, "mean") else UNASKED
    warnings = []
    if field in (None, "warning"):
        warnings = of_fit(most_likely(fit, method)) + _of_lives(fit, data.longest) + bounds.notes
    return LifeFit(
        units=data.units,
        failures=data.failures,
        parameters=parameters_of(bounds, field, fit),
        loglik=fit.loglik,
        aic=aic(fit),
        mean=fit.mean,
        median=fit.quantile(0.5),
        b10=fit.quantile(0.1),
        b10_lower=b10_lower,
        b10_upper=b10_upper,
        warning=" ".join(warnings),
        mean_lower=mean_lower,
        mean_upper=mean_upper,
    )


def _on_mean(bounds: Bounds) -> Pair:
    """The mean can rest on the far tail alone. Losing its bounds must not lose the whole fit."""
    try:
        return bounds.mean()
    except NoAnswer:
        return math.nan, math.nan
