"""The inputs of a forecast from records, and the formulas that every one of its pages reads."""

import csv
import datetime
from dataclasses import dataclass
from typing import Any, NamedTuple

from relxl import bundled
from relxl.engine import limits
from relxl.engine.claims.plot import POINTS
from relxl.tables.claims.schema import CLAIMS, SHIPMENTS
from relxl.templates.kit.book import Book
from relxl.templates.kit.columns import TableWithColumns
from relxl.templates.kit.expression import IF, ISBLANK, ISERROR, Expr, first, join
from relxl.templates.kit.fits import bounds_input, distribution_input
from relxl.templates.kit.inputs import Input, choice, confidence_input
from relxl.templates.kit.page import Page
from relxl.templates.kit.wording import Corner, Wording
from relxl.templates.kit.workings import Result, Workings

HORIZON, BACKTEST = limits.WORKBOOK_HORIZON, 3
"""The most months that are forecast, and the months that the back-test goes back."""

_UNMATCHED = {
    "refuse": "A claim that fits no shipment stops the forecast",
    "skip": "Claims that fit no shipment are left out, and counted",
}
_INPUTS = {
    "title": Input("records_title", "Product", "text", "Simulated example data", ""),
    "cutoff": Input(
        "records_cutoff",
        "Cutoff",
        "date",
        datetime.date(2025, 6, 30),
        "The last day whose claims are all in the list.",
    ),
    "warranty_months": Input(
        "records_warranty", "Warranty, in months", "positive", 24, "From the ship or sale date."
    ),
    "unit_cost": Input(
        "records_unit_cost", "Cost of a claim", "not negative", 85, "Optional.", optional=True
    ),
    "horizon": Input(
        "records_horizon",
        "Months to forecast",
        "count",
        12,
        f"At most {HORIZON}.",
        setting=True,
        most=HORIZON,
    ),
    "unmatched": choice("records_unmatched", "Unmatched claims", "refuse", _UNMATCHED),
    "distribution": distribution_input("records_distribution"),
    "confidence": confidence_input("records_confidence", 0.95, "Of the ranges."),
    "bounds": bounds_input(),
}

Lists = tuple[TableWithColumns, TableWithColumns]


class BoundsSetting(NamedTuple):
    """The one kind of bounds, which the Field and Nevada sheets take too."""

    kind: Expr
    problem: Expr

    @property
    def heading(self) -> Expr:
        """Their likelihood has no calibrated bounds."""
        words = IF(self.kind.equals("fisher"), "Fisher", "likelihood-ratio")
        return IF(self.problem.equals(""), join(", with ", words, " bounds"))


@dataclass(frozen=True)
class Records:
    work: Workings
    given: dict[str, Expr]
    """Each input, by the name of its argument."""
    problem: Expr
    """Why there is no forecast, in the sheets' own words."""
    bounds: BoundsSetting
    forecast: Result
    reserve: Result
    backtest: Result
    history: Result
    lots: Result
    fit: Result
    plot: Result


def list_sheets(book: Book) -> Lists:
    shipments, claims = (_example(f"simulated-{each}-list.csv") for each in ("shipment", "claim"))
    return (
        TableWithColumns(
            book, ("Shipment list", "Shipment columns"), "shipment", SHIPMENTS, shipments
        ),
        TableWithColumns(book, ("Claim list", "Claim columns"), "claim", CLAIMS, claims),
    )


def _example(name: str) -> list[list[Any]]:
    def typed(text: str) -> object:
        if text.isdigit():
            return int(text)
        return datetime.date.fromisoformat(text) if text[0].isdigit() else text

    with (bundled.DATA / name).open(newline="") as file:
        return [list(map(typed, row)) for row in csv.reader(file)]


def read_records(page: Page, lists: Lists, work: Workings) -> Records:
    """Lay out the inputs on the page, and calculate from them."""
    wording = Wording(
        page, work, {"shipments": Corner("Shipment list"), "claims": Corner("Claim list")}
    )
    given = {argument: wording.input(spec, argument) for argument, spec in _INPUTS.items()}
    wording.phrases['set unmatched to "skip"'] = f"choose skip in {wording.places['unmatched']}"
    for each in "shipment", "claim":
        advice = f"on {each.title()} columns, set How to read to"
        wording.phrases[f"set {each}_roles to"] = advice
    shipments = lists[0].fill(work, "your list of shipments")
    claims = lists[1].fill(work, "your list of claims")
    cutoff = given["cutoff"]
    no_cutoff = first(
        (ISBLANK(cutoff), "Enter: Cutoff."), (ISERROR(cutoff), "Cutoff must be a date.")
    )
    problems = shipments.problem, claims.problem, no_cutoff, *page.problems.values()
    problem = work.first_problem("Records", *problems)

    # Through cells of Workings, whose short addresses keep each array formula short enough.
    cells = {name: work.keep(name, IF(problem.equals(""), each)) for name, each in given.items()}
    cost = given["unit_cost"]
    cells["unit_cost"] = work.keep("Cost", IF(problem.equals(""), IF(ISBLANK(cost), "", cost)))

    def calculate(name: str, after: Expr, *more: str, rows: int = 0) -> Result:
        names = "cutoff", "warranty_months", "distribution", "unmatched", *more
        named = {each: cells[each] for each in names}
        named |= {"shipment_roles": shipments.roles, "claim_roles": claims.roles}
        tables = shipments.sheet.cells, claims.sheet.cells
        return work.calculate(after, f"CLAIMS_{name}", *tables, rows=rows, **named)

    forecast = calculate("FORECAST", problem, "horizon", "unit_cost", "confidence", rows=HORIZON)
    refused = forecast.problem  # the others would only be refused likewise
    where = wording.places["bounds"]
    no_bounds = IF(page.problems["bounds"].equals(""), "", f"Choose {where} from its list.")
    return Records(
        work,
        given,
        wording.of_refusal(refused),
        BoundsSetting(given["bounds"], work.keep("Bounds", no_bounds)),
        forecast,
        calculate("RESERVE", refused, "unit_cost", "confidence"),
        calculate("BACKTEST", refused, "confidence", rows=BACKTEST),
        calculate("HISTORY", refused, rows=limits.RECORD_MONTHS),
        calculate("LOTS", refused, rows=limits.RECORD_MONTHS),
        calculate("FIT", refused, "confidence", "bounds"),
        calculate("PLOT", refused, "confidence", "bounds", rows=POINTS),
    )
