"""The probability plot of the fit to the records."""

import numpy as np

from relxl.engine.claims.estimate import ClaimsEstimate
from relxl.engine.errors import NoAnswer
from relxl.engine.inference.estimate import BoundsMethod
from relxl.engine.results.paper import Paper, on_paper
from relxl.engine.results.points import steps_of_curve

POINTS = 40
"""The most that are plotted."""


def plot(estimate: ClaimsEstimate, method: BoundsMethod) -> Paper:
    """The product-limit estimate at ages spread over the axis."""
    times, fractions = steps_of_curve(estimate.data)
    times, fractions = times[fractions < 1], fractions[fractions < 1]
    if not len(times):
        raise NoAnswer("every unit had its claim at one age, so there is no point to plot")
    if len(times) > POINTS:
        x = estimate.distribution.from_time(times)
        rows = np.unique(x.searchsorted(np.linspace(x[0], x[-1], POINTS)))
        times, fractions = times[rows], fractions[rows]
    return on_paper(estimate, method, times, fractions)
