"""Curves cut at the unit square, against crossings worked by hand."""

import pytest
from pytest import approx

from relxl.templates.kit.book import Book, Options
from relxl.templates.kit.clipping import clipped
from relxl.templates.kit.expression import lift
from relxl.templates.kit.workings import Workings

OFF = (-1, -1)


@pytest.mark.parametrize(
    ("heights", "drawn"),
    [
        ([0.2, 0.5, 0.9], [(0, 0.2), (1, 0.5), (2, 0.9)]),
        ([-0.9, -0.1, 0.3, 1.7], [(1.25, 0), (1.25, 0), (2, 0.3), (2.5, 1)]),
        ([0.2, 0.6, -0.2], [(0, 0.2), (1, 0.6), (1.75, 0)]),
        (["", 0.4, 0.6, ""], [(1, 0.4), (1, 0.4), (2, 0.6), (2, 0.6)]),
        ([-0.5, -0.2], [OFF, OFF]),
        (["", ""], [OFF, OFF]),
    ],
    ids=["inside", "through", "turning back", "ends missing", "below", "missing"],
)
def test_a_curve_is_drawn_only_inside_the_square(heights, drawn):
    work = Workings(Book("Curve", Options(buttons=False)))
    xs, ys = clipped(work, [(lift(x), lift(y)) for x, y in enumerate(heights)])
    assert list(zip(xs.cells(), ys.cells(), strict=True)) == [approx(each) for each in drawn]
