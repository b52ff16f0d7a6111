"""The right call, when a formula was refused because its arguments are in the wrong places."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from relxl.engine.errors import InputError
from relxl.tables.ranges import Range
from relxl.udfs import spelling
from relxl.udfs.formula import Formula

_MOST_TRIED = 8
_MOST_MISPLACED = 3

_Places = dict[int, int]
"""From where each argument was given to where it belongs."""


class _Refused(NamedTuple):
    formula: Formula
    cells: Sequence[object]
    reason: str


_latest: list[_Refused] = []


def keep(formula: Formula, cells: Sequence[object], reason: str) -> None:
    """The latest refused call. It is searched only if the user asks why."""
    _latest[:] = [_Refused(formula, cells, reason)]


def right_call(reason: str, typed: str, separators: spelling.Separators) -> str:
    """Advice on the call that had this reason. Empty unless another order gives a result."""
    if not _latest or _latest[0].reason != reason:
        return ""
    formula, cells, _ = _latest[0]
    given = {place: cell for place, cell in enumerate(cells) if cell not in (None, "")}
    for places in [*_in_order(formula, given), *_moves(formula, given), *_swap(formula, given)]:
        try:
            formula.call(**{formula.names[places[old]]: cell for old, cell in given.items()})
        except InputError:
            continue
        return _advice(formula, places, typed, separators)
    return ""


def _moves(formula: Formula, given: dict[int, object]) -> list[_Places]:
    """Each argument that its place cannot take goes to a free one that can. The nearest first."""
    wrong = [place for place, cell in given.items() if not _takes(formula, place, cell)]
    if not 0 < len(wrong) <= _MOST_MISPLACED:
        return []
    staying = {place: place for place in given if place not in wrong}
    free = [place for place in range(len(formula.names)) if place not in staying]
    choices = [[new for new in free if _takes(formula, new, given[old])] for old in wrong]
    moves = [
        dict(zip(wrong, news, strict=True))
        for news in product(*choices)
        if len(set(news)) == len(news)
    ]
    moves.sort(key=lambda move: sum(abs(new - old) for old, new in move.items()))
    return [staying | move for move in moves[:_MOST_TRIED]]


def _in_order(formula: Formula, given: dict[int, object]) -> Iterator[_Places]:
    """A range stands where one value belongs. The ranges keep their order, and so do the values."""
    ranges = [place for place, cell in given.items() if _size(cell) > 1]
    if all(formula.arguments[place].takes_range for place in ranges):
        return
    values = [place for place in given if place not in ranges]
    of_ranges = [place for place, each in enumerate(formula.arguments) if each.takes_range]
    of_values = [place for place, each in enumerate(formula.arguments) if not each.takes_range]
    places = dict([*zip(ranges, of_ranges, strict=False), *zip(values, of_values, strict=False)])
    if len(places) == len(given):
        yield places


def _size(cell: object) -> int:
    return Range.of("the argument", cell).size


def _swap(formula: Formula, given: dict[int, object]) -> Iterator[_Places]:
    """People give the data first, where a formula takes its fractions, ages or groups first."""
    has_both = formula.names[1:2] == ("times",) and 0 in given and 1 in given
    if has_both and _size(given[0]) >= _size(given[1]):
        yield {place: place for place in given} | {0: 1, 1: 0}


def _takes(formula: Formula, place: int, cell: object) -> bool:
    argument = formula.arguments[place]
    if argument.takes_range and isinstance(cell, str) and _is_option(formula, cell):
        return False
    try:
        argument.read(cell, spread=formula.returns == "value")
    except InputError:
        return False
    return True


def _is_option(formula: Formula, word: str) -> bool:
    """Such as "lognormal" or "b10", which a range would take as its one cell."""
    options = [option for each in formula.arguments for option in each.kind.options]
    return word.strip().lower() in (*options, *formula.fields)


def _advice(formula: Formula, places: _Places, typed: str, separators: spelling.Separators) -> str:
    """With the user's own words for each argument, or else with its name."""
    texts = spelling.arguments_in(typed, formula.name, separators)
    is_known = max(places) < len(texts)
    arguments = [""] * len(formula.names)
    for old, new in places.items():
        arguments[new] = texts[old] if is_known else formula.names[new]
    moved = [
        f"{texts[old] if is_known else f'Argument {old + 1}'} is then {formula.names[new]}."
        for old, new in sorted(places.items())
        if old != new
    ]
    right = spelling.call(formula.name, arguments, separators)
    return "\n".join(["Did you mean this?", right, *moved, "", formula.signature])
