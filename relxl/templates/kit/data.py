"""A sheet that holds a list. Its ranges start at row 1, so a reason's row is the sheet's row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.templates.kit import style
from relxl.templates.kit.book import Book, reference
from relxl.templates.kit.expression import COUNT, COUNTA, IF, Expr, errors_in, first
from relxl.templates.kit.long_columns import LongColumns
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import Workings

TEXT = "@"

_SPARE_ROWS = 1000
_ROWS_BESIDE_NOTES = 20
_WIDTH = 100


class Field(NamedTuple):
    """One column of a list."""

    name: str
    title: str
    help: str
    format: str = style.AS_TYPED
    validation: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Data:
    cells: Mapping[str, Expr]
    """Each column with its heading."""
    used: Mapping[str, Expr]
    """Whether it holds anything."""
    problem: Expr
    table_name: str

    def column(self, name: str) -> Expr:
        """As an optional argument: a column that is empty is passed as omitted."""
        return IF(self.used[name], self.cells[name])

    @cached_property
    def table(self) -> Expr:
        """The whole list with its headings."""
        rows = zip(*(column.value for column in self.cells.values()), strict=True)
        return Expr(self.table_name, list(map(list, rows)))


class DataSheet:
    def __init__(
        self,
        book: Book,
        name: str,
        fields: Sequence[Field],
        example: Mapping[str, Any],
        prefix: str = "data",
    ) -> None:
        """Its columns are named PREFIX_FIELD, in `example` too, and the whole list PREFIX_rows."""
        self._page = Page(book, name, [_WIDTH] * len(fields) + [16, 340])
        self._fields, self._prefix = fields, prefix
        source = example if book.is_example else book.options.entered
        columns = {each.name: source.get(f"{prefix}_{each.name}", []) for each in fields}
        self._filled = filled = max(map(len, columns.values()))
        if filled >= limits.ROWS:
            raise InputError(
                f"a sheet holds {limits.ROWS - 1:,} rows of data; use counts, or split the file"
            )
        self._capacity = min((filled + _SPARE_ROWS) // 100 * 100, limits.ROWS - 1)
        self.entries = {name: _padded(cells, filled) for name, cells in columns.items()}
        """The columns under their headings."""

    def fill(self, work: Workings, contents: str = "times") -> Data:
        page, book, sheet = self._page, self._page.book, self._page.sheet
        cells = {each.name: self._write(index, each) for index, each in enumerate(self._fields)}
        if self._filled > _ROWS_BESIDE_NOTES:
            rest = [column[_ROWS_BESIDE_NOTES:] for column in self.entries.values()]
            book.long_columns.append(LongColumns(sheet, _ROWS_BESIDE_NOTES + 1, rest))
        last = len(self._fields) - 1
        marked = {"type": "formula", "criteria": "=TRUE", "format": book.format(style.INPUT)}
        sheet.conditional_format(1, 0, self._capacity, last, marked)
        helps = (f"{each.title}: {each.help}" for each in self._fields)
        notes = (
            "Type or paste values in the shaded cells.",
            *helps,
            "For more room, insert rows among them.",
        )
        for row, note in enumerate(notes, 1):
            book.write(sheet, row, last + 2, note, style.HELP)
        page.continues(0)

        blank = [[None] * len(self._fields)] * (self._capacity + 1)
        body = book.name(f"{self._prefix}_rows", reference(sheet, 0, 0, blank))
        book.inputs.append(body.text)
        used = {name: work.keep(f"{name} given", COUNTA(each) > 1) for name, each in cells.items()}
        return Data(cells, used, self._problem(work, body, contents), body.text)

    def _write(self, index: int, field: Field) -> Expr:
        book, sheet, entries = self._page.book, self._page.sheet, self.entries[field.name]
        look = style.number(field.format), {"font_color": style.INPUT["font_color"]}
        sheet.set_column_pixels(index, index, _WIDTH, book.format(*look))
        book.write(sheet, 0, index, field.title, style.HEADER, {"align": "right"})
        for row, value in enumerate(entries[:_ROWS_BESIDE_NOTES], 1):
            book.write(sheet, row, index, value, *look)
        if field.validation:
            sheet.data_validation(1, index, self._capacity, index, dict(field.validation))
        values = [field.title, *_padded(entries, self._capacity)]
        return book.name(f"{self._prefix}_{field.name}", reference(sheet, 0, index, values))

    def _problem(self, work: Workings, body: Expr, contents: str) -> Expr:
        sheet, width = self._page.sheet, len(self._fields)
        count = sum(self._filled - column.count(None) for column in self.entries.values())
        inside = work.keep("Cells of data", Expr(f"COUNTA({body.text})", count + width))
        whole = f"{quote_sheetname(sheet.name)}!$A:${xl_col_to_name(width - 1)}"
        heads = reference(sheet, 0, 0, [[each.title for each in self._fields]])
        where = f"the {sheet.name} sheet"
        return first(
            (
                Expr(f"COUNTA({whole})", inside.value) > inside,
                f"There are data below the shaded rows of {where}. Insert rows among the shaded "
                "ones and move the data up, or use: relxl new --data",
            ),
            ((COUNTA(heads) - COUNT(heads)) < width, f"Keep the headings in row 1 of {where}."),
            (inside.equals(width), f"Enter the {contents} on {where}."),
            (errors_in(body) > 0, f"A cell on {where} holds an error. Correct it."),
        )


def _padded(cells: list[Any], length: int) -> list[Any]:
    return cells if len(cells) == length else cells + [None] * (length - len(cells))
