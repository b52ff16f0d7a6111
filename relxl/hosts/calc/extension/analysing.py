"""Analyse this table. relxl/hosts/analysing.py decides, and the user's sheet is only read."""

from __future__ import annotations

import datetime
from typing import Any

from com.sun.star.sheet.FormulaResult import ERROR
from com.sun.star.util.NumberFormat import DATE

from .client import Worker
from .dialogs import busy, choose_one
from .documents import new_from_written
from .selection import CONTENTS, Stopped

_NO_TABLE = "Select a cell of your table, or the whole table with its headings."


def analyse(document: Any, worker: Worker) -> str | None:
    """Returns what to tell the user, if anything."""
    table = _selected_table(document)
    document.CurrentController.select(table)
    cells = table.AbsoluteName.rpartition(".")[2].replace("$", "")
    address = f"{table.Spreadsheet.Name}.{cells}"
    worker.start_afresh()
    with busy(document, "relxl is reading the table..."):
        rows, cautions = _values(document, table), (_has_hidden_rows(table), _has_more_below(table))
        description, *titles = worker.request("propose", rows, address, *cautions)
    chosen = choose_one(document, "Analyse this table", description, titles)
    if chosen is None:
        worker.request("cancel")
        return None
    with busy(document, "relxl is filling the workbook..."):
        action, text = worker.request("choose", chosen)
    if action != "open":
        return text
    new_from_written(text, worker)
    return None


def _selected_table(document: Any) -> Any:
    """The block of filled cells around one cell, or else the filled part of what is selected."""
    selection = document.CurrentSelection
    if not selection.supportsService("com.sun.star.sheet.SheetCellRange"):
        raise Stopped(_NO_TABLE)
    sheet = selection.Spreadsheet
    block = sheet.createCursorByRange(selection)
    if selection.supportsService("com.sun.star.sheet.SheetCell"):
        block.collapseToCurrentRegion()
    filled = block.queryContentCells(CONTENTS).RangeAddresses
    if not filled:
        raise Stopped(_NO_TABLE)
    corner = block.RangeAddress
    right, bottom = max(each.EndColumn for each in filled), max(each.EndRow for each in filled)
    if bottom == corner.StartRow:
        raise Stopped(_NO_TABLE)
    return sheet.getCellRangeByPosition(corner.StartColumn, corner.StartRow, right, bottom)


def _values(document: Any, table: Any) -> list[list[object]]:
    """Calc gives a date as a number, which only its format tells from a time, and no error."""
    rows, corner = [list(row) for row in table.getDataArray()], table.RangeAddress
    null = document.NullDate
    day_zero = datetime.datetime(null.Year, null.Month, null.Day)
    for cells in table.CellFormatRanges:
        if document.NumberFormats.getByKey(cells.NumberFormat).Type & DATE:
            for row, column in _places(cells.RangeAddress, corner):
                if isinstance(days := rows[row][column], float):
                    rows[row][column] = day_zero + datetime.timedelta(seconds=round(days * 86_400))
    for address in table.queryFormulaCells(ERROR).RangeAddresses:
        for row, column in _places(address, corner):
            rows[row][column] = table.getCellByPosition(column, row).String
    return rows


def _places(address: Any, corner: Any) -> list[tuple[int, int]]:
    return [
        (row - corner.StartRow, column - corner.StartColumn)
        for row in range(address.StartRow, address.EndRow + 1)
        for column in range(address.StartColumn, address.EndColumn + 1)
    ]


def _has_hidden_rows(table: Any) -> bool:
    visible = table.queryVisibleCells().RangeAddresses
    spans = {(each.StartRow, each.EndRow) for each in visible}
    return bool(sum(last - first + 1 for first, last in spans) < table.Rows.Count)


def _has_more_below(table: Any) -> bool:
    """A blank row ends the block, and the table may go on after it."""
    sheet, at = table.Spreadsheet, table.RangeAddress
    last = sheet.Rows.Count - 1
    if at.EndRow == last:
        return False
    below = sheet.getCellRangeByPosition(at.StartColumn, at.EndRow + 1, at.EndColumn, last)
    return bool(below.queryContentCells(CONTENTS).Count)
