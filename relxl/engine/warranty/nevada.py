"""Nevada charts: lots shipped period by period, their returns, and the claims still to come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.checks import bad_counts
from relxl.engine.core import diagnostics
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.observations import Observations, Weighted
from relxl.engine.simulation import generator
from relxl.engine.types import Columns, Floats
from relxl.engine.warranty.estimates import ReportProb, Solution, solve
from relxl.engine.warranty.field import FieldData

Convention = Literal["interval", "exact"]

_DRAWS = 4_000
_UNRECORDED = Notice(
    "report-prob",
    "The chart has no return past the warranty, so those are taken as never recorded "
    "(report_prob 0). If they would have been recorded, set report_prob to 1.",
)


@dataclass(frozen=True)
class Forecast(Columns):
    period: Floats
    """1 is the first period after the chart."""
    returns: Floats
    lower: Floats
    upper: Floats
    cost: Floats
    cost_lower: Floats
    cost_upper: Floats
    warning: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Chart:
    """Lot i ships in period i, and column j holds the returns of period j + 1.

    So lot i's first entry, in column i, has age 1. Lots past the last column are yet to be seen.
    """

    shipped: Floats
    returns: Floats
    warranty_periods: int | None = None

    def __post_init__(self) -> None:
        lots, periods = self.returns.shape
        if self.shipped.shape != (lots,):
            raise InputError(f"shipped has {self.shipped.size} lots but returns has {lots} rows")
        if max(lots, periods) > limits.PERIODS:
            raise InputError(f"returns may have at most {limits.PERIODS} rows and columns")
        if self.shipped.sum() > limits.COUNT:
            raise InputError(f"shipped adds up to more than {limits.COUNT:,} units")
        if self.warranty_periods is not None:
            checks.whole(1, warranty_periods=self.warranty_periods)
        for name, wrong, fault in (
            ("shipped", bad_counts(self.shipped), "is not a whole number of units"),
            ("returns", bad_counts(self.returns).any(axis=1), "holds a count that is not whole"),
            (
                "returns",
                np.tril(self.returns, -1).any(axis=1),
                "has returns before the lot was shipped; row i must start in column i",
            ),
            ("returns", self.silent < 0, "holds more returns than the lot has units"),
        ):
            if wrong.any():
                raise InputError(f"{name}, row {wrong.argmax() + 1} {fault}")

    @property
    def silent(self) -> Floats:
        return np.asarray(self.shipped - self.returns.sum(axis=1))

    @property
    def ages(self) -> Floats:
        """Each lot's, at the end of the chart; below 0 for a lot still to be shipped."""
        return np.subtract(self.returns.shape[1], np.arange(len(self.shipped)), dtype=float)

    @property
    def warranty_end(self) -> float:
        return math.inf if self.warranty_periods is None else self.warranty_periods

    @property
    def is_empty_past_warranty(self) -> bool:
        """Whether some units are past the warranty, and none of them came back after it."""
        if self.warranty_periods is None:
            return False
        has_cells = self.silent[self.ages > self.warranty_periods].any()
        return bool(has_cells and not np.triu(self.returns, self.warranty_periods).any())


def fit_chart(
    chart: Chart,
    distribution: str = "weibull",
    report_prob: ReportProb | None = 1,
    convention: Convention = "interval",
) -> Solution:
    """A return at age a fell in (a - 1, a], or under `exact` at a.

    With no `report_prob` every return counts as recorded, unless the chart has none at all in its
    cells past the warranty: those were never recorded, and are not survival.
    """
    if report_prob is None:
        unrecorded = chart.is_empty_past_warranty
        solution = fit_chart(chart, distribution, 0 if unrecorded else 1, convention)
        findings = (_UNRECORDED, *solution.findings) if unrecorded else solution.findings
        return replace(solution, warnings=[each.text for each in findings], findings=findings)
    checks.one_of(get_args(Convention), convention=convention)
    if chart.warranty_periods is None and report_prob != 1:
        raise InputError("report_prob applies only after the warranty; give warranty_periods")
    ages = np.arange(1.0, chart.returns.shape[1] + 1)
    counts = np.array([chart.returns.trace(offset) for offset in range(len(ages))], dtype=float)
    # The first period takes in any life that a normal or sev distribution puts below zero.
    starts = ages if convention == "exact" else np.where(ages > 1, ages - 1, -np.inf)
    seen = chart.ages > 0
    data = FieldData.with_silent(
        Observations.inspected(starts, ages, counts),
        Weighted(chart.ages[seen], chart.silent[seen]),
        chart.warranty_end,
        int(counts[ages > chart.warranty_end].sum()),
    )
    return solve(data, distribution, report_prob)


@np.errstate(all="ignore")
def forecast(
    chart: Chart,
    fit: Fit,
    horizon: int,
    unit_cost: float | None = None,
    confidence: float = 0.95,
    notices: Sequence[Notice] = (),
) -> Forecast:
    """Claims under warranty. The two-sided interval draws the parameters, then the count.

    `notices` are those of the solution that `fit` came from. Each row carries them.
    """
    checks.whole(1, limits.PERIODS, horizon=horizon)
    checks.probability(confidence=confidence)
    if unit_cost is not None:
        checks.not_negative(unit_cost=unit_cost)
    random = generator()
    ages = chart.ages.astype(np.intp)
    scores = _drawn_scores(fit, np.arange(1.0, ages[0] + horizon + 1), random)
    log_survival = np.column_stack(
        [np.zeros(len(scores)), fit.distribution.law.log_survival(scores)[0]]
    )
    # Each lot's chance of failing in the next period given that it has not yet, and of lasting.
    failing, lasting = -np.expm1(np.diff(log_survival)), np.ones((len(scores), len(ages)))
    span = diagnostics.Span(0.0, float(chart.ages[chart.shipped > 0].max()))
    shared = [*notices, *diagnostics.negative_lives(fit.quantile(0.1))]
    rows, oldest = [], []
    for period in range(horizon):
        now = ages + period
        covered = (now >= 0) & (now < chart.warranty_end)
        oldest.append(float(now[covered & (chart.silent > 0)].max(initial=-1)) + 1)
        chances = lasting[:, covered] * failing[:, now[covered]]
        lasting[:, covered] -= chances
        means, units = chances @ chart.silent[covered], max(chart.silent[covered].sum(), 1)
        counts = random.binomial(int(units), np.clip(means[1:] / units, 0, 1))
        tail = (1 - confidence) / 2
        rows.append([means[0], *np.quantile(counts, [tail, 1 - tail], method="inverted_cdf")])
    returns, lower, upper = np.array(rows).T
    cost = math.nan if unit_cost is None else unit_cost
    warning = diagnostics.column(oldest, span, shared)
    return Forecast(
        np.arange(1.0, horizon + 1),
        returns,
        lower,
        upper,
        cost * returns,
        cost * lower,
        cost * upper,
        warning,
    )


def _drawn_scores(fit: Fit, ages: Floats, random: "np.random.RandomState") -> Floats:
    """The ages' standard scores: the estimate's in the first row, then a row for each draw."""
    pivot = fit.pivot
    level, slope = np.column_stack([np.zeros(2), random.standard_normal((2, _DRAWS))])[..., None]
    tilted = (fit.score(ages) - pivot) * np.exp(fit.se_log_sigma * slope)
    return np.asarray(pivot + fit.se_score(pivot) * level + tilted)
