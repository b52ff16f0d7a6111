"""What a command, a template or a formula asks of a table, and what it gets."""

from dataclasses import dataclass

from relxl.engine.core.lifetimes import Lifetimes


@dataclass(frozen=True)
class Need:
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


@dataclass(frozen=True)
class Sample:
    data: Lifetimes
    """Its columns are "lot" and "mode" where the table has them, and those of `Need.numbers`."""
    time_unit: str
    """From the header or the cells; empty when they give none."""
    account: str
    """What was read and what was not, for people."""
    warnings: tuple[str, ...]
    """What could make the result mislead."""
