import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from relxl import call
from relxl.engine.plans.two_risks import smallest_plan
from tests.support import columns, record, refusal

# Byun and Yum's table 2.1 as (r, n); they print 916 for 926.
TABLE = {
    (0.05, 0.05): "18 111 18 292 17 1089 17 4329 7 30 7 78 7 300 7 1188",
    (0.05, 0.10): "15 88 14 218 14 850 14 3377 6 24 6 61 6 235 6 930",
    (0.10, 0.05): "14 90 14 237 14 926 13 3463 5 23 5 60 5 231 5 918",
    (0.10, 0.10): "11 67 11 177 11 690 11 2744 4 17 4 44 4 169 4 670",
}


def scan(p_good, p_bad, alpha, beta, most=6000):
    """For every n, the least r that holds the producer's risk; the first to hold the other too."""
    n = np.arange(1, most)
    c = stats.binom.isf(alpha, n, p_good)
    found = np.flatnonzero((c < n) & (stats.binom.cdf(c, n, p_bad) <= beta))
    return (n[found[0]], c[found[0]] + 1) if len(found) else None


@pytest.mark.parametrize("risks", TABLE)
def test_the_papers_table(risks):
    table = columns("HYBRID_TABLE", 2, [2 / 3, 1 / 2], [1 / 3, 1 / 5, 1 / 10, 1 / 20], *risks)
    assert np.column_stack([table.r, table.n]).ravel().tolist() == [*map(int, TABLE[risks].split())]


def test_plans_are_minimal_and_hold_both_risks():
    random, compared = np.random.default_rng(5), 0
    for _ in range(150):
        good = math.exp(random.uniform(-4, 1.8))
        bad = good * (1 + math.exp(random.uniform(-2.5, 1.5)))
        alpha, beta = random.uniform(0.005, 0.3, 2)
        want = scan(-math.expm1(-good), -math.expm1(-bad), alpha, beta, 3000)
        got = smallest_plan(good, bad, alpha, beta)
        assert got == want if want else got[0] >= 3000
        compared += bool(want)
    assert compared > 100


def test_a_plan_in_hours():
    plan = record("HYBRID_PLAN", 2, 1000, 500, 500)
    assert (plan.n, plan.r, plan.accept) == (13, 6, 5)
    good, bad = (stats.binom(13, -math.expm1(-hazard)) for hazard in (0.25, 1))
    assert (plan.producer_risk, plan.consumer_risk) == approx((good.sf(5), bad.cdf(5)))
    assert plan.failures_good == approx(good.sf(range(6)).sum())
    running = integrate.quad(lambda x: stats.binom.cdf(5, 13, -math.expm1(-x * x)), 0, 1)[0]
    assert plan.duration_bad == approx(500 * running)


def test_huge_plans_answer_or_refuse():
    plan = record("HYBRID_PLAN", 2, 1000, 500, 0.01)
    assert plan.n > 2**32
    assert plan.producer_risk <= 0.05 and 0.0999999 < plan.consumer_risk <= 0.1 * (1 + 1e-12)
    close = record("HYBRID_PLAN", 2, 1000, 999, 500)
    assert close.r > 10**6 and close.producer_risk <= 0.05 and close.consumer_risk <= 0.1
    assert "close" in refusal("HYBRID_PLAN", 2, 1000, 999.999, 500)


@pytest.mark.parametrize(
    ("criterion", "life"),
    [("mean", math.gamma(1.5)), ("median", math.log(2) ** 0.5), ("b10", (-math.log(0.9)) ** 0.5)],
)
def test_a_criterion_only_renames_the_life(criterion, life):
    assert call("HYBRID_OC", 2, 13, 6, 0.5, life, criterion) == approx(
        call("HYBRID_OC", 2, 13, 6, 0.5, 1)
    )


@pytest.mark.parametrize("shape", [0.1, 0.7, 3, 500])
@pytest.mark.parametrize("n", [1, 40, 10**9])
def test_duration_matches_the_closed_form_for_the_first_failure(shape, n):
    for time in (0.3 * n ** (-1 / shape), 1.01, 1e30):
        reach = math.exp(min(math.log(n) + shape * math.log(time), 700))
        want = n ** (-1 / shape) * math.gamma(1 + 1 / shape) * special.gammainc(1 / shape, reach)
        assert call("HYBRID_DURATION", shape, n, 1, time, 1) == approx(want, rel=1e-9, abs=0)


@pytest.mark.parametrize(("n", "r"), [(13, 6), (13, 13), (5000, 900)])
def test_expected_failures_and_duration_against_sums_and_quadrature(n, r):
    fails = stats.weibull_min(1.7).cdf
    counts = np.arange(n + 1)
    failures = np.minimum(counts, r) @ stats.binom.pmf(counts, n, fails(0.8))
    duration, _ = integrate.quad(lambda t: stats.binom.cdf(r - 1, n, fails(t)), 0, 0.8, limit=200)
    assert call("HYBRID_FAILURES", 1.7, n, r, 0.8, 1) == approx(failures, rel=1e-10)
    assert call("HYBRID_DURATION", 1.7, n, r, 0.8, 1) == approx(duration, rel=1e-8)


def test_sensitivity_reproduces_the_papers_table():
    table = columns("HYBRID_SENSITIVITY", 2, 1, 2 / 3, 1 / 3, 0.05, 0.05)
    assert table.delta_alpha == approx([0.7869, 0.1423, -0.0357, -0.0417], abs=1e-4)
    assert table.delta_beta == approx([-0.0490, -0.0392, 0.1075, 0.5279], abs=1e-4)
    assert table.delta_failures_good == approx([5.9281, 2.4195, -2.1612, -5.4286], abs=2e-4)


def test_the_verdict_on_a_running_test():
    assert call("HYBRID_VERDICT", 2, 500, [[None], [None]], 100) == "continue"
    assert call("HYBRID_VERDICT", 2, 500, [100, 500], 500) == "reject"
    assert call("HYBRID_VERDICT", 2, 500, [100, 510], 520) == "accept"
    assert "elapsed" in refusal("HYBRID_VERDICT", 2, 500, [100, 300], 200)


def test_the_robust_plan():
    plan = record("HYBRID_ROBUST_PLAN", 1.6, 2.4, 1000, 500, 500)
    assert (plan.n, plan.r) == (18, 9)
    assert "nearer" in refusal("HYBRID_ROBUST_PLAN", 1, 3, 1000, 500, 50)


def test_the_robust_plan_finds_a_worst_shape_inside_the_range():
    plan = record("HYBRID_ROBUST_PLAN", 1, 5, 1500, 500, 570, criterion="mean")
    shapes = np.linspace(1, 5, 801)
    risks = np.ravel(call("HYBRID_OC", shapes, plan.n, plan.r, 570, 500, "mean"))
    assert 0 < risks.argmax() < 800
    assert risks.max() == approx(plan.consumer_risk, rel=1e-5)
    assert plan.consumer_risk <= 0.1


@pytest.mark.parametrize(
    ("shape", "bad", "time_cost", "caps"),
    [
        (2, 500, 2, {}),
        (0.8, 200, 0.01, {}),
        (1.2, 600, 30, {"max_units": 150}),
        (3, 700, 0.1, {"max_time": 400}),
        (2, 500, 0, {}),
    ],
)
def test_the_cheapest_plan_against_every_n_and_r(shape, bad, time_cost, caps):
    r, n = np.triu_indices(caps.get("max_units", 200)) + np.ones((2, 1))
    p = stats.beta.ppf(0.9, r, n - r + 1)
    time = bad * (-np.log1p(-p)) ** (1 / shape)
    allowed = stats.binom.sf(r - 1, n, stats.weibull_min.cdf(time, shape, scale=1000)) <= 0.05
    cost = np.where(
        allowed & (time <= caps.get("max_time", np.inf)), 40 * n + time_cost * time, np.inf
    )
    plan = record("HYBRID_CHEAPEST", shape, 1000, bad, 40, time_cost, **caps)
    assert (plan.n, plan.cost) == (n[cost.argmin()], approx(cost.min()))
    again = record("HYBRID_PLAN", shape, 1000, bad, plan.test_time)
    assert (again.n, again.r) == (plan.n, plan.r)
