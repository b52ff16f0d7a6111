"""Hidden sheets of titled rows, each holding values that other sheets read."""

from collections.abc import Iterable, Sequence

from relxl.templates.kit import style
from relxl.templates.kit.book import Book, reference
from relxl.templates.kit.expression import IF, Expr, Value, lift

# Left of every chart's x axis, and under the y axis of a canvas.
_OFF_THE_CHART = -1


class Scratch:
    def __init__(self, book: Book, name: str) -> None:
        self.book, self.sheet, self.row = book, book.workbook.add_worksheet(name), 2
        self.sheet.hide()
        self.sheet.set_column(0, 13, 16)
        instruction = "The other sheets read these cells. Leave them as they are."
        book.write(self.sheet, 0, 0, instruction, {"font_color": style.GUIDE}, style.RULED)

    def keep(self, title: str, value: Value) -> Expr:
        """A cell of its own for a value that is used more than once."""
        return self.keep_row(title, [value])[0]

    def keep_row(self, title: str, values: Iterable[Value]) -> list[Expr]:
        values = list(values)  # making them may keep rows of its own
        self.book.write(self.sheet, self.row, 0, title)
        cells = []
        for column, value in enumerate(values, 1):
            self.book.write(self.sheet, self.row, column, value)
            cells.append(reference(self.sheet, self.row, column, lift(value).value))
        self.row += 1
        return cells

    def area(self, title: str, rows: Sequence[Sequence[Value]]) -> Expr:
        top = self.row
        kept = [self.keep_row(title, row) for row in rows]
        return reference(self.sheet, top, 1, [[cell.value for cell in row] for row in kept])


class Drawing(Scratch):
    """All that the charts draw. An exported report keeps it, and leaves out Workings."""

    def points(self, title: str, rows: Iterable[tuple[Expr, Sequence[Value]]]) -> list[Expr]:
        """Columns for a chart, from a test and the values for each row.

        A row whose test fails repeats the row before, since a chart can skip only errors. Before
        the first that holds, the point lies off the chart.
        """
        rows = list(rows)  # making them may keep rows of its own
        top = self.row
        kept: list[list[Expr]] = []
        for test, values in rows:
            before: Sequence[Value] = kept[-1] if kept else [_OFF_THE_CHART] * len(values)
            kept.append(self.keep_row(title, map(IF, [test] * len(values), values, before)))
        return [
            reference(self.sheet, top, index, [[cell.value] for cell in column])
            for index, column in enumerate(zip(*kept, strict=True), 1)
        ]
