"""Ages in days, from the dates on which units entered service and failed or were removed."""

import numpy as np

from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats
from relxl.tables.columns.choices import option
from relxl.tables.columns.content import is_open_end
from relxl.tables.columns.table import Column, Table
from relxl.tables.dates import Order, order_in, read_dates
from relxl.tables.lives.ages import Ages
from relxl.tables.lives.roles import Roles
from relxl.tables.ranges import Range
from relxl.tables.status import Outcome, Outcomes


def ages_from_dates(
    table: Table, roles: Roles, used: Flags, outcomes: Outcomes | None, stated: Flags
) -> Ages:
    """Beside a date of failure, a removal is a suspension. Alone, it is a failure.

    On the `stated` rows, `outcomes` overrule that.
    """
    if "installed" not in roles:
        raise InputError(f"no column has the dates in service; give {option('installed')}")
    installed = roles["installed"].cells
    columns = [roles[role] for role in ("installed", "failed", "removed") if role in roles]
    order = table.choices.date_order or order_in([column.cells for column in columns])
    fix = table.advise("give --dates day-first or month-first", "write it as 2024-03-04")
    started = read_dates(installed, used, order, fix)
    failed_on, removed_on = (
        _dates(roles.get(role), used, started, order, fix) for role in ("failed", "removed")
    )
    ended = np.fmin(failed_on, removed_on)
    failed = ~np.isnan(failed_on if "failed" in roles else ended)
    if "failed" in roles:
        roles["failed"].cells.refuse_any(failed_on > removed_on, "that is after its removal")
    if outcomes is not None:
        failed = np.where(stated, outcomes != Outcome.SUSPENDED, failed)
        columns[-1].cells.refuse_any(
            used & failed & np.isnan(ended), "its status says failed, so it needs a date"
        )

    cutoff = _cutoff(table)
    if cutoff is None:
        columns[-1].cells.refuse_any(
            used & np.isnan(ended),
            "that unit is still running, so its age needs the date of the analysis; "
            + table.advise("give --cutoff DATE", "LIFE_FROM_DATES takes it, and gives the ages"),
        )
        return Ages(ended - started, failed, unit="days")
    installed.refuse_any(started > cutoff, "that is after --cutoff; leave it out with --skip-rows")
    # Something that happened during the day of the cutoff has happened by the cutoff.
    is_over = np.floor(ended) <= cutoff
    return Ages(np.where(is_over, ended, cutoff) - started, failed & is_over, unit="days")


def _dates(
    column: Column | None, used: Flags, started: Floats, order: Order | None, fix: str
) -> Floats:
    if column is None:
        return np.full(len(used), np.nan)
    given = used & column.filled & ~column.cells.where(is_open_end)
    days = read_dates(column.cells, given, order, fix)
    column.cells.refuse_any(days < started, "that is before the unit entered service")
    return days


def _cutoff(table: Table) -> float | None:
    choices = table.choices
    if choices.cutoff is None:
        return None
    cell = Range.of("--cutoff", choices.cutoff)
    try:
        return float(read_dates(cell, np.ones(1, bool), choices.date_order)[0])
    except InputError as error:
        raise InputError(str(error).replace(", row 1 is", " is")) from None
