"""What a result has to say besides its numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self

Level = Literal["note", "warning"]

POOLED = "pooled"
LEFT_OUT = "left-out"
_PLACES = {POOLED: -1, LEFT_OUT: 1}
"""Stored workbooks look for "pooled" in the first sentence, and drop all from "Left out " on."""


@dataclass(frozen=True)
class Notice:
    """One thing to say. Code tells notices apart by `code`, and never by their text."""

    code: str
    text: str
    """Whole sentences: what was found, and the fix."""
    level: Level = "warning"
    """A warning could change the decision. A note only says what was done."""


class Notices(str):
    """The `warning` of a result: text to its readers, which keeps the notices that it is made of.

    This is the one place where notices are joined.
    """

    each: tuple[Notice, ...]

    def __new__(cls, notices: Iterable[Notice | None] = ()) -> Self:
        """A None stands for a check that found nothing. A repeated notice is said once."""
        distinct = dict.fromkeys(notice for notice in notices if notice)
        ordered = sorted(distinct, key=_place)
        joined = super().__new__(cls, " ".join(notice.text for notice in ordered))
        joined.each = tuple(ordered)
        return joined

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Notice, ...]]]:
        return type(self), (self.each,)

    def has(self, code: str) -> bool:
        return any(notice.code == code for notice in self.each)

    def of_level(self, level: Level) -> "Notices":
        return Notices(notice for notice in self.each if notice.level == level)


def _place(notice: Notice) -> tuple[int, bool]:
    """Warnings come before notes, since a cell shows only the start of a long text."""
    return _PLACES.get(notice.code, 0), notice.level == "note"
