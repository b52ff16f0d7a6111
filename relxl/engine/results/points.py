"""Where the points of a probability plot lie, for any kind of life data."""

from typing import Protocol, get_args

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.binomial import beta_quantile
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.nonparametric import positions
from relxl.engine.nonparametric.beta_product import beta_of_fraction_failed
from relxl.engine.nonparametric.ranks import adjusted_ranks, check_rankable, one_by_one
from relxl.engine.nonparametric.risk_sets import risk_sets
from relxl.engine.types import Floats, Ints


class Curve(Protocol):
    """Any fitted curve, as it lies on the probability paper of a distribution."""

    @property
    def distribution(self) -> Distribution: ...

    def score(self, time: Floats | float) -> Floats: ...


def plotted_points(
    data: Lifetimes, fit: Curve, ranks: positions.Method = "exact", shown: int | None = None
) -> tuple[Floats, Floats]:
    """Times, and the fraction failed by each. `ranks` and `shown` apply to right-censored data.

    The data say nothing of the ages at which no unit was watched, such as those before the first
    entry. The fit supplies the chance of living through them, as in Meeker and Escobar's
    adjustment for truncated data; otherwise a right line would miss its points.
    """
    if data.is_right_censored:
        return ranked(data, ranks, shown)
    times, fractions = steps_of_curve(data) if data.has_intervals else _median_ranks(data)
    if data.has_entry_ages:
        fractions = -np.expm1(np.log1p(-fractions) + _log_survival_unwatched(data, fit, times))
    plottable = fractions < 1
    if not plottable.any():
        raise NoAnswer("every unit failed within one interval, so there is no point to plot")
    return times[plottable], fractions[plottable]


def ranked(
    data: Lifetimes, ranks: positions.Method, shown: int | None = None
) -> tuple[Floats, Floats]:
    """Each failure's time and plotting position. Positions are slow, so where only so many
    `evenly_spaced` points are shown, the others have NaN."""
    times, order = adjusted_ranks(data)
    fractions, rows = np.full(len(times), np.nan), evenly_spaced(len(times), shown)
    fractions[rows] = positions.positions(order[rows], data.units, ranks)
    return times, fractions


def evenly_spaced(length: int, most: int | None) -> Ints:
    """The places of at most so many of some points, with the first and the last."""
    if most is not None:
        checks.whole(2, limits.ROWS, max_rows=most)
    return np.linspace(0, length - 1, min(length, most or length)).round().astype(np.intp)


def check_ranks(ranks: positions.Method) -> None:
    if isinstance(ranks, str):
        checks.one_of(get_args(positions.Name), ranks=ranks)
    elif not 0 <= ranks < 1:
        raise InputError(f"ranks is {ranks:.10g}; the constant c must be from 0 to below 1")


def steps_of_curve(data: Lifetimes) -> tuple[Floats, Floats]:
    """Turnbull's estimate at the end of each interval, and half-way up at an exact failure."""
    steps = risk_sets(data)
    steps.check_never_empty()
    after = 1 - np.cumprod(1 - steps.failures / steps.at_risk)
    before = np.concatenate([[0.0], after[:-1]])
    return steps.times, np.where(steps.exact, (before + after) / 2, after)


def _median_ranks(data: Lifetimes) -> tuple[Floats, Floats]:
    """The reliability at a failure is a product of Beta(at risk, 1) terms, one for each so far.

    This is the median of the beta law with that product's mean and variance. For a complete
    sample it is the exact median rank.
    """
    check_rankable(data.failures)
    steps = risk_sets(data)
    times, at_risk = one_by_one(steps.times, steps.failures, steps.at_risk)
    return times, beta_quantile(*beta_of_fraction_failed(at_risk), 0.5)


def _log_survival_unwatched(data: Lifetimes, fit: Curve, times: Floats) -> Floats:
    """For each time, the fitted ln R over the ages before it at which nobody was at risk."""
    order = np.argsort(data.entry)
    entries, exits = data.entry[order], np.where(data.failed, data.upper, data.lower)[order]
    watched_until = np.concatenate([[0.0], np.maximum.accumulate(exits)[:-1]])
    gaps = entries > watched_until
    starts, ends = watched_until[gaps], entries[gaps]
    law = fit.distribution.law
    with np.errstate(all="ignore"):
        at_start = np.where(starts > 0, law.log_survival(fit.score(starts))[0], 0.0)
    through_gaps = np.cumsum(law.log_survival(fit.score(ends))[0] - at_start)
    return np.asarray(np.concatenate([[0.0], through_gaps])[ends.searchsorted(times)])
