"""The one likelihood: equal to the kernels where they apply, and right where they do not."""

import math
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from pytest import approx

from relxl.engine.core.distributions import WEIBULL, named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import LifeData
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.bounds import Bounds
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.inference.estimate import B10, Quantity
from relxl.engine.inference.intervals import Profile, Targets, standard_errors, wald
from relxl.engine.inference.likelihood import LEVEL
from relxl.engine.inference.regression import Regression
from relxl.engine.warranty import nevada
from relxl.engine.warranty.estimates import solve
from relxl.engine.warranty.field import FieldData
from relxl.udfs.examples import KIM
from tests.engine.oracle import LAWS, highest
from tests.udfs.fields import of_warranty
from tests.udfs.fields.plain import CONFIDENCE, DEVIATE, Curve

SAMPLES = {
    "suspensions": Lifetimes.of([12, 31, 47, 60, 90, 0], [12, 31, 47, inf, 90, inf]),
    "3 of a billion": Lifetimes.of([1, 4, 8, 10], [1, 4, 8, inf], counts=[1, 1, 1, 10**9]),
    "every kind of row": Lifetimes.of(
        [-inf, 0, 20, 40, 55, 60, 70, 80],
        [20, 30, 40, 60, 55, inf, 95, 80 + 1e-9],
        counts=[2, 1, 5, 9, 1, 3, 2, 1],
    ),
    "one inspection each": Lifetimes.of([-inf, -inf, 5, 9], [5, 9, inf, inf], counts=[2, 7, 8, 3]),
}


def on(maximum, quantity, deviate=DEVIATE):
    return Profile(maximum, Targets.of(maximum.model, [quantity]), deviate).intervals()[0]


def everything(fit, kind):
    bounds = Bounds(fit, 0.9, kind)
    found = [*bounds.sigma(), *bounds.location(-2.0), *bounds.score(0.5)]
    return [fit.mu, fit.sigma, fit.loglik, *fit.covariance, *found]


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_kernel_equals_the_one_likelihood(name, sample):
    data, distribution = SAMPLES[sample], named(name)
    fast, general = (
        maximum_likelihood(data, distribution),
        Fit.of(Regression.of(data, distribution)),
    )
    assert fast.whole is None
    assert everything(general, "likelihood") == approx(everything(fast, "likelihood"), rel=1e-6)


def test_a_narrow_interval_has_the_probability_of_its_two_ends():
    data = Lifetimes.of([10, 20, 35], [10, 20.0001, 35])
    fit = Fit.of(Regression.of(data, WEIBULL))
    curve = Curve("weibull", fit.mu, fit.sigma)
    want = np.log([*curve.pdf(np.array([10, 35])), curve.sf(20) - curve.sf(20.0001)]).sum()
    assert fit.loglik == approx(want, abs=1e-9)


def test_a_sigma_never_turns_negative_even_where_no_density_would_notice():
    data = Lifetimes.of([-inf, -inf, 5, 9], [5, 9, inf, inf], counts=[2, 3, 3, 2])
    lower, upper = Bounds(maximum_likelihood(data, WEIBULL), 0.9, "likelihood").sigma()
    assert 0 < lower < upper == inf


def test_the_two_are_equal_on_more_rows_than_a_block_holds():
    lives, stops = np.random.default_rng(1).weibull(2, (2, 40_000))
    data = Lifetimes.of(np.minimum(lives, stops), np.where(lives < stops, lives, inf))
    fast, general = maximum_likelihood(data, WEIBULL), Fit.of(Regression.of(data, WEIBULL))
    assert everything(general, "fisher") == approx(everything(fast, "fisher"), rel=1e-8)


@pytest.mark.parametrize("name", ["weibull", "normal", "exponential"])
def test_the_kernels_fisher_bounds_are_the_delta_methods(name):
    fit = maximum_likelihood(SAMPLES["every kind of row"], named(name))
    quantities = [
        Quantity("mu", -1.0),
        Quantity("score", float(fit.time_at(0.0))),
        Quantity("mean"),
    ]
    got = wald(fit.maximum, Targets.of(fit.maximum.model, quantities), DEVIATE)
    bounds = Bounds(fit, CONFIDENCE)
    assert np.array(got) == approx(
        np.array([bounds.location(-1.0), bounds.score(0.0), bounds.mean()])
    )


# Made up: three temperatures in kelvin, two voltages, and no failure in the mildest cell.
KELVIN = np.array([350, 350, 350, 350, 380, 380, 380, 380, 410, 410, 410, 410])
VOLTS = np.array([5, 9, 9, 9, 5, 5, 9, 9, 5, 5, 9, 9])
DESIGN = np.column_stack([11604.5 / KELVIN, np.log(VOLTS)])
STRESSED = Lifetimes.of(
    [3000, 2100, 2800, 3000, 1500, 2400, 500, 760, 410, 600, 90, 230],
    [inf, 2100, 2800, inf, 1500, 2400, 700, 760, 410, 600, 150, 230],
    counts=[8, 1, 1, 4, 1, 2, 2, 1, 1, 2, 1, 1],
)
BY_ROW = replace(STRESSED, columns={LEVEL: np.arange(12)})
# From R's survreg (survival 3.5-3): the two effects, σ, loglik, and the first effect's error.
SURVREG = {
    "weibull": [0.5885223834, -1.868366567, 0.1601336065, -72.83223822, 0.02859866276],
    "lognormal": [0.6018899088, -1.92259699, 0.2185790542, -73.65996681, 0.03591029261],
    "normal": [678.7309164, -1585.47108, 445.582737, -86.64729767, 64.29749788],
    "exponential": [0.8544947145, -2.258145857, 1, -89.23288145, 0.1497904469],
    "loglogistic": [0.6056636719, -1.966592412, 0.1304349124, -74.10424709, 0.03993059855],
    "sev": [674.1334642, -1308.33386, 332.4779596, -86.39532234, 52.15222634],
}


@pytest.mark.parametrize("name", SURVREG)
def test_a_design_matrix_gives_the_fit_of_survreg(name):
    fit = Regression.of(BY_ROW, named(name), DESIGN).fit()
    targets = Targets.of(
        fit.model, [Quantity("effect", 0), Quantity("effect", 1), Quantity("sigma")]
    )
    got = [*targets.values_at(fit.point), fit.loglik, standard_errors(fit, targets)[0]]
    assert got == approx(SURVREG[name], rel=1e-7)


def test_likelihood_bounds_on_a_life_in_use_lie_where_the_profile_has_dropped():
    use = [11604.5 / 320, math.log(3)]
    fit, z = Regression.of(BY_ROW, WEIBULL, DESIGN - use).fit(), math.log(-math.log(0.9))
    lower, upper, counts, exact = STRESSED.lower, STRESSED.upper, STRESSED.counts, STRESSED.exact

    def loglik(log_b10, energy, exponent, sigma):
        curve = Curve("weibull", log_b10 - sigma * z + (DESIGN - use) @ [energy, exponent], sigma)
        return counts @ np.log(np.where(exact, curve.pdf(lower), curve.sf(lower) - curve.sf(upper)))

    for bound in np.log(on(fit, B10)):
        best, _ = highest(lambda *x, held=bound: loglik(held, *x), SURVREG["weibull"][:3])
        assert best == approx(fit.loglik - DEVIATE**2 / 2, abs=1e-6)
    b10 = Targets.of(fit.model, [B10]).values_at(fit.point)[0]
    assert Targets.of(fit.model, [Quantity("score", b10)]).values_at(fit.point) == approx([z])


@pytest.mark.parametrize("design", [np.eye(12)[:, :1], np.column_stack([KELVIN, 2 * KELVIN + 1])])
def test_effects_that_the_failures_cannot_tell_apart_are_refused(design):
    with pytest.raises(NoAnswer, match="did not converge"):
        Regression.of(BY_ROW, WEIBULL, design).fit()


REPORT_PROB = Quantity("report_prob")


def field_data(times, units, warranty_end, analysis_time):
    return FieldData.of(LifeData.of(times), units, warranty_end, analysis_time)


def chart():
    returns = np.nan_to_num(np.array(of_warranty.CHART["returns"], dtype=float))
    return nevada.Chart(of_warranty.SHIPPED.astype(float), returns, 3)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("p", ["fit", 0.35, 1])
@pytest.mark.parametrize("source", ["times", "chart"])
def test_a_warranty_fit_is_the_maximum_of_the_whole_likelihood_that_it_holds(name, p, source):
    if source == "chart":
        solution = nevada.fit_chart(chart(), name, p)
    else:
        solution = solve(field_data(**of_warranty.FIELD), name, p)
    fit, maximum = solution.fit, solution.fit.maximum
    there, free = (
        maximum.model.loglik(maximum.point[None]),
        maximum.model.box.has_inside(maximum.point),
    )
    assert there.value == approx([fit.loglik], rel=1e-12)
    assert there.gradient[0, free] == approx(0, abs=1e-6)
    (got,) = wald(maximum, Targets.of(maximum.model, [Quantity("mu", -2.0)]), DEVIATE)
    assert got == approx(Bounds(fit, CONFIDENCE).location(-2.0))
    if p == "fit":
        assert standard_errors(maximum, Targets.of(maximum.model, [REPORT_PROB])) == approx(
            [solution.se_p]
        )


def test_likelihood_bounds_of_a_warranty_fit_profile_over_the_reporting_probability():
    fit = solve(field_data(**of_warranty.FIELD), "weibull").fit
    bounds, floor = Bounds(fit, CONFIDENCE, "likelihood"), fit.loglik - DEVIATE**2 / 2
    z = math.log(-math.log(0.9))

    def loglik(x, sigma, p):
        return of_warranty.field_loglik(Curve("weibull", x - sigma * z, sigma), p)

    for x in bounds.location(z):
        assert highest(lambda *free, x=x: loglik(x, *free), (0.5, 0.3))[0] == approx(floor)
    for p in on(fit.maximum, REPORT_PROB):
        assert highest(lambda *free, p=p: loglik(*free, p), (3.8, 0.5))[0] == approx(floor)


def test_a_reporting_probability_on_its_limit_is_bounded_by_it():
    fit = solve(field_data([60, 110, 190, *range(210, 400, 12)], 100, 200, 400)).fit
    lower, upper = on(fit.maximum, REPORT_PROB)
    assert 0 < lower < upper == fit.maximum.point[2] == 1


def test_a_warranty_fit_holds_its_second_peak():
    fit = solve(field_data(**KIM), "lognormal", 0.88).fit
    first, second = fit.maximum.at_peaks.value
    assert first == approx(fit.loglik) and second < first
    assert fit.maximum.at_peaks.gradient[:, :2] == approx(np.zeros((2, 2)), abs=1e-6)
    lower, upper = Bounds(fit, 0.99, "likelihood").sigma()
    assert lower < 0.036 and upper > 0.68  # each peak's σ, as in test_warranty.py
