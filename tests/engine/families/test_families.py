"""The threshold, defective, mixture and modes models, on generated data."""

import math
from dataclasses import replace

import numpy as np
import pytest

import relxl
from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.families.catalogue import FAMILIES, family
from relxl.engine.inference.estimate import BoundsMethod
from relxl.engine.results.fit import fit_record
from tests.engine.model_oracle import Textbook
from tests.support import columns, inspected, record, refusal

HOUR = 3600.0
KINDS = "fisher", "likelihood"
MODELS = [name for name, each in FAMILIES.items() if not each.is_plain]


def model_fit(data, model):
    return fit_record(family(model).fit(data), BoundsMethod(0.95))


def generated(model, n, random):
    """Lives, their modes, and the true parameters as `Textbook` has them."""
    law = random.weibull if "weibull" in model else lambda s, n: random.lognormal(0, 1 / s, n)
    modes = np.full(n, "")
    if model.endswith("3"):
        lives, truth = 100 + 200 * law(2, n), [5.3, -0.7, 3.5]
    elif "defective" in model:
        lives = np.where(random.random(n) < 0.6, 60 * law(0.8, n), np.inf)
        truth = [4.1, 0.2, 0.6]
    elif "mixture" in model:
        lives = np.where(random.random(n) < 0.35, 30 * law(0.8, n), 350 * law(5, n))
        truth = [3.4, 0.2, 5.9, -1.6, -0.6]
    else:
        early, late = 900 * law(0.7, n), 350 * law(4, n)
        lives, modes = np.minimum(early, late), np.where(early < late, "early", "late")
        truth = [6.3, -0.5, 6.3, -0.5]
    return lives, modes, truth


def observed(lives, modes, how, random):
    stops = random.uniform(50, 900, len(lives))
    if how == "inspected":
        found = inspected(lives, np.full(len(lives), 600), np.geomspace(8, 600, 25))
        return replace(found, columns={"mode": modes})
    entry = np.where(random.random(len(lives)) < 0.5, stops / 5, 0) * (how == "entered late")
    failed, seen = lives <= stops, lives > entry
    parts = np.minimum(lives, stops), np.where(failed, lives, np.inf), entry
    named = {"mode": np.where(failed, modes, "")[seen]}
    return Lifetimes.of(*(each[seen] for each in parts), columns=named)


@pytest.mark.parametrize("how", ["suspended", "entered late", "inspected", "many rows"])
@pytest.mark.parametrize("model", MODELS)
def test_each_model_reaches_an_independent_maximum(model, how):
    random = np.random.default_rng(len(model + how))
    lives, modes, truth = generated(model, 700 if how == "many rows" else 90, random)
    data = observed(lives, modes, how, random)
    if how == "inspected" and "modes" in model:
        with pytest.raises(relxl.InputError, match="cannot take inspection intervals"):
            model_fit(data, model)
        return
    plain = Textbook(model, data, truth)
    fit = model_fit(data, model)

    def b10(x):
        return plain.quantile(x, 0.1)

    assert fit.loglik == pytest.approx(plain.loglik, abs=1e-7)
    assert fit.b10 == pytest.approx(b10(plain.at), rel=1e-5)
    if how != "suspended":
        assert [fit.b10_lower, fit.b10_upper] == pytest.approx(plain.bounds(b10, 0.95), rel=1e-4)


@pytest.mark.parametrize("unit", [1e4 * HOUR, 1e-7])
@pytest.mark.parametrize("model", MODELS)
def test_the_unit_of_time_only_scales_the_lives(model, unit):
    random = np.random.default_rng(1)
    data = observed(*generated(model, 60, random)[:2], "suspended", random)
    scaled = Lifetimes.of(unit * data.lower, unit * data.upper, columns=data.columns)
    hours, other = model_fit(data, model), model_fit(scaled, model)
    assert [other.b10, other.b10_lower] == pytest.approx([unit * hours.b10, unit * hours.b10_lower])
    assert other.loglik == pytest.approx(hours.loglik - data.failures * math.log(unit))


@pytest.mark.parametrize("model", MODELS)
def test_each_models_derivatives_are_those_of_its_values(model):
    random = np.random.default_rng(2)
    data = observed(*generated(model, 200, random)[:2], "entered late", random)
    maximum = family(model).fit(data).maximum
    loglik, point = maximum.model.loglik, maximum.point * 0.97
    steps = 1e-6 * np.eye(len(point))
    here, above, below = loglik(point[None]), loglik(point + steps), loglik(point - steps)
    assert here.gradient[0] == pytest.approx((above.value - below.value) / 2e-6, rel=1e-5, abs=1e-6)
    assert here.hessian[0] == pytest.approx((above.gradient - below.gradient) / 2e-6, abs=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_the_table_of_families_names_each_ones_own_parameters(model):
    random = np.random.default_rng(1)
    data = observed(*generated(model, 60, random)[:2], "suspended", random)
    assert list(vars(model_fit(data, model).more))[::3] == list(family(model).more_parameters)


@pytest.mark.parametrize("model", ["weibull3", "lognormal-defective", "weibull-mixture"])
def test_a_standard_error_does_not_depend_on_the_kind_of_bounds(model):
    lives = generated(model, 200, np.random.default_rng(6))[0]
    arguments = {"times": np.minimum(lives, 900), "status": lives < 900, "distribution": model}
    fisher, likelihood = (record("LIFE_FIT", **arguments, bounds=each) for each in KINDS)
    name = "sigma" if "lognormal" in model else "scale"
    error = fisher[f"se{name}"]
    assert error == likelihood[f"se{name}"]
    ratio = fisher[f"{name}upper"] / fisher[name]
    assert error == pytest.approx(fisher[name] * math.log(ratio) / 1.959964)


def quantiles(count, shape, scale=100.0):
    return scale * (-np.log1p(-(np.arange(count) + 0.5) / count)) ** (1 / shape)


def test_a_shape_below_1_has_no_threshold():
    reason = refusal("LIFE_FIT", 50 + quantiles(30, 0.7), "weibull3")
    assert "no maximum in the threshold" in reason
    assert "shape is near 1 or below" in reason


@pytest.mark.parametrize(("model", "instead"), [("weibull3", "sev"), ("lognormal3", "normal")])
def test_data_skewed_left_have_no_threshold(model, instead):
    assert f"to the left. Fit {instead}" in refusal("LIFE_FIT", 900 - quantiles(30, 0.9), model)


def test_a_threshold_that_is_negative_or_may_be_zero_is_warned_of():
    assert "0 is not rejected" in record("LIFE_FIT", quantiles(25, 2.5), "weibull3").warning
    shifted = quantiles(300, 6) - 30
    assert "threshold is negative" in record("LIFE_FIT", shifted, "weibull3").warning
    assert record("LIFE_FIT", 300 + quantiles(60, 1.6), "weibull3").warning == ""


@pytest.mark.parametrize("bounds", ["likelihood", "fisher"])
def test_the_thresholds_upper_bound_stops_at_the_first_failure(bounds):
    times = 100 + quantiles(12, 1.8)
    assert record("LIFE_FIT", times, "weibull3", bounds=bounds).threshold_upper == times[0]


def test_where_the_threshold_has_no_lower_bound_b10_has_that_of_the_limit():
    times = quantiles(15, 6)
    fit = record("LIFE_FIT", times, "weibull3")
    assert (fit.threshold_lower, fit.shape_upper, fit.scale_upper) == (None, None, None)
    limit = record("LIFE_FIT", times, "sev")
    reach = math.erf(math.sqrt(1.959964**2 / 2 - (fit.loglik - limit.loglik)))
    lowest = record("LIFE_FIT", times, "sev", confidence=reach, bounds="likelihood").b10_lower
    assert fit.b10_lower == pytest.approx(lowest, rel=1e-4)


def test_reliability_before_the_threshold_has_a_lower_bound_below_1():
    times = 100 + quantiles(60, 2)
    fit = record("LIFE_FIT", times, "weibull3")
    ages = [fit.threshold_lower - 1, (fit.threshold_lower + fit.threshold) / 2]
    table = columns("LIFE_RELIABILITY", ages, times, "weibull3")
    assert table.estimate == table.upper == [1, 1]
    assert table.lower[0] == 1 > table.lower[1] > 0.95


LEVELLED = {"times": [*quantiles(20, 1.2), "2000+"], "counts": [1] * 20 + [60]}


@pytest.mark.parametrize("model", ["weibull-defective", "lognormal-defective"])
def test_a_life_past_the_defective_fraction_is_undefined(model):
    table = columns("LIFE_QUANTILE", [0.1, 0.22, 0.3], distribution=model, **LEVELLED)
    assert None not in (table.estimate[1], table.lower[1], table.upper[0])
    assert (table.upper[1], table.estimate[2], table.lower[2]) == (None, None, None)
    assert "never reached" in table.warning[2]
    fit = record("LIFE_FIT", distribution=model, **LEVELLED)
    assert fit.defective == pytest.approx(0.25, abs=1e-3)
    assert (fit.median, fit.mean) == (None, None)


def test_failures_that_have_not_levelled_off_do_not_bound_the_defective_fraction():
    lives = quantiles(200, 2)
    times = [*lives[:30], f"{lives[30]}+"]
    fit = record("LIFE_FIT", times, "weibull-defective", None, [1] * 30 + [170])
    assert fit.defective_upper == 1
    assert "not levelled off" in fit.warning


def test_fisher_bounds_are_not_given_on_the_boundary():
    fit = record("LIFE_FIT", quantiles(15, 2), "weibull-defective", bounds="fisher")
    assert (fit.defective, fit.bounds) == (1, "likelihood")
    assert fit.defective_lower < 0.9


def test_one_population_is_never_given_as_two_in_silence():
    random, outcomes = np.random.default_rng(3), []
    for _ in range(6):
        try:
            outcomes.append(
                record(
                    "LIFE_FIT", random.weibull(2, 40), "weibull-mixture", bounds="fisher"
                ).warning
            )
        except relxl.InputError as reason:
            outcomes.append(str(reason))
    assert all("One Weibull fits" in each or "no mixture" in each for each in outcomes)


def test_where_one_weibull_will_do_the_parts_have_no_bounds():
    fit = record("LIFE_FIT", np.append(quantiles(20, 3), quantiles(10, 3, 45)), "weibull-mixture")
    assert (fit.weight_lower, fit.weight_upper, fit.scale_2_upper) == (0, 1, None)
    assert 0 < fit.b10_lower < fit.b10 < fit.b10_upper


def test_a_cluster_of_failures_is_no_part_of_a_mixture():
    """The highest peak gives a part to the four failures near 20, with a shape of hundreds."""
    times = np.concatenate([quantiles(15, 1.5, 40), quantiles(25, 6, 400), 20 + np.arange(4) / 50])
    fit = record("LIFE_FIT", times, "weibull-mixture", bounds="fisher")
    assert fit.shape < 3 < fit.shape_2 < 10
    assert fit.scale < fit.scale_2


def with_modes(*rows):
    return [["Time", "Mode"], *map(list, rows)]


WEAR = [(time, "Wear") for time in quantiles(10, 3).round().tolist()]


@pytest.mark.parametrize("model", ["weibull-modes", "lognormal-modes"])
def test_a_mode_with_one_failure_is_fitted_and_named(model):
    rows = [*WEAR, (30.0, "Crack")]
    times, modes = zip(*rows, strict=True)
    plain = Textbook(model, Lifetimes.of(times, columns={"mode": modes}), [4.6, -1, 7, 0])
    fit = record("LIFE_FIT", with_modes(*rows), model)
    assert [fit.loglik, fit.mean] == pytest.approx([plain.loglik, plain.mean(plain.at)], rel=1e-6)
    assert fit.b10_lower < fit.b10 < fit.b10_upper
    assert 'Mode "Crack" has only 1 failure' in fit.warning


def test_a_mode_that_cannot_be_fitted_is_never_dropped():
    table = with_modes(*WEAR, (500, "Crack"))
    assert 'mode "Crack" cannot be fitted' in refusal("LIFE_FIT", table, "weibull-modes")
    modes = columns("LIFE_MODES", None, table)
    assert modes.b10_without == [None, pytest.approx(modes.b10[0])]
    assert 'no fit of "Crack"' in modes.warning[0]
    assert "No fit" in modes.warning[1]


def test_the_comparison_ranks_the_modes_by_their_times_alone():
    early = [(time, "Crack") for time in quantiles(8, 0.8, 30).round(1).tolist()]
    table = with_modes(*WEAR, *early)
    ranking = columns("LIFE_COMPARE", table, models="all")
    times, modes = zip(*WEAR, *early, strict=True)
    plain = Textbook("weibull-modes", Lifetimes.of(times, columns={"mode": modes}), [4.6, -1, 5, 0])
    times = np.array(times)
    densities = (plain.sf(plain.at, times - 1e-4) - plain.sf(plain.at, times + 1e-4)) / 2e-4
    row = ranking.distribution.index("weibull-modes")
    assert ranking.loglik[row] == pytest.approx(np.log(densities).sum(), rel=1e-6)
    fitted = [aic for aic in ranking.aic if aic is not None]
    assert ranking.aic == sorted(fitted) + [None] * (13 - len(fitted))


def test_the_comparison_has_each_models_own_fit():
    times = np.append(quantiles(12, 1.6, 60), quantiles(26, 5, 350))
    ranking = columns("LIFE_COMPARE", times, models="all")
    fit = record("LIFE_FIT", times, "weibull-mixture", bounds="fisher")
    assert (ranking.distribution[0], ranking.aic[0]) == ("weibull-mixture", pytest.approx(fit.aic))
    failed = 1 - np.array(
        columns(
            "LIFE_RELIABILITY", np.sort(times), times, "weibull-mixture", bounds="fisher"
        ).estimate
    )
    logs = np.log(failed * (1 - failed[::-1]))
    assert ranking.ad[0] == pytest.approx(-38 - np.mean((2 * np.arange(38) + 1) * logs))
    assert "column headed Mode" in ranking.warning[-1]
    assert len(columns("LIFE_COMPARE", times).distribution) == 6


@pytest.mark.parametrize("model", ["weibull3", "weibull-mixture"])
def test_the_plots_band_is_the_bounds_on_reliability(model):
    lives = generated(model, 400, np.random.default_rng(4))[0]
    plot = columns("LIFE_PLOT", lives, model, max_rows=7)
    table = columns("LIFE_RELIABILITY", plot.time, lives, model)
    assert plot.lower == pytest.approx(np.log(-np.log(table.upper)), abs=0.01)
    assert plot.upper == pytest.approx(np.log(-np.log(table.lower)), abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"distribution": "weibull3", "method": "rrx"}, 'fitted only by "mle"'),
        ({"distribution": "weibull-mixture", "times": [1, 2, 3, 4, 5]}, "6 different times"),
        ({"distribution": "weibull-defective", "times": [4, 4, 4, "9+"]}, "3 different times"),
        ({"distribution": "weibull-modes"}, "column headed Mode"),
        (
            {"distribution": "lognormal3", "times": np.arange(limits.MODEL_ROWS + 1.0) + 1},
            "250,000",
        ),
    ],
)
def test_what_a_model_cannot_take_is_refused_by_name(arguments, words):
    assert words in refusal("LIFE_FIT", **{"times": quantiles(12, 2)} | arguments)


def test_few_failures_make_a_models_bounds_doubtful():
    assert (
        "bounds miss more often" in record("LIFE_FIT", 100 + quantiles(15, 2), "weibull3").warning
    )


def test_too_many_likelihood_bounds_are_refused():
    times, fractions = 100 + quantiles(20_000, 2), np.linspace(0.01, 0.9, 251)
    assert "the limit is 250" in refusal("LIFE_QUANTILE", fractions, times, "weibull3")
    assert len(columns("LIFE_QUANTILE", fractions, times, "weibull3", bounds="fisher").lower) == 251
