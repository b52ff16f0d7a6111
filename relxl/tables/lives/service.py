"""Ages in days, from the dates on which units entered service and failed or were removed."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats
from relxl.tables import headings
from relxl.tables.columns import content
from relxl.tables.columns.choices import option
from relxl.tables.columns.content import is_open_end
from relxl.tables.columns.schema import Roles
from relxl.tables.columns.table import Column, Table
from relxl.tables.dates import FIX, Order, days_in, order_in, read_cutoff, read_dates
from relxl.tables.lives.schema import DATES
from relxl.tables.ranges import Range
from relxl.tables.status import Outcome, Outcomes
from relxl.tables.times import Times

_CLOSE_CORRELATION = 0.9
_MOSTLY = 0.7
_MOST_DATES = 4


class Period(NamedTuple):
    """Two columns of dates that could be the start and the end of each unit's service."""

    first: Column
    last: Column
    days: Floats

    @property
    def is_named(self) -> bool:
        return all(headings.date_role(column.title) for column in (self.first, self.last))

    def agrees_with(self, ages: Floats) -> bool:
        """Whether these ages are the days, in any unit."""
        both = ~np.isnan(ages + self.days)
        if both.sum() < 2 or not (np.ptp(ages[both]) and np.ptp(self.days[both])):
            return False
        return bool(np.corrcoef(ages[both], self.days[both])[0, 1] > _CLOSE_CORRELATION)

    def advice(self, table: Table) -> str:
        """Where every unit has the second date, it is the day on which the unit was last seen."""
        end = "removed" if self.last.filled.all() else "failed"
        return table.giving(("installed", self.first), (end, self.last))


def period_in(columns: list[Column]) -> Period | None:
    """The date of a test or of an order is no end of service."""
    columns = [c for c in columns if headings.date_role(c.title) or not _dates_a_record(c.title)]
    dated = list(filter(content.holds_dates, columns))[:_MOST_DATES]
    order = order_in(column.cells for column in dated) if len(dated) > 1 else None
    for first, last in permutations(dated, 2):
        start, end = (days_in(each.cells)[order == "month first"] for each in (first, last))
        days = np.asarray(end - start, float)
        if first.filled.all() and (days > 0).sum() > _MOSTLY * np.isfinite(days).sum():
            return Period(first, last, days)
    return None


def _dates_a_record(title: str) -> bool:
    return headings.is_harmless(title) and len(headings.words_in(title)) > 1


def ages_from_dates(
    table: Table, roles: Roles, used: Flags, outcomes: Outcomes | None, stated: Flags
) -> Times:
    """Beside a date of failure, a removal is a suspension. Alone, it is a failure.

    On the `stated` rows, `outcomes` overrule that.
    """
    if "installed" not in roles:
        raise InputError(f"no column has the dates in service; give {option('installed')}")
    installed = roles["installed"].cells
    columns = [roles[role] for role in DATES if role in roles]
    order = table.choices.date_order or order_in([column.cells for column in columns])
    fix = table.advise("give --dates day-first or month-first", "write it as 2024-03-04")
    started = read_days(installed, used, order, fix)
    failed_on, removed_on = (
        read_ends_of_service(roles[role].cells, used, started, order, fix)
        if role in roles
        else np.full(len(used), np.nan)
        for role in ("failed", "removed")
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

    if table.choices.cutoff is None:
        columns[-1].cells.refuse_any(
            used & np.isnan(ended),
            "that unit is still running, so its age needs the date of the analysis; "
            + table.advise(
                "give --cutoff DATE",
                'set roles to "cutoff: 2024-06-30" with your own date, or use LIFE_FROM_DATES',
            ),
        )
    else:
        cutoff = read_cutoff(Range.of("--cutoff", table.choices.cutoff), order)
        fix = "that is after --cutoff; leave it out with --skip-rows"
        installed.refuse_any(started > cutoff, fix)
        # Something that happened during the day of the cutoff has happened by the cutoff.
        is_over = np.floor(ended) <= cutoff
        ended, failed = np.where(is_over, ended, cutoff), failed & is_over
    return Times(ended - started, np.where(failed, ended - started, np.inf), "days")


def read_days(cells: Range, used: Flags, order: Order | None, settle: str) -> Floats:
    days, are_months = read_dates(cells, used, order, settle)
    cells.refuse_any(used & are_months, f"an age in days needs the day, so {FIX}")
    return days


def read_ends_of_service(
    cells: Range, used: Flags, started: Floats, order: Order | None, settle: str
) -> Floats:
    """NaN where a unit is still running."""
    days = read_days(cells, used & ~cells.blank() & ~cells.where(is_open_end), order, settle)
    cells.refuse_any(days < started, "that is before the unit entered service")
    return days
