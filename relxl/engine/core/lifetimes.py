"""Life data of every kind: each row failed in (lower, upper], having lived to its entry age."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relxl.engine import limits
from relxl.engine.data import LifeData, bad_counts
from relxl.engine.errors import InputError
from relxl.engine.fitting.observations import Observations
from relxl.engine.types import Flags, Floats, Ints

_ADVICE = "LIFE_FIT and LIFE_PLOT take them"


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """A row for each group of like units. Build one with `Lifetimes.of`, which checks.

    | Row                              | lower | upper |
    | -------------------------------- | ----- | ----- |
    | failed at t                      | t     | t     |
    | suspended at t                   | t     | +inf  |
    | failed between two inspections   | start | end   |
    | found failed, never seen working | -inf  | end   |
    """

    lower: Floats
    upper: Floats
    entry: Floats
    """The age, from new, at which observation began. It is 0 for a unit watched from new."""
    counts: Floats
    columns: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """What else is known of each row, such as its group, its failure mode or a stress."""

    @classmethod
    def of(
        cls,
        lower: ArrayLike,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
    ) -> "Lifetimes":
        """Checked data, less the rows with a count of 0. With no `upper`, every time is exact."""
        low = _floats(lower)
        high = low if upper is None else _floats(upper)
        entered = np.zeros(low.size) if entry is None else _floats(entry)
        weights = np.ones(low.size) if counts is None else _floats(counts)
        named = {name: np.asarray(values).ravel() for name, values in (columns or {}).items()}
        lengths = {"upper": high, "entry": entered, "counts": weights} | named
        for name, values in lengths.items():
            if values.size != low.size:
                raise InputError(f"{name} has {values.size:,} rows, and lower has {low.size:,}")
        # A unit that was never seen working at an inspection was still working when it entered.
        low = np.where(
            (low <= 0) & (entered > 0) & (entered < high) & (high < np.inf), entered, low
        )
        rows = cls(low, high, entered, weights, named)
        rows._check()
        return rows if weights.all() else rows.take(weights > 0)

    @classmethod
    def from_life_data(
        cls,
        data: LifeData,
        entry: ArrayLike | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
    ) -> "Lifetimes":
        upper = np.where(data.failed, data.times, np.inf)
        if entry is None and columns is None:
            return cls(data.times, upper, np.zeros(len(upper)), data.counts)
        return cls.of(data.times, upper, entry, data.counts, columns)

    @classmethod
    def from_observations(cls, data: Observations) -> "Lifetimes":
        exact, survived, between = data.exact, data.survived, data.between
        never = np.full(len(survived.times), np.inf)
        lower = np.concatenate([exact.times, survived.times, between.starts])
        upper = np.concatenate([exact.times, never, between.ends])
        counts = np.concatenate([exact.counts, survived.counts, between.counts])
        return cls(lower, upper, np.zeros(len(lower)), counts)

    def to_life_data(self, purpose: str, advice: str = _ADVICE) -> LifeData:
        """Failures and suspensions alone. `purpose` names what cannot take the other kinds."""
        self.refuse_intervals(purpose, advice)
        self.refuse_entry_ages(purpose, advice)
        return LifeData(self.lower, self.failed, self.counts)

    def to_observations(self, purpose: str) -> Observations:
        self.refuse_entry_ages(purpose)
        if not self.has_intervals:
            return Observations.of(self.to_life_data(purpose))
        return Observations.inspected(self.lower, self.upper, self.counts)

    def refuse_intervals(self, purpose: str, advice: str = _ADVICE) -> None:
        if self.has_intervals:
            raise InputError(
                f"{purpose} cannot take inspection intervals (start and end); it needs the time "
                f"of each failure. {advice}"
            )

    def refuse_entry_ages(self, purpose: str, advice: str = _ADVICE) -> None:
        if self.has_entry_ages:
            raise InputError(
                f"{purpose} cannot take entry ages; it needs units that were watched from new. "
                f"{advice}"
            )

    def take(self, rows: Flags | Ints) -> "Lifetimes":
        columns = {name: values[rows] for name, values in self.columns.items()}
        return Lifetimes(
            self.lower[rows], self.upper[rows], self.entry[rows], self.counts[rows], columns
        )

    def split(self, column: str) -> dict[Any, "Lifetimes"]:
        """The rows of each value in a column, in order of first appearance."""
        values = self.columns[column].tolist()
        places = {value: place for place, value in enumerate(dict.fromkeys(values))}
        codes = np.fromiter(map(places.__getitem__, values), np.intp, len(values))
        members = np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
        return dict(zip(places, map(self.take, members), strict=True))

    @cached_property
    def failed(self) -> Flags:
        """The rows that failed, at a known time or within an interval."""
        return self.upper < np.inf

    @cached_property
    def exact(self) -> Flags:
        """The rows that failed at a known time."""
        return np.equal(self.lower, self.upper)

    @cached_property
    def has_intervals(self) -> bool:
        return bool((self.failed & ~self.exact).any())

    @cached_property
    def has_entry_ages(self) -> bool:
        return bool(self.entry.any())

    @property
    def is_plain(self) -> bool:
        """Whether these are failures at known times and suspensions, all watched from new."""
        return not (self.has_intervals or self.has_entry_ages)

    @cached_property
    def units(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @cached_property
    def longest(self) -> float:
        """The greatest age at which any unit was seen."""
        return float(np.where(self.failed, self.upper, self.lower).max())

    def _check(self) -> None:
        lower, upper, entry = self.lower, self.upper, self.entry
        never_seen_working = lower == -np.inf
        is_time = (lower >= 0) & (lower < np.inf)
        entered_too_late = (entry > 0) & ((entry > lower) | (entry == upper))
        for name, wrong, rule in (
            ("lower", ~(is_time | never_seen_working), "a time of 0 or more, or open"),
            ("upper", ~((upper >= lower) & (upper >= 0)), "a time no earlier than lower, or open"),
            ("upper", never_seen_working & ~self.failed, "a time, since lower is open"),
            ("entry", ~((entry >= 0) & (entry < np.inf)), "a finite age, 0 or more"),
            ("entry", entered_too_late, "an age at which the unit was still working"),
            ("counts", bad_counts(self.counts), f"a whole number from 0 to {limits.COUNT:,}"),
        ):
            if wrong.any():
                raise InputError(f"{name}, row {wrong.argmax() + 1}: it must be {rule}")
        if not self.counts.any():
            raise InputError("times holds no lifetime")


AnyLifeData = Lifetimes | LifeData | Observations


def as_lifetimes(data: AnyLifeData) -> Lifetimes:
    if isinstance(data, LifeData):
        return Lifetimes.from_life_data(data)
    if isinstance(data, Observations):
        return Lifetimes.from_observations(data)
    return data


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).ravel()
