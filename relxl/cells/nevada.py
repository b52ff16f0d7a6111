"""A Nevada chart from ranges."""

import numpy as np

from relxl.engine.checks import bad_counts
from relxl.engine.errors import InputError
from relxl.engine.types import Floats
from relxl.engine.warranty.estimates import ReportProb
from relxl.engine.warranty.nevada import Chart
from relxl.tables.ranges import Range
from relxl.tables.rows import align
from relxl.tables.values import tidy
from relxl.tables.vocabulary import mentions_summary


def read_chart(
    shipped: Range,
    returns: Range,
    warranty_periods: int | None,
    report_prob: ReportProb | None = None,
) -> Chart:
    """Blank rows and columns after the chart are left off. Inside it, a blank is not a zero.

    The cells past the warranty may be blank if none has a return, and none was to be expected.
    """
    lots = align(shipped)
    if shipped.is_block or not lots.used.any():
        raise InputError("shipped must be one column or row, with the units of each lot")
    filled = np.flatnonzero(lots.used)
    first, count = int(filled[0]), int(filled[-1] - filled[0] + 1)
    sizes = lots.counts(shipped)[first : first + count]
    inside = (np.arange(len(lots.used)) >= first) & (np.arange(len(lots.used)) <= filled[-1])
    shipped.refuse_any(inside & ~lots.used, "write 0 for a period in which nothing was shipped")

    height, width = returns.shape
    if height not in (shipped.size, shipped.size - (lots.header is not None)):
        raise InputError(
            f"shipped has {shipped.size:,} cells but returns has {height:,} rows; "
            "returns needs a row for each lot"
        )
    top = first - (shipped.size - height)
    cells = returns.padded((top + count) * width)
    numbers, blank = cells.numbers().reshape(-1, width), cells.blank().reshape(-1, width)
    row, column = np.indices(blank.shape)
    lot = row - top
    past_warranty = column - lot >= (warranty_periods or width + top)
    expects_returns = report_prob not in (None, 0, "fit")
    has_returns = (past_warranty & (lot >= 0) & (numbers > 0)).any()
    unrecorded = past_warranty & (not (expects_returns or has_returns))
    blank = blank | (cells.where(_is_dash).reshape(-1, width) & ((column < lot) | unrecorded))
    cells.refuse_any((~blank & (lot >= count)).ravel(), "shipped has no lot for this row")
    given = ~blank & (lot >= 0)
    if not given.any():
        raise InputError("returns is blank; it needs the returns of each lot in each period")
    periods = int(column[given].max()) + 1
    cells.refuse_any((given & bad_counts(numbers)).ravel(), "it must be a whole number of units")
    cells.refuse_any(
        (given & (column < lot) & (numbers > 0)).ravel(),
        "that is before the lot was shipped: lot i must start in column i",
    )
    in_field = (lot >= 0) & (lot < count) & (sizes[np.clip(lot, 0, count - 1)] > 0)
    missing = blank & in_field & (column >= lot) & (column < periods) & ~unrecorded
    cells.refuse_any(missing.ravel(), "write 0 if no unit came back in that period")
    chart = np.nan_to_num(numbers[top : top + count, :periods])
    title = cells[(top - 1) * width + periods - 1] if top > 0 else ""
    title = returns.titles[periods - 1] if returns.titles else title
    if mentions_summary(str(title)) or _ends_in_totals(chart):
        raise InputError(f"returns, column {periods} holds each lot's total; leave it out")
    return Chart(sizes, chart, warranty_periods)


def _is_dash(cell: object) -> bool:
    return isinstance(cell, str) and not tidy(cell).strip("-–—")


def _ends_in_totals(chart: Floats) -> bool:
    """In a smaller chart, the last period could equal the sum of the others by chance."""
    last = chart[:, -1]
    telling = np.count_nonzero(last) >= 3 and last.sum() >= 15 and chart.shape[1] > 3
    return bool(telling and (chart[:, :-1].sum(axis=1) == last).all())
