"""Whether the units of any one month of shipment are worse than the rest, beyond chance."""

import math
from dataclasses import dataclass

import numpy as np

from relxl.engine.claims.estimate import ClaimsEstimate
from relxl.engine.claims.months import month_name
from relxl.engine.claims.prediction import Prediction
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import NoAnswer
from relxl.engine.types import Columns, Floats

FALSE_MARKS = 0.05
"""The chance that any month at all is marked, when all are alike."""

WORSE, NO_WORSE, NOT_JUDGED = "worse", "in line", "not judged"


@dataclass(frozen=True)
class Lots(Columns):
    month: list[str]
    shipped: Floats
    claims: Floats
    expected: Floats
    """At this month's own ages, by the fit to the other months."""
    p_value: Floats
    """One-sided, for this month alone."""
    verdict: list[str]
    warning: list[Notices]
    adjusted_p_value: Floats
    """Šidák's, for the number of months. Under 0.05 the verdict is worse."""


def judge(estimate: ClaimsEstimate) -> Lots:
    lives = estimate.lives
    shipped = lives.counts.sum(axis=1)
    claims = lives.counts[:, lives.upper < np.inf].sum(axis=1)
    judged = [_against_the_rest(estimate, lot, count) for lot, count in enumerate(claims.tolist())]
    expected, p_values = np.array(judged).T
    with np.errstate(divide="ignore"):
        adjusted = -np.expm1(np.isfinite(p_values).sum() * np.log1p(-p_values))
    verdicts = [_verdict(each) for each in adjusted.tolist()]
    unjudged = Notice("no-verdict", "The other months have too few claims to judge this one by.")
    warnings = [estimate.warning(unjudged if each == NOT_JUDGED else None) for each in verdicts]
    names = list(map(month_name, lives.months))
    return Lots(names, shipped, claims, expected, p_values, verdicts, warnings, adjusted)


def _against_the_rest(estimate: ClaimsEstimate, lot: int, claims: float) -> tuple[float, float]:
    """The claims expected, and the chance of more than came."""
    records = estimate.records
    try:
        fit = estimate.lives.fit(estimate.fit.distribution, without=lot)
    except NoAnswer:
        return math.nan, math.nan
    own = records.in_field & (records.ship_months == estimate.lives.months[lot])
    from_new = np.column_stack([np.zeros(own.sum()), records.ages[own]])
    prediction = Prediction(fit, records.shipped[own], from_new)
    return float(prediction.expected[0]), prediction.chance_of_more(claims)


def _verdict(adjusted_p_value: float) -> str:
    if math.isnan(adjusted_p_value):
        return NOT_JUDGED
    return WORSE if adjusted_p_value < FALSE_MARKS else NO_WORSE
