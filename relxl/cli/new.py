"""relxl new."""

from dataclasses import replace
from pathlib import Path

import click

from relxl.cli import terminal
from relxl.cli.accelerated import Stresses, stress_options, stresses_from
from relxl.cli.reading import read, reading_options
from relxl.cli.writing import check_output
from relxl.engine.errors import InputError
from relxl.saving import save
from relxl.tables.lives.schema import LifeReading


@click.command()
@click.argument("name")
@click.option("-o", "--output", type=Path, help="NAME.xlsm by default. An .xlsx has no buttons.")
@click.option(
    "--data",
    type=Path,
    help="A file of lifetimes, or an earlier workbook to carry the inputs and data from.",
)
@click.option("--force", is_flag=True, help="Replace an existing workbook.")
@stress_options
@reading_options
def new(name: str, output: Path | None, data: Path | None, force: bool, **reading: object) -> None:
    """Make a workbook: audit, planner, life-data, warranty or accelerated."""
    from relxl.templates.book import Options  # slow to import, and other commands do not need it
    from relxl.templates.catalogue import NEEDS, TEMPLATES, resolve
    from relxl.templates.earlier import read_earlier

    name = resolve(name)
    stresses = stresses_from(reading, complete=False)
    if stresses is not None and not (name == "accelerated" and data):
        raise InputError(
            "--stress, --relation and --use go with: relxl new accelerated --data FILE"
        )
    output = output or Path(f"{name}.xlsm")
    options = Options(check_output(output, data, force=force), progress=terminal.progress)
    # An option for reading a file asks for the workbook's data alone.
    earlier = read_earlier(data, name) if data and not (stresses or any(reading.values())) else None
    if earlier is not None:
        options = replace(options, entered=earlier.entered, own_sheets=earlier.own_sheets)
    lifetimes: LifeReading | None = None
    if data and not earlier and name == "accelerated":
        stresses = stresses or Stresses((), [], [])
        lifetimes = stresses.read(data, reading)
        options = options.with_entered(stresses.as_entered())
    elif data and not earlier:
        lifetimes = read(data, reading, NEEDS.get(name))
    save(output, TEMPLATES[name](options, lifetimes), replace=force)
    if earlier is not None:
        terminal.say(earlier.account)
    elif lifetimes is not None:
        terminal.say(lifetimes.report)
    terminal.say(f"Wrote {output}")
