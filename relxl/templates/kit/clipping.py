"""A curve cut off at the bottom and the top of a canvas' unit square.

The chart itself would cut it only outside the room for the marks and the caption.
"""

from collections.abc import Sequence

from relxl.templates.kit.expression import (
    AND,
    IF,
    IFERROR,
    INDEX,
    ISNUMBER,
    MAX,
    MIN,
    OR,
    Expr,
    first,
)
from relxl.templates.kit.workings import Workings


def clipped(work: Workings, points: Sequence[tuple[Expr, Expr]]) -> tuple[Expr, Expr]:
    """Columns of x and y for a chart. A point that does not exist holds "" for its y.

    The points before the first in the square move to where the curve comes in, and those after the
    last to where it goes out.
    """
    xs = work.area("Curve's x", [[x] for x, _ in points])
    ys = work.area("Curve's y", [[y] for _, y in points])
    numbers = range(1, len(points) + 1)
    inside = work.area("Inside", [[IF(_is_inside(INDEX(ys, n)), n)] for n in numbers])
    start, end = work.keep_row("First and last inside", [MIN(inside), MAX(inside)])
    way_in = _crossing(work, xs, ys, start, start - 1)
    way_out = _crossing(work, xs, ys, end, end + 1)

    def row(number: int) -> tuple[Expr, list[Expr]]:
        is_before, is_after = start > number, end < number
        is_drawn = AND(end > 0, OR(is_before, is_after, ISNUMBER(INDEX(inside, number))))
        own = [INDEX(column, number) for column in (xs, ys)]
        return is_drawn, [
            first((is_before, coming), (is_after, going), otherwise=staying)
            for coming, going, staying in zip(way_in, way_out, own, strict=True)
        ]

    drawn_xs, drawn_ys = work.drawing.points("Curve", map(row, numbers))
    return drawn_xs, drawn_ys


def _is_inside(y: Expr) -> Expr:
    """Text counts as above every number."""
    return AND(y > 0, y < 1)


def _crossing(work: Workings, xs: Expr, ys: Expr, inner: Expr, outer: Expr) -> list[Expr]:
    """Where the line from one point to the other meets the edge; with no outer, the inner."""
    x, y, outer_x, outer_y = work.keep_row(
        "Inner and outer",
        [IF(n > 0, IFERROR(INDEX(column, n), "")) for n in (inner, outer) for column in (xs, ys)],
    )
    edge = IF(outer_y > y, 1, 0)
    share = work.keep("Share of the way", IFERROR((edge - y) / (outer_y - y), 0))
    return work.keep_row(
        "Crossing", [IFERROR(x + share * (outer_x - x), x), IF(share > 0, edge, y)]
    )
