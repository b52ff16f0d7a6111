import math

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl import call
from relxl.engine.data import LifeData
from relxl.engine.index import verdict
from tests.support import SEO, censor, columns, record, refusal


def true_index(shape, scale, limit):
    life = stats.weibull_min(shape, scale=scale)
    return (life.mean() - limit) / life.std()


def test_the_papers_example():
    """Seo's equations 7, 13 and 14 on table 1: docs/papers.md has what the paper prints."""
    result = record("LPI_TEST", SEO, 1.5, 8.76, 1.1)
    assert (result.units, result.failures, result.verdict, result.warning) == (20, 20, "pass", "")
    got = result.mle, result.umvue, result.lower, result.upper, result.p_value
    assert got == approx(
        (1.18959285035, 1.19750443703, 1.11939052610, 1.25752886451, 0.02011004432)
    )
    assert (result.fraction_failing, result.fraction_upper) == approx((0.0697778073, 0.0959112833))
    assert call("LPI_MLE", SEO, 1.5, 8.76) == result.mle
    assert call("LPI_UMVUE", SEO, 1.5, 8.76) == result.umvue
    assert call("LPI_LOWER", SEO, 1.5, 8.76) == result.lower


def test_the_papers_printed_conversions():
    assert np.ravel(call("LPI_MAX", [1, 2, 3, 5])) == approx([1, 1.913, 2.751, 4.366], abs=5e-4)
    assert call("LPI_FROM_FRACTION", 0.05, 2) == approx(1.424, abs=5e-4)
    assert call("LPI_FROM_SAFETY", 3, 2) == approx(1.275, abs=5e-4)
    assert call("LPI_TO_SAFETY", 1.4, 2) == approx(3.729, abs=5e-4)


@pytest.mark.parametrize("shape", [0.1, 0.7, 4.9, 10.1, 500, 10_000])
@mp.workdps(50)
def test_the_index_matches_mpmath_at_any_shape(shape):
    g = mp.gamma(1 + 1 / mp.mpf(shape))
    index = (g - mp.mpf(0.9995)) / mp.sqrt(mp.gamma(1 + 2 / mp.mpf(shape)) - g**2)
    assert call("LPI_INDEX", shape, 1, 0.9995) == approx(float(index), rel=1e-12)
    fraction = -math.expm1(-(0.9995**shape))
    assert call("LPI_TO_FRACTION", float(index), shape) == approx(fraction, rel=1e-8)


@pytest.mark.parametrize("r", [3, 10, 900, 2000, 10**7, 10**12])
@pytest.mark.parametrize("shape", [0.8, 1.5, 40])
@mp.workdps(80)
def test_the_estimators_match_the_papers_equations(r, shape):
    a, k = 1 / mp.mpf(shape), mp.mpf(0.2)
    m = mp.sqrt(mp.gamma(1 + 2 * a) - mp.gamma(1 + a) ** 2)
    first, second = (mp.gamma(r - j * a) / mp.gamma(r) for j in (1, 2))
    bias, variance = k / m * (1 - r**a * first), (k / m) ** 2 * r ** (2 * a) * (second - first**2)
    umvue_mse = (k / m) ** 2 * (second / first**2 - 1)
    got = record("LPI_ESTIMATORS", r, shape, 0.2)
    want = bias, variance, umvue_mse, variance + bias**2 - umvue_mse
    assert (got.mle_bias, got.mle_variance, got.umvue_mse, got.mse_difference) == approx(
        tuple(map(float, want)), rel=1e-9, abs=0
    )
    assert got.recommended == ("mle" if want[3] <= 0.05 * umvue_mse else "umvue")


@pytest.mark.parametrize("scheme", ["complete", "type II"])
def test_the_unbiased_estimator_is_unbiased_and_the_mle_is_not(scheme):
    random = np.random.default_rng(1)
    samples = [LifeData.of(*censor(random.weibull(1.5, 7), scheme, random)) for _ in range(3000)]
    for estimator, unbiased in ((verdict.umvue, True), (verdict.mle, False)):
        errors = np.array([estimator(s, 1.5, 0.3) for s in samples]) - true_index(1.5, 1, 0.3)
        assert (abs(errors.mean()) < 3 * stats.sem(errors)) == unbiased


@pytest.mark.parametrize(
    ("shape", "runs", "scheme", "least", "most"),
    [
        (2, 2000, "complete", 0.935, 0.965),
        (2, 2000, "type II", 0.935, 0.965),
        (2, 2000, "time", 0.945, 0.995),
        ("fit", 400, "complete", 0.92, 0.98),
        ("fit", 400, "type II", 0.92, 0.98),
        ("fit", 400, "time", 0.93, 0.995),
    ],
)
def test_the_lower_bound_covers(shape, runs, scheme, least, most):
    random = np.random.default_rng(2)
    samples = (LifeData.of(*censor(random.weibull(2, 12), scheme, random)) for _ in range(runs))
    bounds = np.array([verdict.lower_bound(s, shape, 0.3) for s in samples if s.failures > 1])
    assert least < np.mean(bounds <= true_index(2, 1, 0.3)) < most


def test_the_fitted_bound_agrees_with_a_simulated_generalised_pivot():
    logs = np.log(np.random.default_rng(3).exponential(size=(20_000, 20)))
    low, high = np.full((len(logs), 1), 0.2), np.full((len(logs), 1), 5.0)
    for _ in range(30):
        k = (low + high) / 2
        weights = np.exp(k * logs)
        score = (weights * logs).sum(1) / weights.sum(1) - logs.mean(1) - 1 / k[:, 0]
        low, high = np.where(score[:, None] < 0, k, low), np.where(score[:, None] < 0, high, k)
    shape, _, scale = stats.weibull_min.fit(SEO, floc=0)
    shapes = shape / k[:, 0]
    scales = scale * np.exp(-np.log(weights.mean(1)) / k[:, 0] / shapes)
    result = record("LPI_TEST", SEO, "fit", 8.76, 1.1)
    assert result.mle == approx(true_index(shape, scale, 8.76), rel=1e-4)
    indices = true_index(shapes, scales, 8.76)
    assert (result.lower, result.upper) == approx(np.quantile(indices, [0.05, 0.95]), abs=0.015)
    fractions = -np.expm1(-((8.76 / scales) ** shapes))
    assert result.fraction_upper == approx(np.quantile(fractions, 0.95), abs=0.005)
    assert (result.umvue, result.shape_p_value) == (None, None)


@pytest.mark.parametrize("shape", [1.5, "fit"])
def test_the_p_value_and_the_bound_tell_one_story(shape):
    result = record("LPI_TEST", SEO, shape, 8.76, 1.1)
    assert call("LPI_TEST", SEO, shape, 8.76, result.lower, field="p_value") == approx(0.05)
    by_fraction = record(
        "LPI_TEST", SEO, shape, 8.76, result.fraction_upper, required_as="fraction"
    )
    assert (by_fraction.p_value, by_fraction.verdict) == (approx(0.05), "pass")


def test_three_verdicts():
    verdicts = [call("LPI_TEST", SEO, 1.5, 8.76, c, field="verdict") for c in (1.1, 1.2, 1.3)]
    assert verdicts == ["pass", "inconclusive", "fail"]


def test_no_failure_gives_a_bound_and_no_estimate():
    result = record("LPI_TEST", ["1000+"], 2, 200, 1.2, counts=[10])
    assert result.lower == approx(true_index(2, math.sqrt(1e7 / -math.log(0.05)), 200))
    assert (result.mle, result.umvue, result.scale, result.verdict) == (None, None, None, "pass")
    assert "failure" in refusal("LPI_MLE", ["1000+"], 2, 200)
    assert "failure" in refusal("LPI_TEST", ["1000+"], 2, 200, 1.2, field="mle")


def test_a_time_terminated_test_takes_two_more_degrees_of_freedom():
    times = [410, 520, "600+", 760, 905, "1000+"]
    exposure = np.square([410, 520, 600, 760, 905, 1000]).sum()
    scale = math.sqrt(2 * exposure / stats.chi2.ppf(0.95, 10))
    assert call("LPI_LOWER", times, 2, 200) == approx(true_index(2, scale, 200))
    assert "stopped on a failure" in refusal("LPI_UMVUE", times, 2, 200)


def test_power_matches_simulation_and_the_sample_size_is_least():
    index, random = true_index(1.5, 1, 0.17), np.random.default_rng(4)
    n = call("LPI_N", index, 1.1, 1.5)
    assert call("LPI_POWER", index, 1.1, n - 1, 1.5) < 0.8 <= call("LPI_POWER", index, 1.1, n, 1.5)
    bounds = [
        verdict.lower_bound(LifeData.of(random.weibull(1.5, n)), 1.5, 0.17) for _ in range(1500)
    ]
    assert np.mean(np.array(bounds) >= 1.1) == approx(
        call("LPI_POWER", index, 1.1, n, 1.5), abs=0.03
    )


def test_an_inconclusive_lot_says_how_many_failures_would_settle_it():
    result = record("LPI_TEST", SEO, 1.5, 8.76, 1.15)
    assert result.failures_to_settle == call("LPI_N", result.mle, 1.15, 1.5) > 20


def test_one_supplier_against_another_is_an_f_test():
    a, b = np.array(SEO), np.array([12, 30, 7, 22, 41.0])
    ratio, f = np.mean(a**1.5) / np.mean(b**1.5), stats.f(40, 10)
    result = record("LPI_VERSUS", a, b, 1.5)
    want = np.array([ratio, ratio / f.ppf(0.975), ratio / f.ppf(0.025)]) ** (1 / 1.5)
    assert (result.life_ratio, result.lower, result.upper) == approx(want)
    assert (result.p_value, result.verdict) == (approx(2 * f.sf(ratio)), "inconclusive")
    assert record("LPI_VERSUS", a, b / 2, 1.5).verdict == "A lives longer"
    assert record("LPI_VERSUS", b / 2, a, 1.5).verdict == "B lives longer"


def test_a_lot_that_cannot_be_judged_leaves_the_others_alone():
    table = columns("LPI_LOTS", ["A"] * 20 + ["007"], [*SEO, 50], "fit", 8.76, 0.5)
    assert (table.lot, table.verdict) == (["A", "007"], ["pass", None])
    assert table.lower[0] == call("LPI_LOWER", SEO, "fit", 8.76)
    assert "2 failures" in table.warning[1]


@pytest.mark.parametrize(("required", "word"), [(0, "required"), (1.5, "ceiling")])
def test_a_requirement_that_means_nothing_is_refused(required, word):
    assert word in refusal("LPI_TEST", SEO, 1.5, 8.76, required)


def test_weibayes():
    result = record("WEIBAYES", [900, 1300, "1500+"], 2, counts=[1, 1, 8])
    exposure = 900**2 + 1300**2 + 8 * 1500**2
    assert result.scale == approx(math.sqrt(exposure / 2))
    assert result.scale_lower == approx(math.sqrt(2 * exposure / stats.chi2.ppf(0.9, 6)))
    unfailed = record("WEIBAYES", ["1500+"], 2, counts=[8])
    assert (unfailed.scale, unfailed.scale_lower) == (
        None,
        approx(1500 * (8 / math.log(10)) ** 0.5),
    )
