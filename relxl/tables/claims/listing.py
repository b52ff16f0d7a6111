"""One of the two lists: its table, and what each column is for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NoReturn, get_args

import numpy as np

from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats
from relxl.tables.claims.calendar import Dates
from relxl.tables.columns import decimals
from relxl.tables.columns.header import columns_called
from relxl.tables.columns.table import Column, Table
from relxl.tables.ranges import Range
from relxl.tables.rows import read_counts
from relxl.tables.values import describe, key
from relxl.tables.vocabulary import mentions_summary

Role = Literal[
    "ship-date",
    "quantity",
    "serial",
    "lot",
    "claim-date",
    "count",
    "claim-ship-date",
    "claim-serial",
    "claim-lot",
]
SHIPMENT_ROLES: tuple[Role, ...] = get_args(Role)[:4]
CLAIM_ROLES: tuple[Role, ...] = get_args(Role)[4:]

TITLES: dict[Role, str] = {
    "ship-date": "Ship date",
    "quantity": "Quantity",
    "serial": "Serial",
    "lot": "Lot",
    "claim-date": "Claim date",
    "count": "Count",
    "claim-ship-date": "Ship date",
    "claim-serial": "Serial",
    "claim-lot": "Lot",
}
_LONGEST_TOTAL = 20


@dataclass(eq=False)
class Listing:
    name: str
    """The argument's, or the file's. Every refusal starts with it."""
    table: Table
    roles: dict[Role, Column] = field(default_factory=dict)
    years: dict[Role, Column] = field(default_factory=dict)
    """For a date that is only a month of the year, the column with the year."""
    dates: dict[Role, Dates] = field(default_factory=dict)
    """Each column of dates, once it has been read."""

    def __contains__(self, role: Role) -> bool:
        return role in self.roles

    def free(self) -> list[Column]:
        """The columns with something in them and no role yet."""
        taken = [*self.roles.values(), *self.years.values()]
        return [each for each in self.table.columns if each not in taken and not each.is_empty]

    def is_open(self, role: Role) -> bool:
        return role not in self.roles and not self.table.choices.declines(role)

    def take_chosen(self, roles: Sequence[Role]) -> None:
        titles = [column.title for column in self.table.columns]
        for role in roles:
            choice = self.table.choices.columns.get(role)
            if choice is None or key(choice) == "none":
                continue
            found = [index for index in columns_called(choice, titles) if index < len(titles)]
            if len(found) != 1:
                self.refuse(
                    f"--column {role}={choice} fits {len(found)} columns; give one of "
                    f"{self.headers}, or a column's number"
                )
            self.roles[role] = self.table.columns[found[0]]

    def take_one(self, role: Role, candidates: Sequence[Column]) -> None:
        """The one candidate, or the one with the role's own title. Two that differ are refused."""
        if not (self.is_open(role) and candidates):
            return
        titled = [each for each in candidates if key(each.title) == key(TITLES[role])]
        first, *others = titled or candidates
        for other in others:
            if not _are_equal(first.cells, other.cells):
                self.refuse(
                    f"{first.name} and {other.name} could each be the {TITLES[role].lower()}; "
                    + self.advise(role, "head the right one")
                )
        self.roles[role] = first

    def advise(self, role: Role, in_cells: str = "head that column") -> str:
        return self.table.advise(f"give --column {role}=NAME", f'{in_cells} "{TITLES[role]}"')

    def refuse(self, reason: str) -> NoReturn:
        raise InputError(f"{self.name}: {reason}")

    @property
    def headers(self) -> str:
        return ", ".join(describe(each.title) for each in self.table.columns[:12] if each.title)

    def cells(self, role: Role) -> Range:
        return self.cells_of(self.roles[role])

    def cells_of(self, column: Column) -> Range:
        """As they were written. In cells a reason gives the column's number, for its address."""
        numbered = f"column {column.index + 1} ({describe(column.title)})"
        name = numbered if self.table.in_cells else column.name
        return replace(column.labels(), name=f"{self.name}, {name}")

    @cached_property
    def used(self) -> Flags:
        """The rows that hold a record. Totals do not, nor a repeated header, nor a lone note."""
        has_record = np.logical_or.reduce([each.filled for each in self.roles.values()])
        first = next(each for each in self.table.columns if not each.is_empty or each.title)
        date = self.roles.get("ship-date") or self.roles["claim-date"]
        is_total = date.cells.where(_is_total) | (first.cells.where(_is_total) & ~date.filled)
        is_header = date.cells.where(lambda cell: cell == date.title)
        return np.asarray(has_record & ~is_total & ~is_header)

    def counts(self, role: Role) -> Floats:
        """The units on each row: 1 where no column has them, and 0 on rows that are not used."""
        if role not in self.roles:
            return self.used.astype(float)
        cells = replace(self.roles[role].cells, name=self.cells(role).name)
        return read_counts(
            decimals.reading(cells, decimals.settle(self.table, [], [cells])), self.used
        )


def _is_total(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) <= _LONGEST_TOTAL and mentions_summary(cell)


def _are_equal(one: Range, other: Range) -> bool:
    return all(one[row] == other[row] for row in range(len(one)))
