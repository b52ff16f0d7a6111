"""What the formulas of one workbook share, so that a table is read once and fitted once.

A spreadsheet sends the same cells to each formula in turn. Cells that are equal become one
`Range`, and whatever follows from the same objects is then worked out only once. `relxl.call`
remembers nothing.
"""

import hashlib
import io
import pickle
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from relxl.cells import notices
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice
from relxl.tables.dates import day_zero
from relxl.tables.ranges import Range

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

MOST_CELLS = 12_000_000
"""A range counts its cells, and anything else the rows that it came from."""

_LEAST_CELLS = 5_000

_is_on = ContextVar("remembering", default=False)


class _Memory:
    """When it is full it forgets everything, since each thing may hold on to any other."""

    def __init__(self) -> None:
        self.kept: dict[Hashable, tuple[Any, list[Notice]]] = {}
        self.cells = 0

    def get(self, key: Hashable, cells: int, work: Callable[[], _Result]) -> _Result:
        """What `work` gave, with its notices given again. A refusal is not kept."""
        if key in self.kept:
            notices.give(self.kept[key][1])
            found: _Result = self.kept[key][0]
            return found
        with notices.gathered() as heard:
            found = work()
        self.make_room(cells, MOST_CELLS)
        self.kept[key] = found, heard
        self.cells += max(cells, _LEAST_CELLS)
        return found

    def make_room(self, cells: int, most: int) -> None:
        if self.cells + cells > most:
            self.kept, self.cells = {}, 0


_memory = _Memory()


@contextmanager
def remembering() -> Iterator[None]:
    token = _is_on.set(True)
    try:
        yield
    finally:
        _is_on.reset(token)


def range_of(name: str, given: object) -> Range:
    """`Range.of`, which is the same object for the same cells."""
    if not _is_on.get() or isinstance(given, Range) or not (mark := _fingerprint(given)):
        return Range.of(name, given)
    if mark in _memory.kept:
        return _named(_memory.kept[mark][0], name)
    cells = Range.of(name, given)
    if len(cells) > _LEAST_CELLS:
        # A new table begins a recalculation, so this is the cheapest moment to forget.
        _memory.make_room(0, MOST_CELLS // 2)
    return _memory.get(mark, len(cells), lambda: cells)


def _named(cells: Range, name: str) -> Range:
    """The same cells may be another formula's argument of another name."""
    if cells.name == name:
        return cells
    return _memory.get((cells, name), 0, lambda: replace(cells, name=name))


def shared(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a function whose result follows from its arguments alone, and is never changed."""

    @wraps(function)
    def once(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        if not _is_on.get():
            return function(*args, **kwargs)
        given = args, kwargs
        key = function, _key(given), day_zero()
        return _memory.get(key, _size(given), lambda: function(*args, **kwargs))

    return once


def _fingerprint(given: object) -> bytes | None:
    """It tells TRUE from 1, as == would not. None for what cannot be written down."""
    written = io.BytesIO()
    pickler = pickle.Pickler(written, pickle.HIGHEST_PROTOCOL)
    # Otherwise equal texts are written differently when they happen to be one object.
    pickler.fast = True
    try:
        pickler.dump(given)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError):
        return None
    return hashlib.sha256(written.getbuffer()).digest()


def _key(value: object) -> tuple[object, ...]:
    """A range, life data or a fit stands for itself, and the key keeps it alive."""
    if isinstance(value, Mapping):
        return tuple((name, _key(each)) for name, each in value.items())
    if isinstance(value, list | tuple):
        return tuple(map(_key, value))
    return type(value), value


def _size(value: Any) -> int:
    if isinstance(value, Mapping):
        return _size(list(value.values()))
    if isinstance(value, list | tuple):
        return sum(map(_size, value))
    if isinstance(value, Lifetimes):
        return len(value.counts)
    return len(value) // max(value.shape[1], 1) if isinstance(value, Range) else 0
