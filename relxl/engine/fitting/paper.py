"""The points, the line and the band of a probability plot."""

from dataclasses import dataclass, field

import numpy as np

from relxl.engine.core.lifetimes import AnyLifeData, as_lifetimes
from relxl.engine.fitting import estimators
from relxl.engine.fitting.band import band
from relxl.engine.fitting.bounds import Choice
from relxl.engine.fitting.choice import bounds_for, most_likely
from relxl.engine.fitting.distributions import Name, named
from relxl.engine.fitting.marks import Axes, axes
from relxl.engine.fitting.points import plotted_points
from relxl.engine.fitting.summary import doubts
from relxl.engine.nonparametric import positions
from relxl.engine.types import Columns, Floats

# The axes were released from this module.
__all__ = ["Axes", "Paper", "axes", "probability_paper"]

RANKS_UNUSED = "The choice of ranks does not apply to inspections or entry ages."


@dataclass(frozen=True)
class Paper(Columns):
    """A row for each failed unit, or for each step of inspection data.

    Plot `y`, `line`, `lower` and `upper` against `x`.
    """

    time: Floats
    unreliability: Floats
    x: Floats
    y: Floats
    line: Floats
    lower: Floats
    upper: Floats
    fitted: Floats
    """The line as a fraction failing."""
    warning: list[str] = field(default_factory=list)


def probability_paper(
    data: AnyLifeData,
    distribution: Name = "weibull",
    method: estimators.Method = "mle",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
    ranks: positions.Method = "exact",
    field: str | None = None,
) -> Paper:
    """Points at median ranks or on Turnbull's estimate, the line, and its pointwise band.

    `bounds` and `field` are as in `summary.life_fit`.
    """
    family, notes = named(distribution), []
    data = as_lifetimes(data)
    estimators.check_ranks(ranks)
    if not data.is_plain:
        fit = estimators.estimate(data, family, method)
        times, fractions = plotted_points(data, fit)
        if ranks != "exact":
            notes.append(RANKS_UNUSED)
    else:
        times, fractions = estimators.ranked(data.to_life_data("ranking"), ranks)
        fit = estimators.estimate(data, family, method, ranks)
    chosen = bounds_for(fit, method, confidence, bounds)
    line = fit.score(times)
    lower = upper = np.full(len(line), np.nan)
    if field in (None, "lower", "upper"):
        lower, upper = band(chosen, chosen.fit.score(times))
    warnings = []
    if field in (None, "warning"):
        warnings = doubts(most_likely(fit, method)) + chosen.notes + notes
    with np.errstate(all="ignore"):
        fitted = family.law.cdf(line)
        x, y = family.from_time(times), family.law.quantile(fractions)
    warning = [" ".join(warnings)] * len(times)
    return Paper(times, fractions, x, y, line, lower, upper, fitted, warning)
