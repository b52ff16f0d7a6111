"""Each group's own fit, and its life beside the first group's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from relxl.engine import checks
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.bounds import Choice
from relxl.engine.fitting.distributions import Name, named
from relxl.engine.fitting.parameters import Parameters, asks_bounds
from relxl.engine.groups.one_shape import OneShape, check_size, fit_if_any
from relxl.engine.groups.rows import Row, b10_columns, fitted_row, parameter_columns
from relxl.engine.groups.versus import same_shape
from relxl.engine.types import Columns, Floats

_SHAPES_DIFFER = "The shapes differ, so no one life ratio holds at every age; use the B10 ratio."


@dataclass(frozen=True)
class Groups(Columns):
    group: list[str]
    units: list[int]
    failures: list[int]
    parameters: Parameters
    b10: list[float]
    b10_lower: list[float]
    b10_upper: list[float]
    life_ratio: list[float]
    """To the first group, when all have one shape."""
    life_ratio_lower: list[float]
    life_ratio_upper: list[float]
    warning: list[str]
    b10_ratio: list[float]
    """To the first group, each with its own shape."""
    b10_ratio_lower: list[float]
    b10_ratio_upper: list[float]


def life_groups(
    groups: Mapping[str, Lifetimes],
    distribution: Name = "weibull",
    confidence: float = 0.95,
    bounds: Choice = "best",
    field: str | None = None,
) -> Groups:
    checks.probability(confidence=confidence)
    check_size(groups)
    family, samples = named(distribution), list(groups.values())
    if not any(each.failures for each in samples):
        raise NoAnswer("no unit failed in any group; WEIBAYES gives a bound from an assumed shape")
    rows = [fitted_row(each, family, confidence, bounds, field) for each in samples]
    ratios = np.full((3, len(rows)), math.nan)
    said: list[str] = []
    common = None
    if field in (None, "warning") or str(field).startswith("life_ratio"):
        failing = [each for each in samples if each.failures]
        common = fit_if_any(failing, family) if len(failing) > 1 else None
        ratios, said = _life_ratios(samples, common, confidence, bounds, field)
    if field in (None, "warning"):
        p_value = same_shape(samples, [row.fit for row in rows], family, common)[1]
        if p_value < 1 - confidence:
            said.append(_SHAPES_DIFFER)
    life_ratio, lower, upper = ratios.tolist()
    return Groups(
        list(groups),
        [each.units for each in samples],
        [each.failures for each in samples],
        parameter_columns(rows, family),
        *b10_columns(rows),
        life_ratio,
        lower,
        upper,
        [" ".join(row.warnings + (said if place else [])) for place, row in enumerate(rows)],
        *_b10_ratios(rows),
    )


def _life_ratios(
    samples: list[Lifetimes],
    model: OneShape | None,
    confidence: float,
    kind: Choice,
    field: str | None,
) -> tuple[Floats, list[str]]:
    """Estimates, lower bounds and upper bounds; and the reason, if there are none.

    `model` is of the groups that have a failure.
    """
    ratios = np.full((3, len(samples)), math.nan)
    if not samples[0].failures:
        return ratios, ["There is no ratio, since no unit of the first group failed."]
    ratios[:, 0] = 1.0
    failing = [place for place, each in enumerate(samples) if each.failures]
    if len(failing) == 1:
        return ratios, []
    if model is None:
        return ratios, ["There is no life ratio, since the groups have no fit with one shape."]
    if (model.medians <= 0).any():
        return ratios, ["There is no life ratio, since a median life is below zero."]
    ratios[0, failing] = model.medians / model.medians[0]
    if asks_bounds(field, "life_ratio"):
        if kind in ("best", "calibrated"):
            kind = "calibrated" if all(each.is_plain for each in samples) else "likelihood"
        ratios[1:, failing[1:]] = model.ratio_bounds(-float(ndtri((1 - confidence) / 2)), kind)
    return ratios, []


def _b10_ratios(rows: list[Row]) -> tuple[list[float], list[float], list[float]]:
    """The two lives are independent, so the distances of their logs to their bounds add in
    squares. This is the method of variance estimates recovery (MOVER)."""
    estimates, lower, upper = np.log(b10_columns(rows))
    below, above = estimates - lower, upper - estimates
    ratios = estimates - estimates[0]
    down, up = np.hypot(below, above[0]), np.hypot(above, below[0])
    down[0] = up[0] = 0.0
    return np.exp(ratios).tolist(), np.exp(ratios - down).tolist(), np.exp(ratios + up).tolist()
