"""Tables in which a unit has several rows: its repairs, or measurements as it degrades.

Their rows look like lives, so their structure has to tell them apart.
"""

from math import lgamma, log
from typing import NamedTuple

import numpy as np

from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats, Ints
from relxl.tables import headings
from relxl.tables.columns import content
from relxl.tables.columns.table import Column
from relxl.tables.dates import days_in, order_in
from relxl.tables.lives.roles import LifeMatcher
from relxl.tables.times import is_suspension
from relxl.tables.vocabulary import is_no_value
from relxl.tables.words import stems, unaccented

MAY_BE_REPAIRS = "may-be-repairs"

_REPAIR = stems("stems.repair")
_MOST = 0.8
"""The share of the units that must show a pattern."""
_FEW = 0.2
"""Repeats on a smaller share of the rows than this may be slips."""
_UNLIKELY = log(20)
"""Ages rise for a reason if chance would order them so less than once in 20 tables."""
_MOST_TRIED = 8


class _Units(NamedTuple):
    """The rows that have both a name and an age."""

    column: Column
    rows: Ints
    of_row: Ints
    """Each row's unit, numbered from 0."""
    ages: Floats

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.of_row)

    def within(self, levels: list[Column]) -> "_Units":
        """Taking a name that comes again in another lot or level for another unit."""
        of_row = self.of_row
        for level in levels:
            of_row = _numbered(of_row * len(level.cells) + content.places_in(level)[self.rows] + 1)
        return self._replace(of_row=of_row)


def check(found: LifeMatcher) -> Notice | None:
    """Refuse repairs and degradation, and give the roles "system" and "measurement" that show them.

    The notice is for rows that are read as lives, but could be repairs.
    """
    if found.choices.declines("system") or found.wide:
        return None
    if found.readings:
        _check_grid(found)
        return None
    notice = None
    for source, ages in _ages(found):
        candidates = [found.roles["system"]] if "system" in found else _candidates(found)
        for column in candidates:
            if column is not source and (units := _units(column, ages)):
                notice = _judge(found, units, source) or notice
        if found.has_ages:
            _check_without_names(found, ages)
    if "system" in found:
        raise _refusal(found, "repairs", f"{found.roles['system'].name} is given as the system")
    return notice


def _judge(found: LifeMatcher, units: _Units, source: Column) -> Notice | None:
    column, title = units.column, units.column.title
    is_named = headings.names_a_unit(title) or "system" in found
    is_lot = headings.role_of(title) == "lot" or column is found.roles.get("lot")
    is_reused = (is_lot or headings.names_a_place(title)) and not is_named
    apart = units.within(_levels(found, units))
    if not is_reused and (is_named or "count" not in found) and _share_times(units, apart):
        measured = [c for c in _numeric(found) if c is not source and _varies(c, units)]
        if measured:
            found.roles |= {"system": column, "measurement": measured[0], "time": source}
            why = f"each unit in {column.name} is at the same times, beside {measured[0].name}"
            raise _refusal(found, "degradation", why)
    if apart.sizes.max() == 1:
        return None

    closer = _closer(found, units) or _closer(found, apart)
    is_sorted = _is_monotone(units.ages)
    rises = _rises(units) or _rises(apart)
    repeats = len(units.rows) - len(apart.sizes)
    # In a table that is sorted by age, the ages of any group rise.
    is_sure = is_named and not (is_sorted and headings.names_a_place(title))
    has_pattern = closer is not None or (rises and (is_sure or not is_sorted))
    is_many = closer is not None or repeats >= _FEW * len(units.rows)
    is_told = not (is_reused or headings.is_grouping(title)) and _speaks_of_repair(found)
    if closer == "zero" or (has_pattern and is_many and (is_sure or is_told)):
        found.roles["system"] = column
        how = "one closing row" if closer else "rising ages"
        raise _refusal(found, "repairs", f"each system in {column.name} has its rows, with {how}")
    if is_reused or not (has_pattern or (is_named and not headings.names_a_place(title))):
        return None
    table = found.table
    return Notice(
        MAY_BE_REPAIRS,
        f"The names in {column.name} repeat, and their rows are pooled as the lives of different "
        f"units. If they are one system's repairs, {table.giving(('system', column))}; if not, "
        f"{table.giving(('system', None))}.",
    )


def _refusal(found: LifeMatcher, kind: str, why: str) -> InputError:
    return InputError(
        f"this is a table of {kind}, which relxl cannot analyse: {why}. If every row is the life "
        f"of a different unit, {found.table.giving(('system', None))}"
    )


def _ages(found: LifeMatcher) -> list[tuple[Column, Floats]]:
    """Where no column has the role, each that could."""
    roles = found.roles
    if timed := roles.get("time") or roles.get("end") or roles.get("failures"):
        return [(timed, content.ages_in(timed))]
    if ends := [roles[role] for role in ("failed", "removed") if role in roles]:
        return [(ends[0], np.fmin.reduce([_days(column) for column in ends]))]
    free = found.free()[:_MOST_TRIED]
    timed_columns = [
        c for c in free if content.holds_times(c) and not headings.is_harmless(c.title)
    ]
    dated = [(column, _days(column)) for column in free if content.holds_dates(column)]
    return [(column, content.ages_in(column)) for column in timed_columns] + dated


def _days(column: Column) -> Floats:
    return np.asarray(days_in(column.cells)[order_in([column.cells]) == "month first"], float)


def _candidates(found: LifeMatcher) -> list[Column]:
    """The columns that could name the units. Those that are headed so come first."""
    columns = [c for c in found.free() if not headings.is_stress(c.title)]
    columns += [found.roles["lot"]] if "lot" in found else []
    columns = [c for c in columns if not content.holds_dates(c) and not _has_fractions(c)]
    return sorted(columns, key=lambda column: not headings.names_a_unit(column.title))


def _has_fractions(column: Column) -> bool:
    return bool((column.cells.plain % 1 > 0).any())


def _units(column: Column, ages: Floats) -> _Units | None:
    """None unless there are several, and some have several rows."""
    _, places = column.cells.distinct(column.filled)
    is_once_a_block = column.filled[0] and places.max() + 1 == column.filled.sum() < len(ages)
    if is_once_a_block and headings.names_a_unit(column.title) and not _is_monotone(ages):
        filled_down = _units_of(column, content.places_in(column), ages)
        return filled_down if filled_down and _rises(filled_down) else None
    return _units_of(column, places, ages)


def _units_of(column: Column, places: Ints, ages: Floats) -> _Units | None:
    rows = np.flatnonzero((places >= 0) & ~np.isnan(ages) & ~column.cells.where(_is_nameless))
    of_row = _numbered(places[rows])
    has_repeats = 1 < of_row.max(initial=0) + 1 < len(rows)
    return _Units(column, rows, of_row, ages[rows]) if has_repeats else None


def _is_nameless(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and bool(cell.strip()) and is_no_value(cell)


def _numbered(keys: Ints | Floats) -> Ints:
    return np.unique(keys, return_inverse=True)[1]


def _levels(found: LifeMatcher, units: _Units) -> list[Column]:
    """The lots and levels in which serial numbers may start again."""
    given = [
        c for role, c in found.roles.items() if role in ("lot", "installed") or "stress" in role
    ]
    levels = [*given, *found.marked_stresses]
    for column in found.free():
        title, places = column.title, content.places_in(column)
        count = places.max() + 1
        is_named = headings.role_of(title) == "lot" or headings.is_stress(title)
        is_in_blocks = np.count_nonzero(np.diff(places)) + 1 == count
        if 2 * count <= len(places) and (is_named or headings.is_grouping(title) or is_in_blocks):
            levels.append(column)
    return [column for column in levels if column is not units.column]


def _is_monotone(ages: Floats) -> bool:
    steps = np.diff(ages[~np.isnan(ages)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _rises(units: _Units) -> bool:
    """Whether each unit's ages rise down the table, or each unit's fall, as chance would not."""
    order = np.argsort(units.of_row, kind="stable")
    steps = np.diff(units.ages[order])[np.diff(units.of_row[order]) == 0]
    up, down = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    is_ordered = 20 * min(up, down) <= max(up, down) and 2 * max(up, down) > len(steps)
    orders = sum(lgamma(size + 1) for size in units.sizes.tolist())
    return bool(is_ordered and orders >= _UNLIKELY)


def _closer(found: LifeMatcher, units: _Units) -> str | None:
    """What marks one row of each unit, at its greatest age: "zero" for a count, else "code"."""
    sizes = units.sizes
    if len(sizes) < 3 or np.count_nonzero(sizes > 1) < 2:
        return None
    greatest = np.full(len(sizes), -np.inf)
    np.maximum.at(greatest, units.of_row, units.ages)
    is_last = units.ages == greatest[units.of_row]

    def closes(marked: Flags) -> bool:
        marked = marked[units.rows]
        closed = np.bincount(units.of_row[marked & is_last], minlength=len(sizes)) == 1
        has_both = closed[units.of_row[~marked]].sum() >= _MOST * (~marked).sum() > 0
        return bool(closed.mean() >= _MOST and closed.sum() >= _MOST * marked.sum() and has_both)

    roles = found.roles
    if "count" in roles and closes(content.numbers_in(roles["count"]) == 0):
        return "zero"
    if "time" in roles and closes(roles["time"].cells.where(is_suspension)):
        return "code"
    for column in (*(roles[role] for role in ("status", "mode") if role in roles), *found.free()):
        if column is not units.column and (codes := content.codes_in(column)):
            _, places = column.cells.distinct(column.filled)
            if any(closes(places == place) for place in range(len(codes))):
                return "code"
    return None


def _speaks_of_repair(found: LifeMatcher) -> bool:
    table = found.table
    texts = [cell for line in table.above for cell in line.cells]
    for column in table.columns:
        texts += [column.title, *(content.codes_in(column) or ())]
    return any(_REPAIR.search(unaccented(text)) for text in texts if isinstance(text, str))


def _share_times(units: _Units, apart: _Units) -> bool:
    """Whether most units were seen once at each time, and first at the same times as another."""
    times = _numbered(units.ages)
    span = times.max() + 1
    if 2 * span > len(times) or len(np.unique(apart.of_row * span + times)) < _MOST * len(times):
        return False
    unit, time = np.divmod(np.unique(units.of_row * span + times), span)
    sizes = np.bincount(unit)
    needed = 2 if span == 2 else 3
    starts = (sizes.cumsum() - sizes)[sizes >= needed]
    _, alike = np.unique(time[starts[:, None] + np.arange(needed)], axis=0, return_counts=True)
    return bool(alike[alike > 1].sum() >= _MOST * len(sizes))


def _numeric(found: LifeMatcher) -> list[Column]:
    """The columns that could be measurements. One that was taken for a stress comes last."""
    columns = [c for c in found.free() if not headings.is_harmless(c.title)]
    columns.sort(key=lambda column: headings.is_stress(column.title))
    columns += [column for role, column in found.roles.items() if "stress" in role]
    return [c for c in columns if content.holds_numbers(c) and not content.numbers_the_rows(c)]


def _varies(column: Column, units: _Units) -> bool:
    """Both from one reading of a unit to the next, and between the units at one time."""
    values = _numbered(np.nan_to_num(content.numbers_in(column)[units.rows]))
    groupings = units.of_row, _numbered(units.ages)
    pairs = (
        len(np.unique(groups * len(values) + values)) / (groups.max() + 1) for groups in groupings
    )
    return not content.is_binary(column) and min(pairs) >= 1.5


def _check_without_names(found: LifeMatcher, ages: Floats) -> None:
    """Measurements with a column for each unit, or of units that each measurement destroys."""
    if found.has_any("status", "count", "mode") or "time" not in found or np.isnan(ages).any():
        return
    measured = list(filter(_has_fine_values, _numeric(found)))
    times, sizes = np.unique(ages, return_counts=True)
    why = None
    if len(times) >= 3 and sizes.min() == sizes.max() >= 3 and measured:
        why = f"as many units are at each time, beside {measured[0].name}"
    elif len(times) == len(ages) >= 4 and (measured := _series(found, ages)):
        why = f"{measured[0].name} and the columns like it each follow one unit over the times"
    if why is not None:
        found.roles["measurement"] = measured[0]
        raise _refusal(found, "degradation", why)


def _has_fine_values(column: Column) -> bool:
    return 2 * len(np.unique(content.numbers_in(column))) > len(column.cells)


def _series(found: LifeMatcher, ages: Floats) -> list[Column]:
    """Three or more columns that are headed alike, such as Unit 1, and drift with the time."""
    columns = [c for c in found.free() if content.holds_numbers(c) and c.filled.all()]
    alike = [
        c for c in columns if headings.words_in(c.title) == headings.words_in(columns[-1].title)
    ]
    with np.errstate(all="ignore"):
        trends = [abs(np.corrcoef(ages, content.numbers_in(c))[0, 1]) for c in alike]
    return alike if len(alike) >= 3 and np.median(trends) > _MOST else []


def _check_grid(found: LifeMatcher) -> None:
    """Under each time, a count of failures is a whole number, and its row has units."""
    names = [column for column in found.free() if headings.names_a_unit(column.title)]
    is_counted = all(map(content.holds_whole_numbers, found.readings))
    if "count" not in found and (names or not is_counted):
        found.roles |= {"measurement": found.readings[0]} | ({"system": names[0]} if names else {})
        raise InputError(
            "this is a table of degradation, which relxl cannot analyse: each row is a unit, with "
            "a measurement under each time"
        )
