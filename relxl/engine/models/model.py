"""What every model of life supplies, and an estimate of its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import log_ndtr

from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.laws import NORMAL, SEV, Law
from relxl.engine.models.coarse import MANY_ROWS, coarsened
from relxl.engine.models.search import Box, Ends, Surface, search
from relxl.engine.models.stacks import Stack
from relxl.engine.types import Flags, Floats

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
# The Hessian is that before the last step. A standard error shrinks as failures grow, so this
# leaves it right to about five digits in a sample of any size.
_TOLERANCE_PER_FAILURE, _MOST_TOLERANCE = 1e-11, 1e-4
# Halvings that take a bracket of ln t to the last digit.
_BISECTIONS = 60


@dataclass(frozen=True, eq=False)
class Quantity:
    """Something to estimate and to bound: one number, or one for each of some arguments."""

    value: Function
    scale: Literal["linear", "log", "logit"] = "log"
    """Where Fisher bounds are symmetric."""
    arguments: Floats = field(default_factory=lambda: np.zeros(1))
    guide: Function | None = None
    """What a search follows in its place: smoother, and rising in the same direction."""
    is_open: Callable[[Floats, int], bool] | None = None
    """Whether a search, down (-1) or up (+1), that ends at this point found no bound."""
    span: tuple[float, float] = (-np.inf, np.inf)
    """The bounds then."""


class Model(ABC):
    """A model of some data. Its methods take the parameters along the first axis, and broadcast."""

    data: Lifetimes
    base: Distribution
    """The law on whose paper it is plotted."""
    box: Box

    @abstractmethod
    def surface_on(self, data: Lifetimes) -> Surface: ...

    @abstractmethod
    def hazard(self, parameters: Floats, ages: Floats) -> Floats:
        """The cumulative hazard, -ln R."""

    @abstractmethod
    def quantile(self, parameters: Floats, fractions: Floats) -> Floats: ...

    @abstractmethod
    def mean(self, parameters: Floats) -> Floats: ...

    def parameters(self) -> dict[str, Quantity]:
        """Under the names that engineers use."""
        return {}

    def edges(self) -> list[Quantity]:
        """Quantities from whose bounds a search for a reliability's bounds must also start."""
        return []

    def is_inside(self, points: Floats) -> Flags:
        """For each point, whether no parameter lies on a limit."""
        return np.asarray(_is_inside(points, self.box).all(axis=1))

    def in_order(self, points: Floats) -> Floats:
        """Each distribution once, where several points can stand for it."""
        return points

    @property
    def size(self) -> int:
        return int((self.box.lower < self.box.upper).sum())

    @cached_property
    def surface(self) -> Surface:
        return self.surface_on(self.data)

    @cached_property
    def coarse(self) -> Lifetimes | None:
        """None if the rows are few already."""
        return coarsened(self.data) if len(self.data.counts) > MANY_ROWS else None

    @cached_property
    def rough(self) -> Surface | None:
        return None if self.coarse is None else self.surface_on(self.coarse)

    def risk(self, parameters: Floats, ages: Floats) -> Floats:
        """A smooth function that rises with the fraction failed."""
        return np.log(self.hazard(parameters, ages))

    def lives(self, fractions: Floats) -> Quantity:
        """To raise a B-life is to lower the risk at that age. The risk is smooth even where the
        B-life leaps across a flat stretch of the distribution."""

        def guide(around: Floats, fractions: Floats) -> Floats:
            return -self.risk(around, self.quantile(around[..., :1], fractions))

        return Quantity(self.quantile, "log", fractions, guide)

    def mean_life(self) -> Quantity:
        return Quantity(lambda parameters, _: self.mean(parameters))

    def scores(self, ages: Floats) -> Quantity:
        """The fraction failed, as a standard score of the base law."""

        def score(parameters: Floats, ages: Floats) -> Floats:
            return score_of(self.base.law, self.hazard(parameters, ages))

        return Quantity(score, "linear", ages, self.risk)

    def peaks(
        self, starts: Floats, keep: Callable[[Floats], Flags] | None = None
    ) -> tuple[Floats, Stack]:
        """The distinct local maxima that pass a test, highest first, and the likelihood there."""
        tolerance = min(_TOLERANCE_PER_FAILURE * self.data.failures, _MOST_TOLERANCE)
        if self.rough is not None and len(starts) * len(self.data.counts) > _WORTH_TWO_STAGES:
            ends = search(self.rough, starts, self.box, None, tolerance)
            starts = self.in_order(_distinct(ends, self.box, keep)[0])[:_POLISHED_PEAKS]
        if not len(starts):
            return starts, Stack(np.empty(0), starts, np.empty((0, *2 * starts.shape[1:])))
        return _distinct(search(self.surface, starts, self.box, None, tolerance), self.box, keep)


class Simpler(NamedTuple):
    """A model that is a limit of this one, in which some parameters have no meaning."""

    loglik: float
    bounds: dict[str, tuple[float, float]]
    """Those of these parameters, if the data do not reject it. NaN is left to the search."""


@dataclass(frozen=True, eq=False)
class Estimate:
    model: Model
    peaks: Floats
    """The estimate, then any lower local maxima."""
    at_peaks: Stack
    warnings: tuple[str, ...] = ()
    simpler: tuple[Simpler, ...] = ()

    @property
    def point(self) -> Floats:
        return np.asarray(self.peaks[0])

    @property
    def loglik(self) -> float:
        return float(self.at_peaks.value[0])

    @property
    def aic(self) -> float:
        return 2 * self.model.size - 2 * self.loglik

    @property
    def is_on_a_limit(self) -> bool:
        return int(_is_inside(self.point, self.model.box).sum()) < self.model.size

    @cached_property
    def covariance(self) -> Floats:
        """The inverse of the observed information. A parameter on a limit is taken as known."""
        free = _is_inside(self.point, self.model.box)
        block = np.ix_(free, free)
        covariance = np.zeros((len(free), len(free)))
        covariance[block] = np.linalg.inv(-self.at_peaks.hessian[0][block])
        return covariance

    @property
    def distribution(self) -> Distribution:
        return self.model.base

    def score(self, time: Floats | float) -> Floats:
        """The fraction failed by a time, as a standard score of the base law."""
        return score_of(self.distribution.law, self.model.hazard(self.point, np.asarray(time)))

    def of(self, quantity: Quantity) -> Floats:
        return quantity.value(self.point[:, None], quantity.arguments)


def hazard_of(law: Law, z: Floats) -> Floats:
    """-ln R of a standard law, to full precision where it is tiny."""
    if law is SEV:
        return np.exp(z)
    return np.asarray(-log_ndtr(-z) if law is NORMAL else np.logaddexp(0, z))


def score_of(law: Law, hazard: Floats) -> Floats:
    """The inverse of `hazard_of`. The laws other than the first are symmetric."""
    if law is SEV:
        return np.log(hazard)
    return np.where(hazard < 1, law.quantile(-np.expm1(-hazard)), -law.quantile(np.exp(-hazard)))


def quantile_between(
    model: Model, parameters: Floats, fractions: Floats, earliest: Floats, latest: Floats
) -> Floats:
    """For a model with no formula: by bisection between two times, or their logs."""
    wanted, to_time = -np.log1p(-fractions), model.base.to_time
    low, width = earliest, latest - earliest
    for _ in range(_BISECTIONS):
        width = width / 2
        is_early = model.hazard(parameters, to_time(low + width)) < wanted
        low = low + width * is_early
    return to_time(low)


def check_data(data: Lifetimes, name: str, fewest_times: int) -> None:
    """A model needs failures at as many different times as it has parameters."""
    if len(data.counts) > limits.MODEL_ROWS:
        raise InputError(
            f"times has {len(data.counts):,} rows, and {name} takes {limits.MODEL_ROWS:,}; put "
            "equal times on one row, with a count"
        )
    failure_times = data.upper[data.failed]
    if (failure_times <= 0).any():
        raise InputError(f"times holds a failure at 0, which {name} cannot take")
    # The first rows nearly always settle it, and spare a sort of them all.
    if len(set(failure_times[: 4 * fewest_times].tolist())) >= fewest_times:
        return
    if (found := len(np.unique(failure_times))) < fewest_times:
        raise NoAnswer(
            f"{name} needs failures at {fewest_times} different times or more, and times holds "
            f"{found}; fit a distribution with fewer parameters"
        )


def _is_inside(points: Floats, box: Box) -> Flags:
    return (box.lower < points) & (points < box.upper)


def _distinct(ends: Ends, box: Box, keep: Callable[[Floats], Flags] | None) -> tuple[Floats, Stack]:
    chosen: list[int] = []
    for row in np.argsort(-ends.at_end.value).tolist():
        point = ends.points[row]
        is_known = (abs(ends.points[chosen] - point) < _SAME_PEAK * (1 + abs(point))).all(axis=1)
        if ends.converged[row] and not is_known.any() and _is_peak(ends, row, box):
            chosen.append(row)
    rows = np.array(chosen, np.intp)
    if keep is not None and chosen:
        rows = rows[keep(ends.points[rows])]
    return ends.points[rows], ends.at_end._replace(value=ends.heights).take(rows)


def _is_peak(ends: Ends, row: int, box: Box) -> bool:
    """As against a saddle, or a plateau on which the gradient rounds to 0."""
    point = ends.points[row]
    free = _is_inside(point, box)
    units = 1 + abs(point[free])
    information = -ends.at_end.hessian[row][free][:, free] * units * units[:, None]
    return bool(
        (abs(point) < FAR).all() and (np.linalg.eigvalsh(information) > _LEAST_CURVATURE).all()
    )
