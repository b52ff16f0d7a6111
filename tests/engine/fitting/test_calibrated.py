"""Calibrated bounds, against exact results, independent quadrature and simulation."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy import stats

from relxl.engine.core.distributions import WEIBULL, named
from relxl.engine.data import LifeData
from relxl.engine.fitting import likelihood
from relxl.engine.fitting.bounds import Bounds
from relxl.engine.fitting.mle import maximum_likelihood
from tests.engine.fitting.test_fitting import samples
from tests.engine.oracle import LAWS
from tests.engine.pivot_oracle import Quadrature
from tests.support import columns, record, refusal

TWO_PARAMETERS = [name for name in LAWS if name != "exponential"]
FIVE = [410.0, 520, 760, 905, 1120]


def bounds_of(name, times, failed=None, counts=None, confidence=0.95, kind="calibrated"):
    fit = maximum_likelihood(LifeData.of(times, failed, counts), named(name))
    return Bounds(fit, confidence, kind)


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("n", [2, 3, 5, 20, 300, 20_000])
def test_a_complete_normal_sample_has_the_exact_bounds(n, confidence):
    x = np.random.default_rng(n).normal(50, 3, n)
    bounds = bounds_of("normal", x, confidence=confidence)
    tails = np.array([1 - confidence, 1 + confidence]) / 2
    error = x.std(ddof=1) / math.sqrt(n)
    assert (bounds.mean() - x.mean()) / error == approx(stats.t.ppf(tails, n - 1), rel=5e-4)
    chi_square = (n - 1) * x.var(ddof=1) / np.square(bounds.sigma())
    assert chi_square == approx(stats.chi2.isf(tails, n - 1), rel=1e-4)
    for fraction in 0.1, 1e-6:
        centre = stats.norm.ppf(fraction) * math.sqrt(n)
        exact = x.mean() + error * stats.nct.ppf(tails, n - 1, centre)
        assert bounds.quantile(fraction) == approx(exact, abs=5e-4 * np.ptp(exact))
        # The age at a B-life's lower bound has that fraction as its upper bound.
        _, upper = bounds.score(float(bounds.fit.score(exact[0])))
        assert upper == approx(stats.norm.ppf(fraction), rel=1e-3)


@pytest.mark.parametrize(("last", "degrees"), [("1120+", 10), ("1200+", 11)])
def test_the_exponential_has_2r_degrees_of_freedom_or_one_more_if_time_ended_it(last, degrees):
    fit = record("LIFE_FIT", [*FIVE, last], "exponential", bounds="calibrated")
    exact = 2 * (sum(FIVE) + float(last[:-1])) / stats.chi2.isf([0.025, 0.975], degrees)
    assert [fit.mean_lower, fit.mean_upper] == approx(exact, rel=1e-8)


@pytest.mark.parametrize("name", TWO_PARAMETERS)
@pytest.mark.parametrize(
    ("suspended", "timed"),
    [([], 0), ([1120] * 3, 0), ([1200] * 25, 1)],
    ids=["complete", "type II", "time"],
)
def test_every_bound_matches_plain_quadrature(name, suspended, timed):
    times, failed = FIVE + suspended, [1] * 5 + [0] * len(suspended)
    bounds, plain = (
        bounds_of(name, times, failed, confidence=0.9),
        Quadrature(name, times, failed, timed),
    )
    law, on_logs = LAWS[name]
    assert bounds.sigma() == approx(plain.sigma_bounds(0.9), rel=1e-3)
    for fraction in 0.1, 0.5:
        assert bounds.quantile(fraction) == approx(plain.quantile(fraction, 0.9), rel=2e-3, abs=1)
    table = columns("LIFE_RELIABILITY", 600, times, name, failed, None, 0.9, "calibrated")
    assert table.lower + table.upper == approx(plain.reliability(600, 0.9), rel=1e-3)
    if not on_logs:
        assert bounds.mean() == approx(plain.location(law.mean() * plain.sigma, 0.9), rel=3e-3)


@pytest.mark.parametrize(("n", "sigma"), [(5, 0.3), (5, 1.0), (10, 0.6), (30, 1.5)])
def test_the_lognormal_mean_is_near_lands_exact_bounds(n, sigma):
    """Land, "Confidence Intervals for Linear Functions of the Normal Mean and Variance": given
    Σ (x - ln mean)², the cosine c of the angle to the diagonal has a density free of σ."""
    x = stats.zscore(stats.norm.ppf((np.arange(n) + 0.5) / n)) * sigma

    def tail(log_mean):
        length = math.sqrt(n * ((x - log_mean) ** 2).sum())
        c = np.linspace(-1, 1, 20_001)
        density = (1 - c * c) ** ((n - 3) / 2) * np.exp(-length * (c + 1) / 2)
        return density[c > (x - log_mean).sum() / length].sum() / density.sum()

    lower, upper = np.log(bounds_of("lognormal", np.exp(x)).mean())
    assert [tail(lower), 1 - tail(upper)] == approx([0.025, 0.025], abs=0.01)


def test_a_loglogistic_mean_is_unbounded_when_sigma_may_reach_1():
    times = [20, 90, 150, 400, 1100]
    for kind in "calibrated", "likelihood":
        fit = record("LIFE_FIT", times, "loglogistic", bounds=kind)
        assert fit.sigma < 1 < fit.sigma_upper
        assert 0 < fit.mean_lower < fit.mean and fit.mean_upper is None
    wide = record("LIFE_FIT", [1, 30, 900, 10**5], "loglogistic", bounds="calibrated")
    assert [wide.mean, wide.mean_lower, wide.mean_upper] == [None] * 3


def test_failures_found_at_the_last_reading_count_as_a_timed_test():
    def b10(stop, counts):
        return bounds_of("weibull", [*FIVE, stop], [1] * 5 + [0], counts).quantile(0.1)

    untied, tied = [1, 1, 1, 1, 1, 30], [1, 1, 1, 1, 2, 30]
    assert b10(1120, tied) == approx(b10(1120.001, tied), rel=1e-4)
    assert b10(1120, untied) != approx(b10(1120.001, untied), rel=0.05)


@pytest.mark.parametrize("name", TWO_PARAMETERS)
def test_an_early_suspension_hardly_moves_the_exact_bounds(name):
    times = np.add(FIVE, 2000)
    with_one = bounds_of(name, [*times, 5], [1] * 5 + [0])
    assert with_one.quantile(0.5) == approx(bounds_of(name, times).quantile(0.5), rel=0.01)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("scale", [1.0, 6.0], ids=["a third failed", "few failed"])
def test_condensing_the_rows_does_not_move_the_bounds(name, scale, monkeypatch):
    random = np.random.default_rng(1)
    lives, ages = scale * random.weibull(2, 300), random.uniform(0, 1.3, 300)

    def found():
        bounds = bounds_of(name, np.minimum(lives, ages), lives < ages)
        return [*bounds.sigma(), *bounds.location(-2.0)]

    condensed = found()
    monkeypatch.setattr(likelihood, "_WORTH_CONDENSING", 10**6)
    assert condensed == approx(found(), rel=1e-4)


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_a_large_sample_has_the_likelihood_bounds_of_its_counts(name):
    random = np.random.default_rng(2)
    times, failed = random.weibull(2, 2000) + 0.01, random.random(2000) < 0.5
    counted = bounds_of(name, times, failed, np.full(2000, 8), kind="likelihood")
    repeated = bounds_of(name, np.tile(times, 8), np.tile(failed, 8), kind="likelihood")
    assert repeated.quantile(0.1) == approx(counted.quantile(0.1), rel=1e-8)


@pytest.mark.parametrize("count", [10**6, 10**8, 10**9])
@pytest.mark.parametrize("name", ["weibull", "lognormal", "loglogistic"])
def test_with_very_many_failures_the_kinds_agree(name, count):
    calibrated, fisher = (
        bounds_of(name, [*FIVE, 1200], [1] * 5 + [0], [count] * 6, kind=kind).location(-2.0)
        for kind in ("calibrated", "fisher")
    )
    assert calibrated == approx(fisher, abs=2e-3 * np.ptp(fisher))


@settings(max_examples=60)
@given(samples())
def test_bounds_nest_and_follow_the_unit_of_time(sample):
    name, times, failed, counts = sample
    narrow, wide = (bounds_of(name, times, failed, counts, each) for each in (0.8, 0.99))
    (low, high), (lower, higher) = narrow.location(-2.0), wide.location(-2.0)
    assert lower < low < high < higher
    doubled = bounds_of(name, 2 * times, failed, counts, 0.8).location(-2.0)
    moved = np.add([low, high], math.log(2)) if LAWS[name][1] else [2 * low, 2 * high]
    assert doubled == approx(moved, abs=1e-4 * (high - low))


def test_five_failures_miss_each_side_as_often_as_the_confidence_says():
    """Fisher's lower bound would miss 27% of the time here, for 10%."""
    lives = np.random.default_rng(3).weibull(2, (1000, 5))
    fits = (maximum_likelihood(LifeData.of(each), WEIBULL) for each in lives)
    lower, upper = np.transpose([Bounds(fit, 0.8, "calibrated").quantile(0.1) for fit in fits])
    truth = stats.weibull_min.ppf(0.1, 2)
    assert [np.mean(lower > truth), np.mean(upper < truth)] == approx([0.1, 0.1], abs=0.025)


def test_a_confidence_beyond_the_quadrature_is_refused():
    assert "99.9999%" in refusal("LIFE_FIT", FIVE, confidence=1 - 1e-9, bounds="calibrated")
    assert record("LIFE_FIT", FIVE, confidence=0.999999, bounds="calibrated").shape_lower > 0
