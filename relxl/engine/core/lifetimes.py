"""Life data of every kind: each row failed in (lower, upper], having lived to its entry age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relxl.engine import limits
from relxl.engine.checks import bad_counts
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.types import Flags, Floats, Ints, cached_property
from relxl.engine.words import counted

_ADVICE = "LIFE_FIT and LIFE_PLOT take them"


class Weighted(NamedTuple):
    times: Floats
    counts: Floats


class Intervals(NamedTuple):
    """A start of minus infinity is a unit found failed at its first inspection."""

    starts: Floats
    ends: Floats
    counts: Floats


_NOTHING = np.empty(0)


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
    def right_censored(cls, times: Floats, failed: Flags, counts: Floats) -> "Lifetimes":
        """Failures and suspensions that are checked already."""
        return cls(times, np.where(failed, times, np.inf), np.zeros(len(times)), counts)

    @classmethod
    def pooled(cls, samples: Sequence["Lifetimes"]) -> "Lifetimes":
        """The rows of each sample in turn, without their columns."""
        parts = ((each.lower, each.upper, each.entry, each.counts) for each in samples)
        lower, upper, entry, counts = map(np.concatenate, zip(*parts, strict=True))
        return cls(lower, upper, entry, counts)

    def plain(self, purpose: str, advice: str = _ADVICE) -> "Lifetimes":
        """These data, if `is_right_censored`. `purpose` names what cannot take the other kinds."""
        self.refuse_intervals(purpose, advice)
        self.refuse_entry_ages(purpose, advice)
        return self

    def need_failures(self, least: int, purpose: str) -> None:
        if self.failures < least:
            raise NoAnswer(
                f"{purpose} needs at least {counted(least, 'failure')}, "
                f"and times holds {self.failures}"
            )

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
        values = codes = self.columns[column]
        if values.dtype != np.intp or values.min() < 0 or values.max() >= len(values):
            listed = values.tolist()
            places = {value: place for place, value in enumerate(dict.fromkeys(listed))}
            codes = np.fromiter(map(places.__getitem__, listed), np.intp, len(listed))
        # Small integers are sorted by radix, which is several times faster.
        order = codes.astype(np.min_scalar_type(codes.max())).argsort(kind="stable")
        members = filter(len, np.split(order, np.bincount(codes).cumsum()[:-1]))
        in_order = sorted(members, key=lambda rows: rows[0])
        return {values.item(rows[0]): self.take(rows) for rows in in_order}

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
        return bool(np.count_nonzero(self.failed) > np.count_nonzero(self.exact))

    @cached_property
    def has_entry_ages(self) -> bool:
        return bool(self.entry.any())

    @property
    def is_right_censored(self) -> bool:
        """Whether these are failures at known times and suspensions, all watched from new."""
        return not (self.has_intervals or self.has_entry_ages)

    @cached_property
    def units(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.exact_times.counts.sum() + self.intervals.counts.sum())

    @cached_property
    def longest(self) -> float:
        """The greatest age at which any unit was seen."""
        ages = self.exact_times.times, self.suspensions.times, self.intervals.ends
        return max(float(each.max()) for each in ages if len(each))

    @cached_property
    def exact_times(self) -> Weighted:
        return self._weighted(self.lower, self.exact)

    @cached_property
    def suspensions(self) -> Weighted:
        return self._weighted(self.lower, ~self.failed)

    @cached_property
    def entry_ages(self) -> Weighted:
        """Of the units that were not watched from new."""
        if not self.has_entry_ages:
            return Weighted(_NOTHING, _NOTHING)
        return self._weighted(self.entry, self.entry > 0)

    @cached_property
    def intervals(self) -> Intervals:
        if not self.has_intervals:
            return Intervals(_NOTHING, _NOTHING, _NOTHING)
        rows = self.failed & ~self.exact
        return Intervals(self.lower[rows], self.upper[rows], self.counts[rows])

    @cached_property
    def times(self) -> Floats:
        """Each row's age at its failure or suspension. Only plain data have one."""
        return self.plain("this method").lower

    @cached_property
    def merged(self) -> "Lifetimes":
        """One row for each time and status, in order; at equal times the failures come first."""
        order = np.lexsort((~self.failed, self.times))
        times, failed = self.times[order], self.failed[order]
        starts = np.flatnonzero((np.diff(times, prepend=-1) != 0) | np.diff(failed, prepend=False))
        counts = np.add.reduceat(self.counts[order], starts)
        return Lifetimes.right_censored(times[starts], failed[starts], counts)

    @cached_property
    def at_risk(self) -> Floats:
        """For each row of `merged`, the units still running when it is reached."""
        return self.merged.counts[::-1].cumsum()[::-1]

    @cached_property
    def ends_on_failures(self) -> bool:
        """Whether every suspension falls on a failure time: complete, type II or progressive."""
        if self.failures == self.units:
            return True
        suspensions = self.times[~self.failed & (self.times > 0)]
        return self.failures > 0 and bool(np.isin(suspensions, self.exact_times.times).all())

    def _weighted(self, ages: Floats, rows: Flags) -> Weighted:
        places = rows.nonzero()[0]
        return Weighted(ages.take(places), self.counts.take(places))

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


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).ravel()
