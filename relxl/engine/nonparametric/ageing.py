"""Tests of the exponential against seven classes of ageing, and against their duals.

Every statistic is free of the time unit, and signed so that ageing makes it large. Each takes
ordered samples scaled to a mean of 1, one to a row. For censored data those are the complete
samples that have the same times on test between failures.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from relxl.engine import checks
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.floats import LARGEST_LOG, TINY
from relxl.engine.nonparametric.ttt import scaled_spacings
from relxl.engine.simulation import generator, tail_chances
from relxl.engine.types import Columns, Floats, Ints

_RUNS = 9_999
_SIMULATED_UP_TO = 200
# Counting triples costs n² for each sample.
_TRIPLES_SIMULATED_UP_TO, _TRIPLES_RUNS, _TRIPLES_UP_TO = 80, 1_999, 5_000

# The share of failures that may be tied before the p-values are called approximate.
_MANY_TIES = 0.2

_DUALS = {
    "IFR": "DFR",
    "IFRA": "DFRA",
    "NBU": "NWU",
    "NBU-t0": "NWU-t0",
    "NBUE": "NWUE",
    "HNBUE": "HNWUE",
    "DMRL": "IMRL",
}

_Outcome = tuple[float, float, float]
"""The statistic, its p-value for the class, and for the dual."""


@dataclass(frozen=True)
class AgeingTests(Columns):
    class_: list[str]
    statistic: list[float]
    p_value: list[float]
    dual: list[str]
    dual_p_value: list[float]
    note: list[str]


@takes_released_data
def ageing_tests(data: Lifetimes, age: float | None = None) -> AgeingTests:
    """`age` is t₀. By default it is the median of the fitted exponential."""
    data.need_failures(3, "a test of ageing")
    if age is not None:
        checks.positive(age=age)
    spacings = scaled_spacings(data)
    sample = _ordered(spacings)
    complete = data.ends_on_failures and not (data.times[~data.failed] > 0).any()
    mean = float(np.average(data.times, weights=data.counts * data.failed))
    t0 = math.log(2) * mean if age is None else age
    # Ties and exact sums are decided on the times themselves, which scaling would round.
    times = np.sort(np.repeat(data.times[data.failed], data.counts[data.failed].astype(np.intp)))
    tests: dict[str, Callable[[], _Outcome]] = {
        "NBU": lambda: _new_better_than_used(times),
        "NBU-t0": lambda: _new_better_at_age(times, t0, mean),
    }
    ties = (
        "Tied failure times make this approximate." if (spacings == 0).mean() > _MANY_TIES else ""
    )
    result = AgeingTests([], [], [], [], [], [])
    for name, dual in _DUALS.items():
        outcome, note = (math.nan, math.nan, math.nan), ties
        if not complete and name != "IFR":
            note = "This test cannot take censored data."
        elif name == "NBU" and len(sample) > _TRIPLES_UP_TO:
            note = f"This test takes at most {_TRIPLES_UP_TO:,} failures."
        elif name == "NBU-t0" and t0 >= times[-1] and age is not None:
            note = "No unit outlived this age."
        else:
            outcome = tests[name]() if name in tests else _linear_test(name, spacings)
            note = f"t0 = {t0:,.6g}. {note}".strip() if name == "NBU-t0" else note
        row = name, outcome[0], outcome[1], dual, outcome[2], note
        for column, value in zip(vars(result).values(), row, strict=True):
            column.append(value)
    return result


def _ordered(spacings: Floats) -> Floats:
    """The ordered sample of mean 1 with these scaled spacings."""
    n = spacings.shape[-1]
    return np.cumsum(spacings * n / np.arange(n, 0, -1), axis=-1)


@lru_cache(maxsize=2)
def _null_spacings(n: int) -> Floats:
    draws = generator().standard_exponential((_RUNS, n))
    spacings: Floats = draws / draws.sum(axis=1, keepdims=True)
    return spacings


def _spacing_weights(name: str, n: int) -> Floats:
    """Five of the statistics are weighted sums of the scaled spacings."""
    j = np.arange(1.0, n + 1)
    on_ttt = {
        # Barlow and Proschan's cumulative total time on test.
        "IFR": np.where(j < n, 1.0, 0.0),
        # Klefsjö's B = Σ (k uⱼ - j uₖ) over j < k, standardised.
        "IFRA": (n * (n + 1) / 2 - j**2) * math.sqrt(210 / n**5),
    }
    if name in on_ttt:
        return on_ttt[name][::-1].cumsum()[::-1]
    cubic = 4 * j**3 / 3 - 4 * n * j**2 + 3 * n**2 * j - n**3 / 2 + (n**2 - j**2) / 2 + j / 6
    on_order = {
        # Hollander and Proschan's K* and V*, and Klefsjö's Q₁.
        "NBUE": (1.5 * n - 2 * j + 0.5) / n**2,
        "DMRL": cubic / float(n) ** 4,
        "HNBUE": (3 * (1 - j / n) ** 2 - 1 / 3) / n,
    }
    weights: Floats = on_order[name][::-1].cumsum()[::-1] * n / (n - j + 1)
    return weights


def _linear_test(name: str, spacings: Floats) -> _Outcome:
    n = len(spacings)
    weights = _spacing_weights(name, n)
    statistic = float(spacings @ weights)
    if n <= _SIMULATED_UP_TO:
        return statistic, *tail_chances(statistic, _null_spacings(n) @ weights)
    return _normal_test(statistic, float(weights.mean()), float(weights.var()) / (n + 1))


def _normal_test(statistic: float, mean: float, variance: float) -> _Outcome:
    z = (statistic - mean) / math.sqrt(variance)
    return statistic, float(ndtr(-z)), float(ndtr(z))


def _share_above(ordered: Floats, points: Floats) -> float:
    """The share of pairs in which the lifetime outlasts the point. A tie counts half."""
    below = ordered.searchsorted(points, "left").sum() + ordered.searchsorted(points, "right").sum()
    return 1 - float(below) / (2 * len(ordered) * len(points))


def _triples(ordered: Floats, pairs: tuple[Ints, ...]) -> float:
    """¼ - J, where Hollander and Proschan's J is the share of triples with X₁ > X₂ + X₃."""
    n = len(ordered)
    return 0.25 - _share_above(ordered, ordered[pairs[0]] + ordered[pairs[1]]) * n / (n - 2)


@lru_cache(maxsize=8)
def _null_triples(n: int) -> Floats:
    pairs = np.triu_indices(n, 1)
    return np.array([_triples(row, pairs) for row in _ordered(_null_spacings(n)[:_TRIPLES_RUNS])])


def _new_better_than_used(times: Floats) -> _Outcome:
    n = len(times)
    statistic = _triples(times, np.triu_indices(n, 1))
    if n <= _TRIPLES_SIMULATED_UP_TO:
        return statistic, *tail_chances(statistic, _null_triples(n))
    # The exact null variance of J, from Hollander and Proschan.
    variance = (5 / 2592 * (n - 3) * (n - 4) + 7 / 432 * (n - 3) + 1 / 48) * 6
    return _normal_test(statistic, 0.0, variance / (n * (n - 1) * (n - 2)))


def _at_age(ordered: Floats, t0: float) -> float:
    """-T of Hollander, Park and Proschan: ½ P(X > t₀) - P(X₁ > X₂ + t₀)."""
    n = len(ordered)
    outlives_t0 = _share_above(ordered, np.array([t0]))
    # A unit is never paired with itself, so there are n (n - 1) pairs.
    outlives_another_by_t0 = _share_above(ordered, ordered + t0) * n / (n - 1)
    return outlives_t0 / 2 - outlives_another_by_t0


def _new_better_at_age(times: Floats, t0: float, mean: float) -> _Outcome:
    """The null is taken at the observed mean, which is sufficient, so the test is exact."""
    n, statistic = len(times), _at_age(times, t0)
    if n <= _SIMULATED_UP_TO:
        return statistic, *tail_chances(statistic, _null_at_age(n, round(t0 / mean, 12)))
    survival = math.exp(-min(t0 / mean, LARGEST_LOG))
    variance = survival * -math.expm1(-t0 / mean) * (1 + 2 * survival) / (12 * n)
    return _normal_test(statistic, 0.0, max(variance, TINY))


@lru_cache(maxsize=8)
def _null_at_age(n: int, t0: float) -> Floats:
    return np.array([_at_age(row, t0) for row in _ordered(_null_spacings(n)[:_TRIPLES_RUNS])])
