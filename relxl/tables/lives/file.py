"""Read a file of lives."""

from collections.abc import Sequence
from pathlib import Path

from relxl.engine.accelerated.relations import Relation
from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.files.grid import Progress, quietly
from relxl.tables.files.source import naming, read_table
from relxl.tables.lives.read import read_lives
from relxl.tables.lives.schema import LIVES, LifeReading, LifeSchema, accelerated, as_stresses
from relxl.tables.lives.stresses import stresses_in
from relxl.tables.lives.wide import is_headed_by_levels


def read_lifetimes(
    path: Path,
    choices: Choices | None = None,
    progress: Progress = quietly,
    schema: LifeSchema | None = None,
) -> LifeReading:
    """By default the schema is of failures and suspensions, lot by lot."""
    with naming(path):
        table = read_table(path, LIVES, choices or Choices(), progress)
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
        table = read_table(path, LIVES, choices or Choices(), progress)
        names = names or [str(column.index + 1) for column in stresses_in(table)]
        if not names and (table.choices.layout == "wide" or is_headed_by_levels(table)):
            names = ["Stress"]
        if not names:
            raise InputError(
                "no column is headed as a stress, such as Temperature or Voltage, and has two "
                "levels; name it with --stress"
            )
        return read_lives(table.choosing(as_stresses(names)), accelerated(relations))
