"""A formula's life data: a whole table in `times`, or separate ranges side by side."""

from typing import cast

import numpy as np

from relxl.cells import notices
from relxl.cells.blocks import (
    AlreadyRead,
    FileTable,
    as_table,
    columns_beside,
    pooling_warnings,
    with_own_labels,
)
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice
from relxl.engine.data import LifeData
from relxl.engine.errors import InputError
from relxl.engine.models.modes import by_mode
from relxl.engine.types import Flags, Floats
from relxl.tables import vocabulary
from relxl.tables.dates import dates_among, day_zero, read_dates
from relxl.tables.labels import label_of, read_labels
from relxl.tables.lives.ages import Ages, read_ages, refuse_failures_at_zero
from relxl.tables.lives.intervals import read_ends
from relxl.tables.lives.read import read_lives
from relxl.tables.lives.schema import LifeSchema, by_lot
from relxl.tables.ranges import Range
from relxl.tables.rows import Rows, align, read_numbers
from relxl.tables.status import Outcomes, binary, read_status, status_from_modes
from relxl.tables.values import describe, listed

_PURPOSE = "this formula"
_YEARS = range(1950, 2101)
_FIX = "it must be a date, such as 2024-01-15"


def read_life(
    times: Range,
    status: Range | None = None,
    counts: Range | None = None,
    *,
    modes: Range | None = None,
    allow_zero: bool = False,
    plain: bool = False,
) -> Lifetimes:
    """One sample. `allow_zero` admits a failure at time 0. `plain` refuses intervals and entry
    ages."""
    if modes is not None and as_table(times, status, counts, modes) is None:
        return _with_modes(modes, times, status, counts, allow_zero)
    schema = LifeSchema(_PURPOSE, not plain, not plain, lots=False, zero=allow_zero)
    return _read(schema, times, status, counts, modes=modes)


def read_groups(
    groups: Range | None,
    times: Range,
    status: Range | None = None,
    counts: Range | None = None,
    *,
    allow_zero: bool = False,
    plain: bool = False,
) -> dict[str, Lifetimes]:
    """Each lot or group, in order of first appearance. With no names there is one."""
    schema = LifeSchema(_PURPOSE, not plain, not plain, zero=allow_zero)
    return by_lot(_read(schema, times, status, counts, groups))


def one_lot(lots: dict[str, Lifetimes], lot: Range) -> Lifetimes:
    if lot.size != 1 or label_of(lot[0]) not in lots:
        raise InputError("lot must be one cell, with a name that is in lots")
    return lots[label_of(lot[0])]


def one_mode(data: Lifetimes, mode: Range) -> Lifetimes:
    """With the failures of every other mode as suspensions."""
    modes = by_mode(data)
    if mode.size != 1:
        raise InputError(f"mode has {mode.size:,} cells; it must be a single value")
    name = label_of(mode[0])
    if name not in modes:
        raise InputError(
            f"mode is {describe(mode[0])}; the failures' modes are {listed(list(modes))}"
        )
    return modes[name]


def read_plotted_times(times: Range) -> list[float]:
    """A list of numbers, or the times at which the units of a whole table failed."""
    if as_table(times) is None:
        return list(read_numbers(times).tolist())
    data = read_life(times, allow_zero=True)
    return list(data.upper[data.failed].tolist())


def read_intervals(
    starts: Range, ends: Range, counts: Range | None, *, allow_zero: bool
) -> Lifetimes:
    rows = align(starts, ends, counts)
    weights = rows.counts(counts)
    kept = weights > 0
    if not kept.any():
        raise InputError("starts and ends are blank; they need at least one interval")
    ages = read_ends(rows[starts], rows[ends], kept)
    low, high = ages.lower, ages.upper
    rows[ends].refuse_any(kept & (high == 0) & (not allow_zero), "a failure needs a time above 0")
    return Lifetimes.of(low[kept], high[kept], None, weights[kept])


def read_grouped(ends: Range, failures: Range) -> tuple[Floats, Floats]:
    """Each interval's end and its failures, which may be none."""
    rows = align(ends, failures)
    if not rows.used.any():
        raise InputError("ends is blank; it needs at least one interval")
    return rows.numbers(ends)[rows.used], rows.counts(failures)[rows.used]


def read_service_dates(
    in_service: Range, failed: Range, cutoff: Range
) -> tuple[Floats, Floats, float]:
    """Each unit's two dates, with NaN for no failure, and the cutoff."""
    if cutoff.size != 1:
        raise InputError(f"cutoff has {cutoff.size:,} cells; it must be a single date")
    end = float(read_dates(cutoff.padded(1), np.ones(1, bool))[0])
    rows = align(in_service, failed)
    if not rows.used.any():
        raise InputError("in_service is blank; it needs at least one date")
    started = read_dates(rows[in_service], rows.used)
    if np.isin(started[rows.used] - day_zero(), _YEARS).all():
        rows[in_service].refuse_any(rows.used, f"that looks like a year, and {_FIX}")
    ended = read_dates(rows[failed], rows.used & ~rows[failed].blank())
    rows[in_service].refuse_any(started > end, "that is after cutoff, so leave the row out")
    rows[failed].refuse_any(ended < started, "that is before the unit entered service")
    return started[rows.used], ended[rows.used], end


def _with_modes(
    modes: Range, times: Range, status: Range | None, counts: Range | None, allow_zero: bool
) -> Lifetimes:
    rows = align(times, status, counts, labels=modes)
    weights, cells, names = rows.counts(counts), rows[times], rows[modes]
    kept = weights > 0
    if not kept.any():
        raise InputError(f"{times.name} is blank; it needs at least one lifetime")
    if status is not None:
        outcomes = read_status(rows[status], rows.title(status), kept)
        ages = read_ages(cells, kept, outcomes, status.name)
    elif (ages := read_ages(cells, kept, None)).failed[kept].all():
        ages = read_ages(cells, kept, status_from_modes(names, kept), modes.name)
        if ages.failed[kept].all():
            notices.give([Notice("assumed", f"Every mode in {modes.name} is read as a failure.")])
    failed = kept & ages.failed
    names.refuse_any(
        failed & names.where(vocabulary.says_suspended), "but the row says that it failed"
    )
    if not allow_zero:
        refuse_failures_at_zero(cells, kept, ages)
    columns = {"mode": read_labels(names, failed, "mode")[kept]}
    return Lifetimes.of(ages.lower[kept], ages.upper[kept], None, weights[kept], columns)


def _read(
    schema: LifeSchema,
    times: Range,
    status: Range | None,
    counts: Range | None,
    lots: Range | None = None,
    modes: Range | None = None,
) -> Lifetimes:
    if isinstance(times, AlreadyRead):
        return cast(Lifetimes, times.value)
    data = _read_either_way(schema, times, status, counts, lots, modes)
    notices.give(Notice(notices.DATES_AS_AGES, text) for text in dates_among(data.lower))
    return data


def _read_either_way(
    schema: LifeSchema,
    times: Range,
    status: Range | None,
    counts: Range | None,
    lots: Range | None,
    modes: Range | None,
) -> Lifetimes:
    table = as_table(times, status, counts, lots)
    if table is None:
        return _read_ranges(schema, times, status, counts, lots)
    given = columns_beside(
        table, times, {"status": status, "count": counts, "lot": lots, "mode": modes}
    )
    table, beside = with_own_labels(table, given)
    try:
        sample = read_lives(table, schema, beside)
    except InputError as error:
        if times.name == "times":
            raise
        raise InputError(f"{times.name}: {error}") from None
    if isinstance(times, FileTable):
        times.report(sample.report)
    notices.give(sample.notices.each)
    return sample.data


def _read_ranges(
    schema: LifeSchema, times: Range, status: Range | None, counts: Range | None, lots: Range | None
) -> Lifetimes:
    rows = align(times, status, counts, labels=lots)
    cells = rows[times]
    notices.give(pooling_warnings(rows, cells))
    weights = rows.counts(counts)
    kept = weights > 0
    if not kept.any():
        raise InputError(f"{times.name} is blank; it needs at least one lifetime")
    ages = _read_ages(rows, cells, status, kept)
    if not schema.zero:
        refuse_failures_at_zero(cells, kept, ages)
    if ages.ends is None and lots is None:
        data = LifeData(ages.lower, ages.failed, weights)
        return Lifetimes.from_life_data(data if kept.all() else data.take(kept))
    return _with_lots(ages, weights, None if lots is None else rows[lots])


def _read_ages(rows: Rows, cells: Range, status: Range | None, kept: Flags) -> Ages:
    if status is None:
        return read_ages(cells, kept, None)
    try:
        outcomes = _read_outcomes(rows[status], rows.title(status), kept)
    except InputError:
        read_ages(cells, kept, None)  # a fault in the times is the one to name first
        raise
    return read_ages(cells, kept, outcomes, status.name)


def _read_outcomes(cells: Range, title: str, kept: Flags) -> Outcomes:
    """A pandas name is a header, but it outlives an expression such as `censored == 0`."""
    if cells.titles and np.isin(cells.read(binary)[kept], (0, 1)).all():
        one_is_failed = vocabulary.one_means_failed(title)
        if one_is_failed is None and not vocabulary.may_name_survivors(title):
            text = f"{cells.name} is named {describe(title)}; 1 is read as a failure."
            notices.give([Notice("assumed", text)])
            title = ""
        elif one_is_failed is False:
            notices.give(
                [
                    Notice(
                        "assumed", f"{cells.name} is named {describe(title)}, so 1 is a suspension."
                    )
                ]
            )
    return read_status(cells, title, kept)


def _with_lots(ages: Ages, weights: Floats, lots: Range | None) -> Lifetimes:
    kept = weights > 0
    columns = {}
    if lots is not None:
        kind = "group" if lots.name == "groups" else "lot"
        lots.refuse_any(kept & lots.blank(), f"name the {kind} on every row that has a time")
        columns["lot"] = read_labels(lots, kept, kind)[kept]
    return Lifetimes.of(ages.lower[kept], ages.upper[kept], None, weights[kept], columns)
