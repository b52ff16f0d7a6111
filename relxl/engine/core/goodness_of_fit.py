"""A quick check of fit at the 1% level, which every fit can afford.

Let Λ(t) be the failures that the fit expects by age t: the fitted cumulative hazard, summed over
the time that each unit was at risk. If the fit is right, Λ at the failures is spread evenly between
0 and its total, however the data are censored or truncated (Barlow and Proschan's total time on
test). The statistic is Anderson and Darling's distance from that even spread. Its critical values
allow for the estimated parameters, and are stored: GOF_TEST simulates, and is far slower.
"""

import math
from collections.abc import Callable

import numpy as np

from relxl.engine.core import critical_values
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes, Weighted
from relxl.engine.types import Floats

LEVEL = 0.01

CumulativeHazard = Callable[[Floats], Floats]
"""-ln R at each of some times."""

# A larger sample is judged by this many evenly spaced failures. No real data follow a law exactly,
# and a misfit too slight to show in so many is no cause for a warning.
_MOST_FAILURES = 2_000
# Two parameters can fit any two times.
_FEWEST_TIMES = 3
# A test that stops just after a failure is no sign of misfit, so the last gap in Λ counts as at
# least this share of the mean gap.
_LEAST_LAST_GAP = 0.5
# Keeps the logarithms finite where a failure has no fitted chance at all.
_EDGE = 1e-12


def rejects(
    data: Lifetimes,
    distribution: Distribution,
    hazard: CumulativeHazard,
    binned: Weighted | None = None,
) -> bool:
    """Whether the data reject a curve that was fitted by maximum likelihood.

    A curve with more parameters than `distribution` is rejected less often. Intervals, and fewer
    than five failures, are not tested. `binned` may stand in for many suspensions.
    """
    if data.failures < critical_values.FAILURES[0] or data.has_intervals:
        return False
    with np.errstate(all="ignore"):
        return _exact_times_reject(data, binned or data.suspensions, distribution, hazard)


def distance(places: Floats) -> Floats:
    """Anderson and Darling's A² of ordered values from the uniform law, along the last axis."""
    size = places.shape[-1]
    logs = np.log(np.maximum(places * (1 - places[..., ::-1]), _EDGE))
    return np.asarray(-size - logs @ np.arange(1.0, 2 * size, 2) / size)


def critical_value(distribution: Distribution, gaps: int, fraction_failed: float) -> float:
    """Read from the table, linearly in 1/failures and in the fraction failed.

    A distribution with no table of its own takes the exponential's, which rejects the least.
    """
    table = critical_values.TABLES[critical_values.FAMILIES.get(distribution.name, "exponential")]
    row, down = _place([-1 / each for each in critical_values.FAILURES], -1 / gaps)
    column, across = _place(critical_values.FRACTIONS, fraction_failed)
    above, below = (
        each[column] + across * (each[column + 1] - each[column]) for each in table[row : row + 2]
    )
    return above + down * (below - above)


def _place(grid: list[float], value: float) -> tuple[int, float]:
    """The cell of a rising grid that holds a value, and how far along it the value lies."""
    cell = sum(each <= value for each in grid[1:-1])
    along = (value - grid[cell]) / (grid[cell + 1] - grid[cell])
    return cell, min(max(along, 0.0), 1.0)


def _exact_times_reject(
    data: Lifetimes,
    suspensions: Weighted,
    distribution: Distribution,
    hazard: CumulativeHazard,
) -> bool:
    last_suspension = data.suspensions.times.max(initial=-math.inf)
    times, weight = _evenly_spaced(_in_order(data.exact_times))
    runs_on = last_suspension > times[-1]
    different = np.count_nonzero(times[1:] != times[:-1]) + 1
    if different < _FEWEST_TIMES:
        return False
    if different < len(times):
        times = _untied(times, last_suspension)
    size = len(times)
    # The hazard at each failure, then at the end of observation.
    hazards = hazard(np.concatenate([times, [max(times[-1], last_suspension)]]))
    expected = weight * (hazards.cumsum() + hazards * np.arange(size - 1, -2, -1))
    for group, sign in ((_in_order(suspensions), 1), (_in_order(data.entry_ages), -1)):
        if len(group.times):
            expected += sign * _exposure(hazard(group.times), group.counts, hazards)
    at_last_failure, total = expected[-2:].tolist()
    if runs_on:
        places = expected[:-1] / max(total, at_last_failure * (1 + _LEAST_LAST_GAP / size))
    else:
        places = expected[:-2] / at_last_failure
    # For a test that stops at one time, this is the fraction that failed.
    fraction_failed = -2 * math.expm1(-hazards[size // 2])
    return float(distance(places)) > critical_value(distribution, len(places) + 1, fraction_failed)


def _exposure(own: Floats, counts: Floats, hazards: Floats) -> Floats:
    """Σ count · min(own hazard, hazard), for each of the hazards. `own` is in order."""
    left = own.searchsorted(hazards)
    spent = np.concatenate([[0.0], (counts * own).cumsum()])
    gone = np.concatenate([[0.0], counts.cumsum()])
    return np.asarray(spent[left] + hazards * (gone[-1] - gone[left]))


def _in_order(group: Weighted) -> Weighted:
    times, counts = group
    if len(times) < 2:
        return group
    if (counts == counts[0]).all():
        return Weighted(np.sort(times), counts)
    order = times.argsort()
    return Weighted(times[order], counts[order])


def _evenly_spaced(failures: Weighted) -> tuple[Floats, float]:
    """A time for each failure, or for each of so many equal shares; and the failures in a share."""
    times, counts = failures
    total = float(counts.sum())
    size = min(int(total), _MOST_FAILURES)
    if total == size == len(times):
        return times, 1.0
    ranks = (np.arange(size) + 0.5) * (total / size)
    rows = ranks.astype(np.intp) if total == len(times) else counts.cumsum().searchsorted(ranks)
    return times[rows], total / size


def _untied(times: Floats, last_suspension: float) -> Floats:
    """Tied times were rounded, so they are spread evenly over the values that round to them."""
    values, first, ties = np.unique(times, return_index=True, return_counts=True)
    gaps = np.diff(values)
    width = np.minimum(np.append(values[0], gaps), np.append(gaps, np.inf))
    starts, ends = values - width / 2, values + width / 2
    if values[-1] <= last_suspension:
        ends[-1] = min(ends[-1], last_suspension)
    share = (np.arange(len(times)) - first.repeat(ties) + 0.5) / ties.repeat(ties)
    spread = starts.repeat(ties) + share * (ends - starts).repeat(ties)
    return np.where(ties.repeat(ties) > 1, spread, times)
