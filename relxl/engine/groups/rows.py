"""A table with a row for each of several fits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

from relxl.engine import cautions
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.bounds import Bounds, Choice
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.parameters import (
    UNASKED,
    Mean,
    MuAndSigma,
    Parameters,
    ShapeAndScale,
    asks_bounds,
    parameters_of,
)


@dataclass(frozen=True, eq=False)
class Row:
    """One sample's own fit. Where it has none, the numbers are NaN and the warning says why."""

    fit: Fit | None
    parameters: Parameters | None
    b10: tuple[float, float, float]
    """The estimate and its bounds."""
    warnings: list[str]


def fitted_row(
    data: Lifetimes, distribution: Distribution, confidence: float, kind: Choice, field: str | None
) -> Row:
    try:
        fit = maximum_likelihood(data, distribution)
    except NoAnswer as reason:
        return Row(None, None, (math.nan, *UNASKED), [f"No fit: {reason}."])
    bounds, b10 = Bounds(fit, confidence, kind), fit.quantile(0.1)
    lower, upper = bounds.quantile(0.1) if asks_bounds(field, "b10", "b10_ratio") else UNASKED
    warnings = []
    if field in (None, "warning"):
        warnings = (
            cautions.of_time(b10, cautions.Span.of(data)) + cautions.of_fit(fit) + bounds.notes
        )
    return Row(fit, parameters_of(bounds, field), (b10, lower, upper), warnings)


def parameter_columns(rows: Sequence[Row], distribution: Distribution) -> Parameters:
    """The record of a fit's parameters, with a column in place of each number."""
    record = {"weibull": ShapeAndScale, "exponential": Mean}.get(distribution.name, MuAndSigma)
    columns = [
        [getattr(row.parameters, each.name, math.nan) for row in rows] for each in fields(record)
    ]
    table: Parameters = record(*columns)
    return table


def b10_columns(rows: Sequence[Row]) -> tuple[list[float], list[float], list[float]]:
    estimates, lower, upper = map(list, zip(*(row.b10 for row in rows), strict=True))
    return estimates, lower, upper
