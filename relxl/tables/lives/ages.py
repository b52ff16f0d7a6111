"""What is known of each unit's life: its times and its status, taken together."""

from typing import NamedTuple

import numpy as np

from relxl.engine.types import Flags, Floats
from relxl.tables.ranges import Range
from relxl.tables.status import Outcome, Outcomes
from relxl.tables.times import read_times


class Ages(NamedTuple):
    """Each row failed in (lower, upper], as in `relxl.engine.core.lifetimes`."""

    lower: Floats
    failed: Flags
    ends: Floats | None = None
    """`upper`, where some row is an interval."""
    unit: str = ""

    @classmethod
    def between(cls, lower: Floats, upper: Floats, unit: str = "") -> "Ages":
        return cls(lower, upper < np.inf, upper, unit)

    @property
    def upper(self) -> Floats:
        return np.where(self.failed, self.lower, np.inf) if self.ends is None else self.ends


def read_ages(
    cells: Range, used: Flags, outcomes: Outcomes | None, status: str = "", header_unit: str = ""
) -> Ages:
    """From one column of times. `status` is what a reason calls the source of `outcomes`."""
    lower, upper, unit = read_times(
        cells, used, "it must be a time such as 120, or 120+", header_unit
    )
    if lower is upper and (outcomes is None or outcomes.max() <= Outcome.FAILED):
        failed = np.ones(len(lower), bool) if outcomes is None else outcomes == Outcome.FAILED
        return Ages(lower, failed)
    if outcomes is not None:
        marked = upper == np.inf
        is_interval = (lower < upper) & ~marked
        suspended = outcomes == Outcome.SUSPENDED
        for wrong, reason in (
            (marked & ~suspended, f"the + says suspended, but {status} says failed"),
            (is_interval & suspended, f"that is when it failed, but {status} says suspended"),
            (
                ~is_interval & (outcomes == Outcome.INTERVAL),
                f"{status} says interval, which needs a start and an end",
            ),
        ):
            cells.refuse_any(used & wrong, reason)
        lower = np.where((outcomes == Outcome.LEFT) & ~is_interval, 0.0, lower)
        upper = np.where(suspended, np.inf, upper)
    failed = upper < np.inf
    has_intervals = (used & failed & (lower < upper)).any()
    return Ages(lower, failed, upper if has_intervals else None, unit)


def refuse_failures_at_zero(cells: Range, used: Flags, ages: Ages) -> None:
    found_failed_at = ages.lower if ages.ends is None else ages.ends
    cells.refuse_any(
        used & ages.failed & (found_failed_at == 0),
        "a failure needs a time above 0, so leave out units that were dead on arrival",
    )
