"""An estimate's parameters and other quantities as the fields of a record, with their bounds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain

from relxl.engine.inference.estimate import BoundsMethod, Estimate, Quantity
from relxl.engine.types import MoreFields, Record, later


@dataclass(frozen=True)
class ShapeAndScale(Record):
    shape: float
    shape_lower: float
    shape_upper: float
    scale: float
    scale_lower: float
    scale_upper: float
    se_shape: float
    se_scale: float


@dataclass(frozen=True)
class MuAndSigma(Record):
    mu: float
    mu_lower: float
    mu_upper: float
    sigma: float
    sigma_lower: float
    sigma_upper: float
    se_mu: float
    se_sigma: float


@dataclass(frozen=True)
class Mean(Record):
    mean: float
    mean_lower: float
    mean_upper: float
    se_mean: float


@dataclass(frozen=True)
class NoParameters(Record):
    pass


Parameters = ShapeAndScale | MuAndSigma | Mean | NoParameters

RECORDS: Mapping[tuple[str, ...], type[Parameters]] = {
    ("shape", "scale"): ShapeAndScale,
    ("mu", "sigma"): MuAndSigma,
    ("mean",): Mean,
    (): NoParameters,
}
"""For a distribution's `parameter_names`."""


def with_bounds(names: Iterable[str]) -> list[str]:
    """For each name, such as `b10`: `b10`, `b10_lower` and `b10_upper`."""
    return [name + ending for name in names for ending in ("", "_lower", "_upper")]


class Bounded:
    """The estimate's parameters and some other quantities, each under the name of its field.

    Their bounds are worked out when one is first read.
    """

    def __init__(self, estimate: Estimate, method: BoundsMethod, **others: Quantity) -> None:
        self._estimate, self._method = estimate, method
        self._named = {name: Quantity(name) for name in estimate.parameter_names} | others
        self.quantities = list(self._named.values())
        self.values = dict(zip(self._named, estimate.values(self.quantities), strict=True))

    def fields(self, *names: str) -> dict[str, float]:
        """Each one's estimate and its bounds."""
        values = ((self.values[name], *self._bounds(self._named[name])) for name in names)
        return dict(zip(with_bounds(names), chain.from_iterable(values), strict=True))

    def parameters(self) -> Parameters:
        """Those that its distribution has too, with their standard errors."""
        estimate, usual = self._estimate, self._usual
        errors = {f"se_{name}": later(partial(estimate.standard_error, name)) for name in usual}
        return RECORDS[usual](**self.fields(*usual), **errors)

    def more_parameters(self) -> MoreFields:
        """Those that a model adds to its distribution's."""
        names = [name for name in self._estimate.parameter_names if name not in self._usual]
        return MoreFields(**self.fields(*names))

    @property
    def _usual(self) -> tuple[str, ...]:
        names = self._estimate.distribution.parameter_names
        return names if names[0] in self._estimate.parameter_names else ()

    def _bounds(self, quantity: Quantity) -> tuple[float, float]:
        interval = partial(self._estimate.interval, quantity, self._method, self.quantities)
        return later(lambda: interval().lower), later(lambda: interval().upper)
