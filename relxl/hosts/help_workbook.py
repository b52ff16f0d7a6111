"""The workbook that Help opens: the formulas under the manual's questions, with examples."""

import io

import xlsxwriter

import relxl
from relxl.udfs import FORMULAS
from relxl.udfs.questions import QUESTIONS
from relxl.udfs.spelling import Separators, example

_GUIDE = (
    "Press Ctrl+F to find a word, such as Weibull or sample size.",
    "To try an example, select it, copy its text from the formula bar, and paste that in a cell. "
    "For a table, then choose relxl > Whole table.",
    "Braces hold a list. In your own sheet, give a range in its place.",
)
_WIDTHS = 27, 88, 14, 90


def help_workbook(separators: Separators) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Formulas")
        sheet.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        title = book.add_format({"bold": True, "font_size": 14})
        heading = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})

        sheet.write_string(0, 0, f"The formulas of relxl {relxl.__version__}", title)
        sheet.write_column(1, 0, _GUIDE)
        row = len(_GUIDE)
        for question, names in QUESTIONS.items():
            row += 2
            sheet.write_row(row, 0, [question, "", "Gives", "Example"], heading)
            for formula in map(FORMULAS.__getitem__, names):
                row += 1
                gives = "a value" if formula.returns == "value" else "a table"
                sheet.write_row(row, 0, [formula.name, formula.summary, gives])
                sheet.write_string(row, 3, example(formula, separators), text)
    return buffer.getvalue()
