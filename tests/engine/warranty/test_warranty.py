import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl import call
from relxl.udfs.examples import KIM, NEVADA
from tests.engine.oracle import LAWS, Life, covariance, highest
from tests.support import columns, record, refusal


def field_sample(life, units, ends, p, random):
    lives = life.sample(units, random)
    reported = (lives <= ends[0]) | ((lives <= ends[1]) & (random.random(units) < p))
    return lives[reported & (lives > 0)]


def loglik_of(name, times, units, ends):
    late = np.sum(times > ends[0])

    def loglik(mu, sigma, p):
        life = Life(name, mu, sigma)
        silence = life.sf(ends) @ [1 - p, p]
        total = life.logpdf(times).sum() + late * np.log(p) + (units - len(times)) * np.log(silence)
        return total if 0 < p <= 1 else -np.inf

    return loglik


# The values here and in the next tests are Nelder-Mead's, and a numerical Hessian's, on
# `loglik_of`. The paper's own are not at the maximum: see docs/papers.md.
@pytest.mark.parametrize(
    ("p", "mu", "sigma", "loglik", "se_mu"),
    [
        (0.5, 5.31907636, 0.03565572, -107.179153, 0.00711442),
        (0.8, 5.31907636, 0.03565572, -131.377850, 0.00711442),
        (0.9, 6.01461022, 0.68800766, -146.600441, 0.14139227),
    ],
)
def test_the_higher_of_two_peaks_on_the_papers_data(p, mu, sigma, loglik, se_mu):
    got = record("LOGNORM_WARRANTY_MLE", **KIM, report_prob=p)
    assert (got.mu, got.sigma, got.loglik, got.se_mu) == approx(
        (mu, sigma, loglik, se_mu), rel=1e-5
    )
    assert (got.in_warranty, got.after_warranty, got.se_report_prob) == (13, 7, None)


def test_a_close_second_peak_is_warned_of():
    assert "second peak" in record("LOGNORM_WARRANTY_MLE", **KIM, report_prob=0.88).warning
    assert "second peak" not in record("LOGNORM_WARRANTY_MLE", **KIM, report_prob=0.5).warning


@pytest.mark.parametrize("start", [0.05, 0.7, 0.99, 1])
def test_em_and_the_binomial_estimator_on_the_papers_data(start):
    em = record("LOGNORM_WARRANTY_EM", **KIM, start=start)
    assert (em.report_prob, em.unreported, em.loglik) == approx((7 / 37, 30, -99.479378))
    assert em.se_report_prob == approx(0.06438831, rel=1e-6)
    pmf = record("LOGNORM_WARRANTY_PMF", **KIM, start=start)
    assert pmf.report_prob == approx(0.194502197)
    for method, answer in (("em", em), ("pmf", pmf)):
        trace = columns("WARRANTY_TRACE", **KIM, method=method, start=start)
        assert (trace.report_prob[0], trace.report_prob[-1]) == approx((start, answer.report_prob))


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("known", [True, False])
def test_no_other_optimiser_finds_a_higher_peak(name, known):
    random = np.random.default_rng(12)
    truth = Life(name, 5, 0.4) if LAWS[name][1] else Life(name, 150, 30)
    times = field_sample(truth, 120, (120, 260), 0.4, random)
    got = record("WARRANTY_FIT", times, 120, 120, 260, name, 0.6 if known else "fit")
    life, loglik = Life.fitted(name, got), loglik_of(name, times, 120, (120, 260))
    assert got.loglik == approx(loglik(life.mu, life.sigma, got.report_prob))
    starts = [(truth.mu + k * truth.sigma, (1 + k / 2) * truth.sigma, 0.5) for k in (0, 3)]
    best, _ = highest(lambda mu, sigma, p: loglik(mu, sigma, 0.6 if known else p), *starts)
    assert got.loglik == approx(best, abs=1e-6)


def test_errors_allow_for_the_estimated_reporting_probability():
    times = field_sample(Life("lognormal", 5, 0.8), 2000, (60, 200), 0.5, np.random.default_rng(13))
    got = record("LOGNORM_WARRANTY_EM", times, 2000, 60, 200)
    at = got.mu, got.sigma, got.report_prob
    matrix = covariance(loglik_of("lognormal", times, 2000, (60, 200)), at, [1e-4] * 3)
    assert (got.se_mu, got.se_sigma, got.se_report_prob) == approx(
        np.sqrt(np.diag(matrix)), rel=1e-4
    )
    slope = np.array([1, stats.norm.ppf(0.1), 0])
    lower = got.b10 * math.exp(-stats.norm.ppf(0.975) * math.sqrt(slope @ matrix @ slope))
    assert (
        got.b10_lower
        == approx(lower)
        == columns("WARRANTY_QUANTILE", 0.1, times, 2000, 60, 200).lower[0]
    )
    trace = columns("WARRANTY_TRACE", times, 2000, 60, 200)
    assert len(trace.loglik) > 10 and np.diff(trace.loglik).min() > -1e-9
    assert max(columns("WARRANTY_PROFILE", times, 2000, 60, 200).loglik) < got.loglik


@pytest.mark.parametrize("name", ["LOGNORM_WARRANTY_EM", "LOGNORM_WARRANTY_PMF"])
def test_estimates_on_the_boundary(name):
    silent = record(name, [50, 80, 120, 190], 100, 200, 400)
    plain = record("LIFE_FIT", [50, 80, 120, 190, "200+"], "lognormal", counts=[1, 1, 1, 1, 96])
    assert (silent.report_prob, silent.se_report_prob, silent.mu) == (0, None, approx(plain.mu))
    assert "Nothing was reported" in silent.warning
    eager = record(name, [60, 110, 190, *range(210, 400, 12)], 100, 200, 400)
    assert (eager.report_prob, eager.se_report_prob) == (1, None)
    assert "lies at 1" in eager.warning


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (([10, 20], 1, 15, 30), "units"),
        (([10, 40], 9, 15, 30), "analysis_time"),
        (([10, 20], 9, 40, 30), "warranty_end"),
        (([10, "20+"], 9, 15, 30), "suspension"),
        (([20, 20], 9, 15, 30), "same time"),
        (([10, 20], 9, 30, 30), "report_prob"),
    ],
)
def test_impossible_field_data_are_refused(arguments, reason):
    assert reason in refusal("LOGNORM_WARRANTY_EM", *arguments)


def test_the_study_is_seeded_and_matches_theory_when_everything_is_seen():
    arguments = 5, 0.5, 30, 150, 1e6, [0.2, 1], 300
    study = columns("WARRANTY_SIMULATE", *arguments)
    assert study.mu_mse[1] == approx(0.25 / 30, rel=0.25)
    assert study.sigma_bias[1] == approx(-0.75 * 0.5 / 30, abs=0.01)
    assert study.mu_mse[0] > study.mu_mse[1]
    assert call("WARRANTY_SIMULATE", *arguments, field="bias_mu") == [[x] for x in study.mu_bias]


# The values are from R's survreg (survival 3.5-3), on the chart's returns by age.
@pytest.mark.parametrize(
    ("convention", "shape", "scale", "claims"),
    [
        ("interval", 1.91650650577, 29.8962348886, 36.8392842179),
        ("exact", 2.87827311321, 14.371953744, 57.2335884109),
    ],
)
def test_a_nevada_chart_under_both_conventions(convention, shape, scale, claims):
    got = record("NEVADA_FIT", **NEVADA, convention=convention)
    assert (got.shape, got.scale) == approx((shape, scale))
    future = columns("NEVADA_FORECAST", **NEVADA, horizon=1, convention=convention, unit_cost=10)
    assert (future.returns, future.cost) == ([approx(claims)], [approx(10 * claims)])


def test_a_nevada_chart_with_partial_reporting():
    shipped = np.array([900, 800, 1000, 700, 950])
    by_age = [[9, 25, 40, 20, 24], [7, 24, 33, 19], [12, 27, 45], [6, 22], [10]]
    returns = [[None] * lot + row for lot, row in enumerate(by_age)]

    def loglik(mu, sigma, p):
        survival = np.append(1, Life("weibull", mu, sigma).sf(np.arange(1, 6)))
        seen = -np.diff(survival) * [1, 1, 1, p, p]
        return sum(
            np.log(seen[: len(row)]) @ row + (n - sum(row)) * np.log(1 - seen[: len(row)].sum())
            for n, row in zip(shipped, by_age, strict=True)
        )

    got = record("NEVADA_FIT", shipped, returns, warranty_periods=3, report_prob="fit")
    best, (mu, sigma, p) = highest(loglik, (2.5, 0.5, 0.5))
    assert (got.loglik, got.shape, got.report_prob) == approx((best, 1 / sigma, p), rel=1e-5)
    future = columns("NEVADA_FORECAST", shipped, returns, 3, warranty_periods=3, report_prob="fit")
    r1, r2, r3 = Life("weibull", mu, sigma).sf([1, 2, 3])
    want = [672 * (1 - r3 / r2) + 940 * (1 - r2 / r1), 940 * (r2 - r3) / r1, 0]
    assert future.returns == approx(want, rel=1e-5)
    assert future.lower[0] < stats.poisson.ppf(0.025, want[0]) + 1 and future.cost == [None] * 3


def test_silence_after_the_warranty_is_questioned():
    chart = [900, 800, 1000], [[20, 0, 0], [None, 25, 0], [None, None, 22]], "exponential", 1
    assert "set report_prob to 0" in record("NEVADA_FIT", *chart, report_prob=1).warning
    assert "report_prob" not in record("NEVADA_FIT", *chart, report_prob=0).warning


def test_future_shipments_join_the_forecast():
    chart = {"shipped": [*NEVADA["shipped"], 1000], "returns": [*NEVADA["returns"], [None] * 4]}
    got = record("NEVADA_FIT", **chart)
    extra = 1000 * -math.expm1(-((1 / got.scale) ** got.shape))
    assert columns("NEVADA_FORECAST", **chart, horizon=1).returns == [approx(36.8392842179 + extra)]


@pytest.mark.parametrize("header", [[], [["Jan", "Feb", "Mar", "Total"]]])
def test_a_nevada_charts_column_of_totals_is_not_taken_for_a_period(header):
    returns = [*header, [3, 3, 5, 11], [None, 2, 4, 6], [None, None, 4, 4 + len(header)]]
    shipped = ["Shipped"] * len(header) + [1000, 1100, 1200]
    assert "column 4 holds each lot's total" in refusal("NEVADA_FORECAST", shipped, returns, 1)


def test_a_blank_shipment_between_two_others_is_not_taken_for_none():
    returns = [[3, 3, 5], [None, 0, 0], [None, None, 4]]
    assert "write 0 for a period" in refusal("NEVADA_FIT", [1000, None, 1200], returns)
    assert record("NEVADA_FIT", [1000, 0, 1200], returns).units == 2200
