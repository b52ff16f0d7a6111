"""A Gupta plan's lot, written as a fit's distribution, fails as the plan says."""

import math

import numpy as np
import pytest

from relxl.engine.core.distributions import named
from relxl.engine.plans.gupta import TimedTest


@pytest.mark.parametrize(
    ("name", "given", "sigma"),
    [
        ("normal", 300, 300),
        ("lognormal", 0.7, 0.7),
        ("weibull", 2.5, 0.4),
        ("exponential", None, 1),
    ],
)
def test_the_lot_has_the_rate_and_the_hazard_of_the_plan(name, given, sigma):
    time, rate = 1000.0, 2e-4
    test, family = TimedTest.of(name, given, time), named(name)
    hazard = test.hazard_at_rate(rate)
    location = test.location(hazard)
    mu = math.log(location) if name in ("weibull", "exponential") else location
    z = np.array([(family.from_time(time) - mu) / sigma])
    log_survival, slope, _ = family.law.log_survival(z)
    dt_dz = sigma * time if family.on_logs else sigma
    assert -log_survival[0] == pytest.approx(hazard, rel=1e-11)
    assert -slope[0] / dt_dz == pytest.approx(rate, rel=1e-11)
