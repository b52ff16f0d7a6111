"""One supplier against another, at a common known shape."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betainc, expit

from relxl.engine import checks
from relxl.engine.binomial import beta_quantile
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.data import takes_released_data
from relxl.engine.ending import EndedBy, ending_of
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.index import diagnostics
from relxl.engine.types import Record
from relxl.engine.weibull import log_exposure

_A, _B, _NEITHER = "A lives longer", "B lives longer", "inconclusive"
_APPROXIMATE = Notice(
    "approximate", "A test did not stop on a failure, so the bounds are approximate."
)
_HOW_THEY_ENDED = Notice(
    "ended-by", "If the tests ran for a set time, it is inconclusive: set ended_by."
)


@dataclass(frozen=True)
class Versus(Record):
    units: int
    failures: int
    life_ratio: float
    lower: float
    upper: float
    p_value: float
    verdict: str
    warning: Notices
    shape_p_value_a: float | None = None
    shape_p_value_b: float | None = None

    undefined_when = dict.fromkeys(
        ("shape_p_value_a", "shape_p_value_b"), "it needs a failure before the longest time"
    )


@takes_released_data
def versus(
    a: Lifetimes,
    b: Lifetimes,
    shape: float,
    confidence: float = 0.95,
    ended_by: EndedBy | None = None,
) -> Versus:
    """The ratio of the two scales. The ratio of the two W/r is F(2rₐ, 2r_b) times its power."""
    checks.weibull_shape(shape=shape)
    checks.probability(confidence=confidence)
    a_by_failure, b_by_failure = _by_failure("a", a, ended_by), _by_failure("b", b, ended_by)
    ra, rb, shapes = a.failures, b.failures, np.array([shape], dtype=float)
    unit = float(a.times.max())
    log_ratio = float((log_exposure(a, shapes, unit) - log_exposure(b, shapes, unit))[0])

    def log_odds(first: int, second: int) -> float:
        """The lower quantile of ln(Gamma(first)/Gamma(second))."""
        tail = (1 - confidence) / 2
        share, rest = beta_quantile(first, second, tail), beta_quantile(second, first, 1 - tail)
        return float(np.log(share / rest))

    def bounds(cautious_a: int, cautious_b: int) -> tuple[float, float]:
        """Each takes the cautious count of the sample that it would favour."""
        lower = math.exp((log_ratio + log_odds(rb, cautious_a)) / shape)
        upper = math.exp((log_ratio - log_odds(ra, cautious_b)) / shape)
        return lower, upper

    extra = int(ended_by == "time")
    lower, upper = bounds(ra + extra, rb + extra)
    tails = betainc(ra, rb + extra, expit(log_ratio)), betainc(rb, ra + extra, expit(-log_ratio))
    verdict, notices = _verdict(lower, upper), []
    if ended_by is None:
        if not (a_by_failure and b_by_failure):
            notices.append(_APPROXIMATE)
        if _verdict(*bounds(ra + (ra < a.units), rb + (rb < b.units))) != verdict:
            notices.append(_HOW_THEY_ENDED)

    of_a = diagnostics.ShapeCheck.of(a, shape, a_by_failure)
    of_b = diagnostics.ShapeCheck.of(b, shape, b_by_failure)
    notices += [replace(each, text=f"In A: {each.text}") for each in of_a.notices()]
    notices += [replace(each, text=f"In B: {each.text}") for each in of_b.notices()]
    if reversal := _reversal(verdict, of_a, of_b):
        verdict, notices = _NEITHER, [*notices, reversal]
    return Versus(
        units=a.units + b.units,
        failures=ra + rb,
        life_ratio=math.exp((log_ratio + math.log(rb / ra)) / shape),
        lower=lower,
        upper=upper,
        p_value=min(1.0, 2 * float(min(tails))),
        verdict=verdict,
        warning=Notices(notices),
        shape_p_value_a=of_a.p_value,
        shape_p_value_b=of_b.p_value,
    )


def _by_failure(side: str, data: Lifetimes, ended_by: EndedBy | None) -> bool:
    if not data.failures:
        raise NoAnswer(f"times_{side} holds no failure; a comparison needs one on each side")
    try:
        return ending_of(data, ended_by).by_failure
    except InputError as error:
        raise InputError(f"times_{side}: {error}") from None


def _verdict(lower: float, upper: float) -> str:
    if lower > 1:
        return _A
    return _B if upper < 1 else _NEITHER


def _reversal(verdict: str, a: diagnostics.ShapeCheck, b: diagnostics.ShapeCheck) -> Notice | None:
    """Why the verdict cannot stand: the shape is wrong, and the samples' own fits disagree."""
    if verdict == _NEITHER or a.fit is None or b.fit is None or not (a.rejected() or b.rejected()):
        return None
    for name, fraction in ("B10", 0.1), ("the median", 0.5):
        of_a, of_b = a.fit.quantile(fraction), b.fit.quantile(fraction)
        if (of_a > of_b) != (verdict == _A):
            return Notice(
                "wrong-shape",
                f"At their own shapes {name} is {of_a:.4g} for A and {of_b:.4g} for B, against "
                "the ratio; compare them with LIFE_VERSUS.",
            )
    return None
