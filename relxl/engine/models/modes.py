"""Independent failure modes in series: each is fitted with the others' failures as suspensions,
and the system's reliability is the product of theirs.
"""

import math
from functools import cached_property

import numpy as np

from relxl.engine import limits
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.models.coarse import MANY_ROWS
from relxl.engine.models.model import Estimate, Model, quantile_between, score_of
from relxl.engine.models.plain import Plain
from relxl.engine.models.search import Box, Surface
from relxl.engine.models.stacks import Stack
from relxl.engine.types import Floats
from relxl.engine.words import counted

# The mean is ∫ R dt. It is taken in pieces that end where these fractions have failed, each by
# Gauss and Legendre's rule in ln t.
_PIECES = -np.expm1(-np.array([1e-12, 1e-6, 1e-3, 0.02, 0.1, 0.3, 0.7, 1.5, 3, 6, 12, 22, 36]))
_NODES = 12


def by_mode(data: Lifetimes) -> dict[str, Lifetimes]:
    """For each mode in order of appearance, the data with every other failure as a suspension."""
    if not data.failures:
        raise NoAnswer("no unit failed, so there is no failure mode to fit")
    if "mode" not in data.columns:
        raise InputError(
            "no failure has a mode; give times as a table with its header and a column headed Mode"
        )
    data.refuse_intervals(
        "a fit of failure modes", "When another mode struck within an interval is not known"
    )
    modes = data.columns["mode"]
    names = list(dict.fromkeys(modes[data.failed].tolist()))
    if "" in names:
        count = int(data.counts[data.failed & (modes == "")].sum())
        raise InputError(
            f"the mode is blank for {counted(count, 'failure')}; name the mode of every "
            "failure, if only as Unknown"
        )
    if len(names) > limits.MODES:
        raise InputError(
            f"there are {len(names):,} failure modes; the limit is {limits.MODES}. Put the rare "
            "ones under one name"
        )
    if len(names) * len(modes) > limits.MODEL_WORK:
        raise InputError(
            f"{len(names)} modes times {len(modes):,} rows is over the limit of "
            f"{limits.MODEL_WORK:,}; put equal rows together, with a count"
        )
    return {
        name: Lifetimes(
            data.lower, np.where(modes == name, data.upper, np.inf), data.entry, data.counts
        )
        for name in names
    }


def fit_modes(data: Lifetimes, base: Distribution) -> Estimate:
    modes = {}
    for name, own in by_mode(data).items():
        try:
            modes[name] = Plain(own, maximum_likelihood(own, base))
        except NoAnswer as reason:
            raise NoAnswer(
                f'mode "{name}" cannot be fitted, and without it the system\'s life would be too '
                f"long. Merge it with another mode, or see LIFE_MODES. The cause: {reason}"
            ) from None
    warnings = [
        f'Mode "{name}" has only {counted(count, "failure")}, so its part is rough.'
        for name, mode in modes.items()
        if (count := mode.data.failures) < limits.FEW_FAILURES <= data.failures
    ]
    if len(modes) == 1:
        warnings.append(f"There is one mode, so this is the plain {base.name} fit.")
    system = System(data, list(modes.values()))
    point = system.point[None]
    return Estimate(system, point, system.surface(point), tuple(warnings))


def system_quantile(data: Lifetimes, fits: list[Fit], fraction: float) -> float:
    """The life by which this fraction fails of any of these modes."""
    system = System(data, [Plain(data, fit) for fit in fits])
    return float(system.quantile(system.point, np.array(fraction)))


class System(Model):
    """The parameters are the a and b of each mode in turn."""

    def __init__(self, data: Lifetimes, modes: list[Plain]) -> None:
        self.data, self.base, self.modes = data, modes[0].base, modes
        self.point = np.concatenate([mode.point for mode in modes])
        self.box = Box(*map(np.concatenate, zip(*(mode.box for mode in modes), strict=True)))

    def surface_on(self, data: Lifetimes) -> Surface:
        return _side_by_side(
            [
                mode.surface_on(own)
                for mode, own in zip(self.modes, by_mode(data).values(), strict=True)
            ]
        )

    @cached_property
    def rough(self) -> Surface | None:
        if len(self.data.counts) <= MANY_ROWS:
            return None
        return _side_by_side([mode.rough or mode.surface for mode in self.modes])

    def hazard(self, parameters: Floats, ages: Floats) -> Floats:
        return np.asarray(sum(mode.hazard(own, ages) for mode, own in self._each(parameters)))

    def quantile(self, parameters: Floats, fractions: Floats) -> Floats:
        """No mode has all the hazard, and one has at least an equal share."""
        hazard = -np.log1p(-fractions)

        def first_to_reach(hazard: Floats) -> Floats:
            z = score_of(self.base.law, hazard)
            return np.asarray(
                np.min([mode.part.location(own, z) for mode, own in self._each(parameters)], axis=0)
            )

        earliest, latest = first_to_reach(hazard / len(self.modes)), first_to_reach(hazard)
        return quantile_between(self, parameters, fractions, earliest, latest)

    def mean(self, parameters: Floats) -> Floats:
        """The pieces need only be about right, so they end where the first mode has got so far."""
        parameters = parameters[..., None]
        z = self.base.law.quantile(_PIECES)
        ends = np.min([mode.part.location(own, z) for mode, own in self._each(parameters)], axis=0)
        half_widths = np.diff(ends) / 2
        total = np.exp(ends[..., 0])
        for node, weight in zip(*np.polynomial.legendre.leggauss(_NODES), strict=True):
            log_ages = ends[..., :-1] + (1 + node) * half_widths
            heights = np.exp(log_ages - self.hazard(parameters, np.exp(log_ages)))
            total = total + weight * (half_widths * heights).sum(axis=-1)
        return np.asarray(total)

    def loglik_of_times(self) -> float:
        """With the modes' names left out, as the other models see the data."""
        data, step = self.data, 1e-6
        times = data.lower[data.failed]
        later, earlier = (self.hazard(self.point, times * math.exp(x)) for x in (step, -step))
        log_rates = np.log((later - earlier) / (2 * step * times))
        endured = self.hazard(self.point, data.lower) - self.hazard(self.point, data.entry)
        return float(data.counts[data.failed] @ log_rates - data.counts @ endured)

    def _each(self, parameters: Floats) -> list[tuple[Plain, Floats]]:
        return [(mode, parameters[2 * j : 2 * j + 2]) for j, mode in enumerate(self.modes)]


def _side_by_side(surfaces: list[Surface]) -> Surface:
    """The sum of log-likelihoods that each have two parameters of their own."""

    def total(points: Floats) -> Stack:
        count, size = points.shape
        found = Stack(np.zeros(count), np.zeros((count, size)), np.zeros((count, size, size)))
        for j, surface in enumerate(surfaces):
            own = slice(2 * j, 2 * j + 2)
            value, found.gradient[:, own], found.hessian[:, own, own] = surface(points[:, own])
            found.value[:] += value
        return found

    return total
