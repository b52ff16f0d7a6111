"""The released way to a probability plot. `results.paper` gives any estimate's."""

from relxl.engine.core.distributions import named
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import takes_released_data
from relxl.engine.fitting import estimators
from relxl.engine.fitting.plain import plain_estimate
from relxl.engine.inference.estimate import BoundsMethod, Choice
from relxl.engine.nonparametric import positions
from relxl.engine.results.axes import Axes, axes
from relxl.engine.results.paper import Paper, probability_plot
from relxl.engine.types import settled

__all__ = ["Axes", "Paper", "axes", "probability_paper"]


@takes_released_data
def probability_paper(
    data: Lifetimes,
    distribution: str = "weibull",
    method: estimators.Method = "mle",
    confidence: float = 0.95,
    bounds: Choice | None = "fisher",
    ranks: positions.Method = "exact",
) -> Paper:
    estimate = plain_estimate(data, named(distribution), method, ranks)
    return settled(probability_plot(estimate, BoundsMethod(confidence, bounds, "fisher"), ranks))
