"""Life data whose likelihood has no maximum, each refused with its cause."""

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.floats import TINY


def check_estimable(data: Lifetimes, distribution: Distribution) -> None:
    if not data.failures:
        raise NoAnswer(
            "no unit failed, so no distribution can be fitted; WEIBAYES gives a bound from "
            "an assumed shape"
        )
    floor = 0.0 if distribution.on_logs else -np.inf
    latest_alive, earliest_dead = data.lower.max(), data.upper.min()
    if earliest_dead <= floor:
        raise InputError(f"times holds a failure at 0, which a {distribution.name} life cannot")
    if latest_alive <= floor:
        raise NoAnswer("every unit had failed at its first inspection, so no estimate exists")
    if distribution.parameters == 1:
        return
    if latest_alive <= earliest_dead:
        cause = (
            "all the intervals share a point, so every unit could have failed at the same time"
            if data.has_intervals
            else "every failure is at the longest time"
        )
        raise NoAnswer(
            f"{cause}; the spread cannot be estimated. Assume a shape (WEIBAYES), fit the "
            "exponential, or add data"
        )
    if not len(data.exact_times.times) and (data.intervals.starts <= floor).all():
        _check_failures_rise(data, distribution, floor)


def check_spread(spread: float) -> None:
    """The data are divided by their spread, which must leave room for that."""
    if not TINY < spread < np.inf:
        raise NoAnswer("times are too large or too small to calculate with; change the unit")


def _check_failures_rise(data: Lifetimes, distribution: Distribution, floor: float) -> None:
    """With one inspection for each unit, σ is infinite unless the failed ones are older."""
    (_, ends, failures), (ages, survivors) = data.intervals, data.suspensions
    seen = ages > floor
    dead = np.average(distribution.from_time(ends), weights=failures)
    alive = np.average(distribution.from_time(ages[seen]), weights=survivors[seen])
    if dead <= alive:
        raise NoAnswer(
            "the share found failed does not rise with age, so no estimate exists; add inspections"
        )
