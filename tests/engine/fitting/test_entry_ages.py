"""Units that were watched only from some age: fits, bounds, curves and plots."""

from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl.cells.tables import fields_of, to_value
from relxl.engine.core.distributions import WEIBULL, named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting import goodness, summary
from relxl.engine.fitting.bounds import Bounds
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.paper import probability_paper
from relxl.engine.inference.regression import Regression
from relxl.engine.nonparametric.survival import survival_table
from tests.engine.oracle import LAWS
from tests.udfs.fields.plain import CONFIDENCE, Estimate, life_loglik

# Made up, unsorted and with ties. One unit enters at the age at which another fails.
ENTRY = [0, 0, 5, 5, 12, 20, 20, 8, 30, 2]
LOWER = [12, 25, 18, 40, 33, 20.5, 47, 18, 52, 60]
UPPER = [12, inf, 18, 40, 33, 20.5, inf, 18, 52, inf]
COUNTS = [1, 2, 1, 1, 2, 1, 1, 1, 1, 3]
FLEET = Lifetimes.of(LOWER, UPPER, ENTRY, COUNTS)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("kind", ["fisher", "likelihood"])
def test_every_field_of_a_fit_matches_the_plain_likelihood(name, kind):
    upper, counts = [*UPPER[:3], 45, *UPPER[4:]], 4 * np.array(COUNTS)  # one row is an interval
    data = Lifetimes.of(LOWER, upper, ENTRY, counts)
    plain = Estimate(name, life_loglik(LOWER, upper, counts, ENTRY), 40)
    got = fields_of(summary.life_fit(data, name, "mle", CONFIDENCE, kind))
    want = plain.life_fit(kind) | {"units": 56, "failures": 32}
    assert ("below zero" in got.pop("warning")) == (want["b10"] < 0)
    assert got.pop("bounds") == kind
    assert {name: to_value(got[name]) for name in want} == approx(want, rel=2e-5)
    bounds = Bounds(maximum_likelihood(data, named(name)), CONFIDENCE, kind)
    table, want = summary.reliabilities(bounds, [30], 60), plain.reliabilities([30], kind)
    assert [*table.lower, *table.upper] == approx([*want["lower"], *want["upper"]], rel=2e-5)


def test_the_comparison_has_each_likelihood_and_no_distance():
    table = goodness.compare(FLEET)
    loglik = life_loglik(LOWER, UPPER, COUNTS, ENTRY)
    assert table.loglik == approx(
        [Estimate(name, loglik, 40).loglik for name in table.distribution]
    )
    assert table.aic == sorted(table.aic) and np.isnan(table.ad).all()


@pytest.mark.parametrize("name", ["weibull", "lognormal", "normal", "loglogistic", "sev"])
def test_lives_whose_hazard_falls_too_fast_after_entry_have_no_maximum(name):
    """The logs are more spread than an exponential's, which no such distribution allows."""
    lives = 100 * np.exp([0.01, 0.02, 0.03, 0.05, 0.1, 0.4, 3])
    data = Lifetimes.of(lives, entry=[100] * 7)
    if name == "loglogistic":  # its tail is a power, which it reaches only as μ runs off
        data = Lifetimes.of(100 * np.exp([0.001, 0.002, 0.003, 0.004, 3]), entry=[100] * 5)
    with pytest.raises(NoAnswer, match="with these entry ages"):
        maximum_likelihood(data, named(name))


def test_a_b10_before_the_first_entry_is_called_extrapolated():
    data = Lifetimes.of([52, 55, 58, 61, 66, 70, 79], entry=[50] * 7)
    assert "no unit was watched before the age of 50" in summary.life_fit(data).warning


def test_the_survival_table_is_that_of_survfit():
    """The values are from R's survfit (survival 3.5-3), with log-log bounds."""
    table = survival_table(FLEET)
    assert table.time.tolist() == [12, 18, 20.5, 33, 40, 52]
    assert table.at_risk.tolist() == [9, 10, 10, 8, 6, 4]
    assert table.failures.tolist() == [1, 2, 1, 2, 1, 1]
    last = [table.reliability[-1], table.std_error[-1], table.lower[-1], table.upper[-1]]
    assert last == approx([0.3, 0.136930639376, 0.079569353923, 0.564006260756])


def test_a_curve_that_ends_before_other_units_enter_is_refused():
    data = Lifetimes.of([5, 20, 30], entry=[0, 10, 10])
    with pytest.raises(NoAnswer, match="had failed by 5"):
        survival_table(data)
    assert survival_table(data, "nelson").cumulative_hazard.tolist() == [1, 1.5, 2.5]


def test_entry_ages_that_change_no_risk_set_leave_the_exact_median_ranks():
    paper = probability_paper(Lifetimes.of([30, 10, 50], entry=[0, 0, 4], counts=[2, 1, 1]))
    assert paper.time.tolist() == [10, 30, 30, 50]
    assert paper.unreliability == approx(stats.beta.median([1, 2, 3, 4], [4, 3, 2, 1]))


def test_points_lie_on_the_true_line_although_some_ages_were_never_watched():
    """Even quantiles: one fleet is watched from 0.5 to 0.8, and another from 1.1 to 1.5."""
    lives = np.tile(stats.weibull_min.ppf((np.arange(2000) + 0.5) / 2000, 2.5), 2)
    entry, stop = np.repeat([[0.5, 1.1], [0.8, 1.5]], 2000, axis=1)
    seen = lives > entry
    upper = np.where(lives < stop, lives, inf)
    data = Lifetimes.of(np.minimum(lives, stop)[seen], upper[seen], entry[seen])
    paper = probability_paper(data)
    assert paper.unreliability == approx(stats.weibull_min.cdf(paper.time, 2.5), abs=0.002)
    assert 1 / maximum_likelihood(data, WEIBULL).sigma == approx(2.5, abs=0.01)


def test_what_cannot_take_entry_ages_says_so():
    with pytest.raises(InputError, match="a test of fit cannot take entry ages"):
        goodness.goodness_of_fit(FLEET, "weibull", "chi2")
    with pytest.raises(InputError, match='method "rrx" cannot take entry ages'):
        summary.life_fit(FLEET, method="rrx")


@pytest.mark.parametrize("name", ["weibull", "lognormal", "sev"])
def test_a_sigma_that_the_data_cannot_limit_has_no_upper_bound(name):
    """As σ grows, each tends to a law with one parameter, and that fits these lives well."""
    data = Lifetimes.of([53, 58, 66, 81], entry=[50] * 4)
    fit = maximum_likelihood(data, named(name))
    lower, upper = Bounds(fit, 0.95, "likelihood").sigma()
    assert 0 < lower < fit.sigma and upper == inf


def test_more_rows_than_a_block_holds_give_the_fit_of_their_counts():
    counted = Lifetimes.of(LOWER, UPPER, ENTRY, [2500] * 10)
    repeated = Lifetimes.of(*(np.repeat(each, 2500) for each in (LOWER, UPPER, ENTRY)))
    first, second = (maximum_likelihood(data, WEIBULL) for data in (counted, repeated))
    assert (second.mu, second.sigma, second.loglik) == approx((first.mu, first.sigma, first.loglik))


def test_the_other_starts_find_the_maximum_when_the_first_search_fails(monkeypatch):
    want, starts = maximum_likelihood(FLEET, WEIBULL), Regression._starts
    monkeypatch.setattr(Regression, "_starts", lambda model: starts(model) * [[np.nan], [1], [1]])
    assert maximum_likelihood(FLEET, WEIBULL).sigma == approx(want.sigma)


def test_a_bound_is_the_farthest_edge_of_a_region_that_is_not_convex():
    """The edge that is nearest the peak has a B99 of 99, and a ridge runs on to 61."""
    data = Lifetimes.of([118.9, 78.43, 60.07], [inf, 78.43, 60.07], [78.52, 5.81, 25.65])
    fit = maximum_likelihood(data, named("loglogistic"))
    law, times, entries = stats.logistic, np.log(data.lower), np.log(data.entry)
    sigma, life = np.geomspace(0.05, 20, 400)[:, None, None], np.geomspace(40, 120, 400)[:, None]
    mu = np.log(life) - sigma * law.ppf(0.99)
    z = (times - mu) / sigma
    each = np.where(data.failed, law.logpdf(z) - np.log(sigma) - times, law.logsf(z))
    each -= law.logsf((entries - mu) / sigma)
    allowed = (each.sum(axis=2) > fit.loglik - stats.norm.ppf(0.975) ** 2 / 2).any(axis=0)
    assert Bounds(fit, 0.95, "likelihood").quantile(0.99)[0] == approx(
        life[allowed].min(), rel=0.02
    )
