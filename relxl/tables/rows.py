"""Ranges that belong together row by row: their alignment, their header and their blank rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relxl.engine import limits
from relxl.engine.checks import bad_counts
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats
from relxl.engine.words import counted
from relxl.tables import vocabulary
from relxl.tables.ranges import Range, check_cells
from relxl.tables.values import is_blank, key, tidy, to_fraction

_NO_VALUE = {"", "nan", "na", "inf", "infinity", "null", "none", "nat", "doa"}
# "12 h", "about 120", "l2O" and "March 5, 2024" are botched values. "B10 life" is a title.
_NEAR_MISS = re.compile(r"^\d|\d{3}|\d\d$|^[oilsbz]+\d[\doilsbz]*$")


@dataclass(frozen=True, eq=False)
class Rows:
    """Aligned ranges of one length, with the rows that hold data marked."""

    ranges: tuple[Range, ...]
    used: Flags
    header: int | None
    """The index of the header's first cell."""

    def __getitem__(self, original: Range) -> Range:
        return next(each for each in self.ranges if each.name == original.name)

    def title(self, original: Range) -> str:
        """The header of one range; empty when it has none."""
        if self.header is None:
            return original.titles[0] if original.titles else ""
        cell = self[original][self.header]
        return tidy(cell) if isinstance(cell, str) else ""

    def numbers(self, original: Range, fix: str = "it must be a number") -> Floats:
        """One range's numbers, for every row. A used row without one is refused."""
        cells = self[original]
        numbers = cells.numbers()
        cells.refuse_any(self.used & ~np.isfinite(numbers), fix)
        return numbers

    def counts(self, original: Range | None) -> Floats:
        """Units on every row: 1 where there is no range of counts, and 0 on unused rows."""
        if original is None:
            return self.used.astype(float)
        return read_counts(self[original], self.used)


def read_counts(cells: Range, used: Flags) -> Floats:
    """The units on each used row, and 0 on the others."""
    counts = cells.numbers()
    fix = f"it must be a whole number of units from 0 to {limits.COUNT:,}"
    cells.refuse_any(used & bad_counts(counts), fix)
    return np.where(used, counts, 0.0)


def align(first: Range, *others: Range | None, labels: Sequence[Range] = ()) -> Rows:
    """Line up ranges. `first` decides on the header; `labels` may hold anything on any row."""
    beside = [each for each in others if each is not None]
    ranges = [first, *beside, *labels]
    for other in ranges[1:]:
        if other.size != first.size or (
            (first.is_block or other.is_block) and other.shape != first.shape
        ):
            raise InputError(
                f"{other.name} has {_extent(other)} but {first.name} has {_extent(first)}; "
                "choose ranges of the same length and shape"
            )
    length = max(map(len, ranges))
    check_cells(first.name, length)
    ranges = [each.padded(length) for each in ranges]
    if any(each.codes is None for each in ranges):
        used = np.ones(length, bool)
    else:
        used = ~np.logical_and.reduce([each.blank() for each in ranges])
    if not used.any() or first.titles:
        return Rows(tuple(ranges), used, None)

    width = first.shape[1] if first.is_block else 1
    start = int(used.argmax()) // width * width
    top = range(start, start + width)
    titles = [ranges[0][index] for index in top if not is_blank(ranges[0][index])]
    neighbours = [each[index] for each in ranges[1 : 1 + len(beside)] for index in top]
    if titles and all(map(is_title, titles)) and all(map(_fits_header, neighbours)):
        used[top] = False
        if width == 1:  # the header may be repeated further down
            used &= ~ranges[0].where(lambda cell: cell == titles[0])
        return Rows(tuple(ranges), used, start)
    return Rows(tuple(ranges), used, None)


def read_numbers(cells: Range, *, allow_empty: bool = False) -> Floats:
    """A plain list of numbers, without its header and blanks."""
    rows = align(cells)
    numbers = cells.read(to_fraction)
    cells.refuse_any(rows.used & ~np.isfinite(numbers), "it must be a number")
    if not (allow_empty or rows.used.any()):
        raise InputError(f"{cells.name} is blank; it needs at least one number")
    return numbers[rows.used]


def is_title(cell: object) -> bool:
    """Whether a cell is text that holds no value, nor a near miss at one such as 12O."""
    if not isinstance(cell, str) or (word := key(cell)) in _NO_VALUE:
        return False
    if tidy(cell).startswith("#") and tidy(cell).endswith(("!", "?")):
        return False
    name = vocabulary.bare_name(cell) or word
    return not _NEAR_MISS.search(name)


def _fits_header(cell: object) -> bool:
    return is_blank(cell) or (is_title(cell) and not vocabulary.is_status_code(str(cell)))


def _extent(cells: Range) -> str:
    if cells.is_block:
        return f"{cells.shape[0]:,} rows of {cells.shape[1]:,}"
    return counted(cells.size, "cell")
