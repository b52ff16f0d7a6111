"""A chart whose axes, marks and words all follow the cells.

A spreadsheet has no probability axis, and cannot switch an axis to logs by formula. Calc does not
update a title that is linked to a cell. So everything is drawn in a unit square, and each piece of
text is the name of a series, shown at its first point.
"""

from collections.abc import Sequence
from typing import Any

from relxl.templates.kit import style
from relxl.templates.kit.charts import SMALL, ScatterChart
from relxl.templates.kit.expression import IF, INT, LOG10, Expr, Value, first, lift
from relxl.templates.kit.scratch import Drawing, Scratch

Point = tuple[Value, Value]

# Room under the square for its marks and the axis' title, and over it for a caption.
_BOTTOM, _TOP = -0.14, 1.08
_BARE = {
    "label_position": "none",
    "major_tick_mark": "none",
    "major_gridlines": {"visible": False},
    "line": {"none": True},
}
# Calc draws the grid over the data, where an opaque line would hide a requirement that lies on it.
_GRID = {"color": style.MUTED, "width": 0.5, "transparency": 65}


def label(shown: Expr, text: Value) -> Expr:
    """For a series' name. An empty one would be shown as "Series 1"."""
    return IF(shown, text, " ")


def round_step(work: Scratch, least: Expr) -> Expr:
    """The gap between the marks of an axis: 2, 5 or 10 times a power of ten, and above `least`."""
    least = work.keep("Least step", least)
    decade = work.keep("Decade", lift(10) ** INT(LOG10(least)))
    return work.keep(
        "Step", decade * first(*((least / decade < k, k) for k in (2, 5)), otherwise=10)
    )


class Canvas(ScatterChart):
    def __init__(
        self, drawing: Drawing, title: str, left: float, y_title: str = "", right: float = 0.05
    ) -> None:
        """`left` and `right` are the shares of the width that lie beside the square."""
        y_name = {"name": y_title, "name_layout": {"x": 0.015, "y": 0.45}} if y_title else {}
        y_axis = _BARE | {"min": _BOTTOM, "max": _TOP} | y_name
        super().__init__(drawing, title, _BARE | {"max": 1}, y_axis)
        layout = {"x": left, "y": 0.085, "width": 1 - left - right, "height": 0.81}
        self.native.set_plotarea({"layout": layout})

    def stroke(
        self,
        shown: Expr,
        ends: Sequence[Point],
        text: Value,
        side: str,
        line: dict[str, Any] = _GRID,
        font: dict[str, Any] = SMALL,
        **frame: Any,
    ) -> None:
        """A line between two points, with text on this side of the first."""
        x, y = self.drawing.points("Stroke", [(shown, end) for end in ends])
        labels = {"series_name": True, "position": side, "font": font} | frame
        look = {
            "line": line,
            "marker": {"type": "none"},
            "data_labels": labels | {"custom": [None, {"delete": True}]},
        }
        self.add(label(shown, text), x, y, look, listed=False)

    def text(
        self, shown: Expr, at: Point, text: Value, side: str, colour: str = style.INK, **frame: Any
    ) -> None:
        self.stroke(shown, [at, at], text, side, {"none": True}, SMALL | {"color": colour}, **frame)

    def caption(self, shown: Expr, text: Value) -> None:
        self.text(shown, (0.5, 1.005), text, "above")

    def x_title(self, shown: Expr, text: Value) -> None:
        self.text(shown, (0.5, -0.06), text, "below")

    def mark_across(self, shown: Expr, x: Value, text: Value) -> None:
        self.stroke(shown, [(x, 0), (x, 1)], text, "below")

    def mark_up(self, shown: Expr, y: Value, text: Value) -> None:
        self.stroke(shown, [(0, y), (1, y)], text, "left")
