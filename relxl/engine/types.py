"""The shapes that results take."""

import functools
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ints = NDArray[np.intp]

_Value = TypeVar("_Value")


class cached_property(functools.cached_property[_Value]):
    """The usual one, less the lock that it takes in Python 3.11. A fit reads about 40."""

    if not TYPE_CHECKING:  # a type checker knows the usual one better

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value


class _Later:
    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work

    @cached_property
    def value(self) -> object:
        return self._work()


def later(work: Callable[[], _Value]) -> _Value:
    """A field of a result that is worked out when it is first read, so that a cell which asks
    for the shape does not wait for the bounds."""
    return cast(_Value, _Later(work))


def worked_out(field: object) -> Any:
    """A field from `vars(result)`, where it may be waiting still."""
    return field.value if isinstance(field, _Later) else field


class Result:
    """A frozen dataclass, whose fields may be `later`."""

    if not TYPE_CHECKING:  # a type checker would take any name for a field

        def __getattribute__(self, name: str) -> Any:
            return worked_out(object.__getattribute__(self, name))


class Record(Result):
    """A dataclass of single values. One that the data do not define is None."""

    undefined_when: ClassVar[Mapping[str, str]] = {}
    """For each field that can be None, the reason."""


class Columns(Result):
    """A dataclass of sequences of one length. An entry that the data do not define is NaN."""


class MoreFields(Record):
    """Fields whose names the model gives."""

    def __init__(self, **fields: object) -> None:
        vars(self).update(fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MoreFields) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self)))


_Result = TypeVar("_Result", bound=Result)


def changed(result: _Result, **fields: object) -> _Result:
    """As `dataclasses.replace`, which would work out every field."""
    other = object.__new__(type(result))
    vars(other).update(vars(result), **fields)
    return other


def settled(result: _Result) -> _Result:
    """With every field worked out, as the released functions give their results."""
    with np.errstate(all="ignore"):
        fields = {name: worked_out(value) for name, value in vars(result).items()}
    nested = {name: settled(each) for name, each in fields.items() if isinstance(each, Result)}
    return changed(result, **fields | nested)
