"""The first page: what the claims will cost, what to set aside, and whether to believe it."""

from relxl.engine.claims.lots import WORSE
from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import (
    IF,
    ISNUMBER,
    SUM,
    Expr,
    Value,
    first,
    join,
    lift,
    shortened,
)
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.workings import Workings
from relxl.templates.warranty.month_charts import claims_chart
from relxl.templates.warranty.records import BACKTEST, Lists, Records, read_records

_ENDS = "", "_lower", "_upper"
_QUARTER = 3


def fill_summary(page: Page, lists: Lists, work: Workings) -> Records:
    page.title(
        "Warranty forecast",
        "ExportReport",
        "ClearExample",
        instruction=(
            "Your two lists go on Shipment list and Claim list, with their headings. A claim needs "
            "its date, and its ship date, serial number or lot. Then fill in the shaded cells."
        ),
    )
    banner = page.reserve(5)
    page.heading("The terms")
    records = read_records(page, lists, work)
    ready = records.forecast.when_ready
    cautions = records.reserve.shown("cautions")
    finding = page.finding(banner, records.problem, _finding(records), cautions)
    page.book.name("records_finding", finding)
    page.export_in("records", records.problem)
    _figures(page, records)

    page.heading("Checks")
    for title, text in (
        ("Back-test", _backtest(records)),
        ("Months of shipment", _worse_months(records)),
        ("What it rests on", _basis(records)),
    ):
        page.put(0, 1, ready(title), style.TEXT, {"bold": True, "valign": "top"})
        page.put(1, len(page.widths) - 1, ready(text), style.TEXT, {"valign": "top"})
        page.next_row(2.4 if title == "What it rests on" else 1.7)
    page.notices(cautions, records.reserve.shown("notes"))
    page.chart_at(claims_chart(records).native, 0, len(page.widths), 660)
    return records


def _range(lower: Expr, upper: Expr) -> Expr:
    return join(phrases.whole(lower), " to ", phrases.whole(upper))


def _finding(records: Records) -> Expr:
    horizon, reserve = records.given["horizon"], records.reserve
    level = phrases.percent(records.given["confidence"])

    def last(name: str) -> Expr:
        return records.forecast.cell_at(name, horizon)

    def bounded(name: str) -> Expr:
        return join(
            " (", level, " range ", _range(last(f"{name}_lower"), last(f"{name}_upper")), ")"
        )

    def owed(name: str) -> Expr:
        ends = _range(reserve.field(f"{name}_lower"), reserve.field(f"{name}_upper"))
        return join(phrases.whole(reserve.field(name)), " (", ends, ")")

    covered = join(phrases.counted(reserve.field("units_covered"), "unit"), " still under warranty")
    cost = join(", costing ", phrases.whole(last("total_cost")), bounded("total_cost"))
    in_money = join(cost, ". Reserve ", owed("cost"), " for the ", covered, ".")
    in_claims = join(bounded("total"), ". The ", covered, " will bring ", owed("returns"), ".")
    return join(
        "Expect ",
        phrases.counted(last("total"), "more claim"),
        " by the end of ",
        last("month"),
        IF(ISNUMBER(records.given["unit_cost"]), in_money, in_claims),
    )


def _figures(page: Page, records: Records) -> None:
    future, reserve, horizon = records.forecast, records.reserve, records.given["horizon"]
    page.heading("Claims and cost from the cutoff on")
    titles = "Claims", "Lower", "Upper", "Cost", "Lower", "Upper"
    names = [name + end for name in ("total", "total_cost") for end in _ENDS]

    def until(month: Expr) -> list[Value]:
        cells = (future.cell_at(name, month) for name in names)
        return [join("To the end of ", future.cell_at("month", month)), *cells]

    owed = (reserve.field(name + end) for name in ("returns", "cost") for end in _ENDS)
    rows: list[list[Value]] = [
        until(IF(horizon > _QUARTER, _QUARTER, 1)),
        until(horizon),
        ["Reserve, to warranty's end", *owed],
    ]
    page.table(
        [Column(""), *(Column(title, style.WHOLE) for title in titles)],
        [list(map(future.when_ready, row)) for row in rows],
        "records_totals",
    )


def _backtest(records: Records) -> Expr:
    test = records.backtest
    said, lower, upper, came = (
        test.cell(name, BACKTEST - 1)
        for name in ("total", "total_lower", "total_upper", "total_actual")
    )
    outcome = first(
        (came > upper, "more than its range, so this forecast may be low too."),
        (came < lower, "fewer than its range. Claims may be late, or this forecast high."),
        otherwise="within its range.",
    )
    told = join(
        f"A forecast made {BACKTEST} months earlier said ",
        phrases.counted(said, "claim"),
        " (",
        _range(lower, upper),
        "). ",
        phrases.whole(came),
        " came: ",
        outcome,
    )
    return IF(
        test.problem.equals(""), told, f"There were too few claims {BACKTEST} months earlier."
    )


def _worse_months(records: Records) -> Expr:
    lots, keep = records.lots, records.work.keep
    names = lift("")
    for month, verdict in zip(lots.cells("month"), lots.cells("verdict"), strict=True):
        comma = IF(names.equals(""), "", ", ")
        names = keep("Worse months", IF(verdict.equals(WORSE), join(names, comma, month), names))
    worse = join(
        "Units shipped in ",
        shortened(names, 60),
        " have more claims than the rest, beyond chance. See Rates.",
    )
    return IF(names.equals(""), "None is worse than the rest, beyond chance.", worse)


def _basis(records: Records) -> Expr:
    history = records.history
    return join(
        phrases.counted(SUM(history.column("claims")), "claim"),
        " on ",
        phrases.counted(SUM(history.column("shipped")), "unit"),
        " shipped since ",
        history.cell("month", 0),
        ". The forecast counts later shipments only if they are listed; the reserve never does. "
        "The ranges leave out any change in the product or in the cost of a claim.",
    )
