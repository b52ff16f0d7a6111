"""The options that say how to read the shipments and the claims."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from relxl.cli import terminal
from relxl.cli.reading import rows_named
from relxl.engine.errors import InputError
from relxl.tables.claims.listing import Listing
from relxl.tables.claims.schema import CLAIMS, SHIPMENTS
from relxl.tables.columns.choices import DATE_ORDERS, Choices, Decimal
from relxl.tables.columns.table import columns_called
from relxl.tables.files.source import naming, read_table
from relxl.tables.values import printable

_Command = TypeVar("_Command", bound=Callable[..., object])

_TWICE = " Give it twice if the files differ."
_ROLES = (*SHIPMENTS.roles, *CLAIMS.roles)


def list_options(command: _Command) -> _Command:
    options = [
        click.option(
            "--column",
            multiple=True,
            metavar="ROLE=NAME",
            help=f"A column's name or number, or none, for: {', '.join(_ROLES)}, ignore.",
        ),
        click.option("--skip-shipments", metavar="ROWS", help="Rows to leave out: 2,40-42."),
        click.option("--skip-claims", metavar="ROWS", help="Likewise."),
        click.option(
            "--dates",
            multiple=True,
            type=click.Choice(DATE_ORDERS),
            help="How to read 03/04/2024." + _TWICE,
        ),
        click.option("--sheet", multiple=True, metavar="NAME", help="A workbook's sheet." + _TWICE),
        click.option("--encoding", multiple=True, metavar="NAME", help="Of a text file." + _TWICE),
        click.option(
            "--decimal",
            multiple=True,
            type=click.Choice(get_args(Decimal)),
            help="The decimal mark." + _TWICE,
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def read_lists(shipments: Path, claims: Path, options: dict[str, Any]) -> tuple[Listing, Listing]:
    chosen = Choices().with_columns(options["column"], _ROLES, "--column")
    lists = []
    files = ("shipments", shipments, SHIPMENTS), ("claims", claims, CLAIMS)
    for place, (kind, path, schema) in enumerate(files):
        choices = Choices(
            {role: name for role, name in chosen.columns.items() if role in schema.roles},
            sheet=_for_file(place, options, "sheet"),
            encoding=_for_file(place, options, "encoding"),
            decimal=_for_file(place, options, "decimal"),
            date_order=DATE_ORDERS.get(_for_file(place, options, "dates")),
            skipped_rows=rows_named(options[f"skip_{kind}"] or "", f"--skip-{kind}"),
        )
        with naming(path):
            table = read_table(path, schema, choices, terminal.progress)
        titles = [column.title for column in table.columns]
        ignored = tuple(each for each in chosen.ignored if columns_called(each, titles))
        table = replace(table, choices=replace(choices, ignored=ignored)).tidied()
        name = f"the {kind} in {path.name}" if shipments == claims else path.name
        lists.append(Listing(printable(name), table, schema))
    return lists[0], lists[1]


def _for_file(place: int, options: dict[str, Any], name: str) -> Any:
    """One value serves both files. Of two, the first is for the shipments."""
    values = options[name]
    if len(values) > 2:
        raise InputError(
            f"--{name} is given {len(values)} times; give it once, or once for each file"
        )
    return values[min(place, len(values) - 1)] if values else None
