"""The two commands that act on the selected cell: Why? and Whole table."""

from __future__ import annotations

from typing import Any

from com.sun.star.lang import Locale

from .client import Fault, Worker
from .documents import one_step, separators, unrecorded
from .settings import SERVICE

CONTENTS = 23  # com.sun.star.sheet.CellFlags: VALUE, DATETIME, STRING and FORMULA
_FORMATS_A_LANGUAGE = 10_000  # the first of each language's number formats is General
_WIDEST = 5000  # hundredths of a millimetre; a warning can be a long sentence
_NOT_REFUSED = (
    "No relxl formula in this cell was refused. Check that no required argument is missing, and "
    "that none holds an error. #N/A in a table is a value that these data do not define, or lies "
    "past the table's end."
)


class Stopped(Exception):
    """What to tell the user. Nothing has been changed."""


class Selected:
    """The selected relxl formula, with all of its cells if it is an array formula."""

    def __init__(self, document: Any) -> None:
        self.document, selection = document, document.CurrentSelection
        if not selection.supportsService("com.sun.star.sheet.SheetCellRange"):
            raise Stopped("Select a cell that holds a relxl formula.")
        self.sheet, self.cell = selection.Spreadsheet, selection.getCellByPosition(0, 0)
        self.cells = self.sheet.createCursorByRange(self.cell)
        self.is_array = bool(self.cell.getArrayFormula())
        if self.is_array:
            self.cells.collapseToCurrentArray()
        self.corner = self.cells.getCellByPosition(0, 0)
        text = self.corner.getFormula()
        self.formula = text[1:-1] if self.is_array else text
        is_formula = self.corner.Type.value == "FORMULA"
        if not (is_formula and f"{SERVICE}.".casefold() in text.casefold()):
            raise Stopped("Select a cell that holds a relxl formula. For #NAME?, use Repair links.")
        if self.sheet.isProtected() or document.isReadonly():
            raise Stopped("This sheet cannot be changed. Unprotect it, or turn on Edit Mode.")

    def enter_again(self) -> None:
        if self.is_array:
            self.cells.setArrayFormula(self.formula)
        else:
            self.corner.setFormula(self.formula)

    def size_of_result(self) -> tuple[int, int]:
        """Rows and columns. Only a cell of this workbook can say, so its own is borrowed."""
        result = self.formula[1:]
        with unrecorded(self.document):
            try:
                self.cells.setArrayFormula(f'=ROWS({result})&" "&COLUMNS({result})')
                answer = "1 1" if self.corner.getError() else self.corner.String
            finally:
                self.enter_again()
        rows, columns = map(int, answer.split())
        return rows, columns


def why(document: Any, worker: Worker) -> str:
    """The cell is calculated again, so that the reason is its own and is current."""
    selected = Selected(document)
    worker.start_afresh()
    with unrecorded(document):
        selected.enter_again()
        is_error = selected.cell.getError()
    if worker.first_reason:
        reason, typed = worker.first_reason, selected.corner.FormulaLocal
        return "\n\n".join([reason, *_right_call(worker, reason, typed, separators(document))])
    return _NOT_REFUSED if is_error else "No relxl formula in this cell was refused."


def _right_call(worker: Worker, *arguments: str) -> list[str]:
    try:
        return worker.request("right_call", *arguments)
    except Fault:  # the reason already says that the worker does not run
        return []


def whole_table(document: Any, worker: Worker) -> None:
    """Enter the formula as an array formula over as many cells as its result has."""
    selected = Selected(document)
    worker.start_afresh()
    rows, columns = selected.size_of_result()
    if worker.first_reason:
        raise Stopped(worker.first_reason)
    if rows == columns == 1:
        is_error = selected.corner.getError()
        raise Stopped(_NOT_REFUSED if is_error else "This formula gives one value, not a table.")
    block = _free_block(selected, rows, columns)
    with one_step(document, "Whole table"):
        selected.cells.clearContents(CONTENTS)
        block.setArrayFormula(selected.formula)
        _format_numbers(document, block, worker)
        _widen_own_columns(block)
    document.CurrentController.select(block)


def _format_numbers(document: Any, block: Any, worker: Worker) -> None:
    """A cell that has a format keeps it."""
    for listed in worker.request("number_formats", block.getDataArray()):
        *place, code = listed.split()
        row, column, length = map(int, place)
        cells = block.getCellRangeByPosition(column, row, column, row + length - 1)
        if all(each.NumberFormat % _FORMATS_A_LANGUAGE == 0 for each in cells.CellFormatRanges):
            english = Locale("en", "US", "")
            cells.NumberFormat = document.NumberFormats.addNewConverted(code, english, Locale())


def _widen_own_columns(block: Any) -> None:
    """So that labels can be read. A column that holds anything else keeps the user's width."""
    for column in block.Columns:
        filled = column.queryContentCells(CONTENTS)
        if _lies_within(filled, block):
            width = column.Width
            column.OptimalWidth = True
            column.Width = max(width, min(column.Width, _WIDEST))


def _lies_within(ranges: Any, block: Any) -> bool:
    edge = block.RangeAddress
    return all(
        edge.StartRow <= each.StartRow <= each.EndRow <= edge.EndRow
        and edge.StartColumn <= each.StartColumn <= each.EndColumn <= edge.EndColumn
        for each in ranges.RangeAddresses
    )


def _free_block(selected: Selected, rows: int, columns: int) -> Any:
    sheet, at = selected.sheet, selected.corner.CellAddress
    bottom, right = at.Row + rows - 1, at.Column + columns - 1
    if bottom >= sheet.Rows.Count or right >= sheet.Columns.Count:
        raise Stopped(
            f"The table has {rows:,} rows and {columns} columns, and would pass the edge of the "
            "sheet."
        )
    block = sheet.getCellRangeByPosition(at.Column, at.Row, right, bottom)
    obstacle = _obstacle(selected, block)
    if obstacle:
        address = block.AbsoluteName.rpartition(".")[2].replace("$", "")
        raise Stopped(f"The table needs {address}, but {obstacle}. Nothing was changed.")
    return block


def _obstacle(selected: Selected, block: Any) -> str:
    with_merged = selected.sheet.createCursorByRange(block)
    with_merged.collapseToMergedArea()
    if block.getIsMerged() or with_merged.AbsoluteName != block.AbsoluteName:
        return "some of those cells are merged"
    if not _lies_within(block.queryContentCells(CONTENTS), selected.cells):
        return "not all of those cells are empty"
    read = selected.cells.queryPrecedents(False).queryIntersection(block.RangeAddress)
    if not _lies_within(read, selected.cells):
        return "the formula reads some of those cells"
    return ""
