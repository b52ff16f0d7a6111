"""Refusals as spreadsheet errors, and the memory of the latest ones."""

from collections import deque
from typing import NamedTuple

from relxl.engine.errors import InputError, NoAnswer, Undefined
from relxl.tables.values import ErrorValue


class Refusal(NamedTuple):
    formula: str
    error: ErrorValue
    reason: str


_latest: deque[Refusal] = deque(maxlen=50)


def remember(formula: str, cause: Exception) -> Refusal:
    """The error value and the reason that stand for an exception."""
    errors: dict[type, ErrorValue] = {NoAnswer: ErrorValue.NUM, Undefined: ErrorValue.NA}
    reason = str(cause)
    if not isinstance(cause, InputError):
        reason = f"relxl failed on these arguments, which is a fault in relxl: {cause!r}"
    refusal = Refusal(formula, errors.get(type(cause), ErrorValue.VALUE), reason)
    if refusal in _latest:
        _latest.remove(refusal)
    _latest.appendleft(refusal)
    return refusal


def latest() -> list[Refusal]:
    """Newest first."""
    return list(_latest)
