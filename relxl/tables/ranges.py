"""A range of cells, held so that plain numbers are never handled one by one in Python."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, compress
from typing import Any, NamedTuple, NoReturn

import numpy as np

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats, Ints
from relxl.tables import frames
from relxl.tables.values import describe, is_blank, to_number

_NUMBER_TYPES = frozenset({float, int, np.float64})
_ROW_TYPES = frozenset({list, tuple, np.ndarray})


class Trimmed(NamedTuple):
    """A range whose blank last rows a host left off. `height` is its full number of rows."""

    rows: Sequence[Sequence[object]]
    height: int


@dataclass(frozen=True, eq=False)
class Range:
    """The cells of one argument, row by row.

    Cells that are not plain numbers are kept once each in `words`, so a million status codes
    cost two look-ups.
    """

    name: str
    shape: tuple[int, int]
    """Rows and columns as the user chose them. Blank cells at the end need not be stored."""
    plain: Floats
    """Each cell's number; NaN where it is in `words`."""
    codes: Ints | None = None
    """Each cell's place in `words`; -1 for a plain number. None when all are plain."""
    words: Sequence[object] = ()
    row_numbers: Ints | None = None
    """What to call the rows in a reason, when they come from a table."""
    read_number: Callable[[object], float | None] = field(default=to_number, repr=False)
    titles: tuple[str, ...] | None = None
    """A header that is not among the cells: the names of a pandas object."""
    roles: tuple[object, ...] = ()
    """Of a whole table: the cells of the formula's `roles`. Empty when they are all blank."""

    @classmethod
    def of(cls, name: str, value: object) -> "Range":
        """From one cell, a list (a column), a list of rows, an array or a pandas object."""
        if isinstance(value, Range):
            return value
        if isinstance(value, Trimmed):
            stored = cls.of(name, value.rows)
            return replace(stored, shape=(value.height, stored.shape[1]))
        if frames.is_pandas(value):
            cells, titles = frames.unpack(value)
            return replace(cls.of(name, cells), titles=titles)
        if isinstance(value, np.ma.MaskedArray):
            value = value.tolist()
        elif hasattr(value, "__array__"):
            array = np.asarray(value)
            if array.ndim in (1, 2) and array.dtype.kind in "fiu":
                shape = (len(array), array.shape[1] if array.ndim == 2 else 1)
                _check_size(name, *shape)
                return cls(name, shape, np.ascontiguousarray(array, dtype=float).ravel())
            if array.ndim == 1 and array.dtype.kind == "b":
                _check_size(name, array.size)
                nothing = np.full(array.size, np.nan)
                return cls(name, (array.size, 1), nothing, array.astype(np.intp), (False, True))
            value = array.astype("M8[s]" if array.dtype.kind == "M" else array.dtype).tolist()
        return cls._from_cells(name, value if isinstance(value, list | tuple | range) else [value])

    @classmethod
    def _from_cells(cls, name: str, cells: Sequence[Any]) -> "Range":
        _check_size(name, len(cells))
        shape = (len(cells), 1)
        types = set(map(type, cells))
        if types & _ROW_TYPES:
            widths = set(map(len, cells)) if types <= _ROW_TYPES else set()
            if len(widths) != 1:
                raise InputError(f"{name} has rows of different lengths")
            width = widths.pop()
            _check_size(name, len(cells), width)
            shape = (len(cells), width)
            cells = list(chain.from_iterable(cells))
            types = set(map(type, cells))
        try:
            if types <= _NUMBER_TYPES:
                return cls(name, shape, np.array(cells, dtype=float))
            is_plain = np.fromiter(map(_NUMBER_TYPES.__contains__, map(type, cells)), bool)
            plain = np.full(len(cells), np.nan)
            plain[is_plain] = list(compress(cells, is_plain.tolist()))
            others = list(compress(cells, (~is_plain).tolist()))
            places = {word: place for place, word in enumerate(dict.fromkeys(others))}
        except (TypeError, OverflowError):
            raise InputError(f"{name} holds something that no cell can hold") from None
        codes = np.full(len(cells), -1, dtype=np.intp)
        codes[~is_plain] = np.fromiter(map(places.__getitem__, others), np.intp, len(others))
        return cls(name, shape, plain, codes, tuple(places))

    @classmethod
    def stacked(cls, name: str, parts: Iterable["Range"]) -> "Range":
        """One column from its parts, in order."""
        places: dict[object, int] = {}
        plain, codes = [np.empty(0)], [np.empty(0, np.intp)]
        for part in parts:
            plain.append(part.plain)
            moved = [places.setdefault(word, len(places)) for word in part.words]
            own = np.full(len(part), -1) if part.codes is None else part.codes
            codes.append(np.array([*moved, -1], np.intp)[own])
        numbers = np.concatenate(plain)
        all_codes = np.concatenate(codes) if places else None
        return cls(name, (len(numbers), 1), numbers, all_codes, tuple(places))

    def __len__(self) -> int:
        return len(self.plain)

    def __getitem__(self, index: int) -> object:
        code = -1 if self.codes is None else self.codes[index]
        return float(self.plain[index]) if code < 0 else self.words[code]

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def is_block(self) -> bool:
        return min(self.shape) > 1

    def read(self, word: Callable[[object], float | None]) -> Floats:
        """The plain numbers, and `word` of each other cell, with NaN for None."""
        if self.codes is None:
            return self.plain
        table = np.array([*map(word, self.words), None], dtype=float)
        return np.where(self.codes < 0, self.plain, table[self.codes])

    def where(self, test: Callable[[object], bool]) -> Flags:
        """The cells that are not plain numbers and pass `test`."""
        passed = [*map(test, self.words), False]
        if self.codes is None or not any(passed):
            return np.zeros(len(self), bool)
        if passed.count(True) == 1:
            return np.equal(self.codes, passed.index(True))
        return np.array(passed)[self.codes]

    def numbers(self) -> Floats:
        """Each cell's number, written as text or not; NaN where it has none."""
        return self.read(self.read_number)

    def blank(self) -> Flags:
        return self.where(is_blank)

    def distinct(self, used: Flags) -> tuple[list[object], Ints]:
        """The different cells of the used rows, and each row's place among them; -1 if unused."""
        codes = np.full(len(self), -1) if self.codes is None else self.codes
        has_number, has_word = used & (codes < 0), used & (codes >= 0)
        numbers, number_places = np.unique(self.plain[has_number], return_inverse=True)
        is_used = np.bincount(codes[has_word], minlength=1) > 0
        words, word_places = np.flatnonzero(is_used), (is_used.cumsum() - 1)[codes[has_word]]
        places = np.full(len(self), -1, np.intp)
        places[has_number] = number_places
        places[has_word] = word_places + len(numbers)
        return [*numbers.tolist(), *(self.words[code] for code in words.tolist())], places

    def take(self, indices: Ints) -> "Range":
        """A column of these cells, which holds only their words."""
        rows = None if self.row_numbers is None else self.row_numbers[indices]
        column = Range(
            self.name, (len(indices), 1), self.plain[indices], None, (), rows, self.read_number
        )
        if self.codes is None:
            return column
        codes = self.codes[indices]
        kept = np.flatnonzero(np.bincount(codes + 1)[1:])
        if not len(kept):
            return column
        words = tuple(self.words[code] for code in kept.tolist())
        codes = np.where(codes < 0, -1, np.searchsorted(kept, codes))
        return replace(column, codes=codes, words=words)

    def padded(self, length: int) -> "Range":
        """With blank cells stored up to `length`."""
        missing = length - len(self)
        if missing <= 0:
            return self
        codes = np.full(len(self), -1) if self.codes is None else self.codes
        return replace(
            self,
            plain=np.append(self.plain, np.full(missing, np.nan)),
            codes=np.append(codes, np.full(missing, len(self.words))),
            words=(*self.words, None),
        )

    def place(self, index: int) -> str:
        """Where a cell is, counted from the start of the range."""
        if self.row_numbers is not None:
            return f"row {self.row_numbers[index]}"
        if self.is_block:
            row, column = divmod(index, self.shape[1])
            return f"row {row + 1}, column {column + 1}"
        return f"row 1, column {index + 1}" if self.shape[1] > 1 else f"row {index + 1}"

    def refuse(self, index: int, fix: str) -> NoReturn:
        raise InputError(f"{self.name}, {self.place(index)} is {describe(self[index])}; {fix}")

    def refuse_any(self, wrong: Flags, fix: str) -> None:
        if wrong.any():
            self.refuse(int(wrong.argmax()), fix)


def _check_size(name: str, height: int, width: int = 1) -> None:
    """A block may be a table, whose columns each have the limit of a range."""
    is_table = min(height, width) > 1 and height <= limits.ROWS
    check_cells(name, height * width, limits.TABLE_CELLS if is_table else limits.ROWS)


def check_cells(name: str, cells: int, most: int = limits.ROWS) -> None:
    if cells > most:
        raise InputError(f"{name} has {cells:,} cells; the limit is {most:,}")
