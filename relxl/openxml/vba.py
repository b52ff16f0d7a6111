"""VBA projects from source text, for the add-in and for the templates' buttons."""

import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile, VBAModuleKind

from relxl import bundled
from relxl.openxml.archive import unpack

_PIECE = 100


def sources(folder: str) -> dict[str, str]:
    """The hand-written modules of one folder under vba/, by name."""
    return {path.stem: path.read_text("ascii") for path in sorted((bundled.VBA / folder).iterdir())}


def string(text: str) -> str:
    """An expression for any text. A module is stored in a code page, so it holds only ASCII."""
    pieces = []
    for plain, other in re.findall(rf"([ -~]{{1,{_PIECE}}})|(.)", text, re.DOTALL):
        if plain:
            pieces.append('"' + plain.replace('"', '""') + '"')
        else:
            pieces += [f"ChrW({unit})" for unit in memoryview(other.encode("utf-16-le")).cast("H")]
    # A line holds 1,023 characters, and a statement 24 continuations.
    lines = [" & ".join(pieces[start : start + 6]) for start in range(0, len(pieces), 6)]
    return " & _\n        ".join(lines) or '""'


def addin_parts(modules: Mapping[str, str]) -> dict[str, bytes]:
    """The parts of an .xlam that holds these modules."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.xlam")
        with ExcelFile.create_new(path) as book:
            book.vba_project().delete_module("Module1")
            _add(book, modules)
        return unpack(path.read_bytes())


def workbook_project(modules: Mapping[str, str], sheets: int) -> bytes:
    """The vbaProject.bin of a workbook with this many sheets.

    Each needs a module of its own. Otherwise Calc gives a new sheet an old one's code name, and a
    macro that adds a sheet is handed the old one.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.xlsm")
        with xlsxwriter.Workbook(path) as blank:
            for _ in range(sheets):
                blank.add_worksheet()
        with ExcelFile(path) as book:
            book.add_vba_project()
            _add(book, modules)
        return unpack(path.read_bytes())["xl/vbaProject.bin"]


def _add(book: ExcelFile, modules: Mapping[str, str]) -> None:
    for name, source in modules.items():
        text = source.replace("\n", "\r\n")
        if name == "ThisWorkbook":
            book.set_module(name, book.get_module(name) + text)
        else:
            # Only a .bas module's source starts by naming itself.
            kind = VBAModuleKind.standard if text.startswith("Attribute") else VBAModuleKind.other
            book.vba_project().add_module(name, text, kind=kind)
    book.save()
