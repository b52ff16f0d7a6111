"""A declared formula: what hosts and docs need to know of it, and the way to calculate it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from relxl.cells import memory, notices, refusals
from relxl.cells.arguments import Argument, Spread, with_roles
from relxl.cells.spreading import spread_over
from relxl.cells.tables import Table, Value, tabulate, to_value, warned
from relxl.engine import limits
from relxl.engine.errors import InputError, NoAnswer
from relxl.tables.values import Cell, ErrorValue, Shown

MostResults = int | Callable[[Mapping[str, object]], int]
"""A limit on results over ranges of arguments, or a function from the arguments to one."""


@dataclass(frozen=True, eq=False)
class Formula:
    name: str
    family: str
    summary: str
    """One sentence, for the function wizard."""
    details: str
    arguments: tuple[Argument, ...]
    returns: Literal["value", "record", "columns"]
    fields: tuple[str, ...]
    example: Mapping[str, object]
    """Arguments by name, as `relxl.call` takes them. A list is a column."""
    volatile: bool
    """Whether the result can change while the arguments do not."""
    function: Callable[..., Any]
    most_results: MostResults = limits.ROWS

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(argument.name for argument in self.arguments)

    @property
    def signature(self) -> str:
        parts = (f"[{each.name}]" if each.optional else each.name for each in self.arguments)
        return f"{self.name}({', '.join(parts)})"

    def call(self, /, *args: object, **kwargs: object) -> Value | Table:
        """The result, from what cells hold. None is a blank or an omitted argument."""
        given = self.bind(args, kwargs)
        is_value = self.returns == "value"
        values = {
            each.name: each.read(given.get(each.name), spread=is_value) for each in self.arguments
        }
        values = with_roles(values)
        # Overflow on the way to a result is normal; one that reaches the result is refused.
        with np.errstate(all="ignore"):
            if not is_value:
                return self._table(values)
            if Spread in map(type, values.values()):
                most = self.most_results
                return spread_over(self._value, values, most(values) if callable(most) else most)
            return self._value(values)

    def show(self, cells: Sequence[object]) -> Shown:
        """What the spreadsheet shows. A refusal is an error value, and a whole table's has its
        reason beside it. One field's has none: the reason would spill into the next cell, where
        a test such as `>= 1.1` is true of any text."""
        try:
            with memory.remembering():
                result = self.call(*cells)
        except Exception as cause:  # a host must get an error value, whatever went wrong
            _, error, reason = refusals.remember(self.name, cause)
            return [[error, reason]] if self._is_whole_table(cells) else error
        if isinstance(result, list):
            return [[_cell(value) for value in row] for row in result]
        return _cell(result)

    def is_refusal(self, shown: Shown) -> bool:
        """As against a table in which some cell is not defined."""
        if not isinstance(shown, list):
            return isinstance(shown, ErrorValue)
        return len(shown[0]) == 2 and isinstance(shown[0][0], ErrorValue)

    def _is_whole_table(self, cells: Sequence[object]) -> bool:
        if self.returns == "value":
            return False
        for argument, given in zip(self.arguments, cells, strict=False):
            if argument.name == "field":
                try:
                    return argument.read(given, spread=False) is None
                except InputError:
                    return False
        return True

    def bind(self, args: Sequence[object], kwargs: Mapping[str, object]) -> dict[str, object]:
        if len(args) > len(self.names):
            raise InputError(f"{len(args)} arguments are too many for {self.signature}")
        given = dict(zip(self.names, args, strict=False))
        for name, value in kwargs.items():
            if name in given or name not in self.names:
                fault = "is given twice" if name in given else "is not an argument"
                raise InputError(f"{name} {fault}; the formula is {self.signature}")
            given[name] = value
        return given

    def _table(self, values: dict[str, object]) -> Value | Table:
        """Only the field that is asked for is worked out."""
        field = values.pop("field", None)
        function = self.function if self.volatile else memory.shared(self.function)
        try:
            with notices.gathered() as heard:
                result = warned(function(**values), heard)
                return tabulate(result, None if field is None else str(field))
        except (OverflowError, ZeroDivisionError):
            raise self._out_of_range(values) from None

    def _value(self, values: dict[str, object]) -> Value:
        try:
            value = to_value(self.function(**values))
        except (OverflowError, ZeroDivisionError):
            value = None
        if value is None:
            raise self._out_of_range(values)
        return value

    def _out_of_range(self, values: dict[str, object]) -> NoAnswer:
        numbers = (f"{name} {value:g}" for name, value in values.items() if type(value) is float)
        return NoAnswer(
            f"at {', '.join(numbers) or 'these data'} the result is too large or too small to "
            "calculate; check the arguments and their units"
        )


def _cell(value: Value) -> Cell:
    if value is None:
        return ErrorValue.NA
    return str(value) if isinstance(value, str) else float(value)
