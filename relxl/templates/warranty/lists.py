"""A sheet that takes a list as the user has it: any columns, any length, with its own headings."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables.dates import serial
from relxl.templates.kit import style
from relxl.templates.kit.book import Book
from relxl.templates.kit.expression import AND, IF, MAX, NOT, Expr, errors_in, first
from relxl.templates.kit.long_columns import LongColumns
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import Workings

_COLUMNS = 52
_FORMATTED_COLUMNS = 12
# Rows of titles, or blank ones, that a list may have beyond its fullest column.
_SLACK = 100
_SIMULATED = "SIM-"


class ListSheet:
    """The whole sheet has the name PREFIX_list. The formulas are given only its filled corner,
    since Calc would build every row of a longer range."""

    def __init__(self, book: Book, title: str, name: str, example: list[list[Any]]) -> None:
        self.rows: list[list[Any]] = book.entry(name, example) or []
        if len(self.rows) + _SLACK > limits.ROWS:
            raise InputError(f"the {title} sheet holds about a million rows; use counts")
        self._width = max(map(len, self.rows), default=0)
        self._page = Page(book, title, [110] * max(self._width, _FORMATTED_COLUMNS))
        self.title, self._name, self._example = title, name, example

    def fill(self, work: Workings, wanted: str) -> tuple[Expr, Expr]:
        """The list, and what is wrong with it. `wanted` says what to paste."""
        book, rows = self._page.book, [_padded(row, self._width) for row in self.rows]
        self._write(rows, wanted)
        sheet = f"{quote_sheetname(self.title)}!$1:${limits.ROWS}"
        whole = book.name(self._name, Expr(sheet, None)).text
        filled = [len(cells) - cells.count(None) for cells in zip(*rows, strict=True)]
        counts = work.keep_row(
            "Filled",
            (
                Expr(f"COUNTA(INDEX({whole},0,{number}))", count)
                for number, count in enumerate(_padded(filled[:_COLUMNS], _COLUMNS, 0), 1)
            ),
        )
        height = work.keep("Rows", MAX(*counts) + _SLACK)
        width = work.keep("Columns", MAX(2, *(IF(n > 0, at, 0) for at, n in enumerate(counts, 1))))
        corner = f"INDEX({whole},1,1):INDEX({whole},{height.text},{width.text})"
        cells = book.name(f"relxl_{self._name}", Expr(corner, rows or [[None, None]]))
        inside = sum(
            sum(c is not None for c in row[:_COLUMNS]) for row in rows[: int(height.value)]
        )
        in_all = work.keep("Cells", Expr(f"COUNTA({whole})", sum(filled)))
        problem = first(
            (in_all.equals(0), f"Enter or paste {wanted}, on the sheet {self.title}."),
            (
                in_all > Expr(f"COUNTA({cells.text})", inside),
                f"{self.title} has cells far below its list, or past column "
                f"{xl_col_to_name(_COLUMNS - 1)}. Delete them.",
            ),
            (errors_in(cells) > 0, f"A cell on {self.title} holds an error. Correct it."),
            (
                self._has_rest_of_example(whole),
                f"{self.title} still has rows of the example under yours. Delete them, or press "
                "Clear example and paste again.",
            ),
        )
        return cells, problem

    def _write(self, rows: list[list[Any]], wanted: str) -> None:
        page, book, sheet = self._page, self._page.book, self._page.sheet
        sheet.hide_gridlines(0)
        sheet.set_tab_color(style.INPUT_TAB)
        page.continues(0)
        for index, pixels in enumerate(page.widths):
            sheet.set_column_pixels(index, index, pixels, book.format({"align": "right"}))
        prompt = {"input_title": self.title, "input_message": f"Paste {wanted}."}
        sheet.data_validation(0, 0, 0, 0, {"validate": "any"} | prompt)
        sheet.set_row(0, None, book.format({"bold": True, "align": "right"}))
        for index, title in enumerate(rows[0] if rows else ()):
            book.write(sheet, 0, index, title, {"bold": True, "align": "right"})
        if len(rows) > 1:
            dates = book.format({"align": "right", "num_format": style.DATE})
            columns = list(zip(*rows[1:], strict=True))
            book.long_columns.append(LongColumns(sheet, 1, columns, dates))

    def _has_rest_of_example(self, whole: str) -> Expr:
        """A shorter list that is pasted over the example leaves its last rows in place."""
        column = next(at for at, c in enumerate(self._example[-1]) if str(c).startswith(_SIMULATED))

        def is_examples(row: int) -> Expr:
            cells = self.rows[row] if row < len(self.rows) else []
            value = _padded(cells, column + 1)[column]
            text = f"INDEX({whole},{row + 1},{column + 1})"
            cell = Expr(text, value if isinstance(value, str | None) else serial(value))
            return cell.equals(self._example[row][column])

        return AND(is_examples(len(self._example) - 1), NOT(is_examples(1)))


def _padded(cells: Sequence[Any], length: int, blank: object = None) -> list[Any]:
    return [*cells, *[blank] * (length - len(cells))]
