"""Failures and units at risk, for life data of any kind: what a product-limit estimate needs.

The estimate can fall only on Turnbull's innermost intervals, each from a time at which some unit
was seen working to the next at which one was found failed or, after Frydman, entered. An exact
failure is such an interval of its own.
"""

from dataclasses import dataclass

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.nonparametric.turnbull import Spans, expected_risk_sets
from relxl.engine.types import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class RiskSets:
    """A row for each step of the estimate."""

    times: Floats
    """A failure time, or the end of an interval."""
    exact: Flags
    at_risk: Floats
    failures: Floats
    counted: bool
    """False if overlapping intervals were shared out, so that the numbers are expected ones."""

    def check_never_empty(self) -> None:
        """A product that has reached 0 stays there, whatever the units that enter later show."""
        emptied = self.failures[:-1] >= self.at_risk[:-1]
        if emptied.any():
            raise emptied_at(self.times[emptied.argmax()])


def emptied_at(time: float) -> NoAnswer:
    return NoAnswer(
        f"every unit at risk had failed by {time:.10g}, before the others reached their entry "
        "ages, so the curve would end there; leave out the units that entered before that age"
    )


def risk_sets(data: Lifetimes) -> RiskSets:
    """A unit is at risk after its entry age, up to and including the age at which it leaves."""
    if not data.failures:
        raise NoAnswer("a survival curve needs at least 1 failure, and times holds 0")
    ages, entry, lower, upper = _places(data)
    steps = _step_places(entry, lower, upper[data.failed], data.failed)
    entered, outlived, reached = (
        steps.searchsorted(each, "right") for each in (entry, lower, upper)
    )
    survivors = Spans(entered, outlived, len(steps)).spread(data.counts)
    failing = Spans(outlived[data.failed], reached[data.failed], len(steps))
    counts, times = data.counts[data.failed], ages[steps // 2]
    exact = np.isin(steps, upper[data.exact])
    if (failing.stops - failing.starts == 1).all():
        failures = failing.spread(counts)
        return RiskSets(times, exact, survivors + failures, failures, counted=True)
    if not survivors[:-1].all():
        raise emptied_at(times[survivors.argmin()])
    at_risk, failures = expected_risk_sets(failing, counts, survivors)
    kept = failures > 0
    return RiskSets(times[kept], exact[kept], at_risk[kept], failures[kept], counted=False)


def _places(data: Lifetimes) -> tuple[Floats, Ints, Ints, Ints]:
    """The distinct ages, and the place of each row's entry, lower and upper among them.

    The i-th age has place 2i. An exact failure was last working just before it, at 2i - 1.
    """
    from_new = np.where(data.entry > 0, data.entry, -np.inf)
    ages, order = np.unique(np.concatenate([from_new, data.lower, data.upper]), return_inverse=True)
    entry, lower, upper = 2 * order.reshape(3, -1)
    return ages, entry, lower - data.exact, upper


def _step_places(entry: Ints, lower: Ints, failures_upper: Ints, failed: Flags) -> Ints:
    """The right ends of the innermost intervals in which some unit may have failed."""
    ends = np.unique(np.concatenate([failures_upper, entry]))
    starts_before = np.sort(lower).searchsorted(ends, "left")
    ends = ends[np.diff(starts_before, prepend=0) > 0]
    begun = np.sort(lower[failed]).searchsorted(ends, "left")
    over = np.sort(failures_upper).searchsorted(ends, "left")
    return np.asarray(ends[begun > over])
