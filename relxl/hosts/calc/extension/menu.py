"""What the entries of the relxl menu do. relxl/hosts/calc/configuration.py lays them out."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import selection, self_test
from .analysing import analyse
from .client import Fault, Worker
from .dialogs import tell
from .documents import (
    desktop,
    is_workbook,
    new_from,
    new_from_written,
    one_step,
    repair,
    separators,
)
from .settings import SETTINGS


def choose(entry: str, worker: Worker) -> None:
    """`entry` is the name of a command, or of a template."""
    document = desktop().CurrentComponent
    if not is_workbook(document):
        return
    try:
        message = _run(entry, document, worker)
    except (selection.Stopped, Fault) as reason:
        message = str(reason)
    except Exception as fault:  # LibreOffice would drop it in silence
        message = f"That did not work: {fault}. `relxl doctor` checks the installation."
    if message:
        tell(document, message)


def _run(entry: str, document: Any, worker: Worker) -> str | None:
    """Returns what to tell the user, if anything."""
    commands: dict[str, Callable[[], str | None]] = {
        "Analyse": lambda: analyse(document, worker),
        "WholeTable": lambda: selection.whole_table(document, worker),
        "Why": lambda: selection.why(document, worker),
        "RepairLinks": lambda: _repair(document, worker),
        "SelfTest": lambda: self_test.report(worker),
        "Help": lambda: _help(document, worker),
    }
    return commands[entry]() if entry in commands else _new(entry)


def _new(template: str) -> str | None:
    path = Path(SETTINGS["template_folder"], f"{template}.xlsm")
    if template not in SETTINGS["templates"] or not path.is_file():
        return f"{path} was moved or deleted; run `relxl install`, then restart LibreOffice."
    new_from(path)
    return None


def _repair(document: Any, worker: Worker) -> str:
    worker.start_afresh()
    with one_step(document, "Repair links"):
        repair(document)
    if any(sheet.isProtected() for sheet in document.Sheets):
        return (
            "The relxl formulas of this workbook now use this extension, except any on a protected "
            "sheet."
        )
    return "The relxl formulas of this workbook now use this extension."


def _help(document: Any, worker: Worker) -> None:
    worker.start_afresh()
    (path,) = worker.request("help_workbook", separators(document))
    new_from_written(path, worker)
