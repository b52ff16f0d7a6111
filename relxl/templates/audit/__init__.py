"""The supplier audit."""

import datetime
from functools import partial

from relxl.engine.index.lots import check_lot_count
from relxl.tables.lives.schema import LIVES
from relxl.templates.audit import plot, report
from relxl.templates.audit.findings import Audit, summary_of
from relxl.templates.audit.lots import fill_lots, lots_page
from relxl.templates.kit import style
from relxl.templates.kit.book import Book
from relxl.templates.kit.columns import TableWithColumns
from relxl.templates.kit.expression import IF, ISNUMBER, Expr
from relxl.templates.kit.inputs import Input, choice, confidence_input, time_unit
from relxl.templates.kit.lifetimes import as_entered, example_table
from relxl.templates.kit.page import BESIDE_A_CHART, CHART_WIDTH, Page
from relxl.templates.kit.template import Template
from relxl.templates.kit.wording import Wording, of_data_sheet
from relxl.templates.kit.workings import Workings

_HEADINGS = {"lot": "Lot", "time": "Time", "status": "Status", "count": "Count"}
_SPARE_LOTS = 10
_REQUIREMENTS = {
    "index": "A least index: (mean life - limit) / standard deviation",
    "fraction": "A largest fraction failing by the limit",
}
_ENDINGS = {
    "time": "A time, or the failures were found at inspections",
    "failure": "The last failure, at the moment that it happened",
}
_INSTRUCTION = (
    "Paste your table on Data, and fill in the shaded cells. Lots has every verdict, and Report "
    "is the page to sign."
)


def _lay_out(book: Book) -> bytes:
    page = Page(book, "Audit", BESIDE_A_CHART, [CHART_WIDTH])
    to_sign, listed = report.report_page(book), lots_page(book)
    example = example_table("simulated-lots.csv", _HEADINGS)
    sheet = TableWithColumns(book, ("Data", "Columns"), "data", LIVES, example)
    work = Workings(book)

    names = _lots_in(sheet)
    check_lot_count(len(names), "fit" if book.options.entered.get("shape") == "fit" else 1)
    capacity = max(len(names) + _SPARE_LOTS, report.LOTS_ON_A_PAGE)
    longest = max(map(len, names), default=0)
    to_sign.widen(0, min(longest * 7, 300))
    listed.widen(1, longest * 4)

    page.title("Supplier audit", "ExportReport", "ClearExample", instruction=_INSTRUCTION)
    banner = page.reserve(3)
    wording = Wording(page, work, {})
    wording.phrases["times holds"] = "the lot has"
    work.reword = lambda reason: of_data_sheet(wording.of_refusal(reason))
    given = _inputs(page, wording)
    table = sheet.fill(work, "your table of lives", _HEADINGS).quietly()
    page.line(table.account, style.NOTE, 1.6)
    terms = "shape", "limit", "required", "confidence", "required_as"
    arguments = table.arguments | {name: given[name] for name in terms}
    arguments["ended_by"] = work.optional(given["ended_by"])
    problem = work.first_problem("Inputs", table.problem, *page.problems.values())
    lots = work.calculate(problem, "LPI_LOTS", rows=capacity + 1, **arguments)
    lots = work.with_whole_text(lots, "warning", "LPI_LOTS", arguments)
    too_many = IF(
        ISNUMBER(lots.cell("units", capacity)),
        f"There are more than {capacity} lots. Save this workbook, and make a larger one from it: "
        "relxl new audit --data FILE",
    )
    audit = Audit(work, given, lots, work.first_problem("Lots", lots.problem, too_many), capacity)

    summary = work.keep("Summary", audit.when_ready(summary_of(audit)))
    book.name("finding", page.finding(banner, audit.problem, summary))
    fill_lots(listed, audit)
    report.fill_report(to_sign, audit, summary)
    plot.fill_plot(page, audit, table)
    for each in to_sign, listed, page:
        each.export_in("audit", audit.problem)
    return work.finish()


def _lots_in(sheet: TableWithColumns) -> set[str]:
    """Their names, for the room that they need: those in a column, or a column of times each."""
    columns = list(zip(sheet.roles, sheet.sheet.columns, strict=False))
    names = {name for role, cells in columns if role == "lot" for name in cells[1:]}
    if sheet.roles.count("time") > 1:
        names |= {cells[0] for role, cells in columns if role == "time"}
    return set(map(str, names - {None}))


def _inputs(page: Page, wording: Wording) -> dict[str, Expr]:
    sections = {
        "The audit": [
            Input("supplier", "Supplier", "text", "Example supplier", "Who made the lots."),
            Input("part", "Part", "text", "Example fan motor", "Its name or number."),
            Input("auditor", "Auditor", "text", "Example auditor", "Who signs the report."),
            Input("notes", "Notes", "text", "Simulated example data", "Shown on the report."),
            time_unit("h"),
            Input(
                "audit_date", "Date", "date", datetime.date(2026, 1, 15), "The date of the audit."
            ),
        ],
        "The requirement": [
            Input(
                "shape",
                "Weibull shape",
                "positive",
                1.5,
                "From experience of the part, or fit to estimate it for each lot.",
                ["fit"],
            ),
            Input(
                "limit",
                "Limit",
                "positive",
                8760,
                "The life that units should reach, such as the warranty period.",
            ),
            choice("required_as", "Kind of requirement", "index", _REQUIREMENTS),
            Input(
                "required",
                "Required",
                "positive",
                1.1,
                "An index such as 1.1, or a fraction such as 0.1.",
            ),
            confidence_input("confidence", 0.95, "Of each one-sided bound. Usually 95%."),
            Input(
                "ended_by",
                "What ended the test",
                "choice",
                None,
                "Not given, so it is read from the data",
                _ENDINGS,
                optional=True,
            ),
        ],
    }
    given: dict[str, Expr] = {}
    for heading, inputs in sections.items():
        page.heading(heading)
        given |= {each.name: wording.input(each) for each in inputs}
    return given


TEMPLATE = Template(
    "audit",
    "Supplier audit",
    _lay_out,
    marker="lot_results",
    sheets={1: ("Audit", "Report", "Lots", "Data"), 3: ("Columns",)},
    kinds=("lives",),
    headings=_HEADINGS,
    entries_of=partial(as_entered, headings=_HEADINGS, warnings_in="notes"),
)
