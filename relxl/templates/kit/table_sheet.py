"""A sheet that takes a table as the user has it: any columns, any length, its own headings."""

import datetime
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables.dates import serial
from relxl.tables.values import ErrorValue
from relxl.templates.kit import style
from relxl.templates.kit.book import Book, Rows
from relxl.templates.kit.expression import AND, IF, ISERROR, MAX, MIN, NOT, SUM, Expr, first, lift
from relxl.templates.kit.long_columns import LongColumns
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import NO_ANSWER, Workings

COLUMNS = 52
"""The most that a table may have."""

# Rows of titles, or blank ones, that a table may have beyond its fullest column.
_SLACK = 100
# Blank rows within a table that Calc's extension still reads past.
_BLANK_ROWS = 4000
# Rows under the table that the names of its columns take in, for programs to fill.
_SPARE_ROWS = 1000
_HEADING = {"bold": True, "align": "right"}


class TableSheet:
    """The whole sheet is named PREFIX_list, which deleted rows and columns leave as it is.

    The formulas are given relxl_PREFIX_list. In the file that is the whole sheet too, since Excel
    calculates INDEX():INDEX() at every opening, even without the add-in. Calc's extension narrows
    it to the height and width that Workings measures.
    """

    def __init__(self, book: Book, title: str, prefix: str, example: Rows) -> None:
        self.book, self.title, self.prefix, self._example = book, title, prefix, example
        self._name = f"{prefix}_list"
        rows: Rows = book.entry(self._name, example) or []
        if len(rows) > limits.ROWS:
            raise InputError(f"a sheet holds {limits.ROWS:,} rows; use counts, or split the file")
        self._width = max(map(len, rows), default=0)
        self.rows = [_padded(row, self._width) for row in rows]
        self._height = self._counted = lift(0)
        self._page = Page(book, title, [110] * self._width)

    @cached_property
    def columns(self) -> list[tuple[Any, ...]]:
        return list(zip(*self.rows, strict=True))

    @cached_property
    def cells(self) -> Expr:
        """The table, as an argument."""
        rows = self.rows if self._width > 1 else [_padded(row, 2) for row in self.rows]
        return Expr(f"relxl_{self._name}", rows or [[None, None]])

    def column(self, number: Expr) -> Expr:
        """The whole of one that the workbook works out, counting from 1."""
        exists = number.value in range(1, self._width + 1)
        cells = list(self.columns[int(number.value) - 1]) if exists else [None]
        return Expr(f"INDEX({self._name},0,{number.text})", cells)

    def fill(self, work: Workings, wanted: str) -> tuple[Expr, Expr]:
        """The rows that the table has, and what is wrong with it. `wanted` says what to paste."""
        self._write(wanted)
        whole = Expr(f"{quote_sheetname(self.title)}!$1:${limits.ROWS}", None)
        self.book.name(self._name, whole)
        self.book.name(self.cells.text, Expr(self._name, None))
        count = self._measure(work)
        return count, work.keep("Table", self._problem(work, wanted))

    def name_columns(
        self, work: Workings, headings: Mapping[str, str], roles: Sequence[str]
    ) -> None:
        """PREFIX_ROLE is the column that has this role or heading when the workbook is made, or
        else a free one. Clear example puts the headings back over them."""
        titles = self.rows[0] if self.rows else []
        places: dict[str, int] = {}
        free = self._width
        for role, heading in headings.items():
            if role in roles:
                places[role] = roles.index(role)
            elif heading in titles and titles.index(heading) not in places.values():
                places[role] = titles.index(heading)
            else:
                places[role], free = free, free + 1
        bottom = min(len(self.rows) + _SPARE_ROWS, limits.ROWS) - 1
        boxes = {role: (place, place) for role, place in places.items()} | {"rows": (0, free - 1)}
        for name, (left, right) in boxes.items():
            address = f"{quote_sheetname(self.title)}!{xl_range_abs(0, left, bottom, right)}"
            self.book.name(f"{self.prefix}_{name}", Expr(address, None))
        at = {place: headings[role] for role, place in places.items()}
        row = work.area("Headings", [[at.get(place) for place in range(free)]])
        self.book.name(f"relxl_{self._name}_headings", row)

    def _write(self, wanted: str) -> None:
        page, book, sheet = self._page, self.book, self._page.sheet
        sheet.hide_gridlines(0)
        sheet.set_tab_color(style.INPUT_TAB)
        page.continues(0)
        for index, pixels in enumerate(page.widths):
            sheet.set_column_pixels(index, index, pixels, book.format({"align": "right"}))
        advice = f"Paste {wanted} here, with its own headings. Delete the last table first."
        prompt = {"input_title": self.title, "input_message": advice}
        if book.is_example or not self.rows:  # the prompt would cover the user's headings
            sheet.data_validation(0, 0, 0, 0, {"validate": "any"} | prompt)
        sheet.set_row(0, None, book.format(_HEADING))
        dated = {"num_format": style.DATE}
        for index, title in enumerate(self.rows[0] if self.rows else ()):
            look = dated if isinstance(title, datetime.date) else {}
            book.write(sheet, 0, index, title, _HEADING, look)
        if len(self.rows) > 1 and self._width:
            columns = [column[1:] for column in self.columns]
            dates = book.format({"align": "right"}, dated)
            book.long_columns.append(LongColumns(sheet, 1, columns, dates))

    def _measure(self, work: Workings) -> Expr:
        """Name the table's height and width. Returns the cells of its fullest column."""
        columns = _padded(self.columns[:COLUMNS], COLUMNS, ())
        counts = work.keep_row(
            "Filled",
            (
                Expr(f"COUNTA(INDEX({self._name},0,{number}))", _filled(cells))
                for number, cells in enumerate(columns, 1)
            ),
        )
        self._counted = SUM(*counts)
        # A height of 1 tells Calc's extension that the reference is broken.
        height = IF(self._is_linked, MIN(MAX(*counts) + _SLACK, limits.ROWS), 1)
        width = MAX(2, *(IF(count > 0, number, 0) for number, count in enumerate(counts, 1)))
        self._height = work.keep("Height", height)
        self.book.name(f"relxl_{self._name}_height", self._height)
        self.book.name(f"relxl_{self._name}_width", work.keep("Width", width))
        return work.keep("Rows", MAX(*counts))

    @property
    def _is_linked(self) -> Expr:
        return Expr(f"ISREF({self._name})", True)

    def _problem(self, work: Workings, wanted: str) -> Expr:
        whole, title = self._name, self.title
        filled = Expr(f"COUNTA({whole})", sum(map(_filled, self.columns)))
        headings = Expr(f"COUNTA(INDEX({whole},1,0))", _filled(self.rows[0]) if self.rows else 0)
        height = int(self._height.value) + filled.value + _BLANK_ROWS
        inside = sum(_filled(cells[:height]) for cells in self.columns[:COLUMNS])
        has_error = any(ErrorValue in set(map(type, cells)) for cells in self.columns)
        # Only in Calc is TRUE a number.
        is_too_wide = Expr(f"AND(ISNUMBER(TRUE),COLUMNS({self.cells.text})>{COLUMNS})", False)
        return first(
            (
                NOT(self._is_linked),
                f"The link to {title} was cut when it was deleted or all its cells were. Press "
                "Undo, or Repair links on the relxl tab or menu.",
            ),
            (filled.equals(headings), f"Enter or paste {wanted} on the sheet {title}."),
            (is_too_wide, NO_ANSWER),
            (
                filled > self._counted,
                f"{title} has cells past column {xl_col_to_name(COLUMNS - 1)}. Delete them.",
            ),
            (
                filled > Expr(f"COUNTA({self.cells.text})", inside),
                f"{title} has cells far from its table. Move them up, or delete them.",
            ),
            (
                ISERROR(Expr(f"SUM({whole})", ErrorValue.NA if has_error else 0)),
                f"A cell on {title} holds an error. Correct it.",
            ),
            (
                self._has_rest_of_example(),
                f"{title} still has rows of the example under yours. Delete them, or press Clear "
                "example and paste again.",
            ),
        )

    def _has_rest_of_example(self) -> Expr:
        """A shorter table that is pasted over the example changes its first rows, not its last."""

        def is_examples(row: int) -> Expr:
            wanted = self._example[row]
            cells = _padded(self.rows[row] if row < len(self.rows) else [], len(wanted))
            same = (
                Expr(f"INDEX({self._name},{row + 1},{at + 1})", _stored(cell)).equals(_stored(want))
                for at, (cell, want) in enumerate(zip(cells, wanted, strict=False))
                if want is not None
            )
            return AND(*same)

        return AND(is_examples(len(self._example) - 1), *(NOT(is_examples(n)) for n in (1, 2, 3)))


def _stored(cell: Any) -> Any:
    return serial(cell) if isinstance(cell, datetime.date) else cell


def _filled(cells: Sequence[Any]) -> int:
    return len(cells) - cells.count(None)


def _padded(cells: list[Any], length: int, blank: object = None) -> list[Any]:
    return cells if len(cells) >= length else cells + [blank] * (length - len(cells))
