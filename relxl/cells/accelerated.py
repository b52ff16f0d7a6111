"""An accelerated test in cells: life data with stresses beside them, and the relation's words."""

import re
from dataclasses import replace

import numpy as np

from relxl.cells import notices
from relxl.cells.blocks import AlreadyRead, FileTable, as_table, columns_beside
from relxl.cells.life import read_life
from relxl.engine.accelerated.experiment import Experiment
from relxl.engine.accelerated.relations import RELATIONS, Relation, check_count
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError
from relxl.engine.types import Floats
from relxl.engine.words import counted
from relxl.tables.columns.table import Column, Table
from relxl.tables.lives.roles import column_called
from relxl.tables.lives.stresses import read_accelerated
from relxl.tables.ranges import Range
from relxl.tables.rows import align, is_title, read_numbers
from relxl.tables.values import describe, is_blank, key, to_fraction

_BETWEEN_NAMES = re.compile(r"[,;]")
_BY_KEY = {key(name): relation for name, relation in RELATIONS.items()}
_BY_KEY |= {
    key(relation.law + {"C": "celsius", "K": "kelvin"}[relation.unit]): relation
    for relation in RELATIONS.values()
    if relation.unit
}
_BY_KEY["inversepower"] = RELATIONS["power"]


def read_experiment(
    times: Range,
    stress: Range,
    relation: Range,
    use: Range,
    status: Range | None = None,
    counts: Range | None = None,
) -> Experiment:
    relations = read_relations(relation)
    if isinstance(times, AlreadyRead):
        data, stresses = times.value, list(times.value.columns.values())
    elif (table := as_table(times, status, counts)) is None:
        data, stresses = _from_ranges(times, stress, relations, status, counts)
    else:
        data, stresses = _from_table(table, times, stress, relations, status, counts)
    in_use = use.plain if use.codes is None else read_numbers(use)
    return Experiment.of(data, stresses, relations, in_use.tolist())


def read_relations(cells: Range) -> list[Relation]:
    """From one text with commas, or from a cell for each stress."""
    filled = [0] if len(cells) == 1 else np.flatnonzero(~cells.blank()).tolist()
    check_count(filled)
    words = [word for index in filled for word in _BETWEEN_NAMES.split(str(cells[index]))]
    relations = [relation_called(word) for word in words if not is_blank(word)]
    check_count(relations)
    return relations


def relation_called(word: str) -> Relation:
    if word in RELATIONS:
        return RELATIONS[word]
    if key(word) in ("arrhenius", "eyring"):
        raise InputError(
            f'relation is {describe(word.strip())}; say which unit the temperatures are in: "'
            f'{key(word)} C" or "{key(word)} K"'
        )
    if key(word) not in _BY_KEY:
        raise InputError(
            f"relation has {describe(word.strip())}; give one of {', '.join(RELATIONS)} for each "
            "stress, with commas between them"
        )
    return _BY_KEY[key(word)]


def _from_ranges(
    times: Range,
    stress: Range,
    relations: list[Relation],
    status: Range | None,
    counts: Range | None,
) -> tuple[Lifetimes, list[Floats]]:
    data = read_life(times, status, counts)
    plain = stress.plain
    # Where no row was a header, blank or left out, there is nothing to line up.
    is_whole = len(relations) == 1 and len(data.counts) == times.size == stress.size == len(plain)
    if is_whole and stress.shape == times.shape and (plain > relations[0].floor).all():
        return data, [plain]
    rows = align(times, status, counts)
    kept = rows.used if counts is None else rows.counts(counts) > 0
    header = 0 if rows.header is None else rows.header + (times.shape[1] if times.is_block else 1)
    stresses = []
    for column, relation in zip(_columns(stress, times, len(relations)), relations, strict=True):
        if column.size != times.size or (times.is_block and column.shape != times.shape):
            raise InputError(
                f"{column.name} has {column.size:,} cells but {times.name} has {times.size:,}; "
                "choose ranges of the same length and shape"
            )
        cells = column.padded(len(kept))
        if len(cells) > len(kept) or not rows.used.all():
            stray = ~cells.blank()
            stray[:header] = stray[np.flatnonzero(rows.used)] = False
            cells.refuse_any(stray, f"that row of {times.name} is blank")
        values = cells.read(to_fraction)[: len(kept)]
        cells.refuse_any(
            kept & ~((values > relation.floor) & (values < np.inf)), relation.requirement
        )
        stresses.append(values if kept.all() else values[kept])
    return data, stresses


def _from_table(
    table: Table,
    times: Range,
    stress: Range,
    relations: list[Relation],
    status: Range | None,
    counts: Range | None,
) -> tuple[Lifetimes, list[Floats]]:
    """`stress` names some of the table's columns, or stands beside it."""
    beside = columns_beside(table, times, {"status": status, "count": counts})
    chosen = _named_columns(table, stress, len(relations))
    if not chosen:
        for cells in _columns(stress, times, len(relations)):
            table, column = _with_column(table, times, cells)
            chosen.append(column)
    if len(chosen) != len(relations):
        raise _miscounted(len(chosen), len(relations))
    sample = read_accelerated(table, chosen, relations, beside)
    if isinstance(times, FileTable):
        times.report(sample.report)
    notices.give(sample.notices.each)
    return sample.data, list(sample.data.columns.values())


def _named_columns(table: Table, stress: Range, count: int) -> list[Column]:
    """Empty when `stress` holds the stresses themselves."""
    names = [stress[index] for index in np.flatnonzero(~stress.blank())[: count + 1].tolist()]
    if not names or not all(isinstance(name, str) and is_title(name) for name in names):
        return []
    titles = list(map(str, names))
    if len(titles) == 1 and count > 1:
        titles = _BETWEEN_NAMES.split(titles[0])
    return [column_called(table, title.strip(), "stress") for title in titles]


def _with_column(table: Table, times: Range, cells: Range) -> tuple[Table, Column]:
    """A table that holds this stress. A selection of the whole table holds it already."""
    found = columns_beside(table, times, {"lot": cells})
    if not found:
        raise InputError(f"{cells.name} is blank; it needs the stress of each row")
    column = found["lot"]
    numbers = column.cells.read(to_fraction)
    for own in table.columns:
        if own.title == column.title and np.array_equal(own.cells.read(to_fraction), numbers):
            return table, own
    return replace(table, columns=[*table.columns, column]), column


def _columns(stress: Range, times: Range, count: int) -> list[Range]:
    """One range for each stress. Stresses may lie in rows, as the times may."""
    height, width = stress.shape
    if count == 1 and (not stress.is_block or stress.shape == times.shape):
        return [stress]
    in_rows = stress.shape == (count, times.size) and width != count
    if not in_rows and width != count:
        raise _miscounted(width, count)
    columns = []
    for number in range(count):
        if in_rows:
            cells = np.arange(number * width, min((number + 1) * width, len(stress)))
        else:
            cells = np.arange(number, len(stress), width)
        titles = None if stress.titles is None else stress.titles[number : number + 1]
        shape = (width if in_rows else height, 1)
        name = f"{stress.name} {number + 1}"
        columns.append(replace(stress.take(cells), name=name, shape=shape, titles=titles))
    return columns


def _miscounted(columns: int, laws: int) -> InputError:
    return InputError(
        f"stress has {counted(columns, 'column')} but relation names "
        f'{counted(laws, "law")}; give one law for each column, as in "arrhenius C, power"'
    )
