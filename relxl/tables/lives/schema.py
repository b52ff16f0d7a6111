"""What a command, a template or a formula asks of a table of lives, and what it gets."""

from dataclasses import dataclass, field
from typing import NamedTuple

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notices

ONLY_LOT = "all"


@dataclass(frozen=True)
class LifeSchema:
    purpose: str = "this analysis"
    """What a refusal calls the reader, such as "relxl audit"."""
    intervals: bool = False
    entry_ages: bool = False
    lots: bool = True
    """Whether it keeps lots apart. If not, they are pooled with a warning."""
    zero: bool = False
    """Whether a unit may fail at time 0."""
    numbers: tuple[str, ...] = ()
    """Further columns of numbers, such as stresses, as the user names them."""


class Stress(NamedTuple):
    name: str
    unit: str
    """From the header or the cells; empty when they give none."""


@dataclass(frozen=True)
class LifeReading:
    """What was read from a table of lives."""

    data: Lifetimes
    """Its columns are "lot" and "mode" where the table has them, or stress_1 and so on."""
    time_unit: str = ""
    """From the header or the cells; empty when they give none."""
    lines: tuple[str, ...] = ()
    """What was read from a file, and what was not."""
    notices: Notices = field(default_factory=Notices)
    stresses: tuple[Stress, ...] = ()

    @property
    def lots(self) -> dict[str, Lifetimes]:
        return by_lot(self.data)

    @property
    def report(self) -> str:
        """For people."""
        return "\n".join([*self.lines, *(notice.text for notice in self.notices.each)])


def by_lot(data: Lifetimes) -> dict[str, Lifetimes]:
    """In order of first appearance. With no names there is one lot."""
    return data.split("lot") if "lot" in data.columns else {ONLY_LOT: data}
