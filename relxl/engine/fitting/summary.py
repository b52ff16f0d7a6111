"""The released ways to a fit's record and tables. `results` gives any estimate's."""

from collections.abc import Sequence

from relxl.engine.core import diagnostics
from relxl.engine.core.distributions import named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.fitting import estimators
from relxl.engine.fitting.bounds import Bounds
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.plain import PlainEstimate, plain_estimate
from relxl.engine.inference.estimate import BoundsMethod, Choice
from relxl.engine.nonparametric import positions
from relxl.engine.results import tables
from relxl.engine.results.fit import LifeFit as LifeFit
from relxl.engine.results.fit import fit_record
from relxl.engine.results.tables import Quantiles as Quantiles
from relxl.engine.results.tables import Reliabilities as Reliabilities
from relxl.engine.types import settled


@takes_released_data
def life_fit(
    data: Lifetimes,
    distribution: str = "weibull",
    method: estimators.Method = "mle",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
    ranks: positions.Method = "exact",
) -> LifeFit:
    """`bounds` of None are Fisher's, with a warning where they mislead."""
    estimate = plain_estimate(data, named(distribution), method, ranks)
    return settled(fit_record(estimate, BoundsMethod(confidence, bounds, "fisher")))


@takes_released_data
def interval_fit(
    data: Lifetimes,
    distribution: str = "weibull",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
) -> LifeFit:
    return life_fit(data, distribution, "mle", confidence, bounds)


def aic(fit: Fit) -> float:
    return PlainEstimate(fit).aic


def cautions(fit: Fit, longest: float) -> list[str]:
    """Why a valid fit should not be trusted blindly."""
    estimate = _seen_until(fit, longest)
    of_lives = diagnostics.of_lives(fit.quantile(0.1), fit.quantile(0.5), estimate.span)
    return [notice.text for notice in estimate.notices + of_lives]


def quantiles(bounds: Bounds, fractions: Sequence[float], longest: float) -> Quantiles:
    estimate, method = (
        _seen_until(bounds.fit, longest),
        BoundsMethod(bounds.confidence, bounds.kind),
    )
    return settled(tables.quantiles(estimate, fractions, method))


def reliabilities(bounds: Bounds, ages: Sequence[float], longest: float) -> Reliabilities:
    estimate, method = (
        _seen_until(bounds.fit, longest),
        BoundsMethod(bounds.confidence, bounds.kind),
    )
    return settled(tables.reliabilities(estimate, ages, method))


def _seen_until(fit: Fit, longest: float) -> PlainEstimate:
    estimate = PlainEstimate(fit)
    estimate.span = estimate.span._replace(longest=longest)
    return estimate
