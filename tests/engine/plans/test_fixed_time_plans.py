import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relxl import call
from tests.support import columns, record, refusal

LIVES = {
    "normal": (400, lambda location: stats.norm(location, 400)),
    "lognormal": (0.7, lambda location: stats.lognorm(0.7, scale=math.exp(location))),
    "weibull": (2.5, lambda location: stats.weibull_min(2.5, scale=location)),
    "exponential": (None, lambda location: stats.expon(scale=location)),
}


def test_demonstration_sizes_include_an_exact_boundary():
    sizes = call(
        "DEMO_N",
        [0.9, 0.95, 0.95, 0.95, 0.999, 0.8],
        [0.9, 0.95, 0.95, 0.95, 0.95, 0.36],
        [0, 0, 1, 2, 0, 0],
    )
    assert np.ravel(sizes).tolist() == [22, 59, 93, 124, 2995, 2]


@pytest.mark.parametrize("failures", [0, 2])
def test_the_three_demonstration_formulas_invert_each_other(failures):
    time = call("DEMO_TIME", 0.95, 0.9, 5, 1000, 2, failures)
    assert stats.binom.cdf(failures, 5, 1 - 0.95 ** ((time / 1000) ** 2)) == approx(0.1)
    assert call("DEMO_N", 0.95, 0.9, failures, 1000, time, 2) == 5
    assert call("DEMO_RELIABILITY", 5, failures, 0.9, 1000, time, 2) == approx(0.95)


def test_published_demonstration_values():
    assert call("DEMO_TIME", 0.95, 0.9, 5, 1, 2) == approx(2.996, abs=5e-4)
    assert call("DEMO_RELIABILITY", 18, 0, 0.99) == approx(0.01 ** (1 / 18))
    assert "shape" in refusal("DEMO_N", 0.9, 0.9, 0, 1000, 2000)


def test_mtbf_degrees_of_freedom():
    timed, counted = (record("MTBF_BOUNDS", 5000, 4, ended_by=by) for by in ("time", "failure"))
    assert (timed.lower, counted.lower) == approx(10_000 / stats.chi2.ppf(0.9, [10, 8]))
    assert timed.upper == counted.upper == approx(10_000 / stats.chi2.ppf(0.1, 8))
    assert list(record("MTBF_BOUNDS", 5000, 0).values()) == [
        None,
        approx(5000 / math.log(10)),
        None,
    ]


def test_the_papers_two_gupta_examples():
    """Lim, Kim, Yun and Lee's, by their own formula: docs/papers.md has what they print."""
    normal = columns("GUPTA_PLAN", "normal", 1626.76, 1000, 1e-5)
    assert normal.n == [406, 686, 939, 1178, 1410, 1636]
    assert normal.n_exact == [405, 685, 937, 1177, 1408, 1634]
    assert (normal.location[0], normal.n_unrounded[0]) == approx((5118.8389748, 405.96604196))
    assert call("GUPTA_OC", "normal", 1626.76, 1000, 367, 0, 1e-5) == approx(0.124, abs=5e-4)
    lognormal = columns("GUPTA_PLAN", "lognormal", 0.6768, 1000, 1e-5)
    assert lognormal.n == [1074, 1815, 2483, 3116, 3729, 4326]


@pytest.mark.parametrize("distribution", LIVES)
@pytest.mark.parametrize("rate", [3e-3, 1e-5, 1e-12])
@pytest.mark.parametrize("confidence", [0.1, 0.9])
def test_gupta_plans_against_scipy(distribution, rate, confidence):
    sigma, life_at = LIVES[distribution]
    plans = columns("GUPTA_PLAN", distribution, sigma, 1000, rate, confidence)
    life = life_at(plans.location[0])
    assert life.pdf(1000) / life.sf(1000) == approx(rate, rel=1e-10, abs=0)
    p = life.cdf(1000)
    for c, (n, least) in enumerate(zip(plans.n, plans.n_exact, strict=True)):
        assert n == max(least, math.ceil(stats.chi2.ppf(confidence, 2 * c + 2) / (2 * p)))
        assert plans.consumer_risk[c] == approx(stats.binom.cdf(c, n, p), rel=1e-6)
        if rate > 1e-6:
            assert stats.binom.cdf(c, least, p) <= 1 - confidence < stats.binom.cdf(c, least - 1, p)
        passing = plans.rate_accepted_95[c]
        assert call("GUPTA_OC", distribution, sigma, 1000, n, c, passing) == approx(0.95)


@pytest.mark.parametrize("distribution", LIVES)
def test_life_plans_assure_the_median(distribution):
    sigma, life_at = LIVES[distribution]
    bracket = (1, 20) if distribution == "lognormal" else (1, 1e5)
    p = life_at(optimize.brentq(lambda x: life_at(x).median() - 1800, *bracket)).cdf(1000)
    n = call("GUPTA_LIFE_N", distribution, sigma, 1000, 1800, accept=2, method="exact")
    assert stats.binom.cdf(2, n, p) <= 0.1 < stats.binom.cdf(2, n - 1, p)
    assert call("GUPTA_LIFE_OC", distribution, sigma, 1000, n, 2, 1800) == approx(
        stats.binom.cdf(2, n, p)
    )


def test_levels():
    assert list(record("FR_LEVEL", "r").values()) == ["R", 1e-7, 0.01, 100, 24]
    assert [record("FR_LEVEL", rate).level for rate in (1e-6, 1.1e-6, 1e-12, 1)] == [
        "P",
        "N",
        "T",
        None,
    ]
    # MIL-STD-690D prints 0.0916, 2.30, 3.89 and 5.32 million unit-hours.
    assert call("FR_UNIT_HOURS", "M") == approx(91_600, rel=1e-3)
    assert np.ravel(call("FR_UNIT_HOURS", "P", 0.9, [0, 1, 2])) == approx(
        [2.3e6, 3.89e6, 5.32e6], rel=2e-3
    )


def test_assessment_counts_the_hours_to_the_next_level():
    now = record("FR_ASSESS", 250_000, 1)
    assert (now.level, now.next_level) == ("M", "N")
    assert now.rate_upper == approx(stats.chi2.ppf(0.6, 4) / 500_000)
    assert record("FR_ASSESS", 250_000 + now.hours_to_next_level, 1).level == "N"


def test_a_level_plan_holds_its_risk_without_replacement():
    plan = record("FR_PLAN", "L", 10_000, 0.9, 5)

    def risk(n, time):
        return stats.binom.cdf(5, n, -math.expm1(-5e-5 * time))

    assert plan.n == 22
    assert risk(22, 10_000) <= 0.1 < risk(21, 10_000)
    assert risk(22, plan.clock_time) > 0.16
    assert risk(22, plan.run_time) == approx(0.1) == plan.consumer_risk


def test_acceleration_maintenance_and_extension():
    fast = record("FR_PLAN", "M", 1000, acceleration=10)
    hours = stats.chi2.ppf(0.6, 2) / 2e-5
    assert (fast.n, fast.rated_units, fast.clock_time) == (92, 23, approx(hours / (23 + 10 * 69)))
    assert fast.run_time == fast.clock_time
    assert record("FR_PLAN", "M", 1000, stage="maintenance").unit_hours == approx(
        -1e5 * math.log(0.9)
    )
    extended = record("FR_PLAN", "P", 1000, stage="extension", credited_hours=91_629)
    assert (extended.unit_hours, extended.n) == (approx(-1e6 * math.log(0.4) - 91_629), 825)
    assert record("FR_PLAN", "P", 1000, stage="extension", credited_hours=1e7).n == 0
    assert "extension" in refusal("FR_PLAN", "P", 1000, credited_hours=5)
