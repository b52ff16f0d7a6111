"""A model's curve on the probability paper of its base law."""

import numpy as np

from relxl.engine.core.lifetimes import AnyLifeData, as_lifetimes
from relxl.engine.fitting import estimators
from relxl.engine.fitting.paper import RANKS_UNUSED, Paper
from relxl.engine.fitting.points import plotted_points
from relxl.engine.models.catalogue import AnyName, estimate
from relxl.engine.models.region import Region
from relxl.engine.models.results import doubts, score_interval
from relxl.engine.nonparametric import positions
from relxl.engine.nonparametric.ranks import check_rankable
from relxl.engine.types import Floats

# The band is calculated at so many times. Between them its distance from the line is interpolated.
_KNOTS = 40


def model_paper(
    data: AnyLifeData,
    name: AnyName,
    confidence: float = 0.95,
    bounds: str | None = None,
    ranks: positions.Method = "exact",
    field: str | None = None,
) -> Paper:
    estimators.check_ranks(ranks)
    data = as_lifetimes(data)
    if not data.has_intervals:
        check_rankable(data.failures)
    found = estimate(data, name)
    base, notes = found.model.base, []
    region = Region(found, confidence, bounds)
    if not data.is_plain:
        times, fractions = plotted_points(data, found)
        if ranks != "exact":
            notes.append(RANKS_UNUSED)
    else:
        times, fractions = estimators.ranked(data.to_life_data("ranking"), ranks)
    x, line = np.log(times), found.score(times)
    lower, upper = np.full((2, len(times)), np.nan)
    if field in (None, "lower", "upper"):
        knots = _knots(times)
        at_knots, *band = score_interval(region, knots, polish=False)
        lower, upper = (line + np.interp(x, np.log(knots), side - at_knots) for side in band)
    warnings = doubts(found, name) + region.notes + notes if field in (None, "warning") else []
    y, warning = base.law.quantile(fractions), [" ".join(warnings)] * len(times)
    return Paper(times, fractions, x, y, line, lower, upper, base.law.cdf(line), warning)


def _knots(times: Floats) -> Floats:
    """Of too many times, half are evenly spaced in rank and half along the axis."""
    times = np.unique(times)
    if len(times) <= _KNOTS:
        return times
    by_rank = np.linspace(0, len(times) - 1, _KNOTS // 2).round().astype(np.intp)
    along = times.searchsorted(np.geomspace(times[0], times[-1], _KNOTS // 2)[1:-1])
    return np.asarray(times[np.union1d(by_rank, along)])
