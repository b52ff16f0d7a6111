"""Several samples, each with a fit of its own, and those fits as the columns of a table."""

import math
from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from typing import Any

from relxl.engine import limits
from relxl.engine.core import diagnostics
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.plain import PlainEstimate, plain_estimate
from relxl.engine.groups.one_shape import OneShape, RatioTest, same_shape
from relxl.engine.inference.estimate import B10, BoundsMethod
from relxl.engine.results.parameters import RECORDS, Bounded, Parameters
from relxl.engine.types import cached_property, later, worked_out


class Samples:
    def __init__(self, samples: Mapping[str, Lifetimes], distribution: Distribution) -> None:
        self.samples, self.distribution = samples, distribution
        self.estimates: dict[str, PlainEstimate] = {}
        """Of the samples that have one."""
        self._refusals: dict[str, Notice] = {}
        for name, data in samples.items():
            try:
                self.estimates[name] = plain_estimate(data, distribution)
            except NoAnswer as reason:
                self._refusals[name] = diagnostics.no_fit(reason)

    def columns(self, method: BoundsMethod) -> dict[str, Any]:
        """`parameters`, and `b10` with its bounds. A sample with no fit has NaN."""
        rows = {}
        for name, estimate in self.estimates.items():
            bounded = Bounded(estimate, method, b10=B10)
            rows[name] = vars(bounded.parameters()) | bounded.fields("b10")

        def column(field: str) -> list[float]:
            return [
                worked_out(rows[name][field]) if name in rows else math.nan for name in self.samples
            ]

        def columns(*names: str) -> dict[str, Any]:
            return {name: later(partial(column, name)) for name in names}

        record = RECORDS[self.distribution.parameter_names]
        parameters: Parameters = record(**columns(*(each.name for each in fields(record))))
        return {"parameters": parameters} | columns("b10", "b10_lower", "b10_upper")

    def notices(self, name: str, method: BoundsMethod) -> list[Notice]:
        """Of one sample's own fit."""
        if name in self._refusals:
            return [self._refusals[name]]
        estimate = self.estimates[name]
        of_b10 = diagnostics.of_time(estimate.value(B10), estimate.span)
        return of_b10 + estimate.notices + estimate.notices_on(method)


class Groups(Samples):
    """Samples that are to be compared."""

    def __init__(self, samples: Mapping[str, Lifetimes], distribution: Distribution) -> None:
        _check_size(samples)
        super().__init__(samples, distribution)
        self.failing = [name for name, data in samples.items() if data.failures]

    @cached_property
    def one_shape(self) -> OneShape | None:
        """Of the groups that have a failure."""
        return OneShape.if_any([self.samples[name] for name in self.failing], self.distribution)

    @cached_property
    def same_shape(self) -> RatioTest:
        """Among the groups that have a fit."""
        fits = [each.fit for each in self.estimates.values()]
        if len(fits) < 2 or self.distribution.parameters == 1:
            return RatioTest()
        if len(fits) == len(self.failing):
            return same_shape(fits, self.one_shape)
        fitted = [self.samples[name] for name in self.estimates]
        return same_shape(fits, OneShape.if_any(fitted, self.distribution))


def _check_size(groups: Mapping[str, Lifetimes]) -> None:
    count, rows = len(groups), sum(len(each.counts) for each in groups.values())
    if count > limits.GROUPS:
        raise InputError(f"there are {count:,} groups; the limit is {limits.GROUPS}")
    if rows * count * count > limits.GROUP_WORK:
        raise InputError(
            f"{count} groups squared times {rows:,} rows is over the limit of "
            f"{limits.GROUP_WORK:,}; compare fewer groups, or put equal rows together with a count"
        )
