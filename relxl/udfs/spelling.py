"""A call of a formula as it is typed in a cell, in the user's language."""

import re
from typing import NamedTuple

from relxl.tables.values import literal
from relxl.udfs.formula import Formula

_PIECE = re.compile(r""""[^"]*"|'[^']*'|.""", re.DOTALL)


class Separators(NamedTuple):
    """By default, those of English Excel."""

    decimal: str = "."
    column: str = ","
    row: str = ";"
    argument: str = ","


ENGLISH = Separators()


def call(name: str, arguments: list[str], separators: Separators) -> str:
    """An empty argument is one that is left out."""
    return f"={name}({separators.argument.join(arguments).rstrip(separators.argument)})"


def example(formula: Formula, separators: Separators = ENGLISH) -> str:
    arguments = [_constant(formula.example.get(name), separators) for name in formula.names]
    return call(formula.name, arguments, separators)


def arguments_in(typed: str, name: str, separators: Separators) -> list[str]:
    """The text of each argument of the call. There are none unless `typed` has just one call."""
    starts = list(re.finditer(rf"\b{name}\(", typed, re.IGNORECASE))
    if len(starts) != 1:
        return []
    arguments, depth = [""], 0
    for piece in _PIECE.findall(typed, starts[0].end()):
        depth += (piece in "({[") - (piece in ")}]")
        if depth < 0:
            break
        if depth == 0 and piece == separators.argument:
            arguments.append("")
        else:
            arguments[-1] += piece
    return [each.strip() for each in arguments]


def _constant(value: object, separators: Separators) -> str:
    """A list is a column, and a list of lists has rows."""
    if not isinstance(value, list):
        text = literal(value)
        return text.replace(".", separators.decimal) if isinstance(value, float) else text
    rows = [each if isinstance(each, list) else [each] for each in value]
    spelt = [[_constant(cell, separators) or '""' for cell in row] for row in rows]
    return "{" + separators.row.join(map(separators.column.join, spelt)) + "}"
