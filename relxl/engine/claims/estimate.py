"""One fit to the records, which every table then shares."""

from collections.abc import Sequence

from relxl.engine.claims import diagnostics
from relxl.engine.claims.lives import Lives
from relxl.engine.claims.records import Records
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.notices import LEFT_OUT, Notice, Notices
from relxl.engine.fitting.plain import PlainEstimate
from relxl.engine.types import cached_property
from relxl.engine.words import counted


class ClaimsEstimate(PlainEstimate):
    """Of the age in months at the first claim."""

    is_for_its_lives = False

    def __init__(
        self,
        records: Records,
        warranty_months: float | None,
        distribution: Distribution,
        of_reading: Sequence[Notice] = (),
    ) -> None:
        """`of_reading` say what reading left out or assumed."""
        self.records = records.under_warranty(warranty_months)
        self.lives = Lives.of(self.records)
        super().__init__(self.lives.fit(distribution))
        self._of_records = list(of_reading)
        if late := records.claims - self.records.claims:
            text = f"Left out {counted(late, 'claim')} past the warranty."
            self._of_records.append(Notice(LEFT_OUT, text, "note"))

    @cached_property
    def fits_badly(self) -> bool:
        return diagnostics.fits_badly(self.records, self.fit)

    @cached_property
    def notices(self) -> list[Notice]:
        departure = diagnostics.recent_departure(self.records, self.fit)
        return departure + super().notices + self._of_records

    def warning(self, *more: Notice | None) -> Notices:
        return Notices([*self.notices, *more])
