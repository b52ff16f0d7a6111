"""Pearson's χ² test of fit for units that were inspected on one schedule.

Of the nⱼ units that began interval j, dⱼ failed in it, each with the fitted chance qⱼ. Then

    X² = Σ (dⱼ - nⱼ qⱼ)² / (eⱼ qⱼ (1 - qⱼ))

where eⱼ is the number expected to begin it. When no unit is withdrawn before the last inspection,
this is exactly Σ (observed - expected)²/expected over the intervals and the survivors. Unlike that
form, it also takes units withdrawn on the way.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc

from relxl.engine.core import critical_values, goodness_of_fit
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes, Weighted
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.types import Floats

# An interval whose count has a smaller variance is joined to the next: the χ² law would not hold.
_LEAST_VARIANCE = 1.0


@dataclass(frozen=True)
class GroupedTest:
    statistic: float
    p_value: float
    notices: list[Notice]


def grouped_chi_square(data: Lifetimes, distribution: Distribution) -> GroupedTest:
    # The first interval takes in any life that a normal or sev distribution puts below zero.
    data = replace(data, lower=np.where(data.lower > 0, data.lower, -np.inf))
    data = data.take(data.failed | (data.lower > 0))
    inspections, failures, withdrawn = _schedule(data)
    fit = maximum_likelihood(data, distribution)
    with np.errstate(all="ignore"):
        log_survival = distribution.law.log_survival(fit.score(inspections))[0]
    log_lasting = np.diff(log_survival, prepend=0.0)
    lasting, failing = np.exp(log_lasting), -np.expm1(log_lasting)
    began = (failures + withdrawn)[::-1].cumsum()[::-1]
    staying = began[1:] / (began - failures)[:-1]
    expected_to_begin = began[0] * np.concatenate([[1.0], np.cumprod(lasting[:-1] * staying)])
    residuals, variances = _joined(
        failures - began * failing, expected_to_begin * failing * lasting
    )
    degrees = len(residuals) - distribution.parameters
    if degrees < 1:
        raise NoAnswer(
            f'test "chi2" needs {distribution.parameters + 1} inspections at which a failure or '
            f"more is expected, and these data have {len(residuals)}; use LIFE_PLOT"
        )
    statistic = float((residuals**2 / variances).sum())
    notices = []
    if len(residuals) < len(inspections):
        text = (
            f"Intervals with few expected failures were joined, leaving {len(residuals)} of "
            f"{len(inspections)}; the p-value is approximate."
        )
        notices.append(Notice("approximate", text))
    return GroupedTest(statistic, float(chdtrc(degrees, statistic)), notices)


def fits_badly(
    data: Lifetimes,
    distribution: Distribution,
    hazard: goodness_of_fit.CumulativeHazard,
    binned: Weighted | None = None,
) -> bool:
    """The check of fit that every plain fit gets. Inspections on one schedule take this test."""
    if not data.has_intervals:
        return goodness_of_fit.rejects(data, distribution, hazard, binned)
    if data.has_entry_ages or data.failures < critical_values.FAILURES[0]:
        return False
    try:
        return grouped_chi_square(data, distribution).p_value < goodness_of_fit.LEVEL
    except InputError:
        # The intervals overlap, or are too few to test.
        return False


def _schedule(data: Lifetimes) -> tuple[Floats, Floats, Floats]:
    """The times of inspection, with the units found failed and those withdrawn at each."""
    ages = np.concatenate([data.lower, data.upper])
    inspections = np.unique(ages[np.isfinite(ages)])
    passed = inspections.searchsorted(data.lower, "right")
    found_at = inspections.searchsorted(data.upper[data.failed])
    if (found_at != passed[data.failed]).any():
        raise InputError(
            "a test of fit cannot take inspection intervals that overlap, or that are mixed with "
            "exact failures; it needs one schedule of inspections. Use LIFE_PLOT and LIFE_COMPARE"
        )
    failures = np.bincount(found_at, data.counts[data.failed], len(inspections))
    withdrawn = np.bincount(passed[~data.failed] - 1, data.counts[~data.failed], len(inspections))
    return inspections, failures.astype(float), withdrawn.astype(float)


def _joined(residuals: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The sums over runs of intervals, each run just long enough. A short last run joins too."""
    starts, gathered = [0], 0.0
    for interval, variance in enumerate(variances.tolist()):
        gathered += variance
        if gathered >= _LEAST_VARIANCE:
            starts.append(interval + 1)
            gathered = 0.0
    starts = starts[:-1] or [0]
    return np.add.reduceat(residuals, starts), np.add.reduceat(variances, starts)
