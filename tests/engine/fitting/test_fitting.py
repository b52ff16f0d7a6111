import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from relxl import call
from tests.engine.oracle import LAWS, Life, covariance, highest
from tests.support import SEO, columns, record, refusal

# Times, counts, and the shape and scale from R's survreg (survival 3.5-3).
HARD = {
    "heavy censoring": ([1, 2, 3, 4, 5, "6+"], [1] * 5 + [100], 1.21554494359, 71.8322246808),
    "3 of 10,000": ([100, 400, 800, "1000+"], [1, 1, 1, 9997], 0.871650175433, 11003747.307),
    "one failure": ([500, "1000+"], [1, 19], 1.47010294677, 7505.83666123),
    "tied suspensions": (
        [410, 520, "600+", 760, 905, "1000+"],
        [1, 1, 2, 1, 1, 6],
        2.5466606021,
        1319.85606973,
    ),
}
TIMES, FAILED = np.array([12, 31, 47, 60, 90, 100, 130.0]), np.array([1, 1, 1, 0, 1, 0, 1])


@st.composite
def samples(draw):
    """Weibull lives of any shape, censored and tied, with an estimate that exists."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    shape, n = math.exp(draw(st.floats(math.log(0.1), math.log(500)))), draw(st.integers(4, 40))
    times = np.sort(random.weibull(shape, n))
    failed = random.random(n) < draw(st.floats(0.1, 1))
    failed[0] = True
    counts = np.where(failed, random.integers(1, 4, n), draw(st.sampled_from([1, 3, 10**4, 10**9])))
    return draw(st.sampled_from(list(LAWS))), times, failed, counts


def fit(name, times, failed, counts=None, **options):
    result = record("LIFE_FIT", times, name, failed, counts, **options)
    del result["warning"]
    return result, Life.fitted(name, result)


@pytest.mark.parametrize("case", HARD)
def test_inputs_that_trip_other_tools(case):
    times, counts, shape, scale = HARD[case]
    result = record("LIFE_FIT", times, counts=counts)
    assert (result.shape, result.scale) == approx((shape, scale), rel=1e-8)


def test_lognormal_inputs_that_trip_other_tools():
    """The values are from R's survreg (survival 3.5-3)."""
    few = record("LIFE_FIT", [100, 400, 800, "1000+"], "lognormal", counts=[1, 1, 1, 9997])
    assert (few.mu, few.sigma) == approx((22.0233099339, 4.40527380398))
    assert "Only 3 failures" in few.warning and "extrapolated" in few.warning
    times = [0.21, 0.34, 0.42, 0.55, 0.61, 0.78, "0.9+"]
    small = record("LIFE_FIT", times, "lognormal", counts=[1] * 6 + [4])
    assert (small.mu, small.loglik) == approx((-0.325525248792, -4.97324903705))


@pytest.mark.parametrize("shape", [0.1, 1.9, 500])
@pytest.mark.parametrize("unit", [1e-9, 1e-6, 1e12])
@mp.workdps(40)
def test_the_weibull_shape_solves_its_equation_in_mpmath(shape, unit):
    times = unit * np.random.default_rng(9).weibull(shape, 15)
    logs = [mp.log(mp.mpf(t) / unit) for t in times]

    def score(k):
        powers = [mp.exp(k * x) for x in logs]
        return mp.fdot(powers, logs) / mp.fsum(powers) - 1 / k - mp.fsum(logs[:10]) / 10

    want = mp.findroot(score, (shape / 10, shape * 10), solver="anderson")
    assert record("LIFE_FIT", times, status=[1] * 10 + [0] * 5).shape == approx(
        float(want), rel=1e-10
    )


@given(samples(), st.sampled_from([1e-9, 3600, 1e12]))
def test_a_fit_does_not_depend_on_the_time_unit(sample, unit):
    name, times, failed, counts = sample
    plain, scaled = (fit(name, times * each, failed, counts)[0] for each in (1, unit))
    assert scaled.loglik + scaled.failures * math.log(unit) == approx(plain.loglik, abs=1e-5)
    assert scaled.b10 == approx(plain.b10 * unit, rel=1e-6, abs=0)


@given(samples(), st.randoms(use_true_random=False))
def test_a_fit_does_not_depend_on_order_or_on_counts_against_repeated_rows(sample, random):
    name, times, failed, counts = sample
    counts = np.minimum(counts, 50)
    rows = np.repeat(np.arange(len(times)), counts)
    rows = np.random.default_rng(random.randrange(99)).permutation(rows)
    counted, repeated = fit(name, times, failed, counts)[0], fit(name, times[rows], failed[rows])[0]
    assert repeated == {
        field: approx(value, rel=1e-6) if isinstance(value, float) else value
        for field, value in counted.items()
    }


@settings(max_examples=30)
@given(samples())
def test_no_other_optimiser_finds_a_higher_likelihood(sample):
    name, times, failed, counts = sample
    result, life = fit(name, times, failed, counts)

    def loglik(shift, stretch):
        other = Life(name, life.mu + life.sigma * shift, life.sigma * math.exp(stretch))
        return other.loglik(times, failed, counts)

    assert loglik(0, 0) == approx(result.loglik, abs=1e-5)
    assert highest(loglik, (0.3, 0.3))[0] <= loglik(0, 0) + 1e-7


@pytest.mark.parametrize("name", LAWS)
def test_a_large_sample_gives_the_fit_of_its_counts(name):
    random = np.random.default_rng(10)
    times, failed = random.weibull(2, 500) + 0.01, random.random(500) < 0.5
    rows = random.permutation(np.tile(np.arange(500), 200))
    counted = fit(name, times, failed, np.full(500, 200))[0]
    assert fit(name, times[rows], failed[rows])[0] == {
        field: approx(value, rel=1e-8) if isinstance(value, float) else value
        for field, value in counted.items()
    }


@pytest.mark.parametrize("name", ["lognormal", "normal", "loglogistic", "sev"])
def test_fisher_bounds_match_a_numerical_hessian(name):
    result, life = fit(name, TIMES, FAILED)
    steps = [1e-4 * life.sigma] * 2
    matrix = covariance(
        lambda *x: Life(name, *x).loglik(TIMES, FAILED), (life.mu, life.sigma), steps
    )
    se_mu, se_sigma = np.sqrt(np.diag(matrix))
    assert result.mu_upper == approx(life.mu + stats.norm.ppf(0.975) * se_mu, rel=1e-5)
    assert result.sigma_lower == approx(
        life.sigma * math.exp(-stats.norm.ppf(0.975) * se_sigma / life.sigma), rel=1e-5
    )


def test_weibull_fisher_bounds_are_on_the_log_scale():
    """The values are from the covariance of R's survreg (survival 3.5-3)."""
    result = record("LIFE_FIT", [12, 31, 47, 90, "100+"], counts=[1, 1, 1, 1, 6])
    assert (result.shape_lower, result.scale_upper) == approx((0.438811481722, 553.915375137))


@pytest.mark.parametrize("name", LAWS)
def test_likelihood_bounds_lie_where_the_profile_has_dropped(name):
    result, life = fit(name, TIMES, FAILED, bounds="likelihood")
    floor = result.loglik - stats.chi2.ppf(0.95, 1) / 2

    def profile(time, fraction):
        def loglik(stretch):
            sigma = 1 if name == "exponential" else life.sigma * math.exp(stretch)
            x = math.log(time) if life.on_logs else time
            return Life(name, x - sigma * life.law.ppf(fraction), sigma).loglik(TIMES, FAILED)

        return highest(loglik, [0.1])[0]

    lives = columns("LIFE_QUANTILE", 0.1, TIMES, name, FAILED)
    chances = columns("LIFE_RELIABILITY", 50, TIMES, name, FAILED)
    assert lives.lower[0] == approx(result.b10_lower, rel=1e-14)
    assert result.b10_lower < result.b10 < lives.upper[0]
    assert chances.lower[0] < chances.estimate[0] == approx(life.sf(50))
    points = [(lives.lower[0], 0.1), (lives.upper[0], 0.1)]
    points += [(50, 1 - chances.lower[0]), (50, 1 - chances.upper[0])]
    assert [profile(*point) for point in points] == approx([floor] * 4)
    if name == "weibull":
        for shape in (result.shape_lower, result.shape_upper):
            best = highest(lambda mu, k=shape: Life(name, mu, 1 / k).loglik(TIMES, FAILED), [4])
            assert best[0] == approx(floor)


@given(samples())
def test_likelihood_bounds_are_found_on_hard_data(sample):
    result, _ = fit(*sample, bounds="likelihood")
    assert result.b10_lower <= result.b10 <= (result.b10_upper or math.inf)


@pytest.mark.parametrize("name", LAWS)
def test_inspection_data_of_every_kind(name):
    starts, ends = ["*", 20, 40, 55, 60, 90], [20, 40, 60, 55, None, "*"]
    result = record("LIFE_FIT_INTERVAL", starts, ends, name, [2, 5, 9, 1, 3, 4])
    life = Life.fitted(name, result)

    def loglik(mu, sigma):
        other = Life(name, mu, sigma)
        r20, r40, r60, r90 = other.sf([20, 40, 60, 90])
        return np.log([1 - r20, r20 - r40, r40 - r60, r60, r90]) @ [2, 5, 9, 3, 4] + other.logpdf(
            55
        )

    best, (mu, _) = highest(loglik, (life.mu * 1.1, life.sigma * 1.2))
    assert (result.loglik, life.mu) == approx((best, mu), rel=1e-6)
    if "semu" in result:
        matrix = covariance(loglik, (life.mu, life.sigma), [1e-4 * life.sigma] * 2)
        assert (result.se_mu, result.se_sigma) == approx(np.sqrt(np.diag(matrix)), rel=1e-5)


def test_intervals_three_decades_wide_and_a_hair_wide():
    """The wide intervals' values are from R's survreg (survival 3.5-3)."""
    wide = record("LIFE_FIT_INTERVAL", [1, 10, 100], [10, 100, 1000])
    assert (wide.shape, wide.scale) == approx((0.653055902886, 73.3931358658))
    for width in (1e-4, 1e-12):
        narrow = record("LIFE_FIT_INTERVAL", TIMES * (1 - width), TIMES * (1 + width))
        assert narrow.shape == approx(record("LIFE_FIT", TIMES).shape, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("LIFE_FIT", (["10+", "20+"],), "no unit failed"),
        ("LIFE_FIT", (["10+", 20, "20+"],), "longest"),
        ("LIFE_FIT", ([5, 5, 5], "normal"), "longest"),
        ("LIFE_FIT", ([0, 5, 9],), "row 1"),
        ("LIFE_FIT_INTERVAL", ([1, 3, 5], [6, 8, 9]), "share a point"),
        ("LIFE_FIT_INTERVAL", ([0, 10], [10, 20]), "share a point"),
        ("LIFE_FIT_INTERVAL", (["*", 20], [10, "*"]), "does not rise"),
        ("LIFE_FIT_INTERVAL", (["*", "*"], [10, 20], "exponential"), "first inspection"),
    ],
)
def test_data_with_no_estimate_are_refused_with_the_reason(name, arguments, reason):
    assert reason in refusal(name, *arguments)


def test_rank_regression_both_ways():
    """The values are from R's lm, on qbeta's medians at Johnson's ranks."""
    times = [620, 150, "340+", "90+", 340, "800+", 510, "210+", 800]
    on_x, on_y = (record("LIFE_FIT", times, method=method) for method in ("rrx", "rry"))
    assert (on_x.shape, on_x.scale) == approx((1.5854945726, 744.564046015))
    assert (on_y.shape, on_y.scale) == approx((1.56079589969, 751.371373247))


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("method", ["rrx", "rry"])
def test_rank_regression_recovers_points_that_lie_on_a_line(name, method):
    truth, i = Life(name, 3, 0.4), np.arange(1, 9)
    x = truth.law.ppf(stats.beta.median(i, 9 - i), truth.mu, truth.sigma)
    _, life = fit(name, np.exp(x) if truth.on_logs else x, None, method=method)
    assert (life.mu, life.sigma) == approx((truth.mu, truth.sigma))


def test_the_exponentials_regression_line_passes_through_the_origin():
    times, i = np.sort(SEO), np.arange(1, 21)
    hazards = -np.log1p(-stats.beta.median(i, 21 - i))
    on_x, on_y = (record("LIFE_FIT", SEO, "exponential", method=each) for each in ("rrx", "rry"))
    assert [on_x.mean] == approx(np.linalg.lstsq(hazards[:, None], times, rcond=None)[0])
    assert [1 / on_y.mean] == approx(np.linalg.lstsq(times[:, None], hazards, rcond=None)[0])


def test_four_failures_are_called_few_and_five_are_not():
    assert "Only 4 failures" in record("LIFE_FIT", SEO[:4]).warning
    assert "Only" not in record("LIFE_FIT", SEO[:5]).warning


@pytest.mark.parametrize("name", LAWS)
def test_moments_match_the_samples(name):
    result, life = fit(name, SEO, None, method="moments")
    on_time = {
        "weibull": stats.weibull_min,
        "exponential": stats.weibull_min,
        "loglogistic": stats.fisk,
    }
    frozen = life.law(life.mu, life.sigma)
    if life.on_logs:
        family, shape = (
            (on_time[name], 1 / life.sigma) if name in on_time else (stats.lognorm, life.sigma)
        )
        frozen = family(shape, scale=math.exp(life.mu))
    assert frozen.mean() == approx(np.mean(SEO)) == result.mean
    assert frozen.std() == approx(np.mean(SEO) if name == "exponential" else np.std(SEO))


def test_the_comparison_is_ordered_by_aic():
    table = columns("LIFE_COMPARE", TIMES, FAILED)
    assert table.aic == sorted(table.aic) and set(table.distribution) == set(LAWS)
    assert table.loglik == [fit(name, TIMES, FAILED)[0].loglik for name in table.distribution]
    assert columns("LIFE_COMPARE", [5, 5]).aic[1:] == [None] * 5


def test_probability_paper():
    paper, (_, life) = columns("LIFE_PLOT", TIMES, status=FAILED), fit("weibull", TIMES, FAILED)
    band = columns("LIFE_RELIABILITY", paper.time, TIMES, status=FAILED, bounds="fisher")
    assert paper.x == approx(np.log(TIMES[FAILED == 1]))
    assert paper.y == approx(np.log(-np.log(columns("RANK_TABLE", TIMES, FAILED).reliability)))
    assert paper.line == approx(life.z(paper.time))
    assert paper.upper == approx(np.log(-np.log(band.lower)))


def test_extrapolation_is_marked():
    assert call("LIFE_RELIABILITY", [0, 1000], TIMES, bounds="calibrated", field="warning") == [
        [""],
        ["Far past the data."],
    ]
