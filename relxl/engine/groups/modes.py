"""Each failure mode's own life, and what designing it out would gain."""

import math
from dataclasses import dataclass

from relxl.engine import cautions, checks
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.fitting.bounds import Choice
from relxl.engine.fitting.distributions import Name, named
from relxl.engine.fitting.parameters import Parameters
from relxl.engine.groups.rows import Row, b10_columns, fitted_row, parameter_columns
from relxl.engine.models.modes import by_mode, system_quantile
from relxl.engine.types import Columns


@dataclass(frozen=True)
class Modes(Columns):
    mode: list[str]
    failures: list[int]
    parameters: Parameters
    b10: list[float]
    b10_lower: list[float]
    b10_upper: list[float]
    b10_without: list[float]
    """The system's B10, were this mode designed out."""
    warning: list[str]


def life_modes(
    data: Lifetimes,
    distribution: Name = "weibull",
    confidence: float = 0.95,
    bounds: Choice = "best",
    field: str | None = None,
) -> Modes:
    checks.probability(confidence=confidence)
    family, samples = named(distribution), by_mode(data)
    rows = {
        name: fitted_row(own, family, confidence, bounds, field) for name, own in samples.items()
    }
    lives, warnings = [], []
    for name, row in rows.items():
        life, said = _without(data, {other: each for other, each in rows.items() if other != name})
        lives.append(life)
        warnings.append(" ".join(row.warnings + said))
    listed = list(rows.values())
    failures = [own.failures for own in samples.values()]
    parameters = parameter_columns(listed, family)
    return Modes(list(rows), failures, parameters, *b10_columns(listed), lives, warnings)


def _without(data: Lifetimes, others: dict[str, Row]) -> tuple[float, list[str]]:
    """The B10 of the other modes together. One that has no fit is never left out in silence."""
    if not others:
        return math.nan, ["It is the only mode, so without it no failure is known."]
    fits = [row.fit for row in others.values() if row.fit is not None]
    if len(fits) < len(others):
        unfitted = ", ".join(f'"{name}"' for name, row in others.items() if row.fit is None)
        return math.nan, [f"B10 without it is unknown, since there is no fit of {unfitted}."]
    life = system_quantile(data, fits, 0.1)
    if cautions.Span.of(data).is_far_past(life):
        return life, ["B10 without it is far past the data."]
    return life, []
