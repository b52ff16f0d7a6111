"""The records as life data, and the distribution fitted to them."""

from dataclasses import dataclass

import numpy as np

from relxl.engine.claims.records import Records
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.types import Floats, Ints


@dataclass(frozen=True, eq=False)
class Lives:
    """The units at each distinct age, for each month of shipment.

    There are few distinct ages however many the claims, so a fit costs the same for any number.
    """

    lower: Floats
    upper: Floats
    months: Ints
    counts: Floats
    """A row for each month of shipment, and a column for each (lower, upper]."""

    @classmethod
    def of(cls, records: Records) -> "Lives":
        in_field = records.in_field
        months, lots = np.unique(records.ship_months[in_field], return_inverse=True)
        steps = np.arange(records.claim_steps.max(initial=0) + 1)
        lower, upper = records.ages_after(steps)
        ages, age_places = np.unique(records.ages[in_field], return_inverse=True)
        counts = np.zeros((len(months), len(steps) + len(ages)))
        np.add.at(counts, (lots[records.claim_cohorts], records.claim_steps), records.claim_counts)
        np.add.at(counts, (lots, len(steps) + age_places), records.survivors[in_field])
        never = np.full(len(ages), np.inf)
        return cls(np.append(lower, ages), np.append(upper, never), months, counts)

    def lifetimes(self, without: int | None = None) -> Lifetimes:
        """Of every month of shipment, or of all but the one in this row."""
        counts = self.counts.sum(axis=0)
        if without is not None:
            counts -= self.counts[without]
        if not counts[self.upper < np.inf].any():
            raise NoAnswer(
                "no claim falls by the cutoff and within the warranty, so there is nothing to fit"
            )
        if without is None:
            return Lifetimes.of(self.lower, self.upper, None, counts)
        return Lifetimes(self.lower, self.upper, 0 * counts, counts).take(counts > 0)

    def fit(self, distribution: Distribution, without: int | None = None) -> Fit:
        data = self.lifetimes(without)
        try:
            return maximum_likelihood(data, distribution)
        except NoAnswer:
            raise NoAnswer(
                f"the claims ({data.failures:,}) are too few or too alike in age to fit the "
                f"{distribution.name}; wait for more, or choose the exponential distribution"
            ) from None
