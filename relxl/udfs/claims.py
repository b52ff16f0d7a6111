"""Warranty from records."""

from typing import Annotated, Literal

from relxl.cells.claims import read_claims
from relxl.cells.memory import shared
from relxl.engine.claims import forecast, history, lots, plot
from relxl.engine.inference.estimate import BoundsMethod, Kind
from relxl.engine.results.fit import LifeFit, fit_record
from relxl.engine.results.paper import Paper
from relxl.tables.claims.read import ClaimsReading
from relxl.tables.ranges import Range
from relxl.udfs.common import Confidence, Distribution
from relxl.udfs.declare import formula
from relxl.udfs.examples import RECORDS

Shipments = Annotated[
    Range, "The shipments with their headings: a date or month, and a quantity or a serial number."
]
Claims = Annotated[
    Range, "The claims with their headings: a date or month, and the ship date, serial or lot."
]
Cutoff = Annotated[Range, "The last day, or month, whose claims are all in the list."]
WarrantyMonths = Annotated[float | None, "The warranty's length in months. Omit it for no end."]
UnitCost = Annotated[float | None, "The cost of one claim."]
Unmatched = Annotated[
    Literal["refuse", "skip"],
    "What to do with claims that fit no shipment. Skipped ones are counted.",
]
BoundsKind = Annotated[Kind | None, "The kind of two-sided bounds. Omit it for the best kind."]


def _read(shipments: Range, claims: Range, cutoff: Range, unmatched: str) -> ClaimsReading:
    return read_claims(shipments, claims, cutoff, skip=unmatched == "skip")


_fit = shared(ClaimsReading.estimate)


@formula(RECORDS, has_field=False)
def CLAIMS_CHART(
    shipments: Shipments, claims: Claims, cutoff: Cutoff, unmatched: Unmatched = "refuse"
) -> history.NevadaChart:
    """The Nevada chart: claims by month of shipment and calendar month.

    Row i starts in the i-th month's column, which holds the claims of the shipping month itself.
    If claims were skipped, a last column says so.
    """
    reading = _read(shipments, claims, cutoff, unmatched)
    return history.nevada_chart(reading.records, reading.on_counts)


@formula(RECORDS | {"warranty_months": 12})
def CLAIMS_FIT(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    confidence: Confidence = 0.95,
    bounds: BoundsKind = None,
    *,
    unmatched: Unmatched = "refuse",
) -> LifeFit:
    """A Weibull or other fit, in months, to lists of shipments and warranty claims."""
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return fit_record(estimate, BoundsMethod(confidence, bounds))


@formula(RECORDS | {"horizon": 3, "warranty_months": 12, "unit_cost": 85})
def CLAIMS_FORECAST(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    horizon: int,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    unit_cost: UnitCost = None,
    confidence: Confidence = 0.95,
    *,
    unmatched: Unmatched = "refuse",
) -> forecast.ClaimsForecast:
    """Forecast warranty claims and cost in each month, and their running total, with intervals.

    Shipments dated after the cutoff join the forecast in turn. No others are assumed.

    Args:
        horizon: Months to forecast.
    """
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return forecast.forecast(estimate, horizon, unit_cost, confidence)


@formula(RECORDS | {"warranty_months": 12, "unit_cost": 85})
def CLAIMS_RESERVE(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    warranty_months: float,
    distribution: Distribution = "weibull",
    unit_cost: UnitCost = None,
    confidence: Confidence = 0.95,
    *,
    unmatched: Unmatched = "refuse",
) -> forecast.Reserve:
    """Warranty reserve: the claims and cost to come from the units shipped, with an interval.

    Args:
        warranty_months: The warranty's length in months.
    """
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return forecast.reserve(estimate, unit_cost, confidence)


@formula(RECORDS | {"warranty_months": 12})
def CLAIMS_LOTS(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    *,
    unmatched: Unmatched = "refuse",
) -> lots.Lots:
    """Each month of shipment against the others: whether its claims are worse beyond chance.

    When all months are alike, the chance that any is marked worse is 5%.
    """
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return lots.judge(estimate)


@formula(RECORDS | {"months": 2, "warranty_months": 12})
def CLAIMS_BACKTEST(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    months: int = 3,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    confidence: Confidence = 0.95,
    *,
    unmatched: Unmatched = "refuse",
) -> forecast.Backtest:
    """The forecast that would have been made some months before the cutoff, beside what came.

    Args:
        months: How many months to go back.
    """
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return forecast.backtest(estimate, months, confidence)


@formula(RECORDS | {"warranty_months": 12})
def CLAIMS_HISTORY(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    *,
    unmatched: Unmatched = "refuse",
) -> history.History:
    """Units shipped and claims under warranty in each calendar month so far, beside the fit."""
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return history.history(estimate)


@formula(RECORDS | {"warranty_months": 12})
def CLAIMS_PLOT(
    shipments: Shipments,
    claims: Claims,
    cutoff: Cutoff,
    warranty_months: WarrantyMonths = None,
    distribution: Distribution = "weibull",
    confidence: Confidence = 0.95,
    bounds: BoundsKind = None,
    *,
    unmatched: Unmatched = "refuse",
) -> Paper:
    """The coordinates of a probability plot of the claims, in months, as LIFE_PLOT gives them."""
    estimate = _fit(_read(shipments, claims, cutoff, unmatched), warranty_months, distribution)
    return plot.plot(estimate, BoundsMethod(confidence, bounds))
