"""The check of fit, the warnings that fits share, and what ended a test."""

import numpy as np
import pytest
from scipy import stats

from relxl.engine.core import critical_values, diagnostics, goodness_of_fit
from relxl.engine.core.distributions import DISTRIBUTIONS, WEIBULL, named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import LifeData, as_lifetimes
from relxl.engine.ending import Ending, ending_of
from relxl.engine.errors import InputError
from relxl.engine.fitting.plain import plain_estimate
from tests.critical_values import simulated


def fits_badly(data, name="weibull"):
    return plain_estimate(as_lifetimes(data), named(name)).fits_badly


def lives(name, rng, size):
    distribution = named(name)
    scores = distribution.law.quantile(rng.random(size))
    sigma = 1 if name == "exponential" else 0.5
    return np.exp(sigma * scores) if distribution.on_logs else 50 + scores


def dog_leg(rng, size):
    early = rng.random(size) < 0.1
    return np.where(early, 50 * rng.weibull(1, size), 2000 * rng.weibull(4, size))


def test_the_distance_is_anderson_and_darlings():
    places = np.sort(np.random.default_rng(1).random(12))
    known = {"loc": 0, "scale": 1}
    theirs = stats.goodness_of_fit(stats.uniform, places, known_params=known, n_mc_samples=1)
    assert goodness_of_fit.distance(places) == pytest.approx(theirs.statistic)


def test_the_stored_table_is_what_its_script_gives():
    assert critical_values.TABLES["normal"][0][1] == round(simulated("normal", 5, 0.4), 2)
    # The exponential's places are exactly uniform, so the textbook's 3.857 applies.
    assert np.mean(critical_values.TABLES["exponential"]) == pytest.approx(3.857, abs=0.1)


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_a_true_law_is_seldom_rejected_on_field_data(name):
    rng, rejected = np.random.default_rng(2), 0
    for _ in range(200):
        times, ages = lives(name, rng, 40), lives(name, rng, 40)
        rejected += fits_badly(LifeData.of(np.minimum(times, ages), times <= ages), name)
    assert rejected <= 7


@pytest.mark.parametrize("size", [200, 30_000])
def test_a_dog_leg_is_rejected_and_a_weibull_is_not(size):
    rng = np.random.default_rng(3)
    ages = rng.uniform(500, 3000, size)
    for times, expected in ((dog_leg(rng, size), True), (2000 * rng.weibull(4, size), False)):
        assert fits_badly(LifeData.of(times)) is expected
        assert fits_badly(LifeData.of(np.minimum(times, ages), times <= ages)) is expected


def test_rounding_entry_ages_and_inspections_are_no_misfit():
    rng = np.random.default_rng(4)
    for times, expected in ((dog_leg(rng, 600), True), (2000 * rng.weibull(4, 600), False)):
        values, counts = np.unique(np.round(times / 200) * 200 + 1, return_counts=True)
        assert fits_badly(LifeData.of(values, counts=counts)) is expected
        ends = np.ceil(times / 300) * 300
        assert fits_badly(Lifetimes.of(ends - 300, ends)) is expected
        entry = np.where(np.arange(600) % 2, 1500.0, 0.0)
        assert (
            fits_badly(Lifetimes.of(times[times > entry], entry=entry[times > entry])) is expected
        )


def test_a_test_that_stops_just_after_a_failure_is_no_misfit():
    times = [410, 520, 760, 905, 1120, 1120.000001]
    assert not fits_badly(LifeData.of(times, [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 15]))


def test_each_warning_has_its_cause():
    data = LifeData.of([100, 200, 300, 400], [1, 1, 1, 0]).lifetimes
    span = diagnostics.Span.of(data)
    assert span == (100, 400, 0)
    assert diagnostics.column([-1, 0, 9, 10, 1200, 1201], span, []) == [
        diagnostics.NEGATIVE.text,
        "",
        diagnostics.FAR_BEFORE.text,
        "",
        "",
        diagnostics.FAR_PAST.text,
    ]
    assert diagnostics.of_lives(50, 300, span) == []
    assert "far before" in diagnostics.of_lives(5, 300, span)[0].text
    assert "Only 3 failures" in plain_estimate(data, WEIBULL).notices[0].text
    bent = Lifetimes.of(dog_leg(np.random.default_rng(5), 100))
    assert "badly" in plain_estimate(bent, WEIBULL).notices[0].text


@pytest.mark.parametrize(
    ("times", "failed", "expected"),
    [
        ([1, 2, 2], [1, 1, 1], Ending(True)),
        ([0, 1, 2], [0, 1, 1], Ending(True)),
        ([1, 1, 2, 2], [1, 1, 1, 0], Ending(True, in_doubt=True)),
        ([1, 1, 2, 2], [1, 0, 1, 0], Ending(True, in_doubt=True)),
        ([1, 2, 3], [1, 1, 0], Ending(False)),
        ([1, 2, 3], [1, 0, 1], Ending(False)),
        ([2, 2], [1, 0], Ending(False)),
        ([1, 2, 2, 2], [1, 1, 1, 0], Ending(False)),
        ([1, 1, 1, 2, 2], [1, 1, 0, 1, 0], Ending(False)),
        ([1, 2], [0, 0], Ending(False)),
    ],
)
def test_what_ended_a_test_when_nobody_says(times, failed, expected):
    assert ending_of(LifeData.of(times, failed).lifetimes) == expected


def test_ended_by_decides_unless_the_data_deny_it():
    assert ending_of(LifeData.of([2, 2], [1, 0]).lifetimes, "failure") == Ending(True)
    assert ending_of(LifeData.of([1, 2, 2], [1, 1, 0]).lifetimes, "time") == Ending(False)
    with pytest.raises(InputError, match="ran to 3, after the last failure at 2"):
        ending_of(LifeData.of([2, 3], [1, 0]).lifetimes, "failure")
    with pytest.raises(InputError, match="no unit failed"):
        ending_of(LifeData.of([2], [0]).lifetimes, "failure")
