"""Columns of stress, which may be written with their unit."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from relxl.engine.accelerated.relations import RELATIONS, Relation
from relxl.engine.errors import InputError
from relxl.engine.types import Floats, Ints
from relxl.tables import headings
from relxl.tables.columns.table import Column, Table
from relxl.tables.lives.layouts import Layout
from relxl.tables.lives.schema import Stress
from relxl.tables.values import describe, key, tidy, to_fraction

_WITH_A_UNIT = re.compile(r"([-+]?[\d.,]*\d)\s*(%|[°℃]?\s*[^\W\d]*(?:/[^\W\d]+)?)")
_IN_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*).*")
_TEMPERATURES = {
    **dict.fromkeys(("c", "degc", "celsius"), "C"),
    **dict.fromkeys(("k", "kelvin"), "K"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
}


def stresses_in(table: Table) -> list[Column]:
    """The columns that are headed as a stress, and vary."""
    return [
        column
        for column in table.columns
        if headings.is_stress(column.title) and len(column.cells.distinct(column.filled)[0]) > 1
    ]


def read_stresses(layout: Layout, rows: Ints) -> tuple[dict[str, Floats], tuple[Stress, ...]]:
    """The roles stress_1 and so on: their values on these rows, and what each is."""
    roles = [role for role in layout.roles if role.startswith("stress")]
    values, stresses = {}, []
    for role, relation in zip_longest(sorted(roles), layout.schema.relations):
        column, unit = _without_unit(layout.roles[role])
        _check_temperature(column, unit, relation)
        cells, rule = layout.numeric(column), relation or RELATIONS["linear"]
        numbers = cells.numbers()
        wrong = np.zeros(len(numbers), bool)
        wrong[rows] = ~((numbers > rule.floor) & (numbers < np.inf))[rows]
        cells.refuse_any(wrong, rule.requirement)
        values[role] = numbers[rows]
        stresses.append(Stress(_IN_BRACKETS.sub("", column.title), unit))
    return values, tuple(stresses)


def _without_unit(column: Column) -> tuple[Column, str]:
    """Such as 125 °C in every cell. 85% is 0.85, as it is in a spreadsheet."""
    words = column.cells.words
    matches = [_WITH_A_UNIT.fullmatch(tidy(w)) if isinstance(w, str) else None for w in words]
    units = {match[2].replace(" ", "") for match in matches if match and match[2]}
    if not units:
        bracketed = _IN_BRACKETS.search(column.title)
        return column, bracketed[1].strip() if bracketed else ""
    if len({key(unit) for unit in units}) > 1 or ("%" in units and _has_bare_numbers(column)):
        raise InputError(f"{column.name} mixes units; write every stress in one")
    unit = min(units)
    numbers = tuple(
        word if match is None else to_fraction(word) or word if unit == "%" else match[1]
        for word, match in zip(words, matches, strict=True)
    )
    bare = replace(column, cells=replace(column.cells, words=numbers), spelling=None)
    return bare, "" if unit == "%" else unit


def _has_bare_numbers(column: Column) -> bool:
    return bool((column.cells.numbers() > 1).any())


def _check_temperature(column: Column, unit: str, relation: Relation | None) -> None:
    word = unit or re.split(r"[\s_°]", column.title)[-1]
    said = _TEMPERATURES.get(key(word.replace("℃", "C")))
    if said == "F" and (relation is None or relation.unit):
        raise InputError(f"{column.name} is in °F; convert it to °C, by (°F - 32)/1.8")
    if said and relation is not None and relation.unit and said != relation.unit:
        raise InputError(
            f"{column.name} is in {said}, but the relation is {describe(relation.name)}; "
            f'use "{relation.law} {said}"'
        )
