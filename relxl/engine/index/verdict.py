"""Estimates of the index, its bounds, and the verdict on a lot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy.special import ndtri

from relxl.engine import checks, limits
from relxl.engine.core import goodness_of_fit
from relxl.engine.core.diagnostics import FAR_PAST
from relxl.engine.core.distributions import WEIBULL
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.data import takes_released_data
from relxl.engine.ending import EndedBy, ending_of
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.index import definition, diagnostics, settling
from relxl.engine.index.decision import Decision
from relxl.engine.index.estimators import log_bias_factor
from relxl.engine.index.evidence import Evidence, Shape, weigh
from relxl.engine.index.power import failures_to_decide
from relxl.engine.index.terms import Requirement as Requirement
from relxl.engine.index.terms import Terms as Terms
from relxl.engine.types import Floats, Record

_NO_FAILURE = Notice(
    "no-failure", "No unit failed, so the bound rests wholly on the assumed shape."
)
_FAR_LIMIT = Notice(
    FAR_PAST.code, "The limit lies far past the longest time; check that the units agree."
)
_HOW_IT_ENDED = Notice(
    "ended-by",
    "This pass holds only if the last failure ended the test. If the test ran for a set "
    'time, it is inconclusive: set ended_by to "failure" or "time".',
)
_FOUND_AT_READINGS = Notice(
    "tied",
    "Failures share their times. If they were found at readings they happened earlier, "
    "and the lot may not pass; fit the intervals with LIFE_FIT.",
)
_NO_UMVUE = (
    "an unbiased estimate needs a known shape, more than 1/shape failures, and a test that "
    'stopped on a failure; use the maximum likelihood estimate, or ended_by "failure" if one did'
)


@dataclass(frozen=True)
class IndexTest(Record):
    """Each bound is one-sided. `lower` and `fraction_upper` are those on the safe side."""

    units: int
    failures: int
    shape: float
    scale: float | None
    mle: float | None
    umvue: float | None
    lower: float
    upper: float
    p_value: float
    verdict: str
    fraction_failing: float | None
    fraction_upper: float
    shape_p_value: float | None
    method: str
    warning: Notices
    fraction_lower: float
    failures_to_settle: int | None
    more_units: int | None = None
    """New units that would likely settle it, each run for `more_units_time`."""
    more_units_time: float | None = None
    more_time: float | None = None
    """Or how much longer to run each unit that has not failed."""
    limit_p_value: float = 1.0
    """Below 0.05, more units failed by the limit than `fraction_upper` allows."""

    undefined_when: ClassVar[Mapping[str, str]] = {
        **dict.fromkeys(("scale", "mle", "fraction_failing"), "an estimate needs a failure"),
        "umvue": _NO_UMVUE,
        "shape_p_value": "it needs an assumed shape, and a failure before the longest time",
        "failures_to_settle": (
            "it needs an inconclusive verdict, a model that the data bear out, and an estimate "
            "off the limit"
        ),
        **dict.fromkeys(
            settling.FurtherTest._fields,
            "it needs an inconclusive verdict that a practical test of this kind would settle",
        ),
    }


@takes_released_data
def mle(data: Lifetimes, shape: Shape, limit: float) -> float:
    """Seo's equation 7."""
    data.need_failures(1, "an estimate of the index")
    if shape == "fit":
        shape = 1 / maximum_likelihood(data, WEIBULL).sigma
    return definition.from_log_hazard(weigh(data, shape, limit).log_hazard, shape)


@takes_released_data
def umvue(data: Lifetimes, shape: float, limit: float, ended_by: EndedBy | None = None) -> float:
    """Seo's equation 13."""
    estimate = _umvue(weigh(data, shape, limit, ended_by))
    if estimate is None:
        raise NoAnswer(
            f"of the units in times, {data.failures} of {data.units} failed: {_NO_UMVUE}"
        )
    return estimate


@takes_released_data
def lower_bound(
    data: Lifetimes,
    shape: Shape,
    limit: float,
    confidence: float = 0.95,
    ended_by: EndedBy | None = None,
) -> float:
    """Seo's equation 14."""
    checks.probability(confidence=confidence)
    evidence = weigh(data, shape, limit, ended_by)
    return evidence.index_bound(confidence, evidence.cautious_failures)


@takes_released_data
def judge(
    data: Lifetimes,
    shape: Shape,
    limit: float,
    required: float,
    confidence: float = 0.95,
    required_as: Requirement = "index",
    ended_by: EndedBy | None = None,
) -> IndexTest:
    """Test a lot against a least index, or against a largest fraction failing by the limit."""
    terms = Terms(shape, limit, required, confidence, required_as, ended_by)
    terms.check()
    evidence = weigh(data, shape, limit, ended_by)
    decision, r = Decision(data, evidence, terms), evidence.failures
    by_limit = diagnostics.LimitCheck.of(data, limit, decision.fraction_upper)
    assumed = (
        None if shape == "fit" else diagnostics.ShapeCheck.of(data, shape, evidence.by_failure)
    )
    passes = decision.passes and not by_limit.contradicts
    verdict = "pass" if passes else "fail" if decision.fails else "inconclusive"

    notices = _of_fitted_shape(data) if assumed is None else _of_assumed_shape(decision, assumed)
    if by_limit.contradicts:
        notices.insert(0, by_limit.notice(decision.fraction_upper))
    if limit > limits.FAR_PAST_THE_DATA * data.times.max():
        notices.append(_FAR_LIMIT)
    if passes:
        notices += by_limit.more_than(decision.allowed_fraction)
        notices += diagnostics.early_failure(data, evidence.shape, limit, evidence.log_hazard)
        notices += _of_a_pass(decision)

    to_settle, further = None, settling.FurtherTest()
    # More testing is planned on the model, so none is advised where the data contradict it.
    if verdict == "inconclusive" and not by_limit.contradicts:
        to_settle = _to_settle(evidence, decision.allowed, confidence) if r else None
        further = settling.further_test(decision)
    with np.errstate(over="ignore"):
        scale = float(limit * np.exp(-evidence.log_hazard / evidence.shape))
    return IndexTest(
        units=data.units,
        failures=r,
        shape=evidence.shape,
        scale=scale if r else None,
        mle=definition.from_log_hazard(evidence.log_hazard, evidence.shape) if r else None,
        umvue=None if shape == "fit" else _umvue(evidence),
        lower=decision.lower,
        upper=decision.upper,
        p_value=decision.p_value,
        verdict=verdict,
        fraction_failing=definition.fraction_at(evidence.log_hazard) if r else None,
        fraction_upper=decision.fraction_upper,
        shape_p_value=None if assumed is None else assumed.p_value,
        method=_method(shape, evidence),
        warning=Notices(notices),
        fraction_lower=decision.fraction_lower,
        failures_to_settle=to_settle,
        **further._asdict(),
        limit_p_value=by_limit.p_value,
    )


def _umvue(evidence: Evidence) -> float | None:
    r, shape = evidence.failures, evidence.shape
    if not evidence.by_failure or r <= 1 / shape:
        return None
    return definition.from_log_hazard(
        evidence.log_hazard - shape * log_bias_factor(r, shape), shape
    )


def _method(shape: Shape, evidence: Evidence) -> str:
    if shape == "fit":
        quality = "time-terminated, approximate"
        if evidence.by_failure:
            quality = "approximate for the index, not for the fraction"
        return f"fitted shape, conditional pivot ({quality})"
    degrees = f"chi-square, {2 * evidence.cautious_failures} degrees of freedom"
    return f"{degrees} ({'2r, exact' if evidence.by_failure else '2r + 2, time-terminated'})"


@takes_released_data
def check_shape(
    data: Lifetimes, evidence: Evidence, limit: float
) -> tuple[float | None, list[str]]:
    """The p-value of the test of the assumed shape, and any warning. `limit` changes neither."""
    assumed = diagnostics.ShapeCheck.of(data, evidence.shape, evidence.by_failure)
    return assumed.p_value, [notice.text for notice in shape_notices(data, assumed)]


def shape_notices(data: Lifetimes, assumed: diagnostics.ShapeCheck) -> list[Notice]:
    return assumed.notices() if data.failures else [_NO_FAILURE]


def _of_assumed_shape(decision: Decision, assumed: diagnostics.ShapeCheck) -> list[Notice]:
    data, terms = decision.data, decision.terms
    confirmed = assumed.p_value is not None and not assumed.rejected()
    swap = [] if confirmed else diagnostics.swapped(assumed.shape, terms.limit)
    if not data.failures:
        return [*swap, _NO_FAILURE]
    # One true shape in twenty is rejected at 5%. That is no cause to doubt a lot that passes at
    # the shape which its data suggest as well.
    if assumed.fit is not None and assumed.rejected() and decision.passes:
        suggested = float(np.clip(1 / assumed.fit.sigma, *limits.SHAPES))
        if _passes(data, terms._replace(shape=suggested)):
            return swap + assumed.notices(goodness_of_fit.LEVEL)
    return swap + assumed.notices()


def _of_fitted_shape(data: Lifetimes) -> list[Notice]:
    if data.failures < limits.FEW_FAILURES:
        return [Notice("few-failures", f"The shape rests on only {data.failures} failures.")]
    return diagnostics.of_weibull(maximum_likelihood(data, WEIBULL))


def _of_a_pass(decision: Decision) -> list[Notice]:
    """The other ways to read the same data, under which the lot would not pass."""
    data, terms, found = decision.data, decision.terms, []
    timed = terms._replace(ended_by="time")
    if ending_of(data, terms.ended_by).in_doubt and not _passes(data, timed):
        found.append(_HOW_IT_ENDED)
    earlier = diagnostics.before_the_readings(data)
    if earlier is None:
        return found
    evidence = weigh(earlier, terms.shape, terms.limit)
    evidence = replace(evidence, cautious_failures=decision.evidence.cautious_failures)
    if not Decision(earlier, evidence, terms).passes:
        found.append(_FOUND_AT_READINGS)
    return found


def _passes(data: Lifetimes, terms: Terms) -> bool:
    return Decision(data, weigh(data, terms.shape, terms.limit, terms.ended_by), terms).passes


def _to_settle(evidence: Evidence, allowed: Floats, confidence: float) -> int | None:
    """The failures in all that would likely give a verdict, were the estimate true."""
    r = evidence.failures
    if len(evidence.shapes) == 1:
        needed = failures_to_decide(evidence.log_hazard - allowed[0], confidence, settling.CHANCE)
    else:
        # The distance from the requirement, in standard errors, grows as the root of the failures.
        shrink = ndtri(evidence.chance_worse(allowed, r)) / (
            ndtri(confidence) + ndtri(settling.CHANCE)
        )
        needed = math.ceil(r / shrink**2) if r < limits.COUNT * shrink**2 else None
    return None if needed is None else max(needed, r + 1)
