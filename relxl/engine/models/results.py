"""What a model says: its parameters, its B-lives and its reliabilities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relxl.engine import cautions, checks
from relxl.engine.core.lifetimes import AnyLifeData, as_lifetimes
from relxl.engine.fitting import misfit
from relxl.engine.fitting.parameters import MuAndSigma, ShapeAndScale, asks_bounds
from relxl.engine.fitting.summary import Quantiles, Reliabilities
from relxl.engine.models.catalogue import AnyName, estimate, is_plain
from relxl.engine.models.model import Estimate, Quantity
from relxl.engine.models.region import Interval, Region, check_work
from relxl.engine.types import Floats, Record

_NEED_BOUNDS = (None, "lower", "upper")
_NEVER_REACHED = "That is more than the defective fraction, so it is never reached."
_BELOW_ZERO = "A life below zero is impossible; it comes of the negative threshold."


@dataclass(frozen=True)
class NoParameters(Record):
    pass


@dataclass(frozen=True)
class WithThreshold(Record):
    threshold: float
    threshold_lower: float
    threshold_upper: float


@dataclass(frozen=True)
class WithDefective(Record):
    defective: float
    defective_lower: float
    defective_upper: float


@dataclass(frozen=True)
class WithSecondPart(Record):
    weight: float
    weight_lower: float
    weight_upper: float
    shape_2: float
    shape_2_lower: float
    shape_2_upper: float
    scale_2: float
    scale_2_lower: float
    scale_2_upper: float


@dataclass(frozen=True)
class ModelFit(Record):
    """The fields of `LifeFit` in their places, and then the model's own."""

    units: int
    failures: int
    parameters: ShapeAndScale | MuAndSigma | NoParameters
    loglik: float
    aic: float
    mean: float
    median: float
    b10: float
    b10_lower: float
    b10_upper: float
    warning: str
    mean_lower: float
    mean_upper: float
    bounds: str
    more: WithThreshold | WithDefective | WithSecondPart | NoParameters

    undefined_when = dict.fromkeys(
        ("mean", "median", "b10"), "so many units never fail, or it has no finite value"
    )


def model_fit(
    data: AnyLifeData,
    name: AnyName,
    confidence: float = 0.95,
    bounds: str | None = None,
    field: str | None = None,
) -> ModelFit:
    """With a `field`, the bounds and warnings that it does not need are left out."""
    found = estimate(data, name)
    model, region = found.model, Region(found, confidence, bounds)
    parameters = model.parameters()
    quantities = parameters | {"b10": model.lives(np.array([0.1])), "mean": model.mean_life()}
    values = _values(region, quantities, field)
    median = float(found.of(model.lives(np.array([0.5])))[0])
    warnings = []
    if field in (None, "warning"):
        warnings = doubts(found, name) + _of_lives(found, values["b10"][0], median) + region.notes

    usual = [each for each in ("shape", "scale", "mu", "sigma") if each in parameters]
    own = [each for each in parameters if each not in usual]
    numbers = [number for each in usual for number in values[each]]
    numbers += [float(region.errors(parameters[each])[0]) for each in usual]
    return ModelFit(
        model.data.units,
        model.data.failures,
        _RECORDS[tuple(usual)](*numbers),
        found.loglik,
        found.aic,
        values["mean"][0],
        median,
        *values["b10"],
        " ".join(warnings),
        *values["mean"][1:],
        region.kind,
        _RECORDS[tuple(own)](*(number for each in own for number in values[each])),
    )


_RECORDS: dict[tuple[str, ...], type] = {
    (): NoParameters,
    ("shape", "scale"): ShapeAndScale,
    ("mu", "sigma"): MuAndSigma,
    ("threshold",): WithThreshold,
    ("defective",): WithDefective,
    ("weight", "shape_2", "scale_2"): WithSecondPart,
}


def quantiles(
    data: AnyLifeData,
    name: AnyName,
    fractions: Sequence[float],
    confidence: float = 0.95,
    bounds: str | None = None,
    field: str | None = None,
) -> Quantiles:
    checks.table_size(fractions=len(fractions))
    for fraction in fractions:
        checks.probability(fractions=fraction)
    found = _estimate_for(data, name, bounds, field, fractions=len(fractions))
    region, lives = Region(found, confidence, bounds), found.model.lives(np.array(fractions))
    estimates = found.of(lives)
    lower, upper = np.full((2, len(fractions)), math.nan)
    reached = np.isfinite(estimates)
    if field in _NEED_BOUNDS and reached.any():
        (interval,) = region.intervals([replace(lives, arguments=lives.arguments[reached])])
        lower[reached], upper[reached] = interval.lower, interval.upper
    warnings = _column(region, name, estimates.tolist(), field)
    return Quantiles(list(fractions), estimates.tolist(), lower.tolist(), upper.tolist(), warnings)


def reliabilities(
    data: AnyLifeData,
    name: AnyName,
    ages: Sequence[float],
    confidence: float = 0.95,
    bounds: str | None = None,
    field: str | None = None,
) -> Reliabilities:
    checks.table_size(ages=len(ages))
    for age in ages:
        checks.not_negative(ages=age)
    found = _estimate_for(data, name, bounds, field, ages=len(ages))
    region, times = Region(found, confidence, bounds), np.array(ages, float)
    scores = found.of(found.model.scores(times))
    lowest, highest = np.full((2, len(ages)), math.nan)
    if field in _NEED_BOUNDS:
        _, lowest, highest = score_interval(region, times)
    estimates, lower, upper = found.model.base.law.survival(
        np.array([scores, highest, lowest])
    ).tolist()
    return Reliabilities(list(ages), estimates, lower, upper, _column(region, name, ages, field))


def score_interval(region: Region, ages: Floats, polish: bool = True) -> Interval:
    """On the fraction failed by each age, as a standard score of the base law."""
    (interval,) = region.intervals([region.model.scores(ages)], region.edges(), polish)
    if region.kind == "fisher":
        # Where no unit can fail, the score is minus infinity and has no standard error.
        certain = interval.estimate == -math.inf
        interval.lower[certain] = -math.inf
        interval.upper[certain & (ages == 0)] = -math.inf
    return interval


def doubts(found: Estimate, name: AnyName) -> list[str]:
    """What casts doubt on every answer from a model."""
    poor = [cautions.poor_fit_of(name)] if fits_badly(found, name) else []
    return [*found.warnings, *cautions.few_failures(found.model.data.failures), *poor]


def fits_badly(found: Estimate, name: AnyName) -> bool:
    """Inspections are tested only against the six distributions."""
    model = found.model
    if model.data.has_intervals and not is_plain(name):
        return False
    return misfit.rejects(model.data, model.base, lambda ages: model.hazard(found.point, ages))


def _estimate_for(
    data: AnyLifeData, name: AnyName, bounds: str | None, field: str | None, /, **sizes: int
) -> Estimate:
    """Too many likelihood bounds are refused, before the fit where the data alone show it."""
    data = as_lifetimes(data)
    if bounds == "fisher" or field not in _NEED_BOUNDS:
        return estimate(data, name)
    check_work(data, **sizes)
    found = estimate(data, name)
    check_work(data, found.model.size, **sizes)
    return found


def _values(
    region: Region, quantities: dict[str, Quantity], field: str | None
) -> dict[str, tuple[float, float, float]]:
    """Each estimate with its bounds."""
    found = region.estimate
    values = {
        name: (float(found.of(each)[0]), math.nan, math.nan) for name, each in quantities.items()
    }
    # The warning says if a bound was not found, so it needs them all.
    field = None if field == "warning" else field
    asked = [name for name in values if asks_bounds(field, name) and math.isfinite(values[name][0])]
    bounds = {name: np.array(region.known_bounds(name)) for name in asked}
    searched = [name for name in asked if np.isnan(bounds[name]).any()]
    intervals = region.intervals([quantities[name] for name in searched]) if searched else []
    for name, interval in zip(searched, intervals, strict=True):
        bounds[name] = np.where(np.isnan(bounds[name]), np.ravel(interval[1:]), bounds[name])
    for name, (lower, upper) in bounds.items():
        values[name] = values[name][0], float(lower), float(upper)
    return values


def _of_lives(found: Estimate, b10: float, median: float) -> list[str]:
    data = found.model.data
    if math.isinf(median):
        lives = "B10, the median" if math.isinf(b10) else "the median"
        return [f"Too few units can fail for {lives} and the mean to exist."]
    said = cautions.of_lives(b10, median, cautions.Span.of(data))
    return said + cautions.unwatched_b10(b10, float(data.entry.min()))


def _column(region: Region, name: AnyName, times: Sequence[float], field: str | None) -> list[str]:
    if field not in (None, "warning"):
        return [""] * len(times)
    span, shared = cautions.Span.of(region.model.data), doubts(region.estimate, name) + region.notes

    def own(time: float) -> list[str]:
        if time == math.inf:
            return [_NEVER_REACHED]
        return [_BELOW_ZERO] if time < 0 else cautions.of_time(time, span)

    return [" ".join(own(time) + shared) for time in times]
