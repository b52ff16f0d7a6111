"""The command group, and the one place where a refusal becomes a line and an exit status."""

import copy
import io
import sys
from pathlib import Path
from typing import NoReturn

import click

import relxl
from relxl.cli.addins import doctor, install, uninstall
from relxl.cli.analyse import analyse
from relxl.cli.audit import audit
from relxl.cli.bundle import bundle
from relxl.cli.call import call
from relxl.cli.fit import fit
from relxl.cli.forecast import forecast
from relxl.cli.functions import functions
from relxl.cli.new import new
from relxl.tables.values import printable


@click.group(
    commands=[
        analyse,
        audit,
        fit,
        forecast,
        call,
        new,
        install,
        uninstall,
        doctor,
        functions,
        bundle,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(relxl.__version__, prog_name="relxl")
def commands() -> None:
    """Life-data formulas and workbooks for Excel and LibreOffice Calc."""


# The other spelling, which the help need not list.
_analyze = copy.copy(analyse)
_analyze.hidden = True
commands.add_command(_analyze, "analyze")


def main(arguments: list[str] | None = None) -> NoReturn:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a console that is not UTF-8
    try:
        sys.exit(
            commands.main(
                _as_typed() if arguments is None else arguments, "relxl", standalone_mode=False
            )
            or 0
        )
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(2)
    except click.ClickException as error:
        _refuse(error.format_message())
    except relxl.InputError as error:
        _refuse(str(error))
    except OSError as error:
        _refuse(f"{error.filename or 'the output'}: {error.strerror}")
    except MemoryError:
        _refuse("there is not enough memory; split the file, or use counts")
    except click.Abort:
        sys.exit(130)


def _as_typed() -> list[str]:
    """On Windows click would also expand %NAME% and wildcards, even in a file's or a lot's name."""
    if sys.platform != "win32":
        return sys.argv[1:]
    return [
        str(Path(each).expanduser()) if each.startswith(("~/", "~\\")) else each
        for each in sys.argv[1:]
    ]


def _refuse(reason: str) -> NoReturn:
    print("relxl:", printable(" ".join(reason.split())), file=sys.stderr)
    sys.exit(2)
