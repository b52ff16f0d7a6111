"""The points, the line and the band of a probability plot."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from relxl.engine.core.notices import Notice, Notices
from relxl.engine.inference.estimate import BoundsMethod, Estimate
from relxl.engine.nonparametric import positions
from relxl.engine.results.points import check_ranks, plotted_points
from relxl.engine.types import Columns, Floats, later

_RANKS_UNUSED = Notice(
    "ranks-unused", "The choice of ranks does not apply to inspections or entry ages.", "note"
)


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
    warning: list[Notices] = field(default_factory=list)


def probability_plot(
    estimate: Estimate,
    method: BoundsMethod,
    ranks: positions.Method = "exact",
    shown: int | None = None,
) -> Paper:
    """With the points of the estimate's own data, of which at most so many will be shown."""
    check_ranks(ranks)
    times, fractions = plotted_points(estimate.data, estimate, ranks, shown)
    ranks_apply = estimate.data.is_right_censored or ranks == "exact"
    return on_paper(estimate, method, times, fractions, [] if ranks_apply else [_RANKS_UNUSED])


@np.errstate(all="ignore")
def on_paper(
    estimate: Estimate,
    method: BoundsMethod,
    times: Floats,
    fractions: Floats,
    notices: Sequence[Notice] = (),
) -> Paper:
    """These points, with the estimate's line and its pointwise band at each."""
    distribution, line = estimate.distribution, estimate.score(times)
    band = cache(lambda: estimate.band(times, method))

    def warning() -> list[Notices]:
        return [Notices([*estimate.notices, *estimate.notices_on(method), *notices])] * len(times)

    return Paper(
        time=times,
        unreliability=fractions,
        x=distribution.from_time(times),
        y=distribution.law.quantile(fractions),
        line=line,
        lower=later(lambda: band()[0]),
        upper=later(lambda: band()[1]),
        fitted=distribution.law.cdf(line),
        warning=later(warning),
    )
