"""Units that were sold together, whose failures after the warranty are reported only in part."""

from typing import Any

from relxl.tables.dates import RECENT_DATES
from relxl.tables.lives.schema import LIVES
from relxl.templates.kit import phrases, style
from relxl.templates.kit.book import Book
from relxl.templates.kit.charts import ScatterChart
from relxl.templates.kit.columns import ReadTable, TableWithColumns
from relxl.templates.kit.expression import AND, IF, IFERROR, ISNUMBER, MAX, Expr, Value, join
from relxl.templates.kit.fits import (
    distribution_input,
    fit_table,
    reporting_row,
)
from relxl.templates.kit.inputs import Input, confidence_input, time_unit
from relxl.templates.kit.lifetimes import example_table
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.wording import Wording, of_data_sheet
from relxl.templates.kit.workings import Result, Workings
from relxl.templates.warranty.records import BoundsSetting

_REPORT_PROBS = [step / 20 for step in range(1, 21)]
HEADINGS = {"time": "Time", "count": "Count"}


def ages_sheet(book: Book) -> TableWithColumns:
    example = example_table("simulated-claims.csv", HEADINGS)
    return TableWithColumns(book, ("Claims", "Age columns"), "data", LIVES, example)


def fill_field(page: Page, claims: TableWithColumns, work: Workings, bounds: BoundsSetting) -> None:
    page.title(
        "Field data",
        "ExportReport",
        "ClearExample",
        instruction=(
            "For units sold together. Fill in the shaded cells here, and the ages of the reported "
            "failures on Claims."
        ),
    )
    banner = page.reserve(4.2)
    page.heading("The units")
    wording = Wording(page, work, {})
    wording.phrases["but times reports"] = "but the sheet Claims has"
    _, _, units, end, now, report_prob, distribution, confidence = map(
        wording.input,
        [
            Input("title", "Title", "text", "Simulated example data", "What the data are."),
            time_unit("days"),
            Input("units", "Units sold", "count", 2000, "Whether they failed or not."),
            Input(
                "warranty_end",
                "Warranty end",
                "positive",
                365,
                "The age up to which every failure is reported.",
            ),
            Input("analysis_time", "Age now", "positive", 730, "The units' age at the analysis."),
            Input(
                "report_prob",
                "Reporting probability",
                "not negative",
                "fit",
                "After the warranty: from 0 to 1, or fit to estimate it.",
                ["fit"],
                setting=True,
            ),
            distribution_input(default="lognormal"),
            confidence_input(),
        ],
    )
    table = claims.fill(work, "the ages of the reported failures", HEADINGS)
    problems = _dates_for_ages(table, now), *page.problems.values()
    problem = work.first_problem("Inputs", *problems, table.problem, bounds.problem)
    sample: dict[str, Any] = table.arguments | {
        "units": units,
        "warranty_end": end,
        "analysis_time": now,
    }
    fit = work.calculate(
        problem,
        "WARRANTY_FIT",
        **sample,
        distribution=distribution,
        report_prob=report_prob,
        confidence=confidence,
        bounds=bounds.kind,
    )
    sentence = join(
        phrases.whole(fit.field("in_warranty")),
        " failures were reported in the warranty and ",
        phrases.whole(fit.field("after_warranty")),
        " after it. About ",
        phrases.whole(fit.field("unreported")),
        " more went unreported.",
    )
    refusal = of_data_sheet(wording.of_refusal(fit.problem), "Claims", "Age columns")
    warning = wording.of_warning(fit.shown("cautions"))
    page.book.name("finding", page.finding(banner, refusal, sentence, warning))
    page.export_in("field", refusal)
    page.heading(join("The fit", bounds.heading))
    fit_table(page, fit, distribution, "fit_results", reporting_row(fit), reword=wording.of_warning)
    _fill_estimators(page, work, fit, problem, sample)


def _dates_for_ages(table: ReadTable, age_now: Expr) -> Expr:
    """Calc and Excel both hold a date as a number, which is then past the units' age."""
    place = table.place("time")
    latest = table.work.keep("Latest", IF(place > 0, IFERROR(MAX(table.sheet.column(place)), 0), 0))
    is_too_old = IF(ISNUMBER(age_now), latest > age_now, False)
    return IF(
        AND(latest > RECENT_DATES[0], latest < RECENT_DATES[1], is_too_old),
        "The times on Claims are dates, where ages belong. For claims with dates, paste "
        "your lists on Shipment list and Claim list, and read Forecast.",
    )


def _fill_estimators(
    page: Page, work: Workings, fit: Result, problem: Expr, sample: dict[str, Any]
) -> None:
    page.heading("Lognormal, with the reporting probability estimated in two ways")
    estimators = {
        title: work.calculate(problem, f"LOGNORM_WARRANTY_{name}", **sample)
        for title, name in (("Maximum likelihood (EM)", "EM"), ("Binomial estimator", "PMF"))
    }
    columns = {
        "report_prob": Column("Reporting probability", style.THREE),
        "mu": Column("Mu", style.THREE),
        "sigma": Column("Sigma", style.THREE),
        "b10": Column("B10 life", style.ANY),
        "loglik": Column("Log-likelihood", style.ONE, 2),
    }
    rows: list[list[Value]] = [
        [title, *map(each.shown, columns)] for title, each in estimators.items()
    ]
    page.table([Column("Estimator"), *columns.values()], rows, "estimators")
    reason = work.first_problem("Estimators", *(each.problem for each in estimators.values()))
    page.line(fit.when_ready(reason), style.WARNING, 1.8)

    probabilities = work.area("Profile at", [[p] for p in _REPORT_PROBS])
    profile = work.calculate(
        problem, "WARRANTY_PROFILE", **sample, report_probs=probabilities, rows=len(_REPORT_PROBS)
    )
    page.chart(_profile_chart(work, profile).native, 15)


def _profile_chart(work: Workings, profile: Result) -> ScatterChart:
    best = work.keep("Highest", MAX(profile.column("loglik")))
    pairs = zip(profile.cells("report_prob"), profile.cells("loglik"), strict=True)
    x, y = work.drawing.points(
        "Profile", ((ISNUMBER(loglik), [p, loglik - best]) for p, loglik in pairs)
    )
    limit_x, limit_y = (
        work.drawing.area("Limit", rows) for rows in ([[0], [1]], [[-1.92], [-1.92]])
    )
    chart = ScatterChart(
        work.drawing,
        "Lognormal profile over the reporting probability",
        {"name": "Reporting probability", "max": 1, "num_format": "0.0"},
        {"name": "Log-likelihood below the best", "min": -8, "max": 0, "num_format": "0"},
    )
    chart.line("Profile", x, y)
    chart.line("Above this line: within the 95% bounds", limit_x, limit_y, style.MUTED, dashed=True)
    return chart
