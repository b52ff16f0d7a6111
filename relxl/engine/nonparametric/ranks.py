"""A rank for each failed unit, adjusted for suspensions, and what follows from the ranks."""

from dataclasses import dataclass

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.binomial import beta_quantile
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import NoAnswer
from relxl.engine.nonparametric.beta_product import beta_of_fraction_failed
from relxl.engine.nonparametric.positions import Method, positions
from relxl.engine.types import Columns, Floats


@dataclass(frozen=True)
class RankTable(Columns):
    time: Floats
    rank: Floats
    unreliability: Floats
    reliability: Floats
    density: Floats
    hazard: Floats
    lower: Floats
    upper: Floats


@takes_released_data
def each_failure(data: Lifetimes) -> tuple[Floats, Floats]:
    """Every failed unit in order: its time, and the units at risk, itself included."""
    data.need_failures(1, "ranking")
    check_rankable(data.failures)
    rows = data.merged
    return one_by_one(rows.times[rows.failed], rows.counts[rows.failed], data.at_risk[rows.failed])


def check_rankable(failures: int) -> None:
    if failures > limits.RANKED_FAILURES:
        raise NoAnswer(
            f"times holds {failures:,} failures, and at most {limits.RANKED_FAILURES:,} "
            "can be ranked one by one; SURVIVAL_TABLE and maximum likelihood take any number"
        )


def one_by_one(times: Floats, failures: Floats, at_risk: Floats) -> tuple[Floats, Floats]:
    """Tied failures taken in turn, so that each leaves one unit fewer at risk for the next."""
    counts = failures.astype(np.intp)
    within_tie = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(times, counts), np.repeat(at_risk, counts) - within_tie


@takes_released_data
def adjusted_ranks(data: Lifetimes) -> tuple[Floats, Floats]:
    """Times and Johnson's ranks. The step between ranks grows at each suspension."""
    times, at_risk = each_failure(data)
    before = np.concatenate([[data.units + 1], at_risk[:-1]])
    return times, np.minimum(np.cumprod(before / (at_risk + 1)).cumsum(), data.units)


@takes_released_data
def rank_table(data: Lifetimes, method: Method = "exact", confidence: float = 0.9) -> RankTable:
    """The bounds are two-sided, so 90% gives the 5% and 95% ranks."""
    checks.probability(confidence=confidence)
    times, ranks = adjusted_ranks(data)
    unreliability = positions(ranks, data.units, method)
    later = np.searchsorted(times, times, side="right")
    rise = np.append(unreliability, np.nan)[later] - unreliability
    density = rise / (np.append(times, np.nan)[later] - times)
    tail = (1 - confidence) / 2
    # Johnson's rank says where a failure lies, but not how few units were there to show it.
    first, second = beta_of_fraction_failed(each_failure(data)[1])
    return RankTable(
        time=times,
        rank=ranks,
        unreliability=unreliability,
        reliability=1 - unreliability,
        density=density,
        hazard=density / (1 - unreliability),
        lower=beta_quantile(first, second, tail),
        upper=beta_quantile(first, second, 1 - tail),
    )
