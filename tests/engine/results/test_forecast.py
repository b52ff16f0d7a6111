"""A fleet of very old and very young units has a count that varies far less than one binomial's."""

import numpy as np
import pytest
from scipy import stats

from tests.support import columns

LIFE = stats.weibull_min(4, scale=1000)
HORIZON = 400


def exact_interval(fleet, confidence):
    """From the sum of one binomial for each age, by convolution."""
    probabilities = np.ones(1)
    for age, units in fleet.items():
        failing = 1 - LIFE.sf(age + HORIZON) / LIFE.sf(age)
        counts = stats.binom.pmf(np.arange(units + 1), units, failing)
        probabilities = np.convolve(probabilities, counts)
    tail = (1 - confidence) / 2
    return probabilities.cumsum().searchsorted([tail, 1 - tail]).tolist()


@pytest.mark.parametrize("confidence", [0.8, 0.95])
@pytest.mark.parametrize("fleet", [{10: 500, 1100: 500}, {50: 900, 600: 100, 1200: 1500}])
def test_with_a_known_life_the_interval_is_that_of_the_exact_count(fleet, confidence):
    # So many failures, evenly spread over the distribution, leave no doubt of its parameters.
    failures = LIFE.ppf((np.arange(5000) + 0.5) / 5000)
    rows = [[time, "F", 100_000] for time in failures.tolist()]
    rows += [[age, "S", units] for age, units in fleet.items()]

    table = [["Time", "Status", "Count"], *rows]
    forecast = columns("LIFE_FORECAST", HORIZON, table, confidence=confidence)

    expected = exact_interval(fleet, confidence)
    assert [*forecast.lower, *forecast.upper] == pytest.approx(expected, abs=1)
