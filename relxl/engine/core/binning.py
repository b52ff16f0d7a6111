"""A few hundred rows whose likelihood is nearly that of many. Searches start on them."""

from functools import cache

import numpy as np

from relxl.engine.core.lifetimes import Intervals, Lifetimes
from relxl.engine.types import Floats, Ints

BINS = 40
_INTERVALS = 100


def coarsened(data: Lifetimes, bins: int = BINS) -> Lifetimes:
    """Its counts are not whole. An entry age becomes a suspension with a negative count, which
    divides the likelihood by the same reliability."""
    failures, failure_counts = binned(*data.exact_times, bins)
    ages, survivors = binned(*data.suspensions, bins)
    entries, entrants = binned(*data.entry_ages, bins)
    starts, ends, inspected = _some_intervals(data.intervals)
    lower = np.concatenate([failures, starts, ages, entries])
    upper = np.concatenate([failures, ends, np.full(len(ages) + len(entries), np.inf)])
    counts = np.concatenate([failure_counts, inspected, survivors, -entrants])
    return Lifetimes(lower, upper, np.zeros(len(lower)), counts)


def binned(times: Floats, counts: Floats, bins: int = BINS) -> tuple[Floats, Floats]:
    """Two times for each bin, with its mean and variance. The extreme times are kept."""
    if len(times) <= 2 * bins:
        return times, counts
    if (counts == counts[0]).all():
        times = np.sort(times)
    else:
        order = times.argsort()
        times, counts = times[order], counts[order]
    edges = _edges(len(times), bins)
    first, last = times[edges[:-1]], times[edges[1:] - 1]
    totals = np.add.reduceat(counts, edges[:-1])
    offsets = times - np.repeat(first, np.diff(edges))
    mean = np.add.reduceat(counts * offsets, edges[:-1]) / totals
    mean_square = np.add.reduceat(counts * offsets * offsets, edges[:-1]) / totals
    sd = np.sqrt(np.maximum(mean_square - mean * mean, 0))
    sd = np.minimum(sd, np.maximum(np.minimum(mean, last - first - mean), 0))
    return np.concatenate([first + (mean - sd), first + (mean + sd)]), np.tile(totals / 2, 2)


@cache
def _edges(rows: int, bins: int) -> Ints:
    """Half are evenly spaced, and the others double their way in from both ends."""
    from_an_end = np.geomspace(1, max(2 * rows / bins, 2), bins // 4, endpoint=False)
    places = [*np.linspace(0, rows, bins // 2 + 1), *from_an_end, *(rows - from_an_end)]
    return np.unique(np.round(places).astype(np.intp))


def _some_intervals(intervals: Intervals) -> Intervals:
    """The different intervals. Of too many, the middle one of each bin stands for the bin."""
    if not len(intervals.ends):
        return intervals
    pairs = np.column_stack([intervals.ends, intervals.starts])
    pairs, places = np.unique(pairs, axis=0, return_inverse=True)
    counts = np.bincount(places.ravel(), intervals.counts).astype(float)
    if len(pairs) > 2 * _INTERVALS:
        edges = _edges(len(pairs), _INTERVALS)
        pairs, counts = pairs[(edges[:-1] + edges[1:]) // 2], np.add.reduceat(counts, edges[:-1])
    return Intervals(pairs[:, 1], pairs[:, 0], counts)
