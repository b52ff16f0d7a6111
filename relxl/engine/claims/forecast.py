"""The claims to come: month by month, to the warranty's end, and as a test on the last months."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.claims import diagnostics
from relxl.engine.claims.estimate import ClaimsEstimate
from relxl.engine.claims.lives import Lives
from relxl.engine.claims.months import day_name, is_month_end, last_day, month_name, month_of
from relxl.engine.claims.prediction import Prediction
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.types import Columns, Floats, Record


@dataclass(frozen=True)
class ClaimsForecast(Columns):
    month: list[str]
    returns: Floats
    lower: Floats
    upper: Floats
    cost: Floats
    total: Floats
    """From the cutoff to the end of this month."""
    total_lower: Floats
    total_upper: Floats
    warning: list[Notices]
    total_cost: Floats
    total_cost_lower: Floats
    total_cost_upper: Floats


@dataclass(frozen=True)
class Reserve(Record):
    units_covered: int
    returns: float
    returns_lower: float
    returns_upper: float
    cost: float
    cost_lower: float
    cost_upper: float
    warning: Notices
    cautions: str = ""
    notes: str = ""

    undefined_when: ClassVar = dict.fromkeys(
        ("cost", "cost_lower", "cost_upper"), "unit_cost is not given"
    )


@dataclass(frozen=True)
class Backtest(Columns):
    month: list[str]
    returns: Floats
    lower: Floats
    upper: Floats
    actual: Floats
    warning: list[Notices]
    total: Floats
    total_lower: Floats
    total_upper: Floats
    total_actual: Floats


def forecast(
    estimate: ClaimsEstimate, horizon: int, unit_cost: float | None = None, confidence: float = 0.95
) -> ClaimsForecast:
    """A cutoff inside a month leaves the rest of that month as the first of the horizon."""
    checks.whole(1, limits.PERIODS, horizon=horizon)
    checks.probability(confidence=confidence)
    cost, records = _cost(unit_cost), estimate.records
    months = month_of(records.cutoff + 1) + np.arange(horizon)
    ages = records.ages_on([records.cutoff, *last_day(months)])
    prediction = Prediction(estimate.fit, records.survivors, ages)
    each, total = prediction.intervals(confidence, by_month=records.by_month)
    partial = None
    if not is_month_end(records.cutoff):
        text = f"The first month is only what is left of {month_name(months[0])}."
        partial = Notice("part-month", text, "note")
    warnings = [
        estimate.warning(diagnostics.far_ahead(records, oldest), partial)
        for oldest in ages[0, 1:].tolist()
    ]
    names = list(map(month_name, months))
    total_costs = (claims * cost for claims in total)
    return ClaimsForecast(names, *each, each.expected * cost, *total, warnings, *total_costs)


def reserve(
    estimate: ClaimsEstimate, unit_cost: float | None = None, confidence: float = 0.95
) -> Reserve:
    """The claims still to come from the units shipped by the cutoff."""
    checks.probability(confidence=confidence)
    cost, records = _cost(unit_cost), estimate.records
    if records.warranty == math.inf:
        raise InputError("warranty_months is blank; a reserve needs the warranty's length")
    covered = records.survivors * (records.in_field & (records.ages < records.warranty))
    ages = np.column_stack([records.ages, np.full(len(covered), records.warranty)])
    prediction = Prediction(estimate.fit, covered, ages)
    _, total = prediction.intervals(confidence, by_month=records.by_month)
    returns, lower, upper = (float(each[0]) for each in total)
    costs = returns * cost, lower * cost, upper * cost
    warning = estimate.warning(diagnostics.far_ahead(records, records.warranty))
    return Reserve(int(covered.sum()), returns, lower, upper, *costs, warning)


def backtest(estimate: ClaimsEstimate, months: int = 3, confidence: float = 0.95) -> Backtest:
    """The forecast from the end of the month so many before the cutoff's, beside what came.

    That forecast is told of the shipments made since, as their claims are among those that came.
    """
    checks.whole(1, limits.PERIODS, months=months)
    checks.probability(confidence=confidence)
    records = estimate.records
    calendar = month_of(records.cutoff) + np.arange(-months, 1)
    days = np.minimum(last_day(calendar), records.cutoff)
    earlier = records.as_of(int(days[0]))
    try:
        fit = Lives.of(earlier).fit(estimate.fit.distribution)
    except NoAnswer:
        raise NoAnswer(
            f"there is no back-test, as too few claims had come by {day_name(days[0])} to fit"
        ) from None
    prediction = Prediction(fit, earlier.survivors, earlier.ages_on(days))
    each, total = prediction.intervals(confidence, by_month=records.by_month)
    actual = records.claims_between(days)
    warnings = [estimate.warning()] * months
    names = list(map(month_name, calendar[1:]))
    return Backtest(names, *each, actual, warnings, *total, actual.cumsum())


def _cost(unit_cost: float | None) -> float:
    if unit_cost is None:
        return math.nan
    checks.not_negative(unit_cost=unit_cost)
    return unit_cost
