"""Tests of whether one distribution fits the data."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

import numpy as np
from scipy.special import chdtr, chdtrc

from relxl.engine import checks
from relxl.engine.core.distributions import Distribution, named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.data import takes_released_data
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.comparison import Comparison, compare
from relxl.engine.fitting.distances import Steps, steps_of, stop_time
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.inspections import grouped_chi_square
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.null import Scheme, refitted
from relxl.engine.nonparametric.ttt import scaled_spacings
from relxl.engine.simulation import tail_chances
from relxl.engine.types import Floats, Record

# The comparison was released from this module.
__all__ = ["Comparison", "GoodnessOfFit", "Test", "compare", "goodness_of_fit"]

Test = Literal["ad", "ks", "chi2", "bartlett"]

# The null distributions have settled by here, so a larger sample borrows that of a smaller one.
_SIMULATED_FAILURES = 250
# Two failures are fitted exactly by two parameters. The χ² test needs a few in each of four bins.
_FEWEST_FAILURES, _FEWEST_FOR_CHI2 = 3, 10
# With fewer different times than this for each failure, the times were probably rounded.
_UNTIED_SHARE = 0.8
_FAILURES_A_BIN, _FEWEST_BINS, _MOST_BINS = 5, 4, 20
_TIED = Notice("tied", "Many failure times are tied; if they were rounded, the test is too harsh.")
_APPROXIMATE = Notice(
    "approximate", "With suspensions between failures the p-value is approximate."
)


@dataclass(frozen=True)
class GoodnessOfFit(Record):
    units: int
    failures: int
    statistic: float
    p_value: float
    warning: str


@takes_released_data
def goodness_of_fit(data: Lifetimes, distribution: str, test: Test = "ad") -> GoodnessOfFit:
    """The parameters are estimated, so textbook tables do not apply: the null is simulated."""
    checks.one_of(get_args(Test), test=test)
    data.refuse_entry_ages("a test of fit", "Use LIFE_PLOT and LIFE_COMPARE")
    if data.has_intervals and test == "chi2":
        return _grouped(data, distribution)
    data.plain(f'test "{test}"', 'For inspections on one schedule, use test "chi2"')
    data.need_failures(_FEWEST_FOR_CHI2 if test == "chi2" else _FEWEST_FAILURES, f'test "{test}"')
    fit = maximum_likelihood(data, named(distribution))
    notices = []
    if data.merged.failed.sum() < _UNTIED_SHARE * data.failures:
        notices.append(_TIED)
    if test == "bartlett":
        statistic, p_value = _bartlett(data, distribution)
    else:
        with np.errstate(all="ignore"):
            statistic, p_value = _simulated(data, fit, test)
        if not data.ends_on_failures:
            notices.append(_APPROXIMATE)
    return GoodnessOfFit(data.units, data.failures, statistic, p_value, Notices(notices))


def _grouped(data: Lifetimes, distribution: str) -> GoodnessOfFit:
    if data.failures < _FEWEST_FOR_CHI2:
        raise NoAnswer(
            f'test "chi2" needs at least {_FEWEST_FOR_CHI2} failures, and times holds '
            f"{data.failures}"
        )
    test = grouped_chi_square(data, named(distribution))
    return GoodnessOfFit(
        data.units, data.failures, test.statistic, test.p_value, Notices(test.notices)
    )


def _scheme(data: Lifetimes, fit: Fit) -> Scheme:
    rows, r = data.merged, data.failures
    counts, at_risk = rows.counts[rows.failed], data.at_risk[rows.failed]
    kept = min(r, _SIMULATED_FAILURES)
    order = np.arange(kept) * r // kept
    row = np.searchsorted(counts.cumsum(), order, side="right")
    # Of the units at risk, those that will never fail are thinned in step with the failures.
    never_fail = at_risk - counts[::-1].cumsum()[::-1]
    scheme = np.arange(kept, 0, -1) + never_fail[row] * (kept / r)
    stop = stop_time(data)
    fraction = None if stop is None else float(fit.distribution.law.cdf(fit.score(stop)))
    return Scheme(tuple(scheme.tolist()), fraction)


def _distance(steps: Steps, test: Test, bins: int) -> Floats:
    if test == "chi2":
        return steps.chi_square(bins)
    return steps.anderson_darling() if test == "ad" else steps.kolmogorov_smirnov()


@lru_cache(maxsize=32)
def _null(distribution: Distribution, scheme: Scheme, test: Test, bins: int) -> Floats:
    return _distance(refitted(distribution, scheme), test, bins)


def _simulated(data: Lifetimes, fit: Fit, test: Test) -> tuple[float, float]:
    steps, scheme = steps_of(data, fit), _scheme(data, fit)
    bins = min(max(data.failures // _FAILURES_A_BIN, _FEWEST_BINS), _MOST_BINS)
    statistic = float(_distance(steps, test, bins)[0])
    null = _null(fit.distribution, scheme, test, bins)
    if not math.isfinite(statistic):
        raise NoAnswer("the fit is too poor for the statistic to be calculated; use LIFE_PLOT")
    if test == "ks":  # √n D + 1/(6√n) has the same distribution at every large n
        n, m = steps.units, scheme.at_risk[0]
        null = (math.sqrt(m) * null + (m**-0.5 - n**-0.5) / 6) / math.sqrt(n)
    return statistic, tail_chances(statistic, null)[0]


def _bartlett(data: Lifetimes, distribution: str) -> tuple[float, float]:
    """Two-sided, on the lifetimes; when some are censored, on the time on test between failures."""
    if distribution != "exponential":
        raise InputError('test "bartlett" is for the exponential alone; use "ad"')
    r = data.failures
    values, weights = data.times / data.times.max(), data.counts
    if r < data.units:
        values, weights = scaled_spacings(data), np.ones(r)
        if not values.all():
            raise NoAnswer('test "bartlett" cannot take tied failures with suspensions; use "ad"')
    gap = math.log(weights @ values / r) - float(weights @ np.log(values)) / r
    statistic = 2 * r * max(gap, 0.0) / (1 + (r + 1) / (6 * r))
    return statistic, min(1.0, 2 * float(min(chdtr(r - 1, statistic), chdtrc(r - 1, statistic))))
