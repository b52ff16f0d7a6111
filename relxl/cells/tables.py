"""The engine's results as labelled tables."""

import dataclasses
import math
import typing
from collections.abc import Collection, Iterable, Sequence
from functools import cache

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError, Undefined
from relxl.engine.types import Columns, Record
from relxl.tables.values import describe, key

Value = float | str | None
Table = list[list[Value]]
_Columns = typing.TypeVar("_Columns", bound=Columns)
_Result = typing.TypeVar("_Result", bound=Record | Columns)

_CAPITALS = {"mle", "umvue", "mse", "mtbf", "aic", "se", "ttt", "ad", "fit"}
_SYMBOLS = {"n", "r"}


@cache
def label(name: str) -> str:
    """A field's name as people read it: `consumer_risk` is "Consumer risk"."""
    words = [word.upper() if word in _CAPITALS else word for word in name.split("_")]
    text = " ".join(words)
    return text if words[0] in _SYMBOLS else text[0].upper() + text[1:]


def field_names(result: type) -> tuple[str, ...]:
    """Every field that a result of this type can have. Nested dataclasses are flattened."""
    names: list[str] = []
    for field in dataclasses.fields(result):
        choices = typing.get_args(field.type) or [field.type]
        nested = [each for each in choices if isinstance(each, type) and issubclass(each, Record)]
        names += [name for each in nested for name in field_names(each)] or [field.name.rstrip("_")]
    return tuple(dict.fromkeys(names))


def fields_of(result: Record | Columns) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, value in vars(result).items():
        if isinstance(value, Record):
            found |= fields_of(value)
        elif isinstance(value, dict):  # columns whose names depend on the data
            found |= value
        else:
            found[name.rstrip("_")] = value
    return found


def record_of(result: Record) -> dict[str, Value]:
    return {name: to_value(value) for name, value in fields_of(result).items()}


def records_of(table: Columns) -> list[dict[str, Value]]:
    """One for each row."""
    columns: dict[str, typing.Any] = fields_of(table)
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, map(to_value, row), strict=True)) for row in rows]


def warned(result: _Result, notices: Sequence[Notice]) -> _Result:
    """With these before its own warning, on every row. One without that field is unchanged."""
    own = getattr(result, "warning", None) if notices else None
    if own is None:
        return result

    def after(text: str | None) -> Notices:
        if isinstance(text, Notices):
            return Notices([*notices, *text.each])
        return Notices([*notices, Notice("engine", text) if text else None])

    warning = after(own) if isinstance(own, str) else list(map(after, own))
    return typing.cast(
        _Result, dataclasses.replace(typing.cast(typing.Any, result), warning=warning)
    )


def thinned(table: _Columns, max_rows: int | None) -> _Columns:
    """Evenly spaced rows of a table of arrays, with the first and the last."""
    if max_rows is None:
        return table
    checks.whole(2, limits.ROWS, max_rows=max_rows)
    length = len(next(iter(vars(table).values())))
    rows = np.linspace(0, length - 1, min(length, max_rows)).round().astype(np.intp)
    return type(table)(
        **{
            name: column[rows] if isinstance(column, np.ndarray) else [column[row] for row in rows]
            for name, column in vars(table).items()
        }
    )


def to_value(value: object) -> Value:
    """A plain Python value. NaN and infinity never leave as numbers."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return typing.cast(Value, value)


def tabulate(result: Record | Columns, field: str | None) -> Value | Table:
    """The whole table with its labels, or one field without."""
    fields = fields_of(result)
    if field is None:
        if isinstance(result, Record):
            return [[label(name), to_value(value)] for name, value in fields.items()]
        rows = zip(*map(_column, fields.values()), strict=True)
        return [[label(name) for name in fields], *map(list, rows)]
    name = _match(field, fields)
    if isinstance(result, Columns):
        column = _column(fields[name])
        if column == [None]:
            raise Undefined(f"{name} is not defined for these data")
        return [[value] for value in column]
    value = to_value(fields[name])
    if value is None:
        why = result.undefined_when.get(name, "it has no finite value")
        raise Undefined(f"{name} is not defined for these data: {why}")
    return value


def field_named(field: str, names: Iterable[str]) -> str | None:
    """The name that the user's spelling stands for."""
    wanted = key(field)
    for name in names:
        words = name.split("_")
        if wanted in ("".join(words), "".join(reversed(words))):  # se_mu, or mu_se
            return name
    return None


def _match(field: str, names: Collection[str]) -> str:
    if name := field_named(field, names):
        return name
    raise InputError(f"field is {describe(field)}; it must be one of {', '.join(names)}")


def _column(values: object) -> list[Value]:
    if isinstance(values, np.ndarray):
        cells: list[Value] = values.tolist()
        for index in np.flatnonzero(~np.isfinite(values)):
            cells[index] = None
        return cells
    return [to_value(value) for value in typing.cast(Iterable[object], values)]
