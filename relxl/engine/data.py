"""The released type of right-censored data. The engine itself holds `Lifetimes`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from relxl.engine import limits
from relxl.engine.checks import bad_counts as bad_counts
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats, Ints, cached_property

_Rest = ParamSpec("_Rest")
_Result = TypeVar("_Result")


class ReleasedData(Protocol):
    """`LifeData` or `Observations`."""

    @property
    def lifetimes(self) -> Lifetimes: ...


def as_lifetimes(data: Lifetimes | ReleasedData) -> Lifetimes:
    return data if isinstance(data, Lifetimes) else data.lifetimes


def takes_released_data(
    function: Callable[Concatenate[Lifetimes, _Rest], _Result],
) -> Callable[Concatenate[Lifetimes | ReleasedData, _Rest], _Result]:
    """Lets a released function be given the released types wherever it takes `Lifetimes`."""

    @wraps(function)
    def converting(*args: Any, **kwargs: Any) -> _Result:
        args = tuple(getattr(each, "lifetimes", each) for each in args)
        kwargs = {name: getattr(each, "lifetimes", each) for name, each in kwargs.items()}
        return function(*args, **kwargs)

    return converting


@dataclass(frozen=True, eq=False)
class LifeData:
    """Right-censored lifetimes. Counts are weights. Build one with `LifeData.of`, which checks."""

    times: Floats
    failed: Flags
    counts: Floats

    @classmethod
    def of(
        cls, times: ArrayLike, failed: ArrayLike | None = None, counts: ArrayLike | None = None
    ) -> "LifeData":
        """Checked life data. Every unit failed, and each row is one unit, unless said otherwise."""
        t = np.asarray(times, dtype=float).ravel()
        f = np.ones(t.size, bool) if failed is None else np.asarray(failed).ravel()
        w = np.ones(t.size) if counts is None else np.asarray(counts, dtype=float).ravel()
        if not t.size == f.size == w.size:
            raise InputError("times, failed and counts must have the same length")
        for name, wrong, rule in (
            ("times", ~((t >= 0) & (t < np.inf)), "a finite number, 0 or more"),
            ("failed", (f != 0) & (f != 1), "true or false"),
            ("counts", bad_counts(w), f"a whole number from 0 to {limits.COUNT:,}"),
        ):
            if wrong.any():
                raise InputError(f"{name}, row {wrong.argmax() + 1}: it must be {rule}")
        if not w.any():
            raise InputError("times holds no lifetime")
        return cls(t, f.astype(bool), w).take(w > 0)

    def take(self, rows: Flags | Ints) -> "LifeData":
        return LifeData(self.times[rows], self.failed[rows], self.counts[rows])

    @cached_property
    def lifetimes(self) -> Lifetimes:
        return Lifetimes.right_censored(self.times, self.failed, self.counts)

    @property
    def units(self) -> int:
        return self.lifetimes.units

    @property
    def one_a_row(self) -> bool:
        return self.units == len(self.counts)

    @property
    def failures(self) -> int:
        return self.lifetimes.failures

    @property
    def merged(self) -> "LifeData":
        rows = self.lifetimes.merged
        return LifeData(rows.times, rows.failed, rows.counts)

    @property
    def at_risk(self) -> Floats:
        return self.lifetimes.at_risk

    @property
    def ends_on_failures(self) -> bool:
        return self.lifetimes.ends_on_failures

    def need_failures(self, least: int, purpose: str) -> None:
        self.lifetimes.need_failures(least, purpose)
