"""Give every claim the day on which its unit shipped."""

import numpy as np

from relxl.engine.claims.months import first_day, month_of
from relxl.engine.core.notices import Notice
from relxl.engine.types import Flags, Floats, Ints
from relxl.engine.words import counted
from relxl.tables.claims.listing import Days, Listing
from relxl.tables.claims.matching import Register, Sieve
from relxl.tables.claims.schema import KEYS

_LONGEST_LOT_DAYS = 62
"""A lot that ships over more days than this says too little of a unit's age."""

_PRECEDENCE = ("claim-serial", "claim-ship-date", "claim-lot")
_NO_SHIPMENT = "with no shipment"


class Tracer:
    """A claim is traced by its serial number if it has one, else its ship date, else its lot."""

    def __init__(
        self,
        shipments: Listing,
        claims: Listing,
        shipped: Days,
        claimed: Days,
        stated: Days,
        *,
        skip: bool,
    ) -> None:
        """`stated` has the ship dates that the claims themselves give."""
        self.shipments, self.claims = shipments, claims
        self.claimed, self.stated = claimed, stated
        self.units, self.ship_days = shipments.counts("quantity"), shipped.days
        advice = claims.table.advise("give --skip-unmatched", 'set unmatched to "skip"')
        self.sieve = Sieve(claims.counts("count"), claimed.days, None if skip else advice)
        self.rows = self._rows_of_each_key()
        self.registers = {
            own: Register.of(shipments.cells(theirs), shipped.days, self.units)
            for own, theirs in KEYS
            if self.rows[own].any()
        }
        self._check_spans()
        self.moved_units = self.disagreeing = 0
        by_stated_month = stated.are_months and bool(self.rows["claim-ship-date"].any())
        self.has_long_lots = any(
            (r.last_days > r.first_days).any() for r in self.registers.values()
        )
        self.by_month = (
            shipped.are_months or claimed.are_months or by_stated_month or self.has_long_lots
        )
        # Shipments listed on the first of each month are months, if most claims name other days.
        is_listed = np.isin(stated.days[stated.days > 0], shipped.days)
        if shipped.on_month_edges and 2 * is_listed.sum() < len(is_listed):
            self.by_month = True

    def _rows_of_each_key(self) -> dict[str, Flags]:
        left, rows = self.claims.used, {}
        for role in _PRECEDENCE:
            filled = self.claims.roles[role].filled if role in self.claims else False
            rows[role] = left & filled
            left = left & ~rows[role]
        return rows

    def _check_spans(self) -> None:
        if serials := self.registers.get("claim-serial"):
            cells = self.shipments.cells("serial")
            serials.refuse_spans(cells, 0, "; keep one of those rows")
            if "quantity" not in self.shipments:
                repeated = np.append(serials.units > 1, False)[serials.groups]
                cells.refuse_any(repeated, "it is on another row too; keep one of them")
        if lots := self.registers.get("claim-lot"):
            lots.refuse_spans(
                self.shipments.cells("lot"),
                _LONGEST_LOT_DAYS,
                ", so its claims have no age; give the claims a ship date or a serial number",
            )

    def leave_out_after(self, cutoff: int) -> int:
        """These change nothing, so they need fit no shipment."""
        is_late = self.sieve.claim_days > cutoff
        late = int(self.sieve.counts[is_late].sum())
        self.sieve.counts[is_late] = 0
        return late

    def trace(self) -> tuple[tuple[Ints, Floats], tuple[Ints, Ints, Floats]]:
        """The shipments and the claims, as `Records.of` takes them."""
        sieve, claims = self.sieve, self.claims
        key_cells = next(claims.cells(role) for role in _PRECEDENCE if role in claims)
        has_no_key = ~np.logical_or.reduce(list(self.rows.values()))
        sieve.drop_rows(has_no_key, key_cells, "nothing ties it to a shipment", _NO_SHIPMENT)
        days = self._rounded(self.stated.days)
        for role, register in self.registers.items():
            days = np.where(self.rows[role], self._look_up(role, register), days)
        by_serial = self.rows["claim-serial"] & (sieve.counts > 0) & (self.stated.days > 0)
        differ = month_of(days) != month_of(self.stated.days)
        self.disagreeing = int(sieve.counts[by_serial & differ].sum())

        ship_days = self._rounded(self._ship_days_of_lots())
        cohort_days, cohorts = np.unique(ship_days[self.units > 0], return_inverse=True)
        if self.rows["claim-ship-date"].any():
            self._check_stated(days, cohort_days)
        kept = sieve.counts > 0
        sieve.drop_excess(
            np.where(kept, cohort_days.searchsorted(days), -1),
            np.bincount(cohorts, self.units[self.units > 0]).astype(float),
            claims.cells("claim-ship-date") if "claim-ship-date" in claims else key_cells,
            "that makes more claims than the units shipped then",
        )
        kept = sieve.counts > 0
        claim_days = np.maximum(sieve.claim_days, days)  # within a lot, or a month
        return (ship_days, self.units), (days[kept], claim_days[kept], sieve.counts[kept])

    def _rounded(self, days: Ints) -> Ints:
        return first_day(month_of(days)) if self.by_month else days

    def _look_up(self, role: str, register: Register) -> Ints:
        sieve, cells, rows = self.sieve, self.claims.cells(role), self.rows[role]
        groups = register.find(cells, rows & (sieve.counts > 0))
        kind = "serial number" if role == "claim-serial" else "lot"
        sieve.drop_rows(rows & (groups < 0), cells, f"no shipment has that {kind}", _NO_SHIPMENT)
        self._drop_early(rows, np.append(register.first_days, 0)[groups])
        excess = {
            "claim-serial": "that unit has an earlier claim, and only a unit's first is modelled",
            "claim-lot": "that makes more claims than the lot has units",
        }
        sieve.drop_excess(groups, register.units, cells, excess[role])
        return self._rounded(np.append(register.middle_days, 0)[groups])

    def _check_stated(self, days: Ints, cohort_days: Ints) -> None:
        rows, cells = self.rows["claim-ship-date"], self.claims.cells("claim-ship-date")
        reason = f"nothing was shipped {'in that month' if self.by_month else 'on that day'}"
        self.sieve.drop_rows(rows & ~np.isin(days, cohort_days), cells, reason, _NO_SHIPMENT)
        self._drop_early(rows, self.stated.days)

    def _drop_early(self, rows: Flags, ship_days: Ints) -> None:
        if self.claimed.are_months:
            ship_days = first_day(month_of(ship_days))
        is_early = self.sieve.claim_days < ship_days
        cells = self.claims.cells("claim-date")
        reason = "that is before its unit shipped"
        self.sieve.drop_rows(rows & is_early, cells, reason, "dated before shipment")

    def _ship_days_of_lots(self) -> Ints:
        """A claim that names only its lot has the lot's date, so all the lot's units must too."""
        lots = self.registers.get("claim-lot")
        if lots is None:
            return self.ship_days
        days = np.where(
            lots.groups < 0, self.ship_days, np.append(lots.middle_days, 0)[lots.groups]
        )
        self.moved_units = int(self.units[month_of(days) != month_of(self.ship_days)].sum())
        return days

    def notices(self) -> list[Notice]:
        found = []
        if skipped := self.sieve.skipped:
            total, kinds = skipped.total(), (f"{n:,} {kind}" for kind, n in skipped.items())
            text = f"Skipped {counted(total, 'claim')}: {', '.join(kinds)}."
            found.append(Notice("skipped-claims", text))
        if self.moved_units:
            found.append(
                Notice(
                    "lots-moved",
                    f"Each lot counts in the month when most of it shipped, which moves "
                    f"{self.moved_units:,} units.",
                )
            )
        if self.disagreeing:
            found.append(
                Notice(
                    "ship-dates-differ",
                    f"Claims whose own ship date is in another month than their serial number's: "
                    f"{self.disagreeing:,}. The serial number's is used.",
                )
            )
        return found
