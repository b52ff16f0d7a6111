"""Read a file of lives."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from relxl.engine.accelerated.relations import Relation
from relxl.engine.errors import InputError
from relxl.tables import headings
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.table import Column, Table
from relxl.tables.files.grid import Progress, quietly
from relxl.tables.files.source import naming, read_table
from relxl.tables.lives.read import read_lives
from relxl.tables.lives.roles import column_called
from relxl.tables.lives.schema import LifeReading, LifeSchema
from relxl.tables.lives.stresses import read_accelerated


def read_lifetimes(
    path: Path,
    choices: Choices | None = None,
    progress: Progress = quietly,
    schema: LifeSchema | None = None,
) -> LifeReading:
    """By default the schema is of failures and suspensions, lot by lot."""
    with naming(path):
        table = read_table(path, headings.NAMES, choices or Choices(), progress)
        return read_lives(table, schema or LifeSchema())


def read_stressed_file(
    path: Path,
    names: Sequence[str] = (),
    relations: Sequence[Relation] = (),
    choices: Choices | None = None,
    progress: Progress = quietly,
) -> LifeReading:
    """Without `names`, the stresses are the columns that are headed as one and vary."""
    with naming(path):
        table = read_table(path, headings.NAMES, choices or Choices(), progress)
        chosen = [column_called(table, name, "--stress") for name in names] or _stresses_in(table)
        reading = read_accelerated(table, chosen, relations)
    lines = (f"Stress {number}: {each.name}" for number, each in enumerate(chosen, 1))
    return replace(reading, lines=(*reading.lines, *lines))


def _stresses_in(table: Table) -> list[Column]:
    found = [
        column
        for column in table.columns
        if headings.is_stress(column.title) and len(column.cells.distinct(column.filled)[0]) > 1
    ]
    if not found:
        raise InputError(
            "no column is headed as a stress, such as Temperature or Voltage, and has two levels; "
            "name it with --stress"
        )
    return found
