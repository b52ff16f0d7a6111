"""Tables and progress. Users' text is never read as markup or as a terminal's control codes."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table
from rich.text import Text

from relxl.tables.values import printable

_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow"}


def say(text: str, *, aside: bool = False) -> None:
    """An aside goes to standard error, clear of output that a program reads."""
    print(*map(printable, text.split("\n")), sep="\n", file=sys.stderr if aside else sys.stdout)


def table(titles: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> None:
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(titles):
        grid.add_column(title, justify="right" if index in right else "left", overflow="fold")
    for row in rows:
        grid.add_row(*(Text(printable(cell), _COLOURS.get(cell, "")) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(grid)


def number(value: object, figures: int = 6, *, commas: bool = True) -> str:
    """A value for people. A dash stands for one that is not defined."""
    if isinstance(value, str):
        return value
    if not isinstance(value, int | float):
        return "-"
    is_whole = abs(value) < 10**15 and (value == int(value) or abs(value) >= 10**figures)
    grouping = "," if commas else ""
    digits = ".0f" if is_whole else f".{figures}g"
    return format(value, grouping + digits)


def progress(items: Iterable[Any], doing: str, total: int | None) -> Iterable[Any]:
    if not sys.stderr.isatty():
        return items
    return track(items, doing, total, console=Console(stderr=True), transient=True)
