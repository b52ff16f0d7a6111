"""The forecast from records, against what a simulated fleet then does."""

import datetime
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import relxl
from relxl.engine.claims.months import first_day, last_day, month_name, month_of
from tests.fleet import HEADERS, MONTH, Fleet
from tests.support import columns, record, refusal

CUTOFF = "2023-06-30"


def simulated(seed=0, a_day=40, **more):
    """Eighteen months of shipments by the cutoff, and three that are planned."""
    return Fleet.simulate(np.random.RandomState(seed), "2022-01-01", 638, a_day, **more)


@pytest.fixture(scope="module")
def fleet():
    return simulated(scale=60, warranty=12)


def test_months_agree_with_the_calendar():
    days = np.arange(36_500, 47_600, 7)
    dates = [datetime.date(1899, 12, 30) + datetime.timedelta(int(day)) for day in days]
    months = month_of(days)
    assert list(map(month_name, months)) == [f"{date:%Y-%m}" for date in dates]
    assert (days - first_day(months) + 1).tolist() == [date.day for date in dates]
    assert last_day(month_of(45_330)) == 45_351  # 2024-02-29


@pytest.mark.parametrize("kind", HEADERS)
def test_the_forecast_and_the_reserve_meet_what_then_happens(fleet, kind):
    lists = *fleet.known_on(CUTOFF).lists(kind), CUTOFF
    future = columns("CLAIMS_FORECAST", *lists, 12, 12, confidence=0.99)
    ends = np.arange("2023-08", "2024-08", dtype="M8[M]").astype("M8[D]") - 1
    came = [fleet.claims_between(CUTOFF, end) for end in ends]
    assert future.month == ends.astype("M8[M]").astype(str).tolist()
    assert (np.less_equal(future.total_lower, came) & np.less_equal(came, future.total_upper)).all()
    assert future.total_upper[-1] - future.total_lower[-1] < 0.3 * came[-1]
    reserve = record("CLAIMS_RESERVE", *lists, 12, confidence=0.99)
    owed = fleet.shipped_by(CUTOFF).claims_between(CUTOFF)
    assert reserve.returns_lower <= owed <= reserve.returns_upper < future.total[-1]


@pytest.mark.parametrize("kind", HEADERS)
def test_the_chart_is_a_count_of_the_units_one_by_one(fleet, kind):
    header, *rows = relxl.call("CLAIMS_CHART", *fleet.lists(kind), CUTOFF)
    units = list(zip(fleet.shipped.astype(str), fleet.failed.astype(str), strict=True))
    shipped = Counter(day[:7] for day, _ in units if day <= CUTOFF)
    claims = Counter((day[:7], failed[:7]) for day, failed in units if failed <= CUTOFF)
    assert header == ["Month", "Shipped", *sorted(shipped)]
    assert rows == [
        [lot, shipped[lot], *(claims[lot, month] if month >= lot else "" for month in header[2:])]
        for lot in sorted(shipped)
    ]


def test_exact_dates_give_the_fit_of_each_units_own_age():
    fleet = simulated(a_day=10, shape=0.8, scale=100)
    units = fleet.shipped_by(CUTOFF).known_on(CUTOFF)
    claimed = (units.failed - units.shipped) / np.timedelta64(1, "D") / MONTH
    running = ((np.datetime64(CUTOFF) - units.shipped).astype(float) + 0.5) / MONTH
    failed = claimed <= 9
    assert (claimed == 0).any() and (claimed > 9).any()
    starts = np.where(failed, claimed, np.minimum(running, 9))
    ends = np.where(failed, np.maximum(claimed, 1 / MONTH), None)
    want = record("LIFE_FIT_INTERVAL", starts, ends.tolist(), bounds="likelihood")
    got = record("CLAIMS_FIT", *fleet.lists(), CUTOFF, 9, bounds="likelihood")
    for field in "units", "failures", "shape", "scale", "b10_lower", "loglik":
        assert getattr(got, field) == approx(getattr(want, field), rel=1e-7)
    assert f"Left out {np.sum(claimed > 9)} claims past the warranty." in got.warning
    assert f"Left out {fleet.claims_between(CUTOFF):,} claims after the cutoff." in got.warning


def test_the_expected_claims_are_the_sum_over_the_survivors(fleet):
    lists = *fleet.lists(), "2023-06-10"
    fit = record("CLAIMS_FIT", *lists, 12)
    alive = fleet.shipped[~(fleet.failed <= np.datetime64("2023-06-10"))]

    def hazard(day):
        ages = ((np.datetime64(day) - alive).astype(float) + 0.5) / MONTH
        return (np.clip(ages, 0, 12) / fit.scale) ** fit.shape

    ends = "2023-06-30", "2023-07-31"
    want = [np.sum(1 - np.exp(hazard("2023-06-10") - hazard(end))) for end in ends]
    future = columns("CLAIMS_FORECAST", *lists, 2, 12)
    assert (future.month, future.total) == (["2023-06", "2023-07"], approx(want))
    assert "only what is left of 2023-06" in future.warning[0]


def test_the_totals_interval_is_its_own_and_ignores_the_horizon(fleet):
    short, long = (columns("CLAIMS_FORECAST", *fleet.lists(), CUTOFF, h, 12) for h in (3, 36))
    assert short.total_upper == approx(long.total_upper[:3], abs=1)
    assert sum(short.lower) < short.total_lower[-1] < short.total_upper[-1] < sum(short.upper)
    assert (long.returns[-1], long.upper[-1], long.total_upper[-1]) == (0, 0, long.total_upper[16])


def test_the_backtest_is_the_forecast_from_an_earlier_cutoff(fleet):
    test = columns("CLAIMS_BACKTEST", *fleet.lists(), CUTOFF, warranty_months=12)
    then = columns("CLAIMS_FORECAST", *fleet.known_on("2023-03-31").lists(), "2023-03-31", 3, 12)
    assert (test.month, test.returns, test.upper) == (then.month, then.returns, then.upper)
    assert test.total_actual[-1] == fleet.claims_between("2023-03-31", CUTOFF)
    assert "too few claims had come by 2021-06-30" in refusal(
        "CLAIMS_BACKTEST", *fleet.lists(), CUTOFF, 24
    )


@pytest.mark.parametrize("kind", ["date", "month"])
def test_only_the_worse_month_is_marked_though_older_ones_have_higher_rates(kind):
    lists = simulated(scale=60, worse=("2022-11", 2)).lists(kind)
    lots = columns("CLAIMS_LOTS", *lists, CUTOFF, 24)
    rates = dict(zip(lots.month, np.divide(lots.claims, lots.shipped), strict=True))
    assert [m for m, v in zip(lots.month, lots.verdict, strict=True) if v != "in line"] == [
        "2022-11"
    ]
    assert rates["2022-01"] > rates["2022-11"]


def test_a_month_with_all_the_claims_is_not_judged_by_the_rest():
    shipments = [["Month", "Qty"], ["2024-01", 100], ["2024-02", 100]]
    claims = [["Ship month", "Claim month"], *(["2024-01", f"2024-0{m}"] for m in (2, 3, 5))]
    lots = columns("CLAIMS_LOTS", shipments, claims, "2024-06")
    assert (lots.verdict, lots.expected[0]) == (["not judged", "in line"], None)
    assert "Only 3 failures" in lots.warning[1]


def warning_of(fleet, kind="date", cutoff=CUTOFF):
    return record("CLAIMS_RESERVE", *fleet.known_on(CUTOFF).lists(kind), cutoff, 12).warning


@pytest.mark.parametrize("kind", ["date", "month"])
def test_late_claims_are_warned_of_until_the_cutoff_moves_back(fleet, kind):
    assert warning_of(fleet, kind) == ""
    delays = np.random.RandomState(1).randint(0, 60, len(fleet.failed))
    arrived = fleet.failed + delays <= np.datetime64(CUTOFF)
    late = replace(fleet, failed=np.where(arrived, fleet.failed, np.datetime64("NaT", "D")))
    warning = warning_of(late, kind)
    assert "move the cutoff back" in warning
    since = warning.split("came after ")[1][:10]
    assert since in ("2023-04-30", "2023-05-31")
    assert "move the cutoff back" not in warning_of(late, kind, "2023-04-30")


def test_a_surge_a_poor_fit_and_a_far_extrapolation_are_warned_of(fleet):
    random = np.random.RandomState(2)
    chosen = np.isnat(fleet.failed) & (random.random(len(fleet.failed)) < 0.02)
    in_june = chosen & (fleet.shipped < np.datetime64("2023-06-01"))
    surge = replace(fleet, failed=np.where(in_june, np.datetime64("2023-06-15"), fleet.failed))
    assert "The rate is rising" in warning_of(surge)
    infants = fleet.shipped + random.randint(0, 20, len(chosen))
    assert "badly" in warning_of(replace(fleet, failed=np.where(chosen, infants, fleet.failed)))
    assert "Extrapolated to an age of 12 months" in warning_of(fleet, cutoff="2022-03-31")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"cutoff": "2021-12-31"}, "cutoff is 2021-12-31; that is before the first shipment"),
        ({"cutoff": "2050-01-31"}, "the limit is 240 months"),
        ({"cutoff": "2022-01-01"}, "no claim falls by the cutoff"),
        ({"warranty_months": 730}, "warranty_months is 730; it must be in months"),
        ({"horizon": 241}, "horizon is 241"),
        ({"unit_cost": -1}, "unit_cost is -1"),
    ],
)
def test_refusals(fleet, changes, reason):
    arguments = {"cutoff": CUTOFF, "horizon": 3} | changes
    assert reason in refusal("CLAIMS_FORECAST", *fleet.lists(), **arguments)


def test_a_median_far_past_the_warranty_is_only_a_note():
    """It nearly always is, and no forecast rests on it."""
    shipments, claims = simulated(scale=200, warranty=12).known_on(CUTOFF).lists("month")
    fit = record("CLAIMS_FIT", shipments, claims, CUTOFF, 12)
    assert "extrapolated far past" in fit.notes and "extrapolated" not in fit.cautions
