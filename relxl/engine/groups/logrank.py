"""The log-rank test, which assumes no distribution.

At each failure time a group expects its share of the failures, by its units at risk. A unit
suspended at that time is still at risk. In small groups χ² rejects too often, so the statistic's
own mean and variance are found by shuffling the units among the groups.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.simulation import generator
from relxl.engine.types import Flags, Floats, Ints

# With so many expected failures in each group, χ² holds its size.
_MANY_FAILURES = 50
_MOST_SHUFFLES, _FEWEST_SHUFFLES = 3_000, 200
# Shuffles times units times groups.
_SHUFFLING_WORK = 3_000_000
# So much of that work stays in the processor's cache.
_AT_ONCE = 50_000
_LEAST_VARIANCE = 1e-11


class LogRank(NamedTuple):
    statistic: float
    p_value: float
    excess: Floats
    """Each group's failures over those that it expects."""


def logrank(samples: list[Lifetimes]) -> LogRank:
    """Of failures and suspensions, which may have entry ages."""
    groups = np.repeat(np.arange(len(samples)), [len(each.counts) for each in samples])
    data = Lifetimes.pooled(samples)
    ages, entries, failed, counts = data.lower, data.entry, data.failed, data.counts
    times = np.unique(ages[failed])
    first = np.where(entries > 0, times.searchsorted(entries, "right"), 0)
    rows = _Rows(first, times.searchsorted(ages, "right"), failed, counts, len(times), len(samples))
    (statistic,), (variance,), (observed,), (expected,) = rows.test(groups[None])
    degrees = float(np.linalg.matrix_rank(variance, tol=_LEAST_VARIANCE))
    if not degrees:
        raise NoAnswer("no failure came while units of two groups were at risk")
    scale = 1.0
    shuffles = min(_SHUFFLING_WORK // int(counts.sum() * len(samples)), _MOST_SHUFFLES)
    if expected.min() < _MANY_FAILURES and shuffles >= _FEWEST_SHUFFLES:
        null = rows.shuffled(groups, shuffles)
        if null.var() > _LEAST_VARIANCE:
            scale, degrees = null.var() / (2 * null.mean()), 2 * null.mean() ** 2 / null.var()
        else:
            return LogRank(float(statistic), 1.0, observed / expected)
    return LogRank(float(statistic), float(chdtrc(degrees, statistic / scale)), observed / expected)


class _Rows(NamedTuple):
    """Each row is at risk at the failure times from `first` up to, but not including, `past`."""

    first: Ints
    past: Ints
    failed: Flags
    counts: Floats
    times: int
    groups: int

    def test(self, groups: Ints) -> tuple[Floats, Floats, Floats, Floats]:
        """For each row of group numbers: χ², the variances, and the failures seen and expected."""
        tests, width = len(groups), self.times + 1
        cells = np.arange(tests)[:, None] * self.groups + groups
        size, weights = tests * self.groups, np.tile(self.counts, tests)
        places = np.array([self.first, self.past])[:, None] + cells * width
        changes = np.bincount(places.ravel(), np.concatenate([weights, -weights]), size * width)
        at_risk = changes.reshape(tests, self.groups, width).cumsum(axis=2)[:, :, :-1]
        total, failing = at_risk[0].sum(axis=0), self.counts * self.failed
        failures = np.bincount(self.past, failing, width)[1:]
        observed = np.bincount(cells.ravel(), np.tile(failing, tests), size).reshape(tests, -1)
        shares = at_risk / total
        expected = shares @ failures
        # The hypergeometric variance, which allows for tied failures.
        weighted = shares * (failures * (total - failures) / np.maximum(total - 1, 1))
        variance = weighted.sum(axis=2)[:, :, None] * np.eye(self.groups)
        variance -= weighted @ shares.transpose(0, 2, 1)
        # The gaps add up to 0, so the first group is left out. A group that is never at risk has
        # no variance, and no gap either.
        variance, gaps = variance[:, 1:, 1:], (observed - expected)[:, 1:, None]
        solved = np.linalg.solve(variance + _LEAST_VARIANCE * np.eye(self.groups - 1), gaps)
        return (gaps * solved).sum(axis=(1, 2)), variance, observed.astype(float), expected

    def shuffled(self, groups: Ints, shuffles: int) -> Floats:
        """The statistics of shuffled units. The order of the rows makes no difference."""
        order = np.lexsort((self.failed, self.past, self.first))
        units = np.repeat(order, self.counts[order].astype(np.intp))
        one_each = self._replace(
            first=self.first[units],
            past=self.past[units],
            failed=self.failed[units],
            counts=np.ones(len(units)),
        )
        sizes = np.sort(np.bincount(groups, self.counts).astype(np.intp))
        labels = np.repeat(np.arange(self.groups), sizes)
        places = _permutations(shuffles, len(units))
        blocks = np.array_split(places, 1 + places.size * self.groups // _AT_ONCE)
        return np.concatenate([one_each.test(labels[block])[0] for block in blocks])


@lru_cache(maxsize=1)
def _permutations(count: int, length: int) -> Ints:
    """They stay the same while a user edits the times."""
    return generator().random_sample((count, length)).argsort(axis=1)
