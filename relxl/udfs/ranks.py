"""Ranks and distribution-free estimates."""

from typing import Annotated

from relxl.cells.kinds import Risk
from relxl.cells.life import read_grouped, read_life
from relxl.cells.tables import thinned
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.nonparametric import ageing, positions, ranks, survival, ttt
from relxl.tables.ranges import Range
from relxl.udfs.common import Confidence, Counts, MaxRows, Status, Times
from relxl.udfs.declare import formula
from relxl.udfs.examples import CENSORED, SEO

Rank = Annotated[float, "The rank, from 1 to n. An adjusted rank may be fractional."]
SampleSize = Annotated[int, "Units in the sample."]
Position = Annotated[
    positions.Method,
    "One of exact, benard, filliben, jacquelin, hazen, mean, iec56, empirical, johnson, linear, "
    "expected; or the constant c of (i - c)/(n + 1 - 2c).",
]


def _plain(times: Range, status: Range | None, counts: Range | None) -> Lifetimes:
    return read_life(times, status, counts, plain=True)


@formula({"i": 3, "n": 10})
def MEDIAN_RANK(i: Rank, n: SampleSize, method: Position = "exact") -> float:
    """Median rank: the position of the i-th of n ordered lifetimes on a Weibull plot."""
    return positions.position(i, n, method)


@formula({"i": 3, "n": 10, "a": -0.5, "b": -0.375})
def RANK_POSITION(i: Rank, n: SampleSize, a: float, b: float) -> float:
    """The general plotting position (i + a)/(n + 2b + 1).

    Args:
        a: The constant added to the rank.
        b: The constant added, twice, to n + 1.
    """
    return positions.general_position(i, n, a, b)


@formula({"i": 3, "n": 10, "probability": [0.05, 0.95]})
def RANK_BOUND(i: Rank, n: SampleSize, probability: Risk) -> float:
    """A quantile of the fraction failed at the i-th of n ordered lifetimes.

    Args:
        probability: 0.05 for the 5% rank, 0.95 for the 95% rank.
    """
    return positions.rank_bound(i, n, probability)


@formula({"n": 10})
def RANK_COMPARE(n: SampleSize) -> positions.Comparison:
    """Each plotting position's largest distance from the exact median rank, best first."""
    return positions.compare(n)


@formula(CENSORED)
def RANK_TABLE(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    method: Position = "exact",
    confidence: Confidence = 0.9,
) -> ranks.RankTable:
    """Adjusted ranks and plotting positions with two-sided bounds, a row for each failed unit."""
    return ranks.rank_table(_plain(times, status, counts), method, confidence)


@formula(CENSORED)
def SURVIVAL_TABLE(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    method: survival.Method = "kaplan-meier",
    confidence: Confidence = 0.95,
    *,
    max_rows: MaxRows = None,
) -> survival.SurvivalTable:
    """Kaplan-Meier survival curve with two-sided confidence bounds, a row for each failure time.

    The residual life counts only the time up to the longest one observed, so it is too short when
    units were still running then.

    Args:
        method: The product-limit estimate.
    """
    table = survival.survival_table(read_life(times, status, counts), method, confidence)
    return thinned(table, max_rows)


@formula({"ends": [100, 200, 300, 400], "failures": [12, 20, 25, 18], "units": 100})
def LIFE_TABLE(ends: Range, failures: Range, units: int | None = None) -> survival.LifeTable:
    """Reliability, density and hazard from failures counted by interval.

    The units at risk are those at an interval's start. The reliability is that at its end.

    Args:
        ends: The end of each interval, rising. The first starts at 0.
        failures: The failures in each interval.
        units: Units at the start. Omit it if all of them failed.
    """
    return survival.life_table(*read_grouped(ends, failures), units)


@formula(CENSORED)
def TTT_TABLE(
    times: Times, status: Status = None, counts: Counts = None, *, max_rows: MaxRows = None
) -> ttt.TttTable:
    """Scaled total time on test at each failure. Above the diagonal means ageing."""
    return thinned(ttt.ttt_table(_plain(times, status, counts)), max_rows)


@formula({"times": SEO})
def AGING_TEST(
    times: Times, status: Status = None, counts: Counts = None, age: float | None = None
) -> ageing.AgeingTests:
    """Tests for wear-out: a constant failure rate against seven classes of ageing, and duals.

    A small p-value speaks for the class. Only the IFR test can take suspensions.

    Args:
        age: The age t0 of the NBU-t0 class. Omit it for 0.693 times the mean life.
    """
    return ageing.ageing_tests(_plain(times, status, counts), age)
