"""Open a workbook, and make it ready to calculate."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.document.MacroExecMode import ALWAYS_EXECUTE_NO_WARN
from com.sun.star.table import CellAddress

from .binding import bind
from .buttons import restore_buttons
from .client import Worker
from .lists import connect_tables, watch_tables
from .settings import SERVICE, SETTINGS

_TRIAL = "relxl trial"


def desktop() -> Any:
    return uno.getComponentContext().ServiceManager.createInstance("com.sun.star.frame.Desktop")


def load(url: str, **options: object) -> Any:
    arguments = tuple(PropertyValue(Name=name, Value=value) for name, value in options.items())
    return desktop().loadComponentFromURL(url, "_blank", 0, arguments)


def new_from(path: Path) -> None:
    """An untitled copy of one of relxl's own files, whose macros deserve the extension's trust."""
    document = load(path.as_uri(), AsTemplate=True, MacroExecutionMode=ALWAYS_EXECUTE_NO_WARN)
    # A new document raises no load event.
    prepare(document)


def new_from_written(path: str, worker: Worker) -> None:
    """From a file that the worker has just written, which is then deleted."""
    try:
        new_from(Path(path))
    finally:
        worker.request("discard")


def separators(document: Any) -> str:
    """This Calc's decimal mark, and what parts columns, rows and arguments in a formula."""
    parser = document.createInstance("com.sun.star.sheet.FormulaParser")
    parser.CompileEnglish = True
    tokens = parser.parseFormula("({1.2;3|4;5};6)", CellAddress())
    parser.CompileEnglish = False
    marks = re.findall(r"[^\d(){}]", parser.printFormula(tokens, CellAddress()))
    return "".join([*marks[:3], marks[-1]])


def is_workbook(document: Any) -> bool:
    is_document = hasattr(document, "supportsService")
    return is_document and document.supportsService("com.sun.star.sheet.SpreadsheetDocument")


def repair(document: Any) -> None:
    connect_tables(document)
    bind(document, SERVICE, SETTINGS["names"])
    restore_buttons(document)


def prepare(document: Any) -> None:
    """Repair a workbook that has just opened, leaving nothing to undo or to save."""
    was_modified = document.isModified()
    repair(document)
    watch_tables(document)
    if document.isModified() and not was_modified:
        document.getUndoManager().clear()
        document.setModified(False)


@contextmanager
def one_step(document: Any, title: str) -> Iterator[None]:
    """For changes that Undo takes back together."""
    undo = document.getUndoManager()
    undo.enterUndoContext(title)
    try:
        yield
    finally:
        undo.leaveUndoContext()


@contextmanager
def unrecorded(document: Any) -> Iterator[None]:
    """For changes that cancel out, and so should leave nothing to undo or to save."""
    was_modified, undo = document.isModified(), document.getUndoManager()
    try:
        # Calc records them even while its undo manager is locked.
        with one_step(document, _TRIAL):
            yield
    finally:
        if undo.isUndoPossible() and undo.getCurrentUndoActionTitle() == _TRIAL:
            undo.undo()
            undo.clearRedo()
        if document.isModified() and not was_modified:
            document.setModified(False)
