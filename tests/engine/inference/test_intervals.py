"""The search and the intervals in k parameters, on problems with known answers."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.intervals import Profile, Targets, standard_errors, wald
from relxl.engine.inference.maximising import Box
from relxl.engine.inference.model import Model, ParameterFunction

DEVIATE = stats.norm.ppf(0.975)


class Toy(Model):
    """A function of the parameters in place of a model of life."""

    cumulative_hazard = quantile = mean_life = None

    def __init__(self, function, size=1, lower=-1e6, upper=1e6):
        self.function, self.data = function, Lifetimes.of([1.0])
        self.box = Box(np.full(size, lower), np.full(size, upper))

    def loglik_on(self, data):
        def loglik(points):
            parameters = (Jet.parameter(points, index) for index in range(points.shape[1]))
            return self.function(*parameters).total(np.ones(1))

        return loglik

    @np.errstate(all="ignore")
    def top(self, *starts, keep=None):
        return self.maximise(np.array(starts, float), keep)


def target(value, **options):
    return Targets([ParameterFunction(lambda x, _: value(x), "linear", **options)], [0.0])


def profile(maximum, value, **options):
    return Profile(maximum, target(value, **options), DEVIATE).intervals()[0]


def binomial(failures, units):
    def loglik(p):
        total = failures * p.log()
        return total + (units - failures) * (1 - p).log() if failures < units else total

    return Toy(loglik, lower=0.0, upper=1.0).top([0.5])


def two_peaks(tilt):
    return Toy(lambda x: tilt * x - 20 * (x * x - 1) * (x * x - 1))


def test_the_search_follows_rosenbrocks_valley():
    valley = Toy(lambda x, y: -100 * (y - x * x) * (y - x * x) - (1 - x) * (1 - x), size=2)
    assert valley.top([-1.2, 1]).point == approx([1, 1], abs=1e-9)


def test_several_starts_find_each_peak_once_and_the_highest_first():
    assert two_peaks(0.5).top([-2], [-0.6], [3], [0.4]).peaks[:, 0] == approx([1, -1], abs=0.01)


def test_a_climb_that_runs_off_ends_higher_than_the_local_peak():
    cubic = Toy(lambda x: x * x * x - 3 * x)
    with np.errstate(all="ignore"):
        ends = cubic.climb(np.array([[0.0], [2.0]]))
    peak = cubic.highest(ends, cubic.is_inside)
    assert peak.point == approx([-1]) and ends.logliks.max() > peak.loglik


@pytest.mark.parametrize(
    "function",
    [
        lambda x: x,
        lambda x: -(-x).exp(),
        lambda x: x * math.nan,
        lambda x: x * x,
        lambda x: x * x * -1e-12,
    ],
    ids=["a slope", "a plateau", "not a number", "a minimum", "all but flat"],
)
def test_a_function_with_no_peak_has_no_maximum(function):
    model = Toy(function)
    assert model.top([0.0], keep=model.is_inside) is None


def test_bounds_on_a_proportion():
    fit = binomial(3, 20)

    def excess(p):
        return 2 * (stats.binom.logpmf(3, 20, 0.15) - stats.binom.logpmf(3, 20, p)) - DEVIATE**2

    half_width = DEVIATE * math.sqrt(0.15 * 0.85 / 20)
    want = optimize.brentq(excess, 1e-9, 0.15), optimize.brentq(excess, 0.15, 0.9)
    (fisher,) = wald(fit, target(lambda p: p[0]), DEVIATE)
    assert fisher == approx((0.15 - half_width, 0.15 + half_width), abs=1e-6)
    assert profile(fit, lambda p: p[0]) == approx(want)
    assert profile(fit, lambda p: np.log(p[0])) == approx(np.log(want))


def test_a_maximum_on_a_limit_has_a_likelihood_bound_on_one_side():
    fit = binomial(12, 12)
    assert (fit.point[0], standard_errors(fit, target(lambda p: p[0]))[0]) == (1, 0)
    assert profile(fit, lambda p: p[0]) == approx((math.exp(-(DEVIATE**2) / 24), 1))


def test_likelihood_bounds_on_a_ratio_of_normal_means_are_fiellers():
    means = Toy(lambda x, y: ((x - 3) * (x - 3) + (y - 5) * (y - 5)) * -0.5, size=2).top([1, 1])
    # (3 - 5r)² = deviate² (1 + r²)
    want = sorted(np.roots([25 - DEVIATE**2, -30, 9 - DEVIATE**2]))
    assert profile(means, lambda x: x[0] / x[1]) == approx(want)


def test_a_bound_that_the_profile_never_reaches_is_infinite():
    model = Toy(lambda x: -(1 - x.exp()) * (1 - x.exp()))
    bounds = profile(model.top([0.2]), lambda x: x[0], is_open=lambda x, _: not model.is_inside(x))
    assert bounds == approx((-math.inf, math.log(1 + DEVIATE / math.sqrt(2))))


@pytest.mark.parametrize(("tilt", "spans_both"), [(0.5, True), (1.5, False)])
def test_likelihood_bounds_span_a_second_peak_only_if_it_is_high_enough(tilt, spans_both):
    model = two_peaks(tilt)
    fit = model.top([-1], [1])
    lower, upper = profile(fit, lambda x: x[0])
    assert (lower < -1) == spans_both and upper > 1
    assert model.loglik(np.array([[lower], [upper]])).value == approx(fit.loglik - DEVIATE**2 / 2)
