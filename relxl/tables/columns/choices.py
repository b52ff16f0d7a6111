"""What the user has said, where the data alone might not settle it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Literal

from relxl.tables.dates import Order
from relxl.tables.values import key

Decimal = Literal["point", "comma"]
Layout = Literal["long", "wide"]

ROLES_WITH_A_FLAG = ("time", "status", "count", "lot")
"""Every other kind of column is chosen with --column ROLE=NAME."""


@dataclass(frozen=True)
class Choices:
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a role, a column's name or its number from 1, or "none"."""
    sheet: str | None = None
    encoding: str | None = None
    decimal: Decimal | None = None
    failed: tuple[str, ...] = ()
    """The status codes that mean a failure."""
    suspended: tuple[str, ...] = ()
    layout: Layout = "long"
    cutoff: str | None = None
    """The date up to which units that are still running have run."""
    date_order: Order | None = None
    skipped_rows: Container[int] = ()

    def declines(self, role: str) -> bool:
        """Whether the user has said that no column has this role."""
        return key(self.columns.get(role, "")) == "none"


def option(role: str, value: str = "") -> str:
    """The option that chooses a column, as a refusal spells it."""
    if role in ROLES_WITH_A_FLAG:
        return f"--{role}-column {value}".rstrip()
    if role.startswith("stress"):
        return f"--stress {value}".rstrip()
    return f"--column {role}={value or 'NAME'}"
