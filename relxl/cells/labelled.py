"""Life data in which each row has a group, or each failure a mode."""

from relxl.cells import notices, vocabulary
from relxl.cells.ages import read_ages, refuse_failures_at_zero
from relxl.cells.blocks import as_table
from relxl.cells.labels import label_of, read_labels
from relxl.cells.life import by_lot, read_any_life, read_labelled
from relxl.cells.ranges import Range
from relxl.cells.rows import align
from relxl.cells.status import read_status, status_from_modes
from relxl.cells.values import describe, listed
from relxl.engine.core.lifetimes import Lifetimes, as_lifetimes
from relxl.engine.data import LifeData
from relxl.engine.errors import InputError
from relxl.engine.models.modes import by_mode


def read_groups(
    groups: Range | None,
    times: Range,
    status: Range | None,
    counts: Range | None,
    *,
    allow_zero: bool,
) -> dict[str, Lifetimes]:
    """Each group's life data, in order of first appearance. With no names there is one group."""
    return by_lot(read_labelled(times, status, counts, groups=groups, allow_zero=allow_zero))


def read_with_modes(
    modes: Range | None,
    times: Range,
    status: Range | None,
    counts: Range | None,
    *,
    allow_zero: bool,
) -> Lifetimes:
    """With no status, and no time marked +, a word such as Suspended for a mode is the status."""
    if modes is None:
        return as_lifetimes(read_any_life(times, status, counts, allow_zero=allow_zero))
    if as_table(times, status, counts, modes) is not None:
        return read_labelled(times, status, counts, modes=modes, allow_zero=allow_zero)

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
            notices.give([f"Every mode in {modes.name} is read as a failure."])
    failed = kept & ages.failed
    names.refuse_any(
        failed & names.where(vocabulary.says_suspended), "but the row says that it failed"
    )
    if not allow_zero:
        refuse_failures_at_zero(cells, kept, ages)
    columns = {"mode": read_labels(names, failed, "mode")[kept]}
    return Lifetimes.of(ages.lower[kept], ages.upper[kept], None, weights[kept], columns)


def of_one_mode(data: LifeData | Lifetimes, mode: Range) -> Lifetimes:
    """With the failures of every other mode as suspensions."""
    modes = by_mode(as_lifetimes(data))
    if mode.size != 1:
        raise InputError(f"mode has {mode.size:,} cells; it must be a single value")
    name = label_of(mode[0])
    if name not in modes:
        raise InputError(
            f"mode is {describe(mode[0])}; the failures' modes are {listed(list(modes))}"
        )
    return modes[name]
