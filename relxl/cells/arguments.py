"""One argument of a formula: its name, its default, and how cells become its value."""

from dataclasses import dataclass

from relxl.cells.kinds import ArgumentType
from relxl.engine.errors import InputError
from relxl.tables.ranges import Range, check_cells
from relxl.tables.values import is_blank

_SINGLE_CELL_TYPES = frozenset({float, int, str, type(None)})


@dataclass(frozen=True)
class Spread:
    """A range given where one number is taken."""

    shape: tuple[int, int]
    values: list[object]


@dataclass(frozen=True)
class Argument:
    name: str
    kind: ArgumentType
    help: str
    optional: bool = False
    default: object = None

    @property
    def takes_range(self) -> bool:
        return self.kind.read_range is not None

    def read(self, given: object, *, spread: bool) -> object:
        """The typed value. With `spread`, a range for a number gives a `Spread`."""
        if type(given) not in _SINGLE_CELL_TYPES:
            cells = Range.of(self.name, given)
            if cells.size > 1 or (self.takes_range and not cells.size):
                return self._read_range(cells, spread)
            given = cells[0] if len(cells) else None
        if (self.optional or self.kind.may_be_blank) and is_blank(given):
            return self.default
        if self.kind.read_cell is None:
            return self._read_range(Range.of(self.name, given), spread)
        if is_blank(given):
            raise InputError(f"{self.name} is blank; it is required. {self.help}")
        return self.kind.read_cell(self.name, given)

    def _read_range(self, cells: Range, spread: bool) -> object:
        if self.kind.read_range is not None:
            return self.kind.read_range(cells)
        if not (spread and self.kind.numeric and self.kind.read_cell):
            raise InputError(f"{self.name} has {cells.size:,} cells; it must be a single value")
        check_cells(self.name, len(cells))
        cells = cells.padded(min(cells.size, len(cells) + 1))
        values = []
        for index in range(len(cells)):
            try:
                values.append(self.kind.read_cell(self.name, cells[index]))
            except InputError as error:
                raise InputError(f"{cells.place(index)}: {error}") from None
        return Spread(cells.shape, values)
