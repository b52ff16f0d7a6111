"""The failures to expect among the units that are still running.

Each survivor fails within the horizon with the chance 1 - R(age + horizon)/R(age), and none is
replaced. The count is nearly binomial, with the mean and the variance of those chances. Its
interval mixes that binomial over the uncertainty of its mean, which the likelihood bounds at
several confidences describe. See Meeker and Escobar, "Statistical Methods for Reliability
Data", on prediction.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, expit, logit, ndtr, ndtri

from relxl.engine import cautions, checks, limits
from relxl.engine.core.lifetimes import AnyLifeData, as_lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.models.catalogue import AnyName, estimate
from relxl.engine.models.coarse import binned
from relxl.engine.models.model import Estimate, Model, Quantity
from relxl.engine.models.region import Region
from relxl.engine.models.results import doubts
from relxl.engine.types import Columns, Floats

# The mean is bounded at these shares of the farthest normal deviate, and interpolated between.
_SHARES = (0.3, 0.6, 1.0)
# The farthest lies this far past the interval's own deviate, and no farther than `ndtr` resolves.
_PAST_THE_DEVIATE, _FARTHEST_DEVIATE = 1.5, 7.5
_NODES = 101
_AGE_BINS = 20
_LEAST_CHANCE = 1e-15
_NO_INTERVAL = "The interval could not be found."


@dataclass(frozen=True)
class Forecast(Columns):
    horizon: list[float]
    failures: list[float]
    lower: list[float]
    upper: list[float]
    warning: list[str]


def forecast(
    data: AnyLifeData,
    horizons: Sequence[float],
    name: AnyName = "weibull",
    confidence: float = 0.95,
    field: str | None = None,
) -> Forecast:
    checks.probability(confidence=confidence)
    checks.table_size(horizons=len(horizons))
    for horizon in horizons:
        checks.not_negative(horizons=horizon)
    data = as_lifetimes(data)
    ages, counts = data.lower[~data.failed], data.counts[~data.failed]
    if not len(ages):
        raise NoAnswer(
            "every unit has failed, so none is left to forecast; add the survivors' ages"
        )
    if len(ages) * len(horizons) > limits.FORECAST_WORK:
        raise InputError(
            f"{len(horizons):,} horizons times {len(ages):,} rows of survivors is over the limit "
            f"of {limits.FORECAST_WORK:,}; ask for fewer horizons at a time"
        )
    if data.has_intervals:
        _check_size(len(horizons), limits.SLOW_MODEL_ROWS)
    found = estimate(data, name)
    _check_size(len(horizons), limits.FORECAST_PARAMETER_WORK // found.model.size**3)
    spans = np.array(horizons, float)
    expected = np.array([_chances(found.model, found.point, ages, span) @ counts for span in spans])
    lower, upper = np.full((2, len(spans)), math.nan)
    if field in (None, "lower", "upper", "warning"):
        lower, upper = _interval(found, ages, counts, spans, expected, confidence)
    shared = doubts(found, name) if field in (None, "warning") else []
    span, oldest = cautions.Span(0.0, data.longest), float(ages.max())
    warnings = [
        " ".join(
            cautions.of_time(oldest + horizon, span) + [_NO_INTERVAL] * math.isnan(top) + shared
        )
        for horizon, top in zip(horizons, upper.tolist(), strict=True)
    ]
    return Forecast(list(horizons), expected.tolist(), lower.tolist(), upper.tolist(), warnings)


def _check_size(horizons: int, most: int) -> None:
    if horizons > most:
        raise InputError(
            f"horizons asks for {horizons:,} rows; with these data and this model the limit is "
            f"{most:,}. Ask for fewer at a time"
        )


def _chances(model: Model, parameters: Floats, ages: Floats, spans: Floats | float) -> Floats:
    """Of failing within the span. The ages take a new last axis."""
    parameters, later = parameters[..., None], ages + np.asarray(spans)[..., None]
    return -np.expm1(model.hazard(parameters, ages) - model.hazard(parameters, later))


def _interval(
    found: Estimate,
    ages: Floats,
    counts: Floats,
    spans: Floats,
    expected: Floats,
    confidence: float,
) -> tuple[Floats, Floats]:
    model, survivors, tail = found.model, float(counts.sum()), (1 - confidence) / 2
    ages, counts = binned(ages, counts, _AGE_BINS)

    def log_odds(parameters: Floats, spans: Floats) -> Floats:
        return _logit(_chances(model, parameters, ages, spans) @ counts / survivors)

    farthest = min(_PAST_THE_DEVIATE - float(ndtri(tail)), _FARTHEST_DEVIATE)
    quantity = Quantity(log_odds, "linear", spans)
    points = {0.0: np.tile(found.point, (len(spans), 1))}
    for share in _SHARES:
        deviate = share * farthest
        region = Region(found, 2 * float(ndtr(deviate)) - 1, "likelihood")
        ((points[-deviate], points[deviate]),) = region.extremes(
            [quantity], region.edges(), polish=False
        )
    deviates = np.array(sorted(points))
    at = np.array([points[each] for each in deviates]).transpose(2, 0, 1)
    chances = _chances(model, at, ages, spans)
    means = chances @ counts
    # The binomial with this many trials has the count's variance too.
    trials = np.where(means > 0, means * means / (chances * chances @ counts), survivors)
    # The estimate itself is known without the bins' error.
    odds = (
        _logit(means / survivors)
        + _logit(expected / survivors)
        - log_odds(found.point[:, None], spans)
    )

    nodes = np.linspace(-farthest, farthest, _NODES)
    weights = np.diff(ndtr((nodes[1:] + nodes[:-1]) / 2), prepend=0, append=1)
    to_nodes = np.array([np.interp(nodes, deviates, each) for each in np.eye(len(deviates))]).T
    means = survivors * expit(to_nodes @ odds)
    trials = np.clip(to_nodes @ trials, means, survivors)
    lower, upper = (_quantile(means, trials, weights, survivors, p) for p in (tail, 1 - tail))
    lost = np.isnan(odds).any(axis=0)
    return np.where(lost, math.nan, lower), np.where(lost, math.nan, upper)


def _logit(chance: Floats) -> Floats:
    return np.asarray(logit(np.clip(chance, _LEAST_CHANCE**2, 1 - _LEAST_CHANCE)))


def _quantile(means: Floats, trials: Floats, weights: Floats, most: float, level: float) -> Floats:
    """The least count at which a mixture of binomials reaches a level, for each column."""
    low, high = np.full(means.shape[1], -1.0), np.full(means.shape[1], most)
    while (high - low > 1).any():
        count = np.ceil((low + high) / 2)
        at_most = np.where(
            count < trials, 1 - betainc(count + 1, trials - count, means / trials), 1.0
        )
        reached = (weights @ at_most >= level) | (count == high)
        low, high = np.where(reached, low, count), np.where(reached, count, high)
    return high
