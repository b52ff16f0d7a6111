"""The distributions side by side, each fitted to the same data."""

import math
from dataclasses import dataclass, field

import numpy as np

from relxl.engine.core.lifetimes import AnyLifeData, Lifetimes, as_lifetimes
from relxl.engine.data import LifeData
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.distances import steps_of
from relxl.engine.fitting.distributions import DISTRIBUTIONS
from relxl.engine.fitting.fit import Curve
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.summary import aic, doubts
from relxl.engine.types import Columns


@dataclass(frozen=True)
class Comparison(Columns):
    """A distribution that has no estimate comes last, with no numbers."""

    distribution: list[str]
    loglik: list[float]
    aic: list[float]
    ad: list[float]
    """The Anderson-Darling statistic. It is not defined for intervals or entry ages."""
    warning: list[str] = field(default_factory=list)


def compare(data: AnyLifeData) -> Comparison:
    """Every distribution by maximum likelihood, least AIC first."""
    data = as_lifetimes(data)
    ranked = rankable(data)
    fitted, failed = [], []
    for name, distribution in DISTRIBUTIONS.items():
        try:
            fit = maximum_likelihood(data, distribution)
        except NoAnswer as reason:
            if not data.failures:
                raise
            failed.append((name, math.nan, math.nan, math.nan, f"No fit: {reason}."))
        else:
            distance = anderson_darling(ranked, fit)
            fitted.append((name, fit.loglik, aic(fit), distance, " ".join(doubts(fit))))
    rows = sorted(fitted, key=lambda row: row[2]) + failed
    return Comparison(*map(list, zip(*rows, strict=True)))


def rankable(data: Lifetimes) -> LifeData | None:
    """None for intervals and entry ages."""
    return data.to_life_data("AD") if data.is_plain else None


def anderson_darling(data: LifeData | None, curve: Curve) -> float:
    with np.errstate(all="ignore"):
        return math.nan if data is None else float(steps_of(data, curve).anderson_darling()[0])
