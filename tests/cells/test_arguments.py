"""Single arguments, ranges for them, dates, charts and fields."""

import datetime

import numpy as np
import pytest

from relxl import call
from relxl.tables.values import ErrorValue
from relxl.udfs import find
from tests.support import SEO, columns, record, refusal


@pytest.mark.parametrize("given", [0.999, 99.9, "99.9%", " 99.9 % ", "0.999", "９９.９％"])
def test_a_percentage_in_any_form(given):
    assert call("DEMO_RELIABILITY", 10, 0, given) == call("DEMO_RELIABILITY", 10, 0, 0.999)


@pytest.mark.parametrize("given", [1, "100%", 100, 0, -0.5, 1.5, "high", True])
def test_a_confidence_that_is_none_is_refused(given):
    assert "confidence" in refusal("DEMO_RELIABILITY", 10, 0, given)


def test_a_risk_as_a_bare_percentage_but_never_a_fraction():
    assert call("HYBRID_PLAN", 2, 1000, 500, 500, 5, "10%") == call(
        "HYBRID_PLAN", 2, 1000, 500, 500
    )
    assert "fraction is 10" in refusal("LPI_FROM_FRACTION", 10, 2)


@pytest.mark.parametrize("word", ["log-normal", "Log Normal", " LOGNORMAL "])
def test_an_option_in_any_spelling(word):
    assert call("LIFE_FIT", SEO, word) == call("LIFE_FIT", SEO, "lognormal")


def test_a_failure_at_0_suits_only_some_distributions():
    assert record("LIFE_FIT", [0, 4, 8], "normal").mu == pytest.approx(4)
    assert record("LIFE_FIT", [0, 4, 8], "sev").failures == 3


def test_refusals_name_the_argument():
    assert refusal("LPI_MLE", SEO, None, 8).startswith("shape is blank")
    assert refusal("LIFE_FIT", SEO, "gamma").startswith('distribution is "gamma"')
    assert refusal("HYBRID_PLAN", [1, 2], 1000, 500, 500).startswith("shape has 2 cells")
    assert refusal("MEDIAN_RANK", 1, 2.5).startswith("n is 2.5")
    assert refusal("MEDIAN_RANK", 1, 2, size=3).startswith("size is not an argument")
    assert "RELXL_HELP" in refusal("NO_SUCH")


def test_a_range_for_a_number_gives_a_range_of_that_shape():
    assert call("MEDIAN_RANK", [[1, 2], [3, 4]], 4, "empirical") == [[0.25, 0.5], [0.75, 1]]
    assert call("MEDIAN_RANK", [[1], [2]], [[2, 4]], "empirical") == [[0.5, 0.25], [1, 0.5]]
    assert call("MEDIAN_RANK", [[1]], np.float32(4), "empirical") == 0.25
    assert refusal("MEDIAN_RANK", [1, 5], 4).startswith("row 2: i is 5")
    assert refusal("MEDIAN_RANK", [1, None], 4).startswith("row 2: i is blank")
    assert "different shapes" in refusal("MEDIAN_RANK", [1, 2], [4, 5, 6])
    assert "the limit" in refusal("MEDIAN_RANK", [1] * 2000, [[5] * 2000])
    assert "limit is 10,000," in refusal("LPI_LOWER", SEO, "fit", np.linspace(1, 9, 200_000))


@pytest.mark.parametrize("field", ["consumer_risk", "Consumer risk", "CONSUMERRISK"])
def test_a_field_in_any_spelling(field):
    table = dict(call("HYBRID_PLAN", 2, 1000, 500, 500))
    assert call("HYBRID_PLAN", 2, 1000, 500, 500, field=field) == table["Consumer risk"]


def test_what_cells_show_of_a_refusal_and_of_an_undefined_value():
    assert find("MEDIAN_RANK").show([0, 4]) is ErrorValue.VALUE
    ((error, reason),) = find("LIFE_FIT").show(["10+"])
    assert error is ErrorValue.NUM and call("RELXL_WHY")[1] == ["LIFE_FIT", "#NUM!", reason]
    assert find("MTBF_BOUNDS").show([5000, 0])[0] == ["MTBF", ErrorValue.NA]
    assert "lower, upper" in refusal("MTBF_BOUNDS", 5000, 0, field="best")


@pytest.mark.parametrize(
    "dates",
    [
        ["2024-01-15", "2024-03-04"],
        ["2024.01.15", "2024. 3. 4."],
        ["15/01/2024", "04/03/2024"],
        ["1/15/2024", "3/4/2024"],
        [45306, "45355"],
        [datetime.date(2024, 1, 15), datetime.datetime(2024, 3, 4, tzinfo=datetime.UTC)],
        np.array(["2024-01-15", "2024-03-04"], dtype="M8[ns]"),
    ],
)
def test_dates_in_any_form(dates):
    table = columns("LIFE_FROM_DATES", dates, [None, "2024-03-14"], datetime.date(2024, 6, 30))
    assert (table.time, table.status) == ([167, 10], [0, 1])


def test_a_failure_after_the_cutoff_is_a_suspension():
    started, failed = (
        ["Sold", "2024-02-20", None, "2024-03-10"],
        ["Returned", "2024-08-15", None, "2024-06-30"],
    )
    assert call("LIFE_FROM_DATES", started, failed, "2024-06-30")[1:] == [[131, 0], [112, 1]]


@pytest.mark.parametrize(
    ("started", "failed", "reason"),
    [
        (["03/04/2024", "05/06/2024"], [None, None], "which is the day"),
        (["13/04/2024", "05/16/2024"], [None, None], "which is the day"),
        (["2024-02-30", "2024-01-01"], [None, None], "row 1"),
        (["Jui 5, 2024", "2024-01-01"], [None, None], "row 1"),
        (["2024-01-01", "2025-01-01"], [None, None], "after cutoff"),
        (["2024-01-01", "2024-02-01"], [None, "2024-01-20"], "before the unit"),
    ],
)
def test_dates_that_cannot_be_right_are_refused(started, failed, reason):
    assert reason in refusal("LIFE_FROM_DATES", started, failed, "2024-06-30")


def test_a_nevada_chart_with_a_header_and_spare_cells():
    returns = [[2, 5, 7], [None, 3, 6], [0, None, 1]]
    roomy = [["Feb", "Mar", "Apr", "May"], *([*row, None] for row in returns), [None] * 4]
    assert call("NEVADA_FIT", ["Shipped", 90, 80, 70, None], roomy) == call(
        "NEVADA_FIT", [90, 80, 70], returns
    )


@pytest.mark.parametrize(
    ("shipped", "returns", "reason"),
    [
        ([90, 80], [[2, 5], [3, None]], "row 2, column 1"),
        ([90, 80], [[2, None], [None, 3]], "write 0"),
        ([90, 2], [[2, 5], [None, 3]], "more returns"),
        ([90, 80, 70], [[2, 5], [None, 3]], "a row for each lot"),
        ([90, None], [[2, 5], [None, 3]], "no lot for this row"),
    ],
)
def test_a_nevada_chart_that_cannot_be_right_is_refused(shipped, returns, reason):
    assert reason in refusal("NEVADA_FIT", shipped, returns)


def test_a_table_is_thinned_for_a_chart_and_its_axes_enclose_it():
    plot = columns("LIFE_PLOT", [*SEO, 7], max_rows=5, lots=[1] * 20 + [2], lot=1)
    assert plot.time == [4.1, 24, 41, 63, 107]
    marks = columns("LIFE_PLOT_AXES", plot.time, plot.unreliability)
    assert [t for t in marks.time if t] == [2, 5, 10, 20, 50, 100, 200]
    assert (marks.fraction[0], marks.fraction[-1]) == (0.02, 0.99)
    assert marks.y[0] < plot.y[0] and plot.y[-1] < marks.y[-1]


def test_years_are_not_taken_for_serial_dates():
    assert "looks like a year" in refusal("LIFE_FROM_DATES", [2021, 2022], [2023, None], 45000)


def test_a_common_spelling_of_an_option():
    assert call("MEDIAN_RANK", 1, 10, "Bernard") == pytest.approx(0.7 / 10.4)
