"""Groups, modes and fleets, on generated data and in the forms that a sheet gives them."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

import relxl
from relxl.engine import limits
from tests.engine.oracle import highest
from tests.support import columns, inspected, record, refusal
from tests.udfs.fields.plain import Curve, life_loglik

HEADINGS = ["Time", "Status", "Count", "Start", "End", "Entry", "Group", "Mode"]


def block(**given):
    """A sheet's table: every heading, some columns empty, and blank rows below."""
    height = len(next(iter(given.values())))
    cells = [np.array(given.get(each, [None] * height), object).tolist() for each in HEADINGS]
    return [HEADINGS, *map(list, zip(*cells, strict=True)), *[[None] * 8] * 5]


def column_of(table, heading):
    return [[row[HEADINGS.index(heading)]] for row in table]


def three_groups(how, random):
    """A table, and the log-likelihood of each group. The shape is below 1, and times in seconds."""
    group = np.repeat([0, 1, 2], 25)
    lives = 3.6e6 * np.array([1, 2.5, 0.7])[group] * random.weibull(0.8, 75)
    entry = np.zeros(75)
    if how == "inspected":
        data = inspected(lives, np.full(75, 8e6), np.geomspace(2e5, 8e6, 6))
        lower, upper = data.lower, data.upper
        cells = {"Start": lower, "End": np.where(data.failed, upper, None)}
    else:
        entry = (
            lives
            * random.random(75)
            * (random.random(75) < 0.3)
            * (lives < 8e6)
            * (how == "entered")
        )
        lower, upper = np.minimum(lives, 8e6), np.where(lives <= 8e6, lives, np.inf)
        cells = {"Time": lower, "Status": np.where(lives <= 8e6, "F", "S"), "Entry": entry}
    logliks = [
        life_loglik(lower[rows], upper[rows], np.ones(25), entry[rows])
        for rows in (group == each for each in range(3))
    ]
    return block(**cells, Group=np.array(list("ABC"))[group]), logliks


def maximum(logliks, start, mus, log_sigmas):
    """`mus` and `log_sigmas` say which parameter each group has."""

    def total(*x):
        curves = (
            Curve("weibull", x[m], math.exp(x[s])) for m, s in zip(mus, log_sigmas, strict=True)
        )
        return sum(loglik(curve) for loglik, curve in zip(logliks, curves, strict=True))

    return highest(total, start)


@pytest.mark.parametrize("how", ["suspended", "entered", "inspected"])
def test_the_tests_and_ratios_rest_on_independent_maxima(how):
    table, logliks = three_groups(how, np.random.default_rng(0))
    apart = sum(maximum([each], [15, 0.1], [0], [1])[0] for each in logliks)
    common, at = maximum(logliks, [15, 16, 15, 0.1], [0, 1, 2], [3, 3, 3])
    together = maximum(logliks, [15, 0.1], [0, 0, 0], [1, 1, 1])[0]
    versus = record("LIFE_VERSUS", column_of(table, "Group"), table)
    assert versus.same_shape_chi2 == pytest.approx(2 * (apart - common), abs=1e-6)
    assert versus.same_life_chi2 == pytest.approx(2 * (common - together), abs=1e-6)
    assert (versus.logrank_chi2 is None) == (how == "inspected")

    groups = columns("LIFE_GROUPS", None, table, bounds="likelihood")
    assert groups.life_ratio == pytest.approx(np.exp(at[:3] - at[0]), rel=1e-5)
    shift = math.log(groups.life_ratio_lower[1])
    held = [logliks[0], lambda c: logliks[1](Curve("weibull", c.mu + shift, c.sigma)), logliks[2]]
    drop = common - maximum(held, [15, 15, 0.1], [0, 0, 1], [2, 2, 2])[0]
    assert 2 * drop == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-5)


def test_the_logrank_test_by_hand_with_ties_and_entry_ages():
    """At 2, a has 2 of the 4 at risk and both fail. At 3, it has 1 of 3 and b fails. At 5, a's
    suspension is still at risk, with one of b, which fails."""
    table = block(
        Time=[2, 2, 5, 3, 5], Status=list("FFSFF"), Entry=[0, 0, 2, 0, 0], Group=list("aaabb")
    )
    gap = 2 - (2 * 2 / 4 + 1 / 3 + 1 / 2)
    variance = 2 * (1 / 4) * (2 / 3) + (1 / 3) * (2 / 3) + 1 / 4
    assert record("LIFE_VERSUS", None, table).logrank_chi2 == pytest.approx(gap * gap / variance)


def test_the_logrank_p_value_is_near_that_of_every_permutation():
    times = np.arange(1.0, 13)

    def statistic(first):
        at_risk = np.cumsum(first[::-1])[::-1] / np.arange(12, 0, -1)
        return (first.sum() - at_risk.sum()) ** 2 / (at_risk @ (1 - at_risk))

    null = [statistic(np.isin(range(12), each)) for each in itertools.combinations(range(12), 6)]
    groups = np.isin(range(12), [0, 1, 3, 4, 6, 7])
    exact = np.mean(np.array(null) >= statistic(groups) - 1e-9)
    versus = record("LIFE_VERSUS", groups * 1, times)
    assert versus.logrank_p_value == pytest.approx(exact, abs=0.01)
    assert stats.chi2.sf(versus.logrank_chi2, 1) < exact - 0.01
    assert record("LIFE_VERSUS", groups[::-1] * 1, times[::-1]) == pytest.approx(versus)


def quantiles(count, shape, scale):
    return scale * (-np.log1p(-(np.arange(count) + 0.5) / count)) ** (1 / shape)


def verdict(first, second):
    groups = ["A"] * len(first) + ["B"] * len(second)
    return record("LIFE_VERSUS", groups, [*first, *second]).verdict


def test_the_verdict_says_what_differs():
    usual = quantiles(15, 2, 100)
    assert "no difference in life" in verdict(usual, 1.1 * usual)
    assert '"B" lasts 2 times as long as "A"' in verdict(usual, 2 * usual)
    shapes = verdict(quantiles(15, 1, 200), quantiles(15, 5, 100))
    assert "differ in shape" in shapes
    assert 'B10 is longest for "B"' in shapes


def test_a_p_value_between_the_shared_level_and_five_percent_is_a_hint():
    usual, groups = quantiles(15, 2, 100), ["A"] * 15 + ["B"] * 15
    times = [*usual, *1.48 * usual]
    versus = record("LIFE_VERSUS", groups, times)
    assert 1 - math.sqrt(0.95) < versus.same_life_p_value < 0.05
    assert versus.verdict.startswith("These data hint at a difference in life")
    assert "differ in life" in record("LIFE_VERSUS", groups, times, confidence=0.9).verdict


def test_where_shapes_differ_the_life_ratio_is_warned_of():
    times = [*quantiles(15, 1, 200), *quantiles(15, 5, 100)]
    table = columns("LIFE_GROUPS", ["A"] * 15 + ["B"] * 15, times)
    assert table.life_ratio[1] < 1 < table.b10_ratio[1]
    assert "shapes differ" in table.warning[1]


def test_a_poor_fit_leaves_the_verdict_to_the_ranks():
    split = np.append(quantiles(20, 9, 10), quantiles(20, 9, 300))
    assert "log-rank" in verdict(split, 3 * split)


def test_a_group_with_no_failure_still_counts():
    failing = quantiles(8, 2, 100)
    arguments = ["A"] * 8 + ["B"] * 8, [*failing, *["170+"] * 8]
    versus = record("LIFE_VERSUS", *arguments)
    own, together = (relxl.call("LIFE_FIT", t, field="loglik") for t in (failing, arguments[1]))
    assert versus.same_life_chi2 == pytest.approx(2 * (own - together))
    assert versus.same_shape_chi2 is None
    assert 'no unit of "B" failed' in versus.verdict
    assert columns("LIFE_GROUPS", *arguments).life_ratio == [1, None]


TIMES = [120, 340, 410, 560, 700, 90, 260, 480, 620, 700]
STATUS = list("FFFFSFFFFS")
SUPPLIERS = ["X"] * 5 + ["Y"] * 5
MODES = ["Leak", "Wear", "Leak", "Wear", None, "Leak", "Leak", "Wear", "Wear", None]
SHEET = block(Time=TIMES, Status=STATUS, Group=SUPPLIERS, Mode=MODES)


@pytest.mark.parametrize(
    ("name", "heading", "labels"),
    [("LIFE_GROUPS", "Group", SUPPLIERS), ("LIFE_MODES", "Mode", MODES)],
)
def test_a_sheets_own_column_may_be_given_or_left_out(name, heading, labels):
    expected = relxl.call(name, labels, TIMES, None, STATUS, field="b10")
    column = column_of(SHEET, heading)
    for given in (column, column[1:], None):
        assert relxl.call(name, given, SHEET, field="b10") == expected


def test_an_empty_column_is_one_group_and_no_mode():
    table = block(Time=TIMES, Status=STATUS)
    groups, modes = column_of(table, "Group"), column_of(table, "Mode")
    assert columns("LIFE_GROUPS", groups, table).group == ["all"]
    assert "only one group" in refusal("LIFE_VERSUS", groups, table)
    assert "no failure has a mode" in refusal("LIFE_MODES", modes, table)


def test_one_group_or_one_mode_is_plotted():
    plot = relxl.call("LIFE_PLOT", SHEET, lots=column_of(SHEET, "Group"), lot="Y")
    assert plot == relxl.call("LIFE_PLOT", TIMES[5:], None, STATUS[5:])
    leaks = [int(mode == "Leak") for mode in MODES]
    for model in ("weibull", "weibull-modes"):
        line = relxl.call("LIFE_PLOT", SHEET, model, field="line", mode="Leak")
        assert line == relxl.call("LIFE_PLOT", TIMES, None, leaks, field="line")
    assert 'are "Leak"' in refusal("LIFE_PLOT", SHEET, mode="Rust")


def test_a_suspension_may_be_a_mode_or_a_mark():
    expected = relxl.call("LIFE_MODES", MODES, TIMES, None, STATUS)
    assert relxl.call("LIFE_MODES", [mode or "Suspended" for mode in MODES], TIMES) == expected
    marked = [time if mode else f"{time}+" for time, mode in zip(TIMES, MODES, strict=True)]
    assert relxl.call("LIFE_MODES", MODES, marked) == expected
    assert "mode or a suspension" in refusal("LIFE_MODES", MODES, TIMES)
    assert "blank for 1 failure" in refusal("LIFE_MODES", [None, *MODES[1:]], TIMES, None, STATUS)


def test_with_a_known_life_the_forecast_is_binomial():
    """A million failures leave no doubt of the life, and the survivors are all of one age."""
    times, counts = [*quantiles(1000, 2, 100), "10+"], [1000] * 1000 + [400]
    chance = -math.expm1(0.1**2 - 0.5**2)
    table = columns("LIFE_FORECAST", [0, 40], times, None, None, counts)
    assert table.failures == pytest.approx([0, 400 * chance], rel=3e-3)
    lower, upper = stats.binom.interval(0.95, 400, table.failures[1] / 400)
    assert (table.lower, table.upper) == ([0, lower], [0, upper])


def test_the_forecast_allows_for_the_estimates_error():
    """For the exponential, the count is nearly negative binomial on the failures so far."""
    times, counts = [20, 50, 70, 90, 110, 130, 160, 180, "200+"], [1] * 8 + [10**6]
    table = columns("LIFE_FORECAST", 2000, times, "exponential", None, counts)
    assert table.failures == pytest.approx([80], rel=1e-3)
    # The likelihood's confidence distribution of the rate is close to a gamma on r + 1/3.
    interval = stats.nbinom.interval(0.95, 8 + 1 / 3, 1 / 11)
    assert [*table.lower, *table.upper] == pytest.approx(interval, abs=2)


def test_survivors_of_inspections_and_late_entries_are_forecast():
    for how in ("inspected", "entered"):
        table = three_groups(how, np.random.default_rng(1))[0]
        fit = record("LIFE_FIT", table)
        later, now = stats.weibull_min.sf([9e6, 8e6], fit.shape, scale=fit.scale)
        forecast = columns("LIFE_FORECAST", 1e6, table)
        assert forecast.failures == [pytest.approx((75 - fit.failures) * (1 - later / now))]
        assert forecast.lower[0] <= forecast.failures[0] < forecast.upper[0]


def test_what_is_too_much_work_is_refused():
    many = np.arange(1.0, 60_001)
    assert "the limit is 50" in refusal("LIFE_VERSUS", many[:102] // 2, many[:102])
    assert "groups squared" in refusal("LIFE_GROUPS", many % 40, many)
    assert f"the limit is {limits.MODES}" in refusal(
        "LIFE_MODES", many[:30], many[:30], None, [1] * 30
    )
    assert "fewer horizons" in refusal("LIFE_FORECAST", many[:1000], many, None, many < 50)
    assert "none is left to forecast" in refusal("LIFE_FORECAST", 10, [5, 7, 9])
