"""Reasons not to trust a forecast from records."""

import numpy as np
from scipy.special import chdtrc

from relxl.engine import limits
from relxl.engine.claims.lives import Lives
from relxl.engine.claims.months import day_name, last_day, month_of
from relxl.engine.claims.prediction import Prediction
from relxl.engine.claims.records import Records
from relxl.engine.core.diagnostics import FAR_PAST
from relxl.engine.core.notices import Notice
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.types import Floats

_RISK = 0.01
"""Of each false alarm."""
_RECENT_MONTHS = 3
# With many claims any departure is significant, so it must also be this large a share. By month,
# February falls 8% short of itself.
_LEAST_DEPARTURE, _LEAST_MISFIT = 0.15, 0.1
_AGE_BANDS = 10
_LEAST_IN_A_BAND = 10


def far_ahead(records: Records, oldest_predicted: float) -> Notice | None:
    oldest = records.ages.max()
    if oldest_predicted <= limits.FAR_PAST_THE_DATA * oldest:
        return None
    return Notice(
        FAR_PAST.code,
        f"Extrapolated to an age of {oldest_predicted:.3g} months; "
        f"no unit is older than {oldest:.3g}.",
    )


def recent_departure(records: Records, fit: Fit) -> list[Notice]:
    """Set the last one, two and three months against a fit to the records before them.

    The fit to all the records would not do: missing claims pull it down towards themselves.
    """
    found = []
    for months in range(1, _RECENT_MONTHS + 1):
        earlier = records.as_of(int(last_day(month_of(records.cutoff) - months)))
        if earlier.claims < limits.FEW_FAILURES:
            break
        try:
            earlier_fit = Lives.of(earlier).fit(fit.distribution)
        except NoAnswer:
            break
        ages = earlier.ages_on([earlier.cutoff, records.cutoff])
        prediction = Prediction(earlier_fit, earlier.survivors, ages)
        came, expected = records.claims - earlier.claims, float(prediction.expected[0])
        more = prediction.chance_of_more(came)
        is_beyond_chance = min(more, 1 - more) < _RISK / (2 * _RECENT_MONTHS)
        if is_beyond_chance and abs(came - expected) > _LEAST_DEPARTURE * expected:
            found.append((earlier.cutoff, came, expected))
    if not found:
        return []
    # The claims that are missing add up, so the largest gap is where the shortfall begins.
    since, came, expected = max(found, key=lambda each: abs(each[1] - each[2]) / each[2] ** 0.25)
    counts = f"{came:,} claims came after {day_name(since)}, where {expected:,.0f} were expected"
    if came < expected:
        text = f"Only {counts}. If claims arrive late, move the cutoff back to that date."
        return [Notice("late-claims", text)]
    return [Notice("rising-rate", f"{counts}. The rate is rising, so the forecast may be low.")]


def fits_badly(records: Records, fit: Fit) -> bool:
    """Pearson's χ² on the claims in bands of age, each of which expects about as many.

    The usual check cannot test exact ages among which there is a claim on its ship date.
    """
    in_field = records.in_field
    steps = np.arange(records.claim_steps.max() + 1)
    # An exact age stands for half a day on either side.
    ends = records.ages_after(steps)[1] if records.by_month else _between(records, len(steps))
    ends[-1] = records.ages.max()
    came = np.bincount(records.claim_steps, records.claim_counts).cumsum()
    expected = _expected_by(ends, records.ages[in_field], records.shipped[in_field], fit)
    bands = min(_AGE_BANDS, records.claims // _LEAST_IN_A_BAND)
    edges = np.unique(expected.searchsorted(np.linspace(0, expected[-1], bands + 1)[1:]))
    degrees = len(edges) - fit.distribution.parameters
    if degrees < 1:
        return False
    came, expected = (np.diff(each[edges], prepend=0) for each in (came, expected))
    chi2 = float(((came - expected) ** 2 / expected).sum())
    is_large = chi2 - degrees > _LEAST_MISFIT**2 * records.claims
    return is_large and bool(chdtrc(degrees, chi2) < _RISK)


def _between(records: Records, steps: int) -> Floats:
    ages = records.ages_after(np.arange(steps + 1))[1]
    ages[0] = 0.0
    return (ages[:-1] + ages[1:]) / 2


@np.errstate(all="ignore")
def _expected_by(ends: Floats, ages: Floats, shipped: Floats, fit: Fit) -> Floats:
    """Σ shipped · F(the lesser of the end and the cohort's age), for each end."""

    def failed(age: Floats) -> Floats:
        return np.where(age > 0, fit.distribution.law.cdf(fit.score(age)), 0.0)

    ages, shipped = ages[::-1], shipped[::-1]  # youngest first
    younger = ages.searchsorted(ends)
    by_younger = np.append(0, (shipped * failed(ages)).cumsum())[younger]
    older_units = shipped.sum() - np.append(0, shipped.cumsum())[younger]
    return np.asarray(by_younger + older_units * failed(ends))
