"""Total time on test."""

from dataclasses import dataclass

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import NoAnswer
from relxl.engine.nonparametric.ranks import each_failure
from relxl.engine.types import Columns, Floats


@dataclass(frozen=True)
class TttTable(Columns):
    fraction: Floats
    scaled_ttt: Floats


@takes_released_data
def scaled_spacings(data: Lifetimes) -> Floats:
    """The time on test between one failure and the next, as shares of their sum.

    For an exponential life they are uniform spacings, however the data are censored.
    """
    times, _ = each_failure(data)
    if times[-1] == 0:
        raise NoAnswer("every failure in times is at 0; there is no time on test")
    rows = data.merged
    total = np.cumsum(data.at_risk * np.diff(rows.times / times[-1], prepend=0))
    at_failures = total[np.searchsorted(rows.times, times)]
    spacings: Floats = np.diff(at_failures, prepend=0) / at_failures[-1]
    return spacings


@takes_released_data
def ttt_table(data: Lifetimes) -> TttTable:
    """A row for each failed unit. The curve is concave when the failure rate rises."""
    total = scaled_spacings(data).cumsum()
    return TttTable(np.arange(1, len(total) + 1) / len(total), total / total[-1])
