"""The one likelihood of `fitting.sample`, at many points at once."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.fitting.sample import BLOCK, Ages, Life, Sample
from relxl.engine.inference.jets import Jet
from relxl.engine.models.search import Surface
from relxl.engine.models.stacks import Stack, stacked_parameters, totals
from relxl.engine.types import Floats

LifeAt = Callable[[Sequence[Jet]], Life]


def surface_of(data: Lifetimes, life_at: LifeAt, positive: bool = True) -> Surface:
    """`positive` says that no unit can fail by the age of 0."""
    if data.has_intervals:
        # How an interval is best calculated depends on the point, so they go one at a time.
        sample = Sample(data, positive)
        return lambda points: Stack.of(
            sample.loglik(life_at(list(Jet.parameters(point)))) for point in points
        )
    failures, survivals = (ages.blocks() for ages in failures_and_survivals(data, positive))

    def loglik(points: Floats) -> Stack:
        life = life_at(stacked_parameters(points))
        parts = [totals(life.log_density(ages), ages.counts) for ages in failures]
        parts += [totals(life.log_survival(ages), ages.counts) for ages in survivals]
        return reduce(Stack.plus, parts)

    return in_batches(loglik, len(data.counts))


def failures_and_survivals(data: Lifetimes, positive: bool) -> tuple[Ages, Ages]:
    """The exact failures, and the ages that were lived to. An entry age has a negative count."""
    suspended = ~data.failed & (data.lower > (0 if positive else -np.inf))
    entered = data.entry > 0
    ages = np.concatenate([data.lower[suspended], data.entry[entered]])
    counts = np.concatenate([data.counts[suspended], -data.counts[entered]])
    return _ages(data.lower[data.exact], data.counts[data.exact]), _ages(ages, counts)


def in_batches(surface: Surface, rows: int) -> Surface:
    """Takes no more points at once than stay in the processor's cache."""
    size = max(BLOCK // rows, 1)

    def batched(points: Floats) -> Stack:
        if len(points) <= size:
            return surface(points)
        return Stack.joined(surface(points[at : at + size]) for at in range(0, len(points), size))

    return batched


def matched(rough: Surface, point: Floats, exact: Stack) -> Surface:
    """A rough surface plus the quadratic that gives it the exact derivatives at one point."""
    value, gradient, hessian = (
        np.subtract(*both)[0] for both in zip(exact, rough(point[None]), strict=True)
    )

    def corrected(points: Floats) -> Stack:
        change = points - point
        slope = change @ hessian
        gain = value + ((gradient + slope / 2) * change).sum(axis=1)
        return rough(points).plus(Stack(gain, gradient + slope, hessian))

    return corrected


def _ages(times: Floats, counts: Floats) -> Ages:
    return Ages(times, counts, np.ones((1, len(times))))
