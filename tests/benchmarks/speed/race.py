"""Programs that take turns on the same data, and the table of their ratios."""

import math
import statistics
import time
from typing import NamedTuple

from tests.benchmarks.timing import duration, header, row

_LEAST_LAPS, _MOST_LAPS = 3, 15
# A rival that takes this many times as long as another in the first lap runs no more.
_FAR_BEHIND = 3


class Result(NamedTuple):
    seconds: float
    rival: str
    """The fastest."""
    ratio: float
    """Its time over ours: the median of the laps."""
    case: str = ""


def race(ours, rivals, turns, seconds=2.0):
    """Each program takes a turn's data, and returns its CPU seconds, or NaN if it refuses them.

    After the least number of laps, the race ends when so many seconds have passed.
    """
    laps, deadline = [], time.monotonic() + seconds
    for turn, _ in zip(turns, range(2 * _MOST_LAPS), strict=False):
        if math.isnan(own := ours(turn)):
            continue
        times = {name: rival(turn) for name, rival in rivals.items()}
        laps.append((own, times))
        if len(laps) == _MOST_LAPS or (len(laps) >= _LEAST_LAPS and time.monotonic() > deadline):
            break
        limit = _FAR_BEHIND * min(times.values())
        rivals = {name: rival for name, rival in rivals.items() if times[name] <= limit}
    assert len(laps) >= _LEAST_LAPS, "relxl refused nearly every sample"
    ratios = {name: statistics.median(times[name] / own for own, times in laps) for name in rivals}
    fastest = min(ratios, key=ratios.get)
    return Result(statistics.median(own for own, _ in laps), fastest, ratios[fastest])


class Table:
    """Each row is printed as soon as it is known."""

    def __init__(self):
        self.missed = []
        header("Task", "Rows", "Time", "Against", "Times as fast", "Floor")

    def add(self, task, floor, results):
        """`results` has one for each number of rows."""
        self.add_worst(task, floor, {rows: [result] for rows, result in results.items()})

    def add_worst(self, task, floor, results):
        """`results` has several for each number of rows."""
        worst = [min(several, key=lambda each: each.ratio) for several in results.values()]
        row(
            task,
            "; ".join(f"{rows:,}" if isinstance(rows, int) else rows for rows in results),
            "; ".join(duration(each.seconds) for each in worst),
            ", ".join(dict.fromkeys(each.rival for each in worst)),
            "; ".join(f"{each.ratio:.3g}" for each in worst),
            f"{floor:.2g}",
        )
        self.missed += [
            f"{task} ({rows}) {each.case}: {each.ratio:.3g} for {floor:.2g}"
            for rows, several in results.items()
            for each in several
            if each.ratio < floor
        ]
