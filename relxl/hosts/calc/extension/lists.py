"""Tie a template's formulas to the tables on its sheets of data, in the way that Calc needs.

A template gives its formulas the whole sheet, which Excel's add-in cuts to the cells in use. Calc
would build every cell of it, so here each such name is narrowed to the table.
"""

from __future__ import annotations

import re
from typing import Any

import unohelper
from com.sun.star.util import XModifyListener

_SHEET = re.compile(r"\$'(?:[^']|'')+'|\$\w+")
_FAR_COLUMN = 63
_BLANK_ROWS = 4000  # as in templates/kit/table_sheet.py
_CUT_OFF = 1
"""The height that Workings gives a table whose reference is broken."""


def connect_tables(document: Any) -> None:
    names = document.NamedRanges
    for name in _tables_of(names):
        _mend(names.getByName(name))
        _allocate_columns(names.getByName(name).getReferredCells())
        names.getByName(f"relxl_{name}").Content = _narrowed(name)


def _allocate_columns(whole: Any) -> None:
    """Calc 7.4 counts the cells of its last column in use again for every column after it."""
    if whole is not None:
        cell = whole.getCellByPosition(_FAR_COLUMN, 0)
        if not cell.Formula:
            cell.Value = 0
            cell.Formula = ""


def _narrowed(name: str) -> str:
    """Workings gives the height of the fullest column. A table with gaps in every column can be
    taller, but has no more rows than cells, besides its blank ones."""

    def down_to(row: str) -> str:
        return f"INDEX({name};1;1):INDEX({name};{row};relxl_{name}_width)"

    height, cells = f"relxl_{name}_height", f"COUNTA({name})"
    is_whole = f"COUNTA({down_to(height)})={cells}"
    return down_to(f"IF({is_whole};{height};MIN({height}+{cells}+{_BLANK_ROWS};ROWS({name})))")


def watch_tables(document: Any) -> None:
    """When all the cells of a sheet are deleted, Calc 7.4 breaks every reference to it."""
    names = document.NamedRanges
    for name in _tables_of(names):
        watcher = _Watcher(document, name)
        watcher.cell.addModifyListener(watcher)


def _tables_of(names: Any) -> list[str]:
    found = (re.fullmatch(r"relxl_(\w+_list)_height", each) for each in names.ElementNames)
    return [each[1] for each in found if each and names.hasByName(each[1])]


def _mend(name: Any) -> None:
    """Calc shows a broken reference to a whole sheet as if it were sound."""
    if sheet := _SHEET.match(name.Content):
        name.Content = f"{sheet[0]}.$1:$1048576"


class _Watcher(unohelper.Base, XModifyListener):  # type: ignore[misc]
    def __init__(self, document: Any, name: str) -> None:
        self._document, self._name = document, name
        self.cell = document.NamedRanges.getByName(f"relxl_{name}_height").getReferredCells()

    def modified(self, event: object) -> None:
        name = self._document.NamedRanges.getByName(self._name)
        if self.cell.getDataArray() == ((_CUT_OFF,),) and _SHEET.match(name.Content):
            undo = self._document.getUndoManager()
            undo.enterHiddenUndoContext()  # so that one Undo takes back the deletion with it
            try:
                _mend(name)
            finally:
                undo.leaveUndoContext()

    def disposing(self, event: object) -> None:
        """Nothing is held that outlives the workbook."""
