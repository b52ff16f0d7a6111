"""Bounds on warranty fits, their warnings, and returns that were never recorded."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl import call
from relxl.udfs.examples import KIM, NEVADA
from tests.engine.oracle import Life, highest
from tests.engine.warranty.test_warranty import field_sample, loglik_of
from tests.support import columns, record, refusal

ENDS = 60, 200


def sample(units, p=0.5, seed=13):
    times = field_sample(Life("lognormal", 5, 0.8), units, ENDS, p, np.random.default_rng(seed))
    return times, units, *ENDS


def chart(past_warranty):
    by_age = [1, 3, 5, *[past_warranty] * 5]
    returns = [[None] * lot + by_age[: 8 - lot] for lot in range(8)]
    return {"shipped": [1000] * 8, "returns": returns, "warranty_periods": 3}


def test_likelihood_bounds_are_where_the_whole_profile_has_fallen():
    data = sample(400)
    got = record("LOGNORM_WARRANTY_EM", *data, bounds="likelihood")
    loglik, z = loglik_of("lognormal", data[0], 400, ENDS), stats.norm.ppf(0.1)
    level = approx(got.loglik - stats.chi2.ppf(0.95, 1) / 2, abs=1e-5)
    for b10 in np.log([got.b10_lower, got.b10_upper]):
        assert highest(lambda s, p, x=b10: loglik(x - z * s, s, p), (0.8, 0.5))[0] == level
    for p in got.report_prob_lower, got.report_prob_upper:
        assert highest(lambda mu, s, p=p: loglik(mu, s, p), (5, 0.8))[0] == level
    table = columns("WARRANTY_QUANTILE", "B10", *data, bounds="calibrated")
    assert table.lower + table.upper == approx([got.b10_lower, got.b10_upper])
    binomial = record("LOGNORM_WARRANTY_PMF", *data, bounds="likelihood")
    assert binomial.mu == call("LOGNORM_WARRANTY_PMF", *data, field="mu") != got.mu
    assert (binomial.mu_lower, binomial.b10_upper) == approx((got.mu_lower, got.b10_upper))


def test_a_reporting_probability_of_0_has_a_likelihood_bound():
    got = record("WARRANTY_FIT", *sample(400, p=0), bounds="likelihood")
    assert got.report_prob == got.report_prob_lower == 0 < got.report_prob_upper < 0.05


@pytest.mark.parametrize("name", ["WARRANTY_FIT", "LOGNORM_WARRANTY_PMF"])
def test_omitted_bounds_are_fishers_and_warn_only_where_they_mislead(name):
    omitted, chosen = record(name, *sample(60)), record(name, *sample(60), bounds="fisher")
    assert omitted.b10_lower == chosen.b10_lower
    assert "calibrated" in omitted.warning and "calibrated" not in chosen.warning
    assert record(name, *sample(20_000)).warning == ""


def test_each_field_alone_is_the_tables():
    whole = call("NEVADA_FIT", **NEVADA, bounds="likelihood")
    for label, value in whole:
        if value is not None:
            assert call("NEVADA_FIT", **NEVADA, bounds="likelihood", field=label) == value


def test_a_given_reporting_probability_is_tested():
    assert "contradict report_prob 0.5: they suggest 0.19" in call(
        "LOGNORM_WARRANTY_MLE", **KIM, report_prob=0.5, field="warning"
    )
    assert "contradict" not in record("LOGNORM_WARRANTY_MLE", **KIM, report_prob=0.2).warning
    assert "contradict report_prob 1" in record("NEVADA_FIT", **chart(1)).warning


def test_a_poor_fit_reaches_every_table():
    data = np.concatenate([np.linspace(0.1, 2, 40), np.linspace(45, 190, 150)]), 1000, *ENDS
    assert "badly" in record("WARRANTY_FIT", *data).warning
    assert "badly" in columns("WARRANTY_QUANTILE", 0.1, *data).warning[0]
    for name in "WARRANTY_TRACE", "WARRANTY_PROFILE":
        assert all("badly" in each for each in columns(name, *data).warning)
    by_age = [40, 4, 3, 9, 30, 60, 20]
    bathtub = [2000] * 7, [[None] * lot + by_age[: 7 - lot] for lot in range(7)]
    for given in {}, {"warranty_periods": 6, "report_prob": "fit"}:
        assert "badly" in columns("NEVADA_FORECAST", *bathtub, 1, **given).warning[0]


def test_a_forecast_warns_only_of_the_periods_far_past_the_chart():
    warnings = columns("NEVADA_FORECAST", **NEVADA, horizon=9).warning
    assert warnings == [""] * 8 + ["Far past the data."]


@pytest.mark.parametrize("cell", [0, None, "–"])
@pytest.mark.parametrize("report_prob", [None, ""])
def test_an_empty_chart_past_the_warranty_is_unrecorded(cell, report_prob):
    forecast = columns("NEVADA_FORECAST", **chart(cell), horizon=1, report_prob=report_prob)
    # Two lots are still covered, at the ages that bring 3 and 5 returns.
    assert forecast.returns == [approx(8, rel=0.03)]
    assert "never recorded" in forecast.warning[0]
    assert record("NEVADA_FIT", **chart(cell), report_prob=report_prob).report_prob == 0


def test_otherwise_an_omitted_report_prob_is_1():
    for given in chart(4), NEVADA, NEVADA | {"warranty_periods": 4}:
        assert call("NEVADA_FIT", **given) == call("NEVADA_FIT", **given, report_prob=1)


def test_a_blank_is_refused_where_a_return_could_have_been_recorded():
    assert "write 0" in refusal("NEVADA_FIT", **chart(None), report_prob=0.5)
    partly = chart(None)
    partly["returns"][0][4] = 2
    assert "write 0" in refusal("NEVADA_FIT", **partly)
    covered = chart(None)
    covered["returns"][0][2] = None
    assert "write 0" in refusal("NEVADA_FIT", **covered)
