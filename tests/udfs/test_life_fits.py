"""What the life-fit formulas make of `bounds`, `ranks` and `field`, and what they warn of."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relxl import call
from relxl.cells.tables import label
from relxl.engine.inference import intervals
from relxl.udfs import FORMULAS
from tests.engine.oracle import LAWS
from tests.support import columns, record, refusal

FIVE = [410, 520, 760, 905, 1120]
INSPECTED = [["Start", "End", "Count"], [0, 100, 2], [100, 200, 4], [200, 350, 3], [350, None, 6]]
LATE = [["Time", "Entry"], *([time, 300] for time in FIVE)]
TABLES = {
    "LIFE_FIT": {},
    "LIFE_QUANTILE": {"fractions": [0.1, 0.5]},
    "LIFE_RELIABILITY": {"ages": [500, 700]},
    "LIFE_PLOT": {},
}


def even(n, shape=2):
    """A sample that a Weibull fits as well as any can."""
    return stats.weibull_min.ppf((np.arange(n) + 0.5) / n, shape, scale=1000)


def warnings_of(name, times, **options):
    found = call(name, times=times, field="warning", **TABLES.get(name, {}) | options)
    return [found] if isinstance(found, str) else [warning for (warning,) in found]


def numbers(name, times, **options):
    read = record if name == "LIFE_FIT" else columns
    found = read(name, times=times, **TABLES[name] | options)
    return {field: found[field] for field in found if field not in ("warning", "cautions", "notes")}


@pytest.mark.parametrize("name", TABLES)
def test_an_omitted_kind_is_the_released_one_and_warns_while_it_misleads(name):
    kind, enough = ("fisher", 100) if name in ("LIFE_FIT", "LIFE_PLOT") else ("likelihood", 20)
    assert numbers(name, FIVE) == numbers(name, FIVE, bounds=kind)
    assert all('"calibrated"' in each for each in warnings_of(name, even(enough - 1)))
    assert not any(warnings_of(name, even(enough)))
    for chosen in kind, "calibrated":
        assert not any(warnings_of(name, FIVE, bounds=chosen))


def test_inspections_keep_fisher_bounds_when_the_kind_is_omitted():
    rows = [0, 100, 200], [100, 200, 300]
    omitted, fisher = (record("LIFE_FIT_INTERVAL", *rows, bounds=each) for each in (None, "fisher"))
    assert omitted.b10_lower == fisher.b10_lower and '"calibrated"' in omitted.warning


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("table", [INSPECTED, LATE], ids=["inspections", "entry ages"])
def test_calibrated_gives_likelihood_bounds_where_it_must_and_says_so(name, table):
    assert numbers(name, table, bounds="calibrated") == numbers(name, table, bounds="likelihood")
    for warning in warnings_of(name, table, bounds="calibrated"):
        assert "These are likelihood bounds" in warning and "miss more often" in warning


@pytest.mark.parametrize("method", ["rrx", "rry", "moments"])
def test_another_estimator_takes_the_calibrated_bounds_of_the_likelihood(method):
    fit, best = (record("LIFE_FIT", FIVE, method=m, bounds="calibrated") for m in (method, "mle"))
    assert fit.shape == record("LIFE_FIT", FIVE, method=method).shape != best.shape
    assert (fit.b10_lower, fit.shape_upper) == (best.b10_lower, best.shape_upper)
    assert "not centred" in fit.warning
    plot, best = (
        columns("LIFE_PLOT", FIVE, method=m, bounds="calibrated") for m in (method, "mle")
    )
    assert plot.lower == best.lower and plot.line != best.line


@pytest.mark.parametrize("kind", ["calibrated", "likelihood"])
@pytest.mark.parametrize("name", ["weibull", "lognormal", "exponential"])
def test_the_band_of_many_points_is_the_bound_on_each_reliability(name, kind):
    plot = columns("LIFE_PLOT", even(40), name, bounds=kind)
    table = columns("LIFE_RELIABILITY", plot.time[::6], even(40), name, bounds=kind)
    law = LAWS[name][0]
    assert plot.upper[::6] == approx(law.isf(table.lower), abs=1e-4)
    assert plot.lower[::6] == approx(law.isf(table.upper), abs=1e-4)


def test_ranks_choose_the_points_and_the_regression_line():
    fractions = (np.arange(1, 6) - 0.3) / 5.4
    slope, _ = np.polyfit(np.log(-np.log1p(-fractions)), np.log(FIVE), 1)
    for ranks in "Benard", 0.3:
        assert columns("LIFE_PLOT", FIVE, ranks=ranks).unreliability == approx(fractions)
        assert record("LIFE_FIT", FIVE, method="rrx", ranks=ranks).shape == approx(1 / slope)
    assert "ranks is 2" in refusal("LIFE_FIT", FIVE, ranks=2)
    assert "100%" in refusal("LIFE_FIT", FIVE, method="rry", ranks="empirical")
    assert "does not apply" in warnings_of("LIFE_PLOT", INSPECTED, ranks="benard")[0]


def test_a_fraction_may_be_written_as_a_b_life():
    fractions = ["B10", "b0.1", "B 50", "5%", 0.2]
    assert columns("LIFE_QUANTILE", fractions, FIVE).fraction == [0.1, 0.001, 0.5, 0.05, 0.2]
    assert columns("LIFE_QUANTILE", ["B10 life", 0.2], FIVE).fraction == [0.2]
    assert "fractions" in refusal("LIFE_QUANTILE", "B100", FIVE)


@pytest.mark.parametrize("name", [*TABLES, "LIFE_COMPARE"])
def test_every_table_warns_of_few_failures_a_poor_fit_and_negative_lives(name):
    dog_leg = [*even(8, 0.7) / 100, *even(40, 8)]
    assert all("Only 3 failures" in each for each in warnings_of(name, FIVE[:3]))
    assert all("fits these data badly" in each for each in warnings_of(name, dog_leg))
    normal = {} if name == "LIFE_COMPARE" else {"distribution": "normal"}
    assert any("below zero" in each for each in warnings_of(name, even(30, 0.8), **normal))


def test_a_row_warns_of_its_own_extrapolation():
    ages = [0, 40, 500, 3400]
    found = warnings_of("LIFE_RELIABILITY", FIVE, ages=ages, bounds="calibrated")
    assert found == ["", "Far before the first failure.", "", "Far past the data."]
    early, seen = warnings_of("LIFE_RELIABILITY", LATE, ages=[200, 500], bounds="likelihood")
    assert (early, seen) == ("No unit was watched before the age of 300.", "")


def test_a_distribution_with_no_fit_is_named_in_the_comparison():
    found = columns("LIFE_COMPARE", [100, 100, 100])
    assert found.distribution[0] == "exponential"
    assert all("No fit: every failure" in each for each in found.warning[1:])


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "exponential"])
@pytest.mark.parametrize("name", TABLES)
def test_one_field_is_that_of_the_whole_table(name, distribution):
    given = TABLES[name] | {"times": FIVE[:4], "distribution": distribution, "bounds": "calibrated"}
    table = call(name, **given)
    if name == "LIFE_FIT":
        whole = dict(table)
    else:
        whole = {title: [[cell] for cell in cells] for title, *cells in zip(*table, strict=True)}
    assert set(whole) <= set(map(label, FORMULAS[name].fields))
    assert {field: call(name, **given, field=field) for field in whole} == whole


def test_only_a_field_that_is_a_bound_waits_for_the_search(monkeypatch):
    searches, search = [], intervals.search

    def counted(*args, **kwargs):
        searches.append(args)
        return search(*args, **kwargs)

    monkeypatch.setattr(intervals, "search", counted)
    for field, count in ("shape", 0), ("warning", 0), ("b10_lower", 1), (None, 1):
        searches.clear()
        call("LIFE_FIT", FIVE, bounds="likelihood", field=field)
        assert len(searches) == count


@pytest.mark.parametrize(
    ("times", "asked", "given"),
    [
        (FIVE, None, "fisher"),
        (FIVE, "calibrated", "calibrated"),
        (LATE, "calibrated", "likelihood"),
    ],
)
def test_a_fit_says_which_bounds_it_gave(times, asked, given):
    assert call("LIFE_FIT", times, bounds=asked, field="bounds") == given


def test_cautions_could_change_the_decision_and_notes_could_not():
    fit = record("LIFE_FIT", LATE, bounds="calibrated")
    assert "miss more often" in fit.cautions and fit.notes.startswith("These are likelihood")
    assert fit.warning == f"{fit.cautions} {fit.notes}"


def test_likelihood_bounds_reach_far_below_a_steep_sample():
    times, counts = [644.5, 656.67, 657.94, "657.94+"], [1, 1, 1, 7]
    assert columns("LIFE_RELIABILITY", 100, times, counts=counts).lower == approx([1.0])
