"""A formula's refusal, reworded for someone who sees sheets, cells and labels, not arguments."""

from collections.abc import Mapping
from typing import NamedTuple

from relxl.templates.kit.expression import (
    ADDRESS,
    AND,
    FIND,
    IF,
    IFERROR,
    LEFT,
    MAX,
    MID,
    SUBSTITUTE,
    Expr,
    Value,
    first,
    join,
)
from relxl.templates.kit.inputs import Input
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import Workings

# Marks the start of a reason, since a word such as "units" names an argument only there.
_START = "¶"
_TO_THE_END = 999


class Corner(NamedTuple):
    """Where a range starts, counting from 0."""

    sheet: str
    top: int = 0
    left: int = 0
    label: str = ""
    """The heading of a range of one column."""


class Wording:
    def __init__(self, page: Page, work: Workings, ranges: Mapping[str, Corner]) -> None:
        self._page, self._work, self.ranges = page, work, dict(ranges)
        self.places: dict[str, str] = {}
        """For each argument that is an input, its label and its cell."""
        self.phrases: dict[str, str] = {}
        """Words to replace wherever they stand."""

    def input(self, spec: Input, argument: str = "") -> Expr:
        """Lay out an input, and note where it is. By default its name is its argument's, after
        the sheet's own prefix."""
        page = self._page
        argument = argument or spec.name.removeprefix(f"{page.sheet.name.lower()}_")
        self.places[argument] = f'"{spec.label}" ({page.sheet.name}, cell B{page.row + 1})'
        if "_" in argument:
            self.phrases[argument] = f'"{spec.label}"'
        return page.input(spec)

    def of_warning(self, warning: Expr) -> Expr:
        return self._replaced(warning, self.phrases)

    def of_refusal(self, reason: Expr) -> Expr:
        starts = {f"{_START}{name} ": f"{place} " for name, place in self.places.items()}
        starts |= {f"{_START}{name}": f"The sheet {at.sheet}" for name, at in self.ranges.items()}
        text = self._work.keep("Refusal", join(_START, self._with_address(reason)))
        return self._replaced(text, starts | self.phrases | {_START: ""})

    def _replaced(self, text: Expr, words: Mapping[str, str]) -> Expr:
        for old, new in words.items():
            text = self._work.keep("Reworded", SUBSTITUTE(text, old, new))
        return text

    def _with_address(self, reason: Expr) -> Expr:
        """`returns, row 3, column 4 is`, `times, row 9 is` and `claims, column 2 ("Lot"), row 7 is`
        each become a sheet and a cell. Any other reason is unchanged."""
        if not self.ranges:
            return reason
        keep = self._work.keep
        spaced = keep("Spaced", SUBSTITUTE(reason, ",", " "))

        def number_after(word: str) -> tuple[Expr, Expr]:
            """The number, and the place just after it. Both are 0 if there is none."""
            start = FIND(f", {word} ", reason) + len(f", {word} ")
            end = keep("End", IFERROR(FIND(" ", spaced, start), 0))
            return keep(word, IFERROR(MID(reason, start, end - start) + 0, 0)), end

        (row, after_row), (column, after_column) = number_after("row"), number_after("column")
        heading = IF(
            AND(after_column > 0, after_column < after_row),
            MID(reason, after_column, FIND(", row ", reason) - after_column),
        )
        rest = keep(
            "Rest",
            IF(row > 0, join(heading, MID(reason, MAX(after_row, after_column), _TO_THE_END))),
        )
        cases: list[tuple[Expr, Value]] = []
        for name, at in self.ranges.items():
            address = ADDRESS(row + at.top, MAX(column, 1) + at.left, 4)
            label = f' ("{at.label}")' if at.label else ""
            is_about = LEFT(reason, len(name) + 1).equals(f"{name},")
            cases.append((is_about, join(f"{at.sheet}, cell ", address, label, rest)))
        return IF(row > 0, first(*cases, otherwise=reason), reason)


def of_data_sheet(reason: Expr, data: str = "Data", columns: str = "Columns") -> Expr:
    """For a formula that is given a whole table, whose refusals name its headings."""
    is_of_a_column = LEFT(reason, len("column ")).equals("column ")
    reason = IF(is_of_a_column, join(f"On {data}, ", reason), reason)
    for old, new in {
        "times holds": f"the sheet {data} has",
        "set roles to": f"on {columns}, set How to read to",
        "this formula cannot": "This sheet cannot",
        "no failure has a mode; give times as a table with its header and": (
            f"No failure has a mode. On {data}, name them in"
        ),
    }.items():
        reason = SUBSTITUTE(reason, old, new)
    return reason
