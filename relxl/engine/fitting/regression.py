"""The general route to a fit: any life data, with a design matrix for groups and stresses."""

import math

import numpy as np
from numpy.typing import ArrayLike

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.location_scale import Scaling
from relxl.engine.fitting.observations import Observations, check_spread
from relxl.engine.fitting.sample import Sample
from relxl.engine.inference.jets import Evaluation, Jet
from relxl.engine.inference.objective import Maximum, Objective
from relxl.engine.inference.solver import maximise
from relxl.engine.types import Floats

# Entry ages cost the likelihood its concavity, so the search also starts from a σ much wider and
# one much narrower than the data's range.
_STARTS_OF_B_WITH_ENTRY = (1.0, 0.1, 5.0)


class Regression:
    """μ = intercept + design · effects, with one σ. With no design it is a plain fit."""

    def __init__(
        self, data: Lifetimes, distribution: Distribution, design: ArrayLike | None = None
    ) -> None:
        """`design` has a row for each row of the data, and no column for the intercept."""
        Observations.inspected(data.lower, data.upper, data.counts).check_estimable(distribution)
        matrix = _checked_design(data, design)
        self.data, self.distribution = data, distribution
        self.centre, self.spread = _centre_and_spread(data, distribution)
        self.scaling = Scaling(
            distribution, self.centre, self.spread, matrix.mean(axis=0), matrix.std(axis=0)
        )
        self.sample = Sample(data, distribution.on_logs, self.scaling.standardise_terms(matrix))
        self.objective = Objective(self._loglik)

    def maximise(self) -> Maximum:
        if not self.data.has_entry_ages:
            return maximise(self.objective, [self.start()])
        slopes = _STARTS_OF_B_WITH_ENTRY if self.distribution.parameters == 2 else (1.0,)
        try:
            return maximise(self.objective, map(self.start, slopes))
        except NoAnswer:
            raise NoAnswer(
                f"with these entry ages the {self.distribution.name} likelihood has no maximum: "
                "too little of early life was seen. Try another distribution, or add units that "
                "were watched from a younger age"
            ) from None

    def start(self, b: float = 1.0) -> Floats:
        """Parameters with no effects, at which about the right share of the units fail."""
        data, effects = self.data, [0.0] * len(self.scaling.term_centres)
        if self.distribution.parameters == 1:
            last_seen = np.where(data.failed, data.upper, data.lower)
            mean = data.counts @ ((last_seen - data.entry) / data.longest) / data.failures
            return np.array([math.log(mean) + math.log(data.longest) - self.centre, *effects])
        middle_failure = self.distribution.law.quantile(data.failures / (2 * data.units))
        return np.array([-middle_failure, *effects, b])

    def _loglik(self, parameters: Jet) -> Evaluation:
        return self.sample.loglik(self.scaling.life(parameters))


def _checked_design(data: Lifetimes, design: ArrayLike | None) -> Floats:
    if design is None:
        return np.empty((len(data.counts), 0))
    matrix = np.asarray(design, dtype=float)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or len(matrix) != len(data.counts) or not np.isfinite(matrix).all():
        raise InputError("design needs a row of finite numbers for each row of the life data")
    differences = matrix[data.failed] - matrix[data.failed][0]
    ranges = abs(differences).max(axis=0)
    if not ranges.all() or np.linalg.matrix_rank(differences / ranges) < len(ranges):
        raise NoAnswer(
            "the failures do not tell the effects apart: each term must vary among the rows that "
            "failed, and not in step with the others"
        )
    return matrix


def _centre_and_spread(data: Lifetimes, distribution: Distribution) -> tuple[float, float]:
    """The failures' mean, and the distance from it to the first failure or the last age."""
    failures = distribution.from_time(data.upper[data.failed])
    centre = float(np.average(failures, weights=data.counts[data.failed]))
    if distribution.parameters == 1:
        return centre, 1.0
    spread = max(float(distribution.from_time(data.longest)) - centre, centre - failures.min())
    check_spread(spread)
    return centre, float(spread)
