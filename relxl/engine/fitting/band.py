"""The pointwise band of a probability plot."""

import numpy as np
from numpy.polynomial import Chebyshev

from relxl.engine.fitting.bounds import Bounds, require_found
from relxl.engine.inference.estimate import Quantity
from relxl.engine.types import Floats

# Each bound is a search. A plot with more points than this is interpolated from so many.
_NODES = 17


def band(bounds: Bounds, line: Floats) -> tuple[Floats, Floats]:
    """The bounds on each standard score of the fitted line."""
    fit = bounds.fit
    error = fit.se_score(line)
    if bounds.kind == "fisher":
        return line - bounds.deviate * error, line + bounds.deviate * error
    scores, rows = np.unique(line, return_inverse=True)
    if len(scores) <= _NODES:
        lower, upper = _on_scores(bounds, scores)
        return lower[rows], upper[rows]

    # In standard errors, a bound's distance changes slowly, and only near the pivot.
    x = np.arcsinh(line - fit.pivot)
    nodes = x.min() + np.ptp(x) * (1 - np.cos(np.linspace(0, np.pi, _NODES))) / 2
    scores = fit.pivot + np.sinh(nodes)
    distances = (_on_scores(bounds, scores) - scores) / fit.se_score(scores)
    low, high = (_interpolate(nodes, each, x) for each in distances)
    return line + low * error, line + high * error


def _on_scores(bounds: Bounds, scores: Floats) -> Floats:
    """A row of lower and a row of upper bounds."""
    if not bounds.are_searched:
        return np.array([bounds.score(z) for z in scores.tolist()]).T
    quantities = [Quantity("score", time) for time in bounds.fit.time_at(scores).tolist()]
    return np.array(list(map(require_found, bounds.profiles(quantities)))).T


def _interpolate(nodes: Floats, values: Floats, x: Floats) -> Floats:
    if np.isfinite(values).all():
        return np.asarray(Chebyshev.fit(nodes, values, len(nodes) - 1)(x))
    return np.asarray(np.interp(x, nodes, values))
