"""No verdict that the data contradict."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relxl import call
from relxl.engine.data import LifeData
from relxl.engine.index import diagnostics
from tests.support import SEO, columns, record, refusal

AT_THE_END = {"times": [1000, 1000], "status": [1, 0], "counts": [2, 18], "shape": 2}
TYPE_II = {"times": [410, 520, 760, 905, 1120, "1120+"], "counts": [1, 1, 1, 1, 1, 15]}
FRACTION = {"required_as": "fraction"}
# Made up: five early failures among thirty that wear out.
DOG_LEG = [60, 110, 150, 210, 280, *np.linspace(1500, 2600, 25)]


def evenly(shape, scale, size):
    return stats.weibull_min.ppf((np.arange(size) + 0.5) / size, shape, scale=scale)


@pytest.mark.parametrize(("ended_by", "degrees"), [(None, 6), ("time", 6), ("failure", 4)])
def test_failures_found_at_the_last_reading_take_two_more_degrees(ended_by, degrees):
    hazard = stats.chi2.ppf(0.9, degrees) / 40
    given = AT_THE_END | {"confidence": 0.9, "ended_by": ended_by}
    assert record("WEIBAYES", **given).scale_lower == approx(1000 / hazard**0.5)
    lower = call("LPI_FROM_FRACTION", -np.expm1(-hazard), 2)
    assert call("LPI_LOWER", **given, limit=1000) == approx(lower)
    result = record("LPI_TEST", **given, limit=1000, required=1)
    assert (result.lower, result.umvue is None) == (approx(lower), degrees == 6)
    assert columns("LPI_LOTS", None, **given, limit=1000, required=1).lower == [approx(lower)]


def test_the_unbiased_estimate_needs_a_failure_to_have_ended_the_test():
    assert "ended_by" in refusal("LPI_UMVUE", **AT_THE_END, limit=500)
    unbiased = call("LPI_UMVUE", **AT_THE_END, limit=500, ended_by="failure")
    assert unbiased > call("LPI_MLE", **AT_THE_END, limit=500)


def test_a_pass_that_rests_on_how_the_test_ended_says_so():
    def judged(required, ended_by=None):
        given = TYPE_II | FRACTION | {"ended_by": ended_by}
        return record("LPI_TEST", **given, shape=2, limit=300, required=required)

    assert (judged(0.04).verdict, judged(0.04, "time").verdict) == ("pass", "inconclusive")
    assert "ended_by" in judged(0.04).warning
    assert judged(0.04, "failure").warning == judged(0.1).warning == ""


def test_a_unit_that_outran_the_last_failure_denies_that_it_ended_the_test():
    times = [410, 520, "600+"]
    assert "ran to 600" in refusal("LPI_TEST", times, 2, 100, 1, ended_by="failure")
    assert "times_b" in refusal("LPI_VERSUS", SEO, times, 2, ended_by="failure")
    lots = columns("LPI_LOTS", list("AAABB"), [*times, 5, 9], 2, 100, 1, ended_by="failure")
    assert lots.verdict == [None, "fail"] and "ran to 600" in lots.warning[0]


def test_failures_by_the_limit_outrank_the_model():
    result = record("LPI_TEST", DOG_LEG, 3, 300, 0.05, **FRACTION)
    assert result.fraction_upper < 0.05
    assert result.limit_p_value == approx(stats.binom.sf(4, 30, result.fraction_upper))
    assert result.verdict == "inconclusive"
    assert "5 units (16.7%) failed by the limit" in result.warning and "badly" in result.warning
    assert (result.failures_to_settle, result.more_units, result.more_time) == (None, None, None)


def test_one_very_early_failure_casts_doubt_on_a_pass():
    def judged(first):
        return record("LPI_TEST", [first, *evenly(3, 2000, 19)], 3, 300, 0.05, **FRACTION)

    early = judged(150)
    chance = 1 - stats.weibull_min.sf(150, 3, scale=early.scale) ** 20
    assert (
        early.verdict == "pass"
        and f"too early for this Weibull (p = {chance:.2g})" in early.warning
    )
    assert judged(290).warning == ""


def test_units_that_left_before_the_failures_do_not_dilute_them():
    data = LifeData.of([1, 50, 50, 900], [0, 1, 1, 0], [1000, 1, 2, 17])
    assert diagnostics.LimitCheck.of(data.lifetimes, 50, 0.02).p_value == approx(
        stats.binom.sf(2, 20, 0.02)
    )
    assert diagnostics.LimitCheck.of(data.lifetimes, 49, 0.02).p_value == 1


def test_a_limit_below_the_data_is_no_cause_for_a_warning():
    for shape in 2, "fit":
        result = record("LPI_TEST", evenly(2, 5000, 20), shape, 10, 0.01, **FRACTION)
        assert (result.verdict, result.warning) == ("pass", "")


def test_a_doubtful_shape_is_passed_over_only_if_the_lot_passes_at_its_own_too():
    lives = evenly(1.35, 1000, 20)
    safe, close = (record("LPI_TEST", lives, 2, 50, each, **FRACTION) for each in (0.2, 0.01))
    assert 0.01 < safe.shape_p_value < 0.05 and safe.verdict == close.verdict == "pass"
    assert safe.warning == "" and "contradict the assumed shape" in close.warning


def test_a_pass_that_rests_on_the_times_of_readings_says_so():
    given = {"times": [500, 1000, "1000+"], "counts": [4, 10, 6], "shape": 2, "limit": 300}
    bound = record("LPI_TEST", **given, required=0.5, **FRACTION).fraction_upper
    assert "readings" in record("LPI_TEST", **given, required=1.01 * bound, **FRACTION).warning
    assert "readings" not in record("LPI_TEST", **given, required=0.5, **FRACTION).warning


def test_a_swapped_shape_and_limit():
    assert "swapped" in record("LPI_TEST", evenly(1.5, 3000, 20), 500, 1.5, 1.1).warning
    assert "swapped" in record("LPI_TEST", ["900+"] * 5, 500, 1.5, 1.1).warning
    assert "swapped" in refusal("LPI_TEST", SEO, 20_000, 1.5, 1.1)
    assert record("LPI_TEST", evenly(40, 12, 20), 40, 10, 1.1).warning == ""


@pytest.mark.parametrize("by_failure", [True, False])
@pytest.mark.parametrize("shape", [0.2, 2 / np.log(10), 3 / np.log(10), 4])
def test_the_test_of_the_shape_is_nearly_exact_at_three_failures(shape, by_failure):
    """With few of very many units failed, shape · Σ ln(end/t) is Gamma(r - 1), or else Gamma(r)."""
    data = LifeData.of([200, 500, 1000, 1000], [1, 1, 1, 0], [1, 1, 1, 10**6])
    pivot = stats.gamma(3 - by_failure, scale=1 / np.log(1000 / 200 * 1000 / 500))
    exact = 2 * min(pivot.cdf(shape), pivot.sf(shape))
    assert diagnostics.ShapeCheck.of(data.lifetimes, shape, by_failure).p_value == approx(
        exact, rel=0.03
    )


def test_the_upper_bound_with_a_fitted_shape_is_where_r_star_reaches_the_deviate():
    """Fraser, Reid and Wu's formula, by finite differences in the index and ln shape."""
    logs, counts = np.log([410, 520, 760, 905, 1120]), np.array([1, 1, 1, 1, 16])
    result = record("LPI_TEST", **TYPE_II, shape="fit", limit=600, required=1)

    def loglik(index, log_shape, y=logs):
        shape = np.exp(log_shape)
        mean, variance = stats.weibull_min.stats(shape)
        z = shape * (y - np.log(600 / (mean - index * variance**0.5)))
        return (z + log_shape).sum() - counts @ np.exp(z)

    def slope(function, at, step=1e-3):
        moves = step * np.eye(len(at))
        return np.array([(function(*at + m) - function(*at - m)) / (2 * step) for m in moves])

    def canonical(*at):
        return slope(
            lambda shift, stretch: loglik(*at, shift + stretch * logs), np.array([0, 1.0]), 1e-5
        )

    top = np.array([result.mle, np.log(result.shape)])
    best = optimize.minimize_scalar(lambda x: -loglik(result.upper, x), bounds=(1.1, 2.5))
    held = np.array([result.upper, best.x])
    root = np.sqrt(2 * (loglik(*top) + best.fun))
    at_top, at_held = (-slope(lambda *x: slope(loglik, np.array(x)), at) for at in (top, held))
    area = np.linalg.det([canonical(*top) - canonical(*held), slope(canonical, held)[1]])
    q = abs(area / np.linalg.det(slope(canonical, top)))
    q *= np.sqrt(np.linalg.det(at_top) / at_held[1, 1])
    assert root + np.log(q / root) / root == approx(stats.norm.ppf(0.95), abs=0.005)
    assert "exact" not in result.method


def test_a_fitted_fraction_past_field_data_takes_the_more_cautious_pivot():
    """The pivot with r + ½ failures and one more power of the shape, by drawing from it."""
    times, counts = np.array([310, 560, 790, 900, 1000.0]), np.array([1, 1, 1, 1, 200])
    given = {"status": [1, 1, 1, 1, 0], "counts": counts} | FRACTION
    result = record("LPI_TEST", times, "fit", 2500, 0.5, **given)
    random, shapes = np.random.default_rng(0), np.linspace(0.01, 20, 4000)
    exposures = (times / 2500) ** shapes[:, None] @ counts
    density = shapes**3 * np.prod(times[:4] / 2500) ** shapes / exposures**4
    hazards = random.gamma(4.5, size=10**5) / random.choice(
        exposures, 10**5, p=density / density.sum()
    )
    assert -np.log1p(-result.fraction_upper) == approx(np.quantile(hazards, 0.95), rel=0.04)
    at_bound = record("LPI_TEST", times, "fit", 2500, result.fraction_upper, **given)
    assert at_bound.p_value == approx(0.05)


def test_versus_gives_no_winner_when_the_shapes_cross():
    a, b = evenly(1, 1300, 30), evenly(5, 800, 30)
    result = record("LPI_VERSUS", a, b, 2)
    assert result.lower > 1 and result.verdict == "inconclusive"
    assert "In A: The data contradict" in result.warning and "In B:" in result.warning
    assert "B10" in result.warning
    assert record("LPI_VERSUS", b * 9, b, 2).verdict == "A lives longer"


def test_versus_of_timed_tests_is_the_exact_comparison_of_two_counts():
    a, b = ["1000+"] * 58 + [1000] * 2, ["1000+"] * 51 + [1000] * 9
    timed = record("LPI_VERSUS", a, b, 1, ended_by="time")
    assert timed.p_value == approx(stats.binomtest(2, 11).pvalue)
    share = stats.binomtest(9, 11).proportion_ci()
    assert (timed.lower, timed.upper) == approx([each / (1 - each) for each in share])
    unsaid = record("LPI_VERSUS", a, b, 1)
    assert (timed.verdict, unsaid.verdict) == ("inconclusive", "A lives longer")
    assert "ended_by" in unsaid.warning


def test_weibayes_warns_of_a_poor_fit_and_of_lives_far_from_the_data():
    assert "badly" in record("WEIBAYES", DOG_LEG, 1.5).warning
    assert "far past" in record("WEIBAYES", [90, "100+"], 1, counts=[1, 500]).warning
    assert record("WEIBAYES", SEO, 1.5).warning == ""


def test_rank_bounds_rest_on_the_units_still_at_risk():
    lives = [410, 520, 760, 905, 1120]
    table = columns("RANK_TABLE", ["1+", *lives], counts=[1000, 1, 1, 1, 1, 1])
    order = stats.beta(np.arange(1, 6), np.arange(5, 0, -1))
    assert (table.lower, table.upper) == (approx(order.ppf(0.05)), approx(order.ppf(0.95)))


def test_rank_bounds_are_close_to_the_simulated_beta_product():
    table = columns("RANK_TABLE", [1, "2+", 3, 4, "5+", 6, "7+"], counts=[1, 9, 1, 1, 5, 1, 2])
    draws = np.random.default_rng(1).beta([20, 10, 9, 3], 1, (100_000, 4))
    lower, upper = np.quantile(1 - draws.cumprod(axis=1), [0.05, 0.95], axis=0)
    assert (table.lower, table.upper) == (approx(lower, abs=0.03), approx(upper, abs=0.02))


def test_a_pass_warns_when_more_failed_by_the_limit_than_is_allowed():
    sound = 2000 * (-np.log1p(-(np.arange(47) + 0.5) / 47)) ** (1 / 3)
    test = record("LPI_TEST", [180, 240, 290, *sound], "fit", 300, 0.05, required_as="fraction")
    assert test.verdict == "pass" and "3 units (6%) failed by the limit" in test.warning
    allowing = record("LPI_TEST", [180, 240, 290, *sound], "fit", 300, 0.06, required_as="fraction")
    assert "failed by the limit" not in allowing.warning
