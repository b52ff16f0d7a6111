"""What every model of life supplies, and the maximum of its likelihood."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from relxl.engine.core.binning import coarsened
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.inference.maximising import Box, Ends, search
from relxl.engine.types import Flags, Floats, Ints, cached_property

Function = Callable[[Floats, Floats], Floats]
"""Of the parameters, which lie along the first axis, and of an argument such as an age."""

FAR = 1e4
"""A standardised parameter that gets this far has run off to infinity."""

# Two climbs to one peak end closer than this, relative to 1 + |parameter|.
_SAME_PEAK = 1e-4
# Below this curvature a standard error is thousands of times its parameter: it is a plateau.
_LEAST_CURVATURE = 1e-7
# Of the peaks of the coarse rows, so many are climbed again on all the rows.
_POLISHED_PEAKS = 4
_WORTH_TWO_STAGES = 5_000
_MOST_TOLERANCE = 1e-4
# A bracket of ln t is cut into so many parts, so many times. The last part is then straight.
_PARTS, _CUTS = 8, 9


@dataclass(frozen=True, eq=False)
class ParameterFunction:
    """How a `Quantity` follows from a model's parameters."""

    value: Function
    scale: Literal["linear", "log", "logit"] = "log"
    """Where Fisher bounds are symmetric."""
    guide: Function | None = None
    """What a search follows in its place: smoother, and rising in the same direction."""
    gradient: Function | None = None
    """On that scale, k by m, for a quantity that keeps its value along a plane. It takes the
    place of finite differences."""
    divisor: int | None = None
    """The parameter by which such a quantity is divided, if any. That gives its Hessian."""
    is_open: Callable[[Floats, int], bool] | None = None
    """Whether a search, down (-1) or up (+1), that ends at this point found no bound."""
    span: tuple[float, float] = (-math.inf, math.inf)
    """The bounds then."""
    edges: tuple[str, ...] = ()
    """Parameters from whose own bounds a search must also start, since one from the peak might
    stop at a nearer edge of the region."""


class Model(ABC):
    """A model of some data. `parameters` lie along the first axis, and broadcast."""

    data: Lifetimes
    base: Distribution
    """The distribution on whose paper it is plotted."""
    box: Box

    many_rows = 300
    """With more rows than this, searches start on `coarse` ones."""
    polishes = True
    """Whether a bound of the coarse rows is finished on all the rows."""
    boundless = 1e9
    """A positive bound that is this many times its estimate, or as small a part, is no bound."""
    tolerance = 1e-11
    """Of a climb, for each failure. The Hessian is that before the last step, and this leaves it
    right to about five digits in a sample of any size."""

    @abstractmethod
    def loglik_on(self, data: Lifetimes) -> LogLikelihood: ...

    @abstractmethod
    def cumulative_hazard(self, parameters: Floats, ages: Floats) -> Floats: ...

    @abstractmethod
    def quantile(self, parameters: Floats, fractions: Floats) -> Floats: ...

    @abstractmethod
    def mean_life(self) -> ParameterFunction: ...

    def parameters(self) -> dict[str, ParameterFunction]:
        """Under the names that engineers use."""
        return {}

    def life(self) -> ParameterFunction:
        """To raise a B-life is to lower the risk at that age. The risk is smooth even where the
        B-life leaps across a flat stretch of the distribution."""

        def guide(around: Floats, fractions: Floats) -> Floats:
            return -self.risk(around, self.quantile(around[..., :1], fractions))

        return ParameterFunction(self.quantile, guide=guide)

    def score(self) -> ParameterFunction:
        """The fraction failed by an age, as a standard score of the base law."""

        def score(parameters: Floats, ages: Floats) -> Floats:
            return self.base.law.score_at_hazard(self.cumulative_hazard(parameters, ages))

        return ParameterFunction(score, "linear", self.risk)

    def risk(self, parameters: Floats, ages: Floats) -> Floats:
        """A smooth function that rises with the fraction failed."""
        return np.log(self.cumulative_hazard(parameters, ages))

    def in_order(self, points: Floats) -> Floats:
        """Each distribution once, where several points can stand for it."""
        return points

    @cached_property
    def functions(self) -> Mapping[str, ParameterFunction]:
        """By the name of each quantity that the model has."""
        usual = {"life": self.life(), "score": self.score(), "mean": self.mean_life()}
        return usual | self.parameters()

    @property
    def size(self) -> int:
        """The parameters that are estimated."""
        return int((self.box.lower < self.box.upper).sum())

    @cached_property
    def loglik(self) -> LogLikelihood:
        return self.loglik_on(self.data)

    @cached_property
    def coarse(self) -> Lifetimes | None:
        """None if the rows are few already."""
        return coarsened(self.data) if len(self.data.counts) > self.many_rows else None

    @cached_property
    def coarse_loglik(self) -> LogLikelihood | None:
        return None if self.coarse is None else self.loglik_on(self.coarse)

    def is_inside(self, points: Floats) -> Flags:
        """For each point, whether no estimated parameter lies on a limit."""
        return np.asarray(self.box.has_inside(points).sum(axis=-1) == self.size)

    def climb(self, starts: Floats, keep: Callable[[Floats], Flags] | None = None) -> Ends:
        """Up the likelihood from each start. With many rows, only from the highest of the coarse
        rows' peaks that `keep` passes."""
        tolerance = min(self.tolerance * self.data.failures, _MOST_TOLERANCE)
        is_large = len(starts) * len(self.data.counts) > _WORTH_TWO_STAGES
        if is_large and self.coarse_loglik is not None:
            ends = search(self.coarse_loglik, starts, self.box, None, tolerance)
            found = self.highest(ends, keep)
            if found is None:
                return ends
            starts = self.in_order(found.peaks)[:_POLISHED_PEAKS]
        return search(self.loglik, starts, self.box, None, tolerance)

    def highest(
        self, ends: Ends, keep: Callable[[Floats], Flags] | None = None
    ) -> "Maximum | None":
        """The distinct peaks at which climbs ended, and that `keep` passes. None if none did."""
        chosen: list[int] = []
        for row in np.argsort(-ends.at_end.value).tolist():
            point = ends.points[row]
            is_known = (abs(ends.points[chosen] - point) < _SAME_PEAK * (1 + abs(point))).all(1)
            if ends.converged[row] and not is_known.any() and self._is_peak(ends, row):
                chosen.append(row)
        rows = np.array(chosen, np.intp)
        if keep is not None and chosen:
            rows = rows[keep(ends.points[rows])]
        if not len(rows):
            return None
        return Maximum(self, ends.points[rows], ends.at_end._replace(value=ends.logliks).take(rows))

    def maximise(
        self, starts: Floats, keep: Callable[[Floats], Flags] | None = None
    ) -> "Maximum | None":
        return self.highest(self.climb(starts, keep), keep) if len(starts) else None

    def quantile_between(
        self, parameters: Floats, fractions: Floats, earliest: Floats, latest: Floats
    ) -> Floats:
        """For a model with no formula: by narrowing a bracket of two times, or of their logs."""
        wanted, to_time = -np.log1p(-fractions), self.base.to_time

        def hazards(low: Floats, width: Floats, steps: Ints) -> Floats:
            """So many widths above each low end, along a new last axis."""
            ages = to_time(low[..., None] + width[..., None] * steps)
            return self.cumulative_hazard(parameters[..., None], ages)

        low, width = earliest, latest - earliest
        for _ in range(_CUTS):
            width = width / _PARTS
            is_early = hazards(low, width, np.arange(1, _PARTS)) < wanted[..., None]
            low = low + width * is_early.sum(axis=-1)
        below, above = np.moveaxis(hazards(low, width, np.arange(2)), -1, 0)
        share = np.nan_to_num((wanted - below) / (above - below)).clip(0, 1)
        return to_time(low + width * share)

    def _is_peak(self, ends: Ends, row: int) -> bool:
        """As against a saddle, or a plateau on which the gradient rounds to 0."""
        point = ends.points[row]
        free = self.box.has_inside(point)
        units = 1 + abs(point[free])
        information = -ends.at_end.hessian[row][free][:, free] * units * units[:, None]
        return bool((np.linalg.eigvalsh(information) > _LEAST_CURVATURE).all())


@dataclass(frozen=True, eq=False)
class Maximum:
    model: Model
    peaks: Floats
    """The point of the maximum, then any lower peaks."""
    at_peaks: Derivatives

    @property
    def point(self) -> Floats:
        return np.asarray(self.peaks[0])

    @property
    def loglik(self) -> float:
        return float(self.at_peaks.value[0])

    @cached_property
    def covariance(self) -> Floats:
        """The inverse of the observed information. A parameter on a limit is taken as known."""
        free = self.model.box.has_inside(self.point)
        block = np.ix_(free, free)
        covariance = np.zeros((len(free), len(free)))
        covariance[block] = np.linalg.inv(-self.at_peaks.hessian[0][block])
        return covariance
