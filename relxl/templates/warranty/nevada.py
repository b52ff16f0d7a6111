"""The warranty workbook's Nevada chart, and its forecast."""

import csv
from typing import Any

from relxl import bundled
from relxl.engine.errors import InputError
from relxl.templates.kit import phrases, style
from relxl.templates.kit.book import Book, reference
from relxl.templates.kit.charts import ScatterChart
from relxl.templates.kit.expression import (
    COUNTA,
    FIXED,
    IF,
    ISNUMBER,
    SUM,
    Expr,
    errors_in,
    first,
    join,
    unsaid,
)
from relxl.templates.kit.fits import distribution_input, fit_table, reporting_row
from relxl.templates.kit.inputs import LENIENT, Input, choice, confidence_input
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.wording import Corner, Wording
from relxl.templates.kit.workings import Workings
from relxl.templates.warranty.records import BoundsSetting

_PERIODS, _HORIZON = 60, 12
_CONVENTIONS = {
    "interval": "A return failed at some time during its period",
    "exact": "A return failed at the very end of its period",
}
RETURNS_WIDTHS = (40, 76, *[42] * _PERIODS)


def fill_nevada(page: Page, returns_page: Page, work: Workings, bounds: BoundsSetting) -> None:
    page.title(
        "Nevada chart",
        "ExportReport",
        instruction="For lots shipped period by period. Fill in the shaded cells, and Returns.",
    )
    banner = page.reserve(4.2)
    page.heading("The warranty")
    shipped, returns, entered, top = _fill_returns(returns_page)
    ranges = {"shipped": Corner("Returns", top, 1, "Shipped"), "returns": Corner("Returns", top, 2)}
    wording = Wording(page, work, ranges)
    periods, report_prob, distribution, convention, horizon, cost, confidence = map(
        wording.input,
        [
            Input(
                "warranty_periods",
                "Warranty, in periods",
                "count",
                12,
                "Empty: it does not end.",
                optional=True,
            ),
            Input(
                "nevada_report_prob",
                "Reporting probability",
                "not negative",
                None,
                "After the warranty: 0 to 1, or fit. Empty: read from the chart.",
                ["fit"],
                optional=True,
                setting=True,
            ),
            distribution_input("nevada_distribution"),
            choice("convention", "Convention", "interval", _CONVENTIONS),
            Input(
                "horizon",
                "Periods to forecast",
                "count",
                6,
                f"At most {_HORIZON}.",
                setting=True,
                most=_HORIZON,
            ),
            Input("unit_cost", "Cost of a claim", "not negative", 85, "Optional.", optional=True),
            confidence_input("nevada_confidence", 0.9, "Of the two-sided bounds and the interval."),
        ],
    )
    problem = work.first_problem("Nevada inputs", *page.problems.values(), entered, bounds.problem)
    periods, report_prob, cost = map(work.optional, (periods, report_prob, cost))
    model = distribution, periods, report_prob, convention
    fit = work.calculate(
        problem, "NEVADA_FIT", shipped, returns, *model, confidence, bounds=bounds.kind
    )
    future = work.calculate(
        problem,
        "NEVADA_FORECAST",
        shipped,
        returns,
        horizon,
        *model,
        cost,
        confidence,
        rows=_HORIZON,
    )

    sentence = join(
        "Expect about ",
        phrases.whole(SUM(future.column("returns"))),
        " claims under warranty in the next ",
        phrases.counted(horizon, "period"),
        IF(ISNUMBER(cost), join(", costing ", FIXED(SUM(future.column("cost")), 0))),
        ".",
    )
    refusal = wording.of_refusal(future.problem)
    warning = wording.of_warning(
        future.when_ready(unsaid(future.cell_at("warning", horizon), fit.shown("notes")))
    )
    work.book.name("nevada_finding", page.finding(banner, refusal, sentence, warning))
    page.export_in("nevada", refusal)
    page.heading(join("The fit, in periods", bounds.heading))
    fit_table(
        page, fit, distribution, "nevada_results", reporting_row(fit), reword=wording.of_warning
    )
    columns = {
        "period": Column("Period ahead", style.WHOLE),
        "returns": Column("Claims", style.ONE),
        "lower": Column("Lower", style.WHOLE),
        "upper": Column("Upper", style.WHOLE),
        "cost": Column("Cost", style.WHOLE),
        "cost_lower": Column("Lower", style.WHOLE),
        "cost_upper": Column("Upper", style.WHOLE),
    }
    page.table(list(columns.values()), future.listing(columns), "forecast")

    names = "period", "returns", "lower", "upper"
    rows = ([future.cell(name, row) for name in names] for row in range(_HORIZON))
    x, claims, lower, upper = work.drawing.points(
        "Forecast", ((ISNUMBER(row[0]), row) for row in rows)
    )
    x_axis = {"name": "Period ahead", "num_format": "0;;", "major_unit": 1}
    chart = ScatterChart(
        work.drawing,
        "Forecast of claims",
        x_axis,
        {"name": "Claims", "min": 0, "num_format": style.AS_TYPED},
    )
    chart.line("Interval", x, lower, style.MUTED, dashed=True)
    chart.line("", x, upper, style.MUTED, dashed=True)
    chart.points("Expected", x, claims)
    page.chart(chart.native, 15)


def _chart_cells(book: Book) -> list[list[Any]]:
    """A row for each lot: the units shipped, then the returns."""
    with (bundled.DATA / "simulated-nevada.csv").open(newline="") as file:
        example = [[int(t) if t else None for t in row] for row in list(csv.reader(file))[1:]]
    shipped = book.entry("shipped", [row[:1] for row in example]) or []
    returns = book.entry("returns", [row[1:] for row in example]) or []
    if max(len(shipped), len(returns), *map(len, returns)) > _PERIODS:
        raise InputError(f"the Returns sheet holds {_PERIODS} lots and periods, and there are more")
    cells: list[list[Any]] = [[None] * (_PERIODS + 1) for _ in range(_PERIODS)]
    for left, rows in enumerate((shipped, returns)):
        for lot, row in enumerate(rows):
            cells[lot][left : left + len(row)] = row
    return cells


def _fill_returns(page: Page) -> tuple[Expr, Expr, Expr, int]:
    """The two ranges, what is wrong with them, and their first row."""
    book, sheet = page.book, page.sheet
    note = (
        "A row for each lot, oldest first. Its first column is the period after it shipped. "
        "Write 0 where nothing came back. The workbook's own example is simulated."
    )
    page.title("Returns", instruction=note)
    for column, title in enumerate(["Lot", "Shipped", *range(2, _PERIODS + 2)]):
        page.put(column, 1, title, style.HEADER, {"align": "right"})
    page.next_row()
    cells = _chart_cells(book)
    top = page.row
    sheet.freeze_panes(top, 2)
    sheet.fit_to_pages(3, 0)
    for lot, row in enumerate(cells):
        page.put(0, 1, lot + 1, style.number(style.WHOLE))
        for column, value in enumerate(row):
            page.put(
                column + 1,
                1,
                value,
                style.number(style.WHOLE),
                {} if 0 < column <= lot else style.INPUT,
            )
        page.next_row()
    rule = {"validate": "integer", "criteria": ">=", "value": 0} | LENIENT
    sheet.data_validation(top, 1, page.row - 1, _PERIODS + 1, rule)
    shipped = book.name("shipped", reference(sheet, top, 1, [row[:1] for row in cells]))
    returns = book.name("returns", reference(sheet, top, 2, [row[1:] for row in cells]))
    inside = COUNTA(shipped, returns)
    # Everything from the first input cell on, to far past the chart's edges.
    around = Expr(f"COUNTA({sheet.name}!$B${top + 1}:$IV$500)", inside.value)
    problem = first(
        (
            around > inside,
            f"Returns has data past its {_PERIODS} lots and periods. For a larger chart, "
            "use NEVADA_FORECAST.",
        ),
        (COUNTA(shipped).equals(0), "Enter the units shipped on the Returns sheet."),
        (COUNTA(returns).equals(0), "Enter the returns on the Returns sheet."),
        (
            errors_in(shipped) + errors_in(returns) > 0,
            "A cell on the Returns sheet holds an error. Fix it.",
        ),
    )
    return shipped, returns, problem, top
