"""The number formats that Whole table gives to a table."""

import math
from collections.abc import Sequence

_FIGURES = 6
_FIGURES_OF_THE_SMALLEST = 3
_MOST_DECIMALS = 10
_LARGEST_IN_FULL = 1e12


def number_formats(rows: Sequence[Sequence[object]]) -> list[str]:
    """A text for each run of cells down a column: its row and column from 0, length and format.

    A record has a format for each value. Columns have one each, so that their digits line up.
    """
    is_record = len(rows[0]) == 2 and not isinstance(rows[0][1], str)
    if is_record:
        runs = [(row, 1, [cells[1]]) for row, cells in enumerate(rows)]
    else:
        runs = [(0, column, list(cells)) for column, cells in enumerate(zip(*rows, strict=True))]
    return [
        f"{row} {column} {len(cells)} {code}"
        for row, column, cells in runs
        if (code := _format_of([each for each in cells if isinstance(each, float)]))
    ]


def _format_of(numbers: list[float]) -> str:
    """Whole numbers need none."""
    if all(each.is_integer() for each in numbers):
        return ""
    sizes = [abs(each) for each in numbers if each]
    decimals = max(_decimals(max(sizes), _FIGURES), _decimals(min(sizes), _FIGURES_OF_THE_SMALLEST))
    if decimals > _MOST_DECIMALS or max(sizes) >= _LARGEST_IN_FULL:
        return "0." + "0" * (_FIGURES - 1) + "E+00"
    # A reliability just below 1 must not show as 1.
    decimals = max([decimals, *(_decimals(1 - each, 2) for each in sizes if each < 1)])
    return ("#,##0." + "0" * min(decimals, 15)).rstrip(".")


def _decimals(size: float, figures: int) -> int:
    return max(figures - 1 - math.floor(math.log10(size)), 0)
