"""Whatever a formula is given, it answers in finite numbers or refuses with a reason."""

import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relxl.engine.errors import InputError
from relxl.tables.values import ErrorValue
from relxl.udfs import FORMULAS
from tests.support import as_rows

EXTREMES = [
    0,
    -1,
    1,
    2,
    0.5,
    1 - 1e-16,
    5e-324,
    1e-300,
    1e-17,
    1e-9,
    0.01,
    0.1,
    500,
    1e4,
    1e9,
    1e15,
    1e300,
    1.7e308,
]
NUMBERS = st.sampled_from(EXTREMES) | st.integers(0, 40) | st.floats(0, 1) | st.floats(0, 2000)
ODD = [
    None,
    "",
    "fit",
    "F",
    "S",
    "*",
    "120+",
    "1e999",
    "nan",
    "Time",
    "90%",
    "B10",
    True,
    math.nan,
    math.inf,
]
CELLS = (
    NUMBERS
    | st.sampled_from([*ODD, ErrorValue.NA, datetime.date(2024, 1, 5), 10**400, b"x"])
    | st.text(max_size=4)
)


def values_for(argument, example):
    anything = (
        CELLS
        | st.lists(CELLS, max_size=4)
        | st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=3)
    )
    if argument.kind.options:
        return st.sampled_from(argument.kind.options) | NUMBERS | anything
    if not argument.takes_range:
        return st.one_of(NUMBERS, NUMBERS, NUMBERS, anything)
    size = len(example) if isinstance(example, list) else 11
    scaled = st.sampled_from([1e-300, 1e-9, 1e12, 1e300]).map(
        lambda unit: [unit * (1 + i) for i in range(size)]
    )
    return (
        st.lists(NUMBERS, min_size=size, max_size=size)
        | scaled
        | NUMBERS.map(lambda x: [x] * size)
        | anything
    )


@pytest.mark.parametrize(
    "formula", [f for f in FORMULAS.values() if f.arguments], ids=lambda f: f.name
)
@settings(max_examples=40)
@given(data=st.data())
def test_no_formula_crashes_or_returns_nan(formula, data):
    arguments = dict(formula.example)
    for each in data.draw(st.lists(st.sampled_from(formula.arguments), min_size=1, max_size=3)):
        arguments[each.name] = data.draw(values_for(each, arguments.get(each.name)), each.name)
    try:
        cells = [cell for row in as_rows(formula.call(**arguments)) for cell in row]
    except InputError as reason:
        assert len(str(reason)) > 20
    else:
        assert all(c is None or isinstance(c, str) or math.isfinite(c) for c in cells)
