"""Likelihood-ratio tests of what an accelerated fit assumes: one shape, and its relation.

See Meeker and Escobar, "Statistical Methods for Reliability Data", on accelerated life tests.
"""

import contextlib
import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, digamma, fdtrc

from relxl.engine import limits
from relxl.engine.accelerated import newton
from relxl.engine.accelerated.experiment import Experiment, tell_effects_apart
from relxl.engine.accelerated.model import FastPath, Model, fit_generally
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.fitting.regression import Regression
from relxl.engine.types import Flags

# Standardised times that are closer than this are one time, and show no spread.
_SAME_Y = 1e-7


@dataclass(frozen=True)
class Test:
    """Both are None where the data allow no test."""

    chi2: float | None = None
    p_value: float | None = None


def check_assumptions(model: Model) -> tuple[Test, Test]:
    """The test of one shape, and the test of the relation. Levels with no failure are left out."""
    if len(model.experiment.levels) > limits.LEVELS:
        return Test(), Test()
    same_shape = linearity = Test()
    with np.errstate(all="ignore"):
        heights = _GeneralHeights(model) if model.fast is None else _FastHeights(model, model.fast)
        with contextlib.suppress(NoAnswer, ZeroDivisionError):
            same_shape = _same_shape(model, heights)
        with contextlib.suppress(NoAnswer, ZeroDivisionError):
            linearity = _linearity(model, heights)
    return same_shape, linearity


def own_fit(data: Lifetimes, distribution: Distribution) -> Fit | None:
    """One level's fit, if its data have one."""
    try:
        return maximum_likelihood(data, distribution)
    except InputError:
        return None


def _same_shape(model: Model, heights: "_FastHeights | _GeneralHeights") -> Test:
    """The statistic is divided by its mean for each degree of freedom in complete normal samples
    with these numbers of failures, as in Bartlett's test."""
    levels = heights.have_own_shape
    degrees = int(np.count_nonzero(levels)) - 1
    if model.distribution.parameters == 1 or degrees < 1:
        return Test()
    chi2 = max(2 * (heights.own_shapes(levels) - heights.one_shape(levels)), 0.0)
    failures = [max(each, 2.0) for each in model.experiment.failures[levels].tolist()]
    mean = sum(_mean_gain(each, 1) for each in failures) - _mean_gain(sum(failures), degrees + 1)
    return Test(chi2, float(chdtrc(degrees, chi2 * degrees / max(mean, degrees))))


def _mean_gain(failures: float, locations: int) -> float:
    """The mean of r·ln(σ²/σ̂²), for r normal values with so many means."""
    return failures * (math.log(failures / 2) - float(digamma((failures - locations) / 2)))


def _linearity(model: Model, heights: "_FastHeights | _GeneralHeights") -> Test:
    """For complete lognormal samples the p-value is that of the F test for lack of fit."""
    experiment, levels = model.experiment, heights.have_own_location
    count, failures = int(np.count_nonzero(levels)), float(experiment.failures @ levels)
    degrees = count - 1 - len(experiment.relations)
    has_sigma = model.distribution.parameters == 2
    if degrees < 1 or (has_sigma and failures == count):
        return Test()
    if count < len(levels) and not tell_effects_apart(experiment.terms[levels]):
        return Test()
    chi2 = max(2 * (heights.one_shape(levels) - heights.relation(levels)), 0.0)
    if not has_sigma:
        return Test(chi2, float(chdtrc(degrees, chi2)))
    f = np.expm1(chi2 / failures) * (failures - count) / degrees
    return Test(chi2, float(fdtrc(degrees, failures - count, f)))


class _FastHeights:
    """The highest log-likelihood of some levels under each model, to within a constant."""

    def __init__(self, model: Model, fast: FastPath) -> None:
        self.model, self.fast = model, fast
        likelihood = fast.likelihood
        self.have_own_location: Flags = likelihood.failures > 0
        self.have_own_shape: Flags = likelihood.last_y - likelihood.first_failure_y > _SAME_Y
        self._one_shape: dict[bytes, float] = {}

    def own_shapes(self, levels: Flags) -> float:
        return self._height(newton.free_locations(levels, "own"))

    def one_shape(self, levels: Flags) -> float:
        if levels.tobytes() not in self._one_shape:
            has_b = self.model.distribution.parameters == 2
            stepper = newton.free_locations(levels, "common" if has_b else "fixed")
            self._one_shape[levels.tobytes()] = self._height(stepper)
        return self._one_shape[levels.tobytes()]

    def relation(self, levels: Flags) -> float:
        model = self.model
        if levels.all():
            return self.fast.peak.loglik
        design = model.scaling.standardise_terms(model.experiment.terms) * levels
        return self._height(newton.Linear(design, model.distribution.parameters == 2).step)

    def _height(self, stepper: newton.Stepper) -> float:
        """The levels that are left out do not move, so they add the same to every height."""
        peak = self.fast.peak
        return newton.ascend(self.fast.likelihood, peak.lines, peak.sums, stepper).loglik


class _GeneralHeights:
    """The same on the one likelihood, for inspections and entry ages."""

    def __init__(self, model: Model) -> None:
        self.experiment, self.distribution = model.experiment, model.distribution
        by_level = self.experiment.by_level
        fits = [own_fit(data, self.distribution) for data in by_level]
        self._own = np.array([math.nan if fit is None else fit.loglik for fit in fits])
        self.have_own_shape: Flags = ~np.isnan(self._own)
        # Where every unit had failed by its first inspection, the best location is minus infinity.
        self.have_own_location: Flags = np.array(
            [data.failures > 0 and bool((data.lower > data.entry).any()) for data in by_level]
        )

    def own_shapes(self, levels: Flags) -> float:
        return float(self._own[levels].sum())

    def one_shape(self, levels: Flags) -> float:
        part: Experiment = self.experiment.only(levels)
        indicators = part.level_of[:, None] == np.arange(1, len(part.levels))
        return Regression(part.data, self.distribution, indicators).maximise().loglik

    def relation(self, levels: Flags) -> float:
        return fit_generally(self.experiment.only(levels), self.distribution).loglik
