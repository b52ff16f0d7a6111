"""Inspection data: Turnbull's curve, the plot, the comparison and the test of fit."""

from itertools import pairwise
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting import goodness
from relxl.engine.fitting.paper import probability_paper
from relxl.engine.nonparametric import turnbull
from relxl.engine.nonparametric.survival import survival_table
from tests.engine.oracle import LAWS
from tests.support import inspected
from tests.udfs.fields.plain import Estimate, life_loglik

# Made up: 100 units and five inspections. Nothing failed between the third and the fourth.
LOWER, UPPER = [-inf, 10, 20, 35, 50], [10, 20, 30, 50, inf]
COUNTS = [9, 17, 22, 28, 24]
GROUPED = Lifetimes.of(LOWER, UPPER, counts=COUNTS)
# The steps are (1, 2] and (3, 4]. With a share p on the first, L = p² (1 - p) · 1.
OVERLAPPING = Lifetimes.of([0, 1, 3, 0], [2, 2.5, 4, 5])


def test_one_schedule_gives_the_shares_found_failed_with_binomial_errors():
    table, failed = survival_table(GROUPED), np.array([0.09, 0.26, 0.48, 0.76])
    assert (table.time.tolist(), table.at_risk.tolist()) == ([10, 20, 30, 50], [100, 91, 74, 52])
    assert table.reliability == approx(1 - failed)
    assert table.std_error == approx(np.sqrt(failed * (1 - failed) / 100))
    assert np.isnan(table.residual_life).all()
    paper = probability_paper(GROUPED)
    assert (paper.time, paper.unreliability) == (approx(table.time), approx(failed))
    assert paper.line == approx(
        Estimate("weibull", life_loglik(LOWER, UPPER, COUNTS), 30).curve.z(paper.time), rel=1e-5
    )


def test_overlapping_intervals_worked_by_hand():
    table = survival_table(OVERLAPPING)
    assert (table.time.tolist(), table.reliability) == ([2, 4], approx([1 / 3, 0]))
    assert (table.at_risk, table.failures) == (approx([4, 4 / 3]), approx([8 / 3, 4 / 3]))
    assert np.isnan([table.std_error, table.lower, table.upper]).all()
    assert probability_paper(OVERLAPPING).unreliability == approx([2 / 3])


def test_an_exact_failure_among_intervals_is_plotted_half_way_up_its_step():
    paper = probability_paper(Lifetimes.of([0, 5, 6, 9], [3, 5, 8, inf]))
    assert (paper.time.tolist(), paper.unreliability) == ([3, 5, 8], approx([1 / 4, 3 / 8, 3 / 4]))


def test_one_inspection_for_each_unit_pools_adjacent_violators():
    """The shares found failed are 2/10, 6/10, 3/10 and 8/10, so the middle two are pooled."""
    ages = [1, 2, 3, 4]
    data = Lifetimes.of([-inf] * 4 + ages, ages + [inf] * 4, counts=[2, 6, 3, 8, 8, 4, 7, 2])
    table = survival_table(data)
    assert (table.time.tolist(), table.reliability) == ([1, 2, 4], approx([0.8, 0.55, 0.2]))


@pytest.mark.parametrize("late_entry", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_curve_is_at_least_as_likely_as_turnbulls_own_iteration_makes_it(seed, late_entry):
    """Self-consistency on a fine grid, with no use of the innermost intervals."""
    random = np.random.default_rng(seed)
    lower = random.integers(0, 12, 40).astype(float)
    upper = lower + random.choice([0, 1, 2, 5, inf], 40) + (lower == 0)
    entry = np.floor(lower * random.random(40) * (random.random(40) < 0.5)) * late_entry
    grid = np.arange(0.5, 20, 0.5)
    inside = ((lower[:, None] < grid) & (grid <= upper[:, None])) | (upper[:, None] == grid)
    observable = grid > entry[:, None]
    masses = np.full(len(grid), 1 / len(grid))
    for _ in range(1500):
        masses *= (1 / (inside @ masses)) @ inside + (1 / (observable @ masses)) @ ~observable
        masses /= masses.sum()
    table = survival_table(Lifetimes.of(lower, upper, entry))
    ours = np.zeros(len(grid))
    ours[grid.searchsorted([*table.time, grid[-1]])] = -np.diff([1, *table.reliability, 0])
    theirs, ours = (np.log(inside @ each / (observable @ each)).sum() for each in (masses, ours))
    assert theirs - 1e-6 <= ours <= theirs + 0.01


def test_a_curve_that_cannot_be_found_is_refused(monkeypatch):
    data = Lifetimes.of([0, 1, 3, 0, 2, 6], [2, 2.5, 4, 5, 7, inf])
    monkeypatch.setattr(turnbull, "_MOST_ROUNDS", 1)
    with pytest.raises(NoAnswer, match="did not converge"):
        survival_table(data)
    monkeypatch.setattr(limits, "OVERLAPPING_INTERVALS", 2)
    with pytest.raises(NoAnswer, match="round the times"):
        survival_table(data)


def test_the_comparison_has_each_likelihood_and_no_distance():
    table, loglik = goodness.compare(GROUPED), life_loglik(LOWER, UPPER, COUNTS)
    assert table.aic == approx(sorted(Estimate(name, loglik, 30).aic for name in LAWS))
    assert np.isnan(table.ad).all()


@pytest.mark.parametrize("name", LAWS)
def test_the_statistic_is_pearsons(name):
    fit = Estimate(name, life_loglik(LOWER, UPPER, COUNTS), 30)
    expected = -100 * np.diff([1, *fit.curve.sf([10, 20, 30, 35, 50]), 0])
    want = stats.chisquare([9, 17, 22, 0, 28, 24], expected, ddof=len(fit.at))
    for first in -inf, 0:
        data = Lifetimes.of([first, *LOWER[1:]], UPPER, counts=COUNTS)
        got = goodness.goodness_of_fit(data, name, "chi2")
        assert (got.statistic, got.p_value) == approx(tuple(want), rel=1e-5)
        assert (got.units, got.failures, got.warning) == (100, 76, "")


def test_with_withdrawals_a_true_distribution_is_rejected_about_5_percent_of_the_time():
    random, schedule = np.random.default_rng(3), np.arange(1, 9) / 6
    samples = (
        inspected(random.weibull(2, 150), random.choice(schedule[2:], 150), schedule)
        for _ in range(500)
    )
    p_values = np.array([goodness.goodness_of_fit(d, "weibull", "chi2").p_value for d in samples])
    assert [np.mean(p_values <= level) for level in (0.05, 0.5)] == [
        approx(0.05, abs=0.025),
        approx(0.5, abs=0.06),
    ]


def test_intervals_with_few_expected_failures_are_joined():
    edges = [0, 0.01, 0.02, 10, 20, 30, 50]
    lower, upper = np.transpose([*pairwise(edges), (50, inf)])
    data = Lifetimes.of(lower, upper, counts=[1, 0, 8, 17, 22, 28, 24])
    result = goodness.goodness_of_fit(data, "weibull", "chi2")
    assert "leaving 4 of 6" in result.warning and result.p_value > 0.05


@pytest.mark.parametrize(
    ("data", "test", "reason"),
    [
        (GROUPED, "ad", 'test "ad" cannot take inspection intervals.*use test "chi2"'),
        (Lifetimes.of([0, 1, 3], [2, 4, 5], counts=[5] * 3), "chi2", "intervals that overlap"),
        (Lifetimes.of([0, 2, 3], [1, 2, 5], counts=[5] * 3), "chi2", "exact failures"),
        (Lifetimes.of([0, 1, 2], [1, 2, inf], counts=[9] * 3), "chi2", "needs 3 inspections"),
        (Lifetimes.of([0, 1, 2], [1, 2, 3], counts=[3] * 3), "chi2", "at least 10 failures"),
    ],
)
def test_a_test_of_fit_refuses_by_name(data, test, reason):
    with pytest.raises(InputError, match=reason):
        goodness.goodness_of_fit(data, "weibull", test)


def test_the_other_methods_refuse_intervals_by_name():
    with pytest.raises(InputError, match='method "nelson" cannot take inspection intervals'):
        survival_table(GROUPED, "nelson")
    with pytest.raises(InputError, match='method "moments" cannot take inspection intervals'):
        probability_paper(GROUPED, method="moments")
