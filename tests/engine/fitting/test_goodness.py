import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relxl import call
from tests.engine.oracle import LAWS, Life
from tests.support import SEO, censor, record, refusal


def p_values(draw, name, test, scheme, runs):
    random = np.random.default_rng(11)
    samples = (censor(draw(random), scheme, random) for _ in range(runs))
    return np.array([call("GOF_TEST", t, name, test, s, field="p_value") for t, s in samples])


@pytest.mark.parametrize("name", LAWS)
def test_the_statistics_match_the_textbook_formulas(name):
    life = Life.fitted(name, record("LIFE_FIT", SEO, name))
    u, i = 1 - life.sf(np.sort(SEO)), np.arange(1, 21)
    anderson = -20 - np.mean((2 * i - 1) * (np.log(u) + np.log(1 - u[::-1])))
    pearson = stats.chisquare(np.histogram(u, 4, (0, 1))[0]).statistic
    got = [record("GOF_TEST", SEO, name, test).statistic for test in ("ad", "ks", "chi2")]
    assert got == approx([anderson, stats.kstest(u, "uniform").statistic, pearson])


def test_the_p_value_agrees_with_scipys_own_simulation():
    theirs = stats.goodness_of_fit(stats.norm, SEO, statistic="ad", random_state=1)
    assert record("GOF_TEST", SEO, "normal").p_value == approx(theirs.pvalue, abs=0.025)


@pytest.mark.parametrize("test", ["ad", "ks", "chi2", "bartlett"])
@pytest.mark.parametrize("scheme", ["complete", "type II"])
def test_a_true_distribution_is_rejected_about_5_percent_of_the_time(test, scheme):
    name, shape = ("exponential", 1) if test == "bartlett" else ("weibull", 2)
    found = p_values(lambda random: random.weibull(shape, 40), name, test, scheme, 400)
    assert np.mean(found <= 0.05) == approx(0.05, abs=0.03)


@pytest.mark.parametrize("test", ["ad", "ks", "chi2", "bartlett"])
@pytest.mark.parametrize("scheme", ["complete", "time", "random"])
def test_a_wrong_distribution_is_mostly_rejected(test, scheme):
    if (test, scheme) == ("bartlett", "random"):
        scheme = "type II"
    shape = 0.3 if test == "bartlett" and scheme != "complete" else 4
    found = p_values(lambda random: random.weibull(shape, 100), "exponential", test, scheme, 5)
    assert np.median(found) < 0.05


def test_bartlett_is_for_the_exponential():
    assert "exponential" in refusal("GOF_TEST", SEO, "weibull", "bartlett")


def test_a_large_sample_at_the_tabled_five_percent_point_of_ks():
    """For the normal it is √n D = 0.895, in Stephens' table."""
    even = stats.norm.ppf((np.arange(2000) + 0.5) / 2000)

    def excess(gap):
        x = even + gap * (even > 0)
        return 2000**0.5 * stats.kstest(stats.zscore(x), "norm", method="asymp").statistic - 0.895

    times = 10 + even + optimize.brentq(excess, 0, 1) * (even > 0)
    assert 0.04 < record("GOF_TEST", times, "normal", "ks").p_value < 0.07


def test_the_null_of_a_test_that_time_ended_runs_to_that_time():
    """An exponential sample of 10 units, given that 3 of them failed by time 1."""

    def distance(times):
        mean = (times.sum(axis=1, keepdims=True) + 7) / 3
        fitted = -np.expm1(-np.column_stack([times, np.ones(len(times))]) / mean)
        steps = np.arange(4) / 10
        return np.maximum((fitted - steps).max(axis=1), (steps[1:] - fitted[:, :3]).max(axis=1))

    times = np.array([[0.1, 0.2, 0.4]])
    draws = stats.truncexpon.rvs(3 / 7.7, scale=7.7 / 3, size=(20_000, 3), random_state=4)
    want = np.mean(distance(np.sort(draws)) >= distance(times))
    got = record("GOF_TEST", [*times[0], "1+"], "exponential", "ks", counts=[1, 1, 1, 7])
    assert got.p_value == approx(want, abs=0.015)
