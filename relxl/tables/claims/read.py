"""From the two lists to the engine's records."""

from dataclasses import dataclass

from relxl.engine.claims.estimate import ClaimsEstimate
from relxl.engine.claims.months import day_name, first_day, is_month_end, last_day, month_of
from relxl.engine.claims.records import Records
from relxl.engine.core.distributions import named
from relxl.engine.core.notices import LEFT_OUT, Notice, Notices
from relxl.engine.errors import InputError
from relxl.engine.words import counted
from relxl.tables.claims import report
from relxl.tables.claims.listing import FIRST_DAY, LAST_DAY, Days, Listing
from relxl.tables.claims.roles import find_claim_roles, find_shipment_roles
from relxl.tables.claims.schema import KEYS
from relxl.tables.claims.tracing import Tracer
from relxl.tables.columns import content
from relxl.tables.columns.table import about
from relxl.tables.dates import FIX, read_cutoff
from relxl.tables.ranges import Range
from relxl.tables.values import describe

# So many claims do not all fall on the first of a month by chance.
_TELLING_ROWS = 3


@dataclass(frozen=True)
class ClaimsReading:
    records: Records
    on_counts: Notices
    """What was skipped or assumed, where that changes a count in the Nevada chart."""
    on_ages: Notices
    """The rest of what a result must warn of."""
    report: str
    """What was read, for people."""

    def estimate(self, warranty_months: float | None, distribution: str) -> ClaimsEstimate:
        notices = *self.on_counts.each, *self.on_ages.each
        return ClaimsEstimate(self.records, warranty_months, named(distribution), notices)


def read_columns(shipments: Listing, claims: Listing) -> tuple[Days, Days, Days]:
    """Find the roles. It gives the dates of shipment, of claim, and of each claim's shipment."""
    with about(shipments.name):
        find_shipment_roles(shipments)
    with about(claims.name):
        find_claim_roles(claims, shipments)
    claims.has_every_unit = _are_one_list(shipments, claims)
    ship_order, claim_order = shipments.order, claims.order
    shipped = shipments.read_days("ship-date", ship_order or claim_order)
    claimed = claims.read_days("claim-date", claim_order or ship_order)
    stated = claims.read_days("claim-ship-date", claim_order or ship_order)
    return shipped, claimed, stated


def read_records(
    shipments: Listing, claims: Listing, cutoff: Range, *, skip: bool
) -> ClaimsReading:
    """With `skip`, claims that fit no shipment are counted and left out, and not refused."""
    shipped, claimed, stated = read_columns(shipments, claims)

    # A spreadsheet stores Mar-24 as the first of March.
    on_ages = []
    if not claimed.are_months and claimed.on_month_edges and claims.used.sum() >= _TELLING_ROWS:
        claimed = claimed.as_months()
        text = "Every claim is dated at the edge of a month, so the dates are read as months."
        on_ages.append(Notice("read-as-months", text))
    tracer = Tracer(shipments, claims, shipped, claimed, stated, skip=skip)
    given = int(read_cutoff(cutoff, claims.order or shipments.order))
    if not FIRST_DAY <= given <= LAST_DAY:
        raise InputError(f"{cutoff.name} is {describe(cutoff[0])}; {FIX}")
    end, on_cutoff = _whole_months(given, claimed) if tracer.by_month else (given, [])
    late = tracer.leave_out_after(end)
    records = Records.of(*tracer.trace(), end, by_month=tracer.by_month)

    on_ages += [Notice("cutoff-moved", text) for text in on_cutoff]
    for listing in shipments, claims:
        on_ages += report.telling_columns(listing).values()
    if shipped.on_month_edges and not tracer.by_month and len(records.ship_days) > 1:
        on_ages.append(report.on_month_edges(shipments))
    if late:
        text = f"Left out {counted(late, 'claim')} after the cutoff."
        on_ages.append(Notice(LEFT_OUT, text, "note"))
    said = report.report_on(shipments, claims, records, tracer.sieve.rows)
    return ClaimsReading(records, Notices(tracer.notices()), Notices(on_ages), said)


def _are_one_list(shipments: Listing, claims: Listing) -> bool:
    """Whether the claims have the very rows of the shipments."""
    pairs = *KEYS, ("claim-ship-date", "ship-date")
    shared = [
        (claims.roles[a], shipments.roles[b]) for a, b in pairs if a in claims and b in shipments
    ]
    is_as_long = len(claims.table.rows) == len(shipments.table.rows)
    return is_as_long and all(content.are_equal(*pair) for pair in shared)


def _whole_months(cutoff: int, claimed: Days) -> tuple[int, list[str]]:
    """By month, the cutoff must end one. Claims that have days show that a month is not over."""
    month = month_of(cutoff)
    if is_month_end(cutoff):
        return cutoff, []
    if not claimed.are_months:
        end = int(last_day(month - 1))
        return end, [f"Ages are in whole months, so the cutoff is moved back to {day_name(end)}."]
    end = int(last_day(month))
    is_the_month = cutoff == first_day(month)
    return end, [] if is_the_month else [f"The claims are taken as complete to {day_name(end)}."]
