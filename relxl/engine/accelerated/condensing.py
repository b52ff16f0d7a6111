"""A large test in fewer rows, with the same likelihood to seven digits or more.

Each level's failures, and its suspensions, are put into narrow bins of ln t. Two points stand for
a bin, with its count, its mean and its variance. That sums any quadratic exactly, and leaves an
error of about (width/σ)³/60 in a row's log-likelihood at the very worst.
"""

from dataclasses import replace

import numpy as np

from relxl.engine.accelerated.experiment import Experiment
from relxl.engine.core.lifetimes import Lifetimes

WIDEST_BIN = 0.03
"""In units of σ. A fit that finds its bins wider than this must be made again on every row."""

_BINS = 1024
# Condensing pays when each level has more rows than this.
_ROWS_A_LEVEL = 4 * _BINS
# A bin whose variance is below this share of its squared width holds one time.
_LEAST_VARIANCE = 1e-12


def condensed(experiment: Experiment) -> tuple[Experiment, float]:
    """For failures and suspensions, with the width of a bin. That is 0 if nothing was done."""
    data, size = experiment.data, len(experiment.levels)
    if len(data.lower) < _ROWS_A_LEVEL * size:
        return experiment, 0.0
    first, last = np.log([data.lower.min(), data.lower.max()]).tolist()
    width = (last - first) / (_BINS - 1)
    if not 0 < width < np.inf:
        return experiment, 0.0

    # In place, since a new array costs as much as the arithmetic.
    places = np.log(data.lower)
    places -= first
    places /= width
    bins = places.astype(np.intp)
    places -= bins
    groups = experiment.level_of * 2
    groups += data.failed
    groups *= _BINS
    bins += groups
    weighted = data.counts * places
    counts, sums = np.bincount(bins, data.counts), np.bincount(bins, weighted)
    weighted *= places
    squares = np.bincount(bins, weighted)

    filled = np.flatnonzero(counts)
    means = sums[filled] / counts[filled]
    variances = squares[filled] / counts[filled] - means * means
    is_pair = variances > _LEAST_VARIANCE
    deviations = np.sqrt(variances * is_pair)
    points = np.concatenate([means - deviations, (means + deviations)[is_pair]])
    shares = counts[filled] / (1 + is_pair)
    group, place = np.divmod(np.concatenate([filled, filled[is_pair]]), _BINS)
    times = np.exp(first + width * (place + points))
    upper = np.where(group % 2, times, np.inf)
    rows = Lifetimes(times, upper, np.zeros(len(times)), np.concatenate([shares, shares[is_pair]]))
    return replace(experiment, data=rows, level_of=group // 2), width
