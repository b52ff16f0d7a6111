"""The record of a fit: what LIFE_FIT returns."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from relxl.engine.core import diagnostics
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.inference.estimate import B10, MEAN, MEDIAN, BoundsMethod, Estimate
from relxl.engine.results.parameters import Bounded, Parameters
from relxl.engine.types import MoreFields, Record, later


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
    warning: Notices
    mean_lower: float = math.nan
    mean_upper: float = math.nan
    bounds: str = "fisher"
    """The kind that was given."""
    more: MoreFields = field(default_factory=MoreFields)
    """The parameters that a model adds."""
    cautions: str = ""
    notes: str = ""

    undefined_when = dict.fromkeys(
        ("mean", "median", "b10"), "it has no finite value, as when many units never fail"
    )


def fit_record(estimate: Estimate, method: BoundsMethod) -> LifeFit:
    bounded = Bounded(estimate, method, b10=B10, mean=MEAN)
    median = estimate.value(MEDIAN)

    def warning() -> Notices:
        of_lives = _of_lives(bounded.values["b10"], median, estimate.span)
        if not estimate.is_for_its_lives:
            of_lives = [replace(each, level="note") for each in of_lives]
        return Notices(
            estimate.notices + of_lives + estimate.notices_on(method, bounded.quantities)
        )

    # b10, b10_lower, b10_upper, and the same for the mean. Showing a bound starts the search.
    lives: dict[str, Any] = bounded.fields("b10", "mean")
    return LifeFit(
        units=estimate.data.units,
        failures=estimate.data.failures,
        parameters=bounded.parameters(),
        loglik=estimate.loglik,
        aic=estimate.aic,
        median=median,
        warning=later(warning),
        bounds=estimate.kind(method),
        more=bounded.more_parameters(),
        **lives,
    )


def _of_lives(b10: float, median: float, span: diagnostics.Span) -> list[Notice]:
    if math.isinf(median):
        lives = "B10, the median" if math.isinf(b10) else "the median"
        return [
            Notice("never-reached", f"Too few units can fail for {lives} and the mean to exist.")
        ]
    return diagnostics.of_lives(b10, median, span)
