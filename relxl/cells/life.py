"""A formula's life data: a whole table in `times`, or separate ranges side by side."""

import numpy as np

from relxl.cells import notices, vocabulary
from relxl.cells.ages import Ages, read_ages, refuse_failures_at_zero
from relxl.cells.blocks import (
    FileTable,
    as_table,
    columns_beside,
    pooling_warnings,
    with_own_labels,
)
from relxl.cells.dates import dates_among
from relxl.cells.labels import label_of, read_labels
from relxl.cells.ranges import Range
from relxl.cells.rows import Rows, align, read_numbers
from relxl.cells.samples.need import Need
from relxl.cells.samples.read import read_sample
from relxl.cells.status import Outcomes, binary, read_status
from relxl.cells.values import describe
from relxl.engine.core.lifetimes import Lifetimes, as_lifetimes
from relxl.engine.data import LifeData
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats

ONLY_LOT = "all"

_PURPOSE = "this formula"


def read_life(
    times: Range,
    status: Range | None = None,
    counts: Range | None = None,
    *,
    allow_zero: bool = False,
) -> LifeData:
    """Failures and suspensions alone. `allow_zero` admits a failure at time 0."""
    return _as_life_data(_read(Need(_PURPOSE, lots=False, zero=allow_zero), times, status, counts))


def read_any_life(
    times: Range,
    status: Range | None = None,
    counts: Range | None = None,
    *,
    allow_zero: bool = False,
) -> LifeData | Lifetimes:
    """With intervals and entry ages too. Separate ranges of plain times stay a `LifeData`."""
    need = Need(_PURPOSE, intervals=True, entry_ages=True, lots=False, zero=allow_zero)
    return _read(need, times, status, counts)


def read_lots(
    lots: Range | None, times: Range, status: Range | None = None, counts: Range | None = None
) -> dict[str, LifeData]:
    """Each lot's life data, in order of first appearance. With no names there is one lot."""
    return plain_lots(_read(Need(_PURPOSE), times, status, counts, lots))


def read_lot(
    lot: Range, lots: Range | None, times: Range, status: Range | None, counts: Range | None
) -> LifeData | Lifetimes:
    """The life data of one lot among several."""
    need = Need(_PURPOSE, intervals=True, entry_ages=True)
    found = _split_lots(_read(need, times, status, counts, lots))
    if lot.size != 1 or label_of(lot[0]) not in found:
        raise InputError("lot must be one cell, with a name that is in lots")
    return found[label_of(lot[0])]


def read_plotted_times(times: Range) -> list[float]:
    """A list of numbers, or the times at which the units of a whole table failed."""
    if as_table(times) is None:
        return list(read_numbers(times).tolist())
    data = as_lifetimes(read_any_life(times, allow_zero=True))
    return list(data.upper[data.failed].tolist())


def plain_lots(data: LifeData | Lifetimes) -> dict[str, LifeData]:
    """Each lot's failures and suspensions."""
    return {name: _as_life_data(part) for name, part in _split_lots(data).items()}


def by_lot(data: Lifetimes) -> dict[str, Lifetimes]:
    """In order of first appearance. With no names there is one lot."""
    return data.split("lot") if "lot" in data.columns else {ONLY_LOT: data}


def _split_lots(data: LifeData | Lifetimes) -> dict[str, LifeData | Lifetimes]:
    return dict(by_lot(data)) if isinstance(data, Lifetimes) else {ONLY_LOT: data}


def _as_life_data(data: LifeData | Lifetimes) -> LifeData:
    return data if isinstance(data, LifeData) else data.to_life_data(_PURPOSE)


def read_labelled(
    times: Range,
    status: Range | None,
    counts: Range | None,
    *,
    groups: Range | None = None,
    modes: Range | None = None,
    allow_zero: bool,
) -> Lifetimes:
    """Any life data, with their groups; or else with `modes`, which go only beside a table."""
    need = Need(_PURPOSE, intervals=True, entry_ages=True, lots=modes is None, zero=allow_zero)
    return as_lifetimes(_read(need, times, status, counts, groups, modes))


def _read(
    need: Need,
    times: Range,
    status: Range | None,
    counts: Range | None,
    lots: Range | None = None,
    modes: Range | None = None,
) -> LifeData | Lifetimes:
    data = _read_either_way(need, times, status, counts, lots, modes)
    ages = data.times if isinstance(data, LifeData) else data.lower
    notices.give(map(notices.Cause, dates_among(ages)))
    return data


def _read_either_way(
    need: Need,
    times: Range,
    status: Range | None,
    counts: Range | None,
    lots: Range | None,
    modes: Range | None,
) -> LifeData | Lifetimes:
    table = as_table(times, status, counts, lots)
    if table is None:
        return _read_ranges(need, times, status, counts, lots)
    given = columns_beside(
        table, times, {"status": status, "count": counts, "lot": lots, "mode": modes}
    )
    table, beside = with_own_labels(table, given)
    try:
        sample = read_sample(table, need, beside)
    except InputError as error:
        if times.name == "times":
            raise
        raise InputError(f"{times.name}: {error}") from None
    if isinstance(times, FileTable):
        times.report(sample.account)
    notices.give(sample.warnings)
    return sample.data


def _read_ranges(
    need: Need, times: Range, status: Range | None, counts: Range | None, lots: Range | None
) -> LifeData | Lifetimes:
    rows = align(times, status, counts, labels=lots)
    cells = rows[times]
    notices.give(pooling_warnings(rows, cells))
    weights = rows.counts(counts)
    kept = weights > 0
    if not kept.any():
        raise InputError(f"{times.name} is blank; it needs at least one lifetime")
    ages = _read_ages(rows, cells, status, kept)
    if not need.zero:
        refuse_failures_at_zero(cells, kept, ages)
    if ages.ends is None and lots is None:
        data = LifeData(ages.lower, ages.failed, weights)
        return data if kept.all() else data.take(kept)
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
            notices.give([f"{cells.name} is named {describe(title)}; 1 is read as a failure."])
            title = ""
        elif one_is_failed is False:
            notices.give([f"{cells.name} is named {describe(title)}, so 1 is a suspension."])
    return read_status(cells, title, kept)


def _with_lots(ages: Ages, weights: Floats, lots: Range | None) -> Lifetimes:
    kept = weights > 0
    columns = {}
    if lots is not None:
        kind = "group" if lots.name == "groups" else "lot"
        lots.refuse_any(kept & lots.blank(), f"name the {kind} on every row that has a time")
        columns["lot"] = read_labels(lots, kept, kind)[kept]
    return Lifetimes.of(ages.lower[kept], ages.upper[kept], None, weights[kept], columns)
