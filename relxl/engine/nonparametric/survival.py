"""The product-limit estimates of the survival curve, and the life table."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from relxl.engine import checks
from relxl.engine.checks import bad_counts
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.errors import InputError
from relxl.engine.nonparametric.risk_sets import RiskSets, risk_sets
from relxl.engine.types import Columns, Floats

Method = Literal["kaplan-meier", "nelson", "herd-johnson"]


@dataclass(frozen=True)
class SurvivalTable(Columns):
    time: Floats
    at_risk: Floats
    failures: Floats
    reliability: Floats
    std_error: Floats
    lower: Floats
    upper: Floats
    cumulative_hazard: Floats
    """Nelson's sum of failures over units at risk."""
    residual_life: Floats
    """The mean life left, counted up to the longest time observed."""


@dataclass(frozen=True)
class LifeTable(Columns):
    """`at_risk` is at an interval's start; reliability and unreliability are at its end."""

    start: Floats
    end: Floats
    at_risk: Floats
    reliability: Floats
    unreliability: Floats
    density: Floats
    hazard: Floats


@takes_released_data
def survival_table(
    data: Lifetimes, method: Method = "kaplan-meier", confidence: float = 0.95
) -> SurvivalTable:
    """Errors are Greenwood's (Aalen's for `nelson`), and the two-sided bounds log-log.

    With entry ages the curve is that of a unit that lived to the earliest of them. With inspection
    intervals it is Turnbull's, at the end of each interval.
    """
    checks.one_of(get_args(Method), method=method)
    checks.probability(confidence=confidence)
    if method != "kaplan-meier":
        data.refuse_intervals(f'method "{method}"', 'Use "kaplan-meier"')
    steps = risk_sets(data)
    if method == "kaplan-meier":
        steps.check_never_empty()
    table = _product_limit(steps, data.longest, method, confidence)
    undefined = np.full(len(steps.times), np.nan)
    if data.has_intervals:
        # The area under the curve depends on where in its interval each unit failed.
        table = replace(table, residual_life=undefined)
    if not steps.counted:
        # Greenwood's formula would take the shared-out failures as seen, and be too narrow.
        table = replace(table, std_error=undefined, lower=undefined, upper=undefined)
    return table


def _product_limit(
    steps: RiskSets, longest: float, method: Method, confidence: float
) -> SurvivalTable:
    times, failures, at_risk = steps.times, steps.failures, steps.at_risk
    hazard = np.cumsum(failures / at_risk)
    with np.errstate(all="ignore"):
        if method == "nelson":
            log_survival, variance = -hazard, np.cumsum(failures / at_risk**2)
        else:
            n = at_risk + 1 if method == "herd-johnson" else at_risk
            log_survival = np.log1p(-failures / n).cumsum()
            variance = np.cumsum(failures / (n * (n - failures)))
        survival = np.exp(log_survival)
        spread = np.exp(ndtri((1 + confidence) / 2) * np.sqrt(variance) / -log_survival)
        area_beyond = (survival * np.diff(times, append=longest))[::-1].cumsum()[::-1]
        return SurvivalTable(
            time=times,
            at_risk=at_risk,
            failures=failures,
            reliability=survival,
            std_error=survival * np.sqrt(variance),
            lower=survival**spread,
            upper=survival ** (1 / spread),
            cumulative_hazard=hazard,
            residual_life=area_beyond / survival,
        )


def life_table(ends: ArrayLike, failures: ArrayLike, units: int | None = None) -> LifeTable:
    """Choi's section 2.1. The first interval starts at 0; with no `units`, every unit failed."""
    end, failed = np.asarray(ends, dtype=float), np.asarray(failures, dtype=float)
    if end.shape != failed.shape or not end.size:
        raise InputError("ends and failures must hold the same number of intervals, at least one")
    width = np.diff(end, prepend=0)
    if not (width > 0).all():
        raise InputError(f"ends, interval {(~(width > 0)).argmax() + 1}: ends must rise from 0")
    if bad_counts(failed).any():
        raise InputError("failures must be whole numbers of units")
    total = int(failed.sum())
    units = total if units is None else units
    checks.whole(max(1, total), units=units)
    gone = failed.cumsum()
    at_risk = units - gone + failed
    with np.errstate(invalid="ignore"):
        hazard = failed / (at_risk * width)
    start = np.concatenate([[0], end[:-1]])
    density = failed / (units * width)
    return LifeTable(start, end, at_risk, (units - gone) / units, gone / units, density, hazard)
