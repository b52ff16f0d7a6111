import math

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl import call
from tests.support import columns, refusal

# `exact` is R's qbeta(0.5, 3, 8). The others are the formulas of docs/methods/ranks.md, which
# tests/udfs/fields/of_ranks.py writes out.
THIRD_OF_TEN = {
    "exact": 0.25857472328496317,
    "benard": 0.25961538461538464,
    "jacquelin": 0.2585668394609502,
    "filliben": 0.25880366618427403,
    "hazen": 0.25,
    "mean": 3 / 11,
    "iec56": 0.24390243902439024,
    "empirical": 0.3,
    "johnson": 0.2607305555555556,
    "linear": 0.25942611581288477,
    "expected": 0.24544270404290075,
    0.375: 2.625 / 10.25,
}


@pytest.mark.parametrize("method", THIRD_OF_TEN)
def test_plotting_positions(method):
    assert call("MEDIAN_RANK", 3, 10, method) == approx(THIRD_OF_TEN[method], rel=1e-10)
    assert 0 < call("MEDIAN_RANK", 1, 1, method) <= 1


@pytest.mark.parametrize(
    ("i", "n"), [(1, 1), (2, 2), (50, 100), (200, 200), (1, 10**9), (4, 10**12)]
)
@mp.workdps(150)
def test_the_expected_rank_matches_the_alternating_sum_in_mpmath(i, n):
    terms = (
        (-1) ** j * mp.binomial(i - 1, j) * (-mp.euler - mp.log(n - i + j + 1)) / (n - i + j + 1)
        for j in range(i)
    )
    want = -mp.expm1(-mp.exp(i * mp.binomial(n, i) * mp.fsum(terms)))
    assert call("MEDIAN_RANK", i, n, "expected") == approx(float(want), rel=1e-10, abs=0)


def test_bounds_general_position_and_comparison():
    """The bounds are R's qbeta(c(0.05, 0.95), 3, 8)."""
    assert np.ravel(call("RANK_BOUND", 3, 10, [0.05, 0.95])) == approx([0.0872644339, 0.5069013011])
    assert call("RANK_POSITION", 3, 10, -0.5, -0.375) == THIRD_OF_TEN["iec56"]
    table = columns("RANK_COMPARE", 10)
    assert table.method[:2] == ["jacquelin", "filliben"]
    assert table.max_error[0] < 2e-5 and table.max_error == sorted(table.max_error)
    assert "i is 11" in refusal("MEDIAN_RANK", 11, 10)


def test_adjusted_ranks_on_unsorted_data_with_ties():
    """The values are from Johnson's recursion and qbeta, in R."""
    table = columns("RANK_TABLE", [620, 150, "340+", "90+", 340, "800+", 510, "210+", 800])
    assert table.time == [150, 340, 510, 620, 800]
    assert table.rank == approx([1.111111111, 2.380952381, 3.904761905, 5.428571429, 6.952380952])
    assert table.unreliability[:2] == approx([0.0856843241297, 0.220186327718])


def test_density_and_hazard_worked_by_hand():
    table = columns("RANK_TABLE", [30, 10, 50], counts=[1, 2, 1], method="mean")
    assert table.rank == [1, 2, 3, 4]
    assert table.density == [approx(0.4 / 20), approx(0.2 / 20), approx(0.2 / 20), None]
    assert table.hazard == [approx(0.02 / 0.8), approx(0.01 / 0.6), approx(0.01 / 0.4), None]


def test_kaplan_meier_matches_scipy():
    random = np.random.default_rng(6)
    times, failed = random.integers(1, 15, 60).astype(float), random.random(60) < 0.6
    times[0], failed[0] = 20, False
    table = columns("SURVIVAL_TABLE", times, failed)
    curve = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    band = curve.confidence_interval(method="log-log")
    assert table.reliability == approx(curve.evaluate(table.time))
    assert table.lower == approx(band.low.evaluate(table.time))
    assert table.upper == approx(band.high.evaluate(table.time))


def test_the_product_limits_worked_by_hand():
    times = [10, "15+", 20, 20, 40]
    km, nelson, herd = (
        columns("SURVIVAL_TABLE", times, method=method)
        for method in ("Kaplan–Meier", "nelson", "herd johnson")
    )
    assert km.reliability == approx([4 / 5, 4 / 15, 0])
    assert km.residual_life == [approx(10 + 20 / 3), approx(20), None]
    assert km.std_error[0] == approx(math.sqrt(0.8 * 0.2 / 5))
    assert nelson.reliability == approx(np.exp(-np.cumsum([1 / 5, 2 / 3, 1])))
    assert herd.reliability == approx([5 / 6, 5 / 12, 5 / 24])


def test_the_life_table_worked_by_hand():
    table = columns("LIFE_TABLE", ["End", 10, 30, 40], ["Failures", 20, 0, 40], 100)
    assert (table.start, table.at_risk) == ([0, 10, 30], [100, 80, 80])
    assert (table.reliability, table.density) == (approx([0.8, 0.8, 0.4]), approx([0.02, 0, 0.04]))
    assert table.hazard == approx([0.02, 0, 0.05])
    assert "units" in refusal("LIFE_TABLE", [10, 20], [5, 6], 10)


def test_total_time_on_test_worked_by_hand():
    assert columns("TTT_TABLE", [5, 1, "3+", 2]).scaled_ttt == approx([4 / 11, 7 / 11, 1])
