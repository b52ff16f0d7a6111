"""A table's life data with its columns of stress, which may be written with their unit."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from relxl.engine.accelerated.relations import Relation
from relxl.engine.core.notices import POOLED, Notice, Notices
from relxl.engine.errors import InputError
from relxl.tables.columns.table import Column, Table
from relxl.tables.lives.read import read_lives
from relxl.tables.lives.roles import Roles
from relxl.tables.lives.schema import LifeReading, LifeSchema, Stress
from relxl.tables.values import describe, key, tidy, to_fraction

_WITH_A_UNIT = re.compile(r"([-+]?[\d.,]*\d)\s*(%|[°℃]?\s*[^\W\d]*(?:/[^\W\d]+)?)")
_IN_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*).*")
_TEMPERATURES = {
    **dict.fromkeys(("c", "degc", "celsius"), "C"),
    **dict.fromkeys(("k", "kelvin"), "K"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
}


def read_accelerated(
    table: Table,
    chosen: Sequence[Column],
    relations: Sequence[Relation],
    beside: Roles | None = None,
) -> LifeReading:
    """The data's columns are stress_1 and so on. `relations` is empty if they are not yet known."""
    if len({column.index for column in chosen}) < len(chosen):
        raise InputError("one column is named for two stresses; name each once")
    columns, stresses = list(table.columns), []
    for column, relation in zip_longest(chosen, relations):
        bare, unit = _without_unit(column)
        _check_temperature(column, unit, relation)
        if relation is not None:
            bare.cells.refuse_any(bare.cells.numbers() <= relation.floor, relation.requirement)
        columns[column.index] = bare
        stresses.append(Stress(_IN_BRACKETS.sub("", column.title), unit))
    places = tuple(str(column.index + 1) for column in chosen)
    schema = LifeSchema(
        "an accelerated fit", intervals=True, entry_ages=True, lots=False, numbers=places
    )
    sample = read_lives(replace(table, columns=columns), schema, beside)
    named = {f"stress_{n}": sample.data.columns[place] for n, place in enumerate(places, 1)}
    notices = list(sample.notices.each)
    if len({mode for mode in sample.data.columns.get("mode", ()) if mode}) > 1:
        text = "The failure modes are pooled, though each may answer to stress in its own way."
        notices.append(Notice(POOLED, text))
    data = replace(sample.data, columns=named)
    return replace(sample, data=data, notices=Notices(notices), stresses=tuple(stresses))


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
