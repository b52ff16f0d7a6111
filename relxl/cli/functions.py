"""relxl functions."""

from itertools import groupby

import click

from relxl.cli import printer, terminal
from relxl.cli.formulas import calculate


@click.command()
@click.argument("name", required=False)
def functions(name: str | None) -> None:
    """List the formulas, search them for a word, or show one's arguments and fields."""
    rows = calculate("RELXL_HELP", name=name)
    for question, listed in groupby(rows, lambda row: row.get("question")):
        if question:
            terminal.say(f"\n{question}")
        printer.table(list(listed), [printer.Column("name"), printer.Column("description")])
