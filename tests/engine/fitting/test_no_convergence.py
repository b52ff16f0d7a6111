"""A search that has not converged gives a refusal, never a number."""

import math
from functools import partial

import numpy as np
import pytest

from relxl.engine.core.distributions import WEIBULL
from relxl.engine.data import LifeData
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting import newton, null
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.newton import Point
from relxl.engine.inference import intervals
from relxl.engine.search import root
from relxl.engine.warranty.model import Model
from relxl.udfs.examples import KIM
from tests.support import SEO, refusal

HOPELESS = {
    "rises for ever": lambda a, b: Point(a - (b - 1) ** 2, 1, 2 - 2 * b, 0, 0, -2),
    "is not a number": lambda a, b: Point(math.nan, 0, 0, -1, 0, -1),
    "falls where its gradient rises": lambda a, b: Point(-abs(a), 1, 0, -1, 0, -1),
    "is a saddle": lambda a, b: Point(a * a - (b - 1) ** 2, 2 * a, 2 - 2 * b, 2, 0, -2),
}


@pytest.mark.parametrize("fault", HOPELESS)
def test_newtons_method_refuses_a_function_that(fault):
    with pytest.raises(NoAnswer, match="did not converge"):
        newton.maximise(HOPELESS[fault], 0.0, 1.0)


@pytest.mark.parametrize(
    ("name", "arguments"), [("LIFE_FIT", {"times": SEO}), ("LOGNORM_WARRANTY_EM", KIM)]
)
def test_a_fit_that_runs_out_of_steps_reaches_the_user_as_a_refusal(name, arguments, monkeypatch):
    monkeypatch.setattr(newton, "_MOST_STEPS", 2)
    assert "did not converge" in refusal(name, **arguments)


@pytest.mark.parametrize("point", [Point(0, 0, 0, 0, 0, -1), Point(0, 0, 0, -1, 1, -1)])
def test_a_flat_likelihood_has_no_covariance(point):
    likelihood = maximum_likelihood(LifeData.of(SEO), WEIBULL).likelihood
    with pytest.raises(NoAnswer, match="flat"):
        Fit.at(likelihood, 0.0, 1.0, point)


def test_likelihood_bounds_that_cannot_be_found_are_refused(monkeypatch):
    monkeypatch.setattr(intervals, "search", partial(intervals.search, most_steps=0))
    assert "cannot be found" in refusal("LIFE_RELIABILITY", 20, SEO, "sev")


def test_simulated_fits_that_do_not_converge_give_no_p_value():
    with np.errstate(all="ignore"), pytest.raises(NoAnswer, match="simulated fits"):
        null._fit_rows(WEIBULL, np.ones((1, 4)), np.zeros(4))


def test_a_binomial_estimator_that_jumps_over_its_fixed_point_is_refused(monkeypatch):
    def jumping(model, a, b):
        return 0.9 if model.reported.spread / b > 0.2 else 0.1

    monkeypatch.setattr(Model, "fraction_after_warranty", jumping)
    assert "no fixed point" in refusal("LOGNORM_WARRANTY_PMF", **KIM)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: math.nan,
        lambda x: math.nan if x > 2 else -1,
        lambda x: math.nan if 1.2 < x < 2.8 else x - 2,
    ],
    ids=["at the start", "on the way out", "inside the bracket"],
)
def test_a_search_for_a_zero_refuses_a_nan(function):
    with pytest.raises(NoAnswer, match="cannot be calculated"):
        root(function, 0.0)
