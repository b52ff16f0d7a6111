"""Checks on single arguments. Each raises an error that names the argument and its value."""

import math
from collections.abc import Collection

import numpy as np

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.engine.types import Flags, Floats


def finite(**values: float) -> None:
    for name, value in values.items():
        if not math.isfinite(value):
            raise InputError(f"{name} is {value}; it must be a finite number")


def positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} is {value:.10g}; it must be above 0")


def not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise InputError(f"{name} is {value:.10g}; it must be 0 or more")


def probability(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < 1:
            raise InputError(
                f"{name} is {value:.10g}; it must lie strictly between 0 and 1, as 0.1 or 90% do"
            )


def whole(least: int, most: int = limits.UNITS, /, **values: float) -> None:
    for name, value in values.items():
        if not least <= value <= most or value != math.floor(value):
            raise InputError(
                f"{name} is {value:.16g}; it must be a whole number from {least:,} to {most:,}"
            )


def weibull_shape(**values: float) -> None:
    least, most = limits.SHAPES
    for name, value in values.items():
        if not least <= value <= most:
            raise InputError(f"{name} is {value:.10g}; it must be from {least:g} to {most:,g}")


def below(**pair: float) -> None:
    """The first of two arguments must be the smaller."""
    (low_name, low), (high_name, high) = pair.items()
    if not low < high:
        raise InputError(f"{low_name} is {low:.10g}; it must be below {high_name}, {high:.10g}")


def one_of(options: Collection[str], /, **values: str) -> None:
    for name, value in values.items():
        if value not in options:
            raise InputError(f'{name} is "{value}"; use one of {", ".join(options)}')


def table_size(**sizes: int) -> None:
    for name, size in sizes.items():
        if size > limits.TABLE_ROWS:
            raise InputError(f"{name} asks for {size:,} rows; the limit is {limits.TABLE_ROWS:,}")


def bad_counts(counts: Floats) -> Flags:
    """Which entries are no count of units."""
    return np.not_equal(counts, np.floor(np.clip(counts, 0, limits.COUNT)))
