"""From a table to a sample of life data."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import POOLED, Notice, Notices
from relxl.engine.errors import InputError
from relxl.engine.types import Floats, Ints
from relxl.tables import headings
from relxl.tables.columns import content
from relxl.tables.columns.choices import option
from relxl.tables.columns.table import Column, Table
from relxl.tables.labels import Labels
from relxl.tables.lives import groups, non_data_rows, unused_columns
from relxl.tables.lives.layouts import Layout, Part
from relxl.tables.lives.report import cautions, report_on
from relxl.tables.lives.roles import Roles, assign_roles, column_called
from relxl.tables.lives.schema import LifeReading, LifeSchema
from relxl.tables.times import read_times, unit_named


def read_lives(table: Table, schema: LifeSchema, beside: Roles | None = None) -> LifeReading:
    """`beside` are columns whose roles are known, such as a formula's `status` argument."""
    if not len(table.rows):
        raise InputError("it has no rows under its header; it needs at least one lifetime")
    asked = {name: column_called(table, name, "a column asked for") for name in schema.numbers}
    layout = _layout(table, schema, list(asked.values()), beside or {})
    roles = layout.roles
    taken = [*roles.values(), *layout.wide, *asked.values()]
    unused = [column for column in table.columns if column not in taken and not column.is_empty]
    _check_rows(layout)
    unused_columns.check_count_of_failures(table, roles)
    parts = layout.parts()
    rows = np.concatenate([part.rows for part in parts])
    if not len(rows):
        raise InputError("every count is 0; it needs at least one lifetime")
    lower, upper, counts = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("lower", "upper", "counts")
    )
    only_removals = "removed" in roles and "failed" not in roles
    is_marked = len(parts) > 1 or (bool((lower != upper).any()) and not only_removals)
    for column in unused:
        as_written = replace(column, cells=layout.numeric(column))
        unused_columns.check_unused(table, roles, as_written, is_marked=is_marked)
    _check_choices_were_used(layout)

    warnings = [text for column in unused if (text := unused_columns.warning_for(table, column))]
    columns: dict[str, NDArray[Any]] = {}
    if layout.wide:
        columns["lot"] = _lots_of(parts)
        warnings += (
            []
            if schema.lots
            else [Notice(POOLED, f"The {len(parts)} columns are pooled as one sample.")]
        )
    elif "lot" in roles:
        columns["lot"], filled_down = groups.read_lots(table, roles["lot"], rows, beside=beside)
        warnings += filled_down
    if "mode" in roles:
        columns["mode"] = groups.read_modes(layout, rows, lower, upper, counts)
    for name, column in asked.items():
        columns[name] = _numbers(layout, column, rows)
    entry = _entry_ages(layout, rows, lower, upper)
    data = Lifetimes.of(lower, upper, entry, counts, columns)
    _check_schema(layout, data)

    unit = _time_unit(layout, parts)
    warnings += cautions(layout, data, rows, unit)
    lines = () if table.in_cells else report_on(layout, data, rows, unused, unit)
    return LifeReading(data, unit, lines, Notices(warnings))


def _layout(table: Table, schema: LifeSchema, asked: list[Column], beside: Roles) -> Layout:
    if table.choices.layout == "wide":
        return Layout(table, {}, schema, groups.wide_columns(table))
    roles = assign_roles(table, schema, asked)
    for role, column in beside.items():
        rival = roles.get(role) or (roles.get("suspensions") if role != "lot" else None)
        if rival is not None:
            raise InputError(
                f"{column.name} is given, but the table has {rival.name} too; leave one of them out"
            )
    return Layout(table, roles | beside, schema)


def _check_rows(layout: Layout) -> None:
    table, roles = layout.table, layout.roles
    labels = [roles[role] for role in ("status", "lot") if role in roles]
    for column in layout.time_columns:
        non_data_rows.check_nothing_above(table, column, labels)
        non_data_rows.check_no_summary(table, column)
        # On a schedule of 100, 200 and 300, the last inspection is the sum of the others.
        if column is not roles.get("start") and column is not roles.get("end"):
            non_data_rows.check_last_is_no_sum(table, column)
    if "status" in roles:
        non_data_rows.check_legend_above(table, roles["status"])


def _check_choices_were_used(layout: Layout) -> None:
    choices, roles = layout.table.choices, layout.roles
    if (choices.failed or choices.suspended) and not {"status", "mode"} & roles.keys():
        raise InputError(
            "no column holds the codes of --failed or --suspended; name it with --status-column"
        )
    if choices.cutoff is not None and "installed" not in roles:
        raise InputError(
            f"--cutoff is for dates, but the times were read from {layout.time_columns[0].name}; "
            f"leave it out, or give {option('installed')}"
        )


def _check_schema(layout: Layout, data: Lifetimes) -> None:
    schema, table = layout.schema, layout.table
    if data.has_intervals and not schema.intervals:
        instead = table.advise("relxl fit takes them", "LIFE_FIT and LIFE_PLOT take them")
        raise InputError(
            f"{schema.purpose} cannot take inspection intervals (a start and an end), since it "
            f"needs the time of each failure; {instead}"
        )
    if data.has_entry_ages and not schema.entry_ages:
        instead = table.advise(
            f"relxl fit takes them, and {option('entry', 'none')} ignores them",
            "LIFE_FIT and LIFE_PLOT take them",
        )
        raise InputError(
            f"{schema.purpose} cannot take the entry ages of {layout.roles['entry'].name}, since "
            f"it needs units that were watched from new; {instead}"
        )


def _lots_of(parts: list[Part]) -> Labels:
    names = np.array([part.lot for part in parts], dtype=object)
    return np.repeat(names, [len(part.rows) for part in parts])


def _numbers(layout: Layout, column: Column, rows: Ints) -> Floats:
    cells = layout.numeric(column).take(rows)
    numbers = cells.numbers()
    cells.refuse_any(~np.isfinite(numbers), "it must be a number")
    return numbers


def _entry_ages(layout: Layout, rows: Ints, lower: Floats, upper: Floats) -> Floats | None:
    """A blank is a unit that was watched from new."""
    if "entry" not in layout.roles:
        return None
    cells = layout.numeric(layout.roles["entry"]).take(rows)
    given = ~cells.blank() & ~cells.where(content.is_open_end)
    fix = "it must be the age at which the unit was first watched, or blank"
    ages, ends, _ = read_times(cells, given, fix)
    cells.refuse_any(given & (ages != ends), fix)
    entry = np.where(given, ages, 0.0)
    never_inspected = (lower <= 0) & (upper < np.inf)
    too_late = (entry >= upper) | ((entry > lower) & ~never_inspected)
    cells.refuse_any(
        (entry > 0) & too_late, "a unit must enter before it fails or is last seen working"
    )
    return entry


def _time_unit(layout: Layout, parts: list[Part]) -> str:
    by_header = [headings.unit_of(column.title) for column in layout.time_columns]
    units = [unit for unit in (part.unit for part in parts) if unit] or list(
        filter(None, by_header)
    )
    if "entry" in layout.roles:
        units += filter(None, [headings.unit_of(layout.roles["entry"].title, known=True)])
    if len(known := {unit_named(unit) for unit in units} - {None}) > 1:
        names = " and ".join(sorted(map(str, known)))
        raise InputError(f"the times are in {names}; use one unit throughout")
    return units[0] if units else ""
