"""The supplier audit."""

import datetime
from functools import partial

from relxl import bundled
from relxl.engine.index.lots import check_lot_count
from relxl.tables.lives.file import read_lifetimes
from relxl.templates.audit import plot, report
from relxl.templates.audit.findings import Audit, summary_of
from relxl.templates.audit.lots import fill_lots, lots_page
from relxl.templates.kit.book import Book
from relxl.templates.kit.data import DataSheet
from relxl.templates.kit.expression import IF, ISNUMBER, Expr
from relxl.templates.kit.inputs import Input, choice, confidence_input, time_unit
from relxl.templates.kit.lifetimes import COUNT, LOT, STATUS, TIME, as_entered
from relxl.templates.kit.page import BESIDE_A_CHART, CHART_WIDTH, Page
from relxl.templates.kit.template import Template
from relxl.templates.kit.wording import Corner, Wording
from relxl.templates.kit.workings import Workings

_FIELDS = {"lots": LOT, "times": TIME, "status": STATUS, "counts": COUNT}
"""By the argument that each is passed as."""
_COLUMNS = {
    argument: Corner("Data", left=left, label=field.title)
    for left, (argument, field) in enumerate(_FIELDS.items())
}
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
    "Fill in the shaded cells here and on the Data sheet. Lots has every verdict, and Report is "
    "the page to sign."
)


def _lay_out(book: Book) -> bytes:
    example = as_entered(read_lifetimes(bundled.DATA / "simulated-lots.csv"))
    names = set((example if book.is_example else book.options.entered).get("data_lot", ())) - {None}
    check_lot_count(len(names), "fit" if book.options.entered.get("shape") == "fit" else 1)
    capacity = max(len(names) + _SPARE_LOTS, report.LOTS_ON_A_PAGE)
    longest = max((len(str(name)) for name in names), default=0)

    page = Page(book, "Audit", BESIDE_A_CHART, [CHART_WIDTH])
    to_sign, table = report.report_page(book, longest), lots_page(book, longest)
    rows, work = DataSheet(book, "Data", list(_FIELDS.values()), example), Workings(book)

    page.title("Supplier audit", "ExportReport", "ClearExample", instruction=_INSTRUCTION)
    banner = page.reserve(3)
    wording = Wording(page, work, _COLUMNS)
    wording.phrases["times holds"] = "the lot has"
    work.reword = wording.of_refusal
    given = _inputs(page, wording)
    sample = rows.fill(work)
    lots = work.calculate(
        work.first_problem("Inputs", *page.problems.values(), sample.problem),
        "LPI_LOTS",
        sample.column("lot"),
        sample.cells["time"],
        given["shape"],
        given["limit"],
        given["required"],
        sample.column("status"),
        sample.column("count"),
        given["confidence"],
        required_as=given["required_as"],
        ended_by=work.optional(given["ended_by"]),
        rows=capacity + 1,
    )
    too_many = IF(
        ISNUMBER(lots.cell("units", capacity)),
        f"There are more than {capacity} lots. Save this workbook, and make a larger one from it: "
        "relxl new audit --data FILE",
    )
    audit = Audit(work, given, lots, work.first_problem("Lots", lots.problem, too_many), capacity)

    summary = work.keep("Summary", audit.when_ready(summary_of(audit)))
    book.name("finding", page.finding(banner, audit.problem, summary))
    fill_lots(table, audit)
    report.fill_report(to_sign, audit, summary)
    plot.fill_plot(page, audit, sample)
    for each in to_sign, table, page:
        each.export_in("audit", audit.problem)
    return work.finish()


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
    sheets={1: ("Audit", "Report", "Lots", "Data")},
    entries_of=partial(as_entered, warnings_in="notes"),
)
