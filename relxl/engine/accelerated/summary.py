"""What an accelerated test says: its effects, life in use, and each level beside the relation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from relxl.engine import cautions, checks
from relxl.engine.accelerated import doubts, quantities
from relxl.engine.accelerated.assumptions import Test, check_assumptions
from relxl.engine.accelerated.bounds import Bounds, Kind, Ratios
from relxl.engine.accelerated.experiment import Experiment
from relxl.engine.accelerated.model import fit
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.distributions import named
from relxl.engine.fitting.summary import Quantiles, Reliabilities
from relxl.engine.types import Record

Name = Literal["weibull", "lognormal", "exponential", "loglogistic"]
"""The laws on ln t, in which a stress multiplies life."""

# A factor beyond exp of this leaves no room to calculate with.
_LARGEST_LOG_FACTOR = 300.0


@dataclass(frozen=True)
class OneEffect(Record):
    effect_1: float
    effect_1_lower: float
    effect_1_upper: float


@dataclass(frozen=True)
class TwoEffects(OneEffect):
    effect_2: float
    effect_2_lower: float
    effect_2_upper: float


@dataclass(frozen=True)
class ThreeEffects(TwoEffects):
    effect_3: float
    effect_3_lower: float
    effect_3_upper: float


@dataclass(frozen=True)
class Shape(Record):
    shape: float
    shape_lower: float
    shape_upper: float


@dataclass(frozen=True)
class Sigma(Record):
    sigma: float
    sigma_lower: float
    sigma_upper: float


@dataclass(frozen=True)
class AcceleratedFit(Record):
    units: int
    failures: int
    effects: OneEffect | TwoEffects | ThreeEffects
    spread: Shape | Sigma
    b10: float
    b10_lower: float
    b10_upper: float
    median: float
    median_lower: float
    median_upper: float
    loglik: float
    aic: float
    same_shape_chi2: float | None
    same_shape_p_value: float | None
    linearity_chi2: float | None
    linearity_p_value: float | None
    warning: str

    undefined_when = dict.fromkeys(
        ("same_shape_chi2", "same_shape_p_value"),
        "the test needs a shape to estimate, and two levels that each have a fit of their own",
    ) | dict.fromkeys(
        ("linearity_chi2", "linearity_p_value"),
        "the test needs failures at more levels than the relation has coefficients, and more "
        "failures than levels",
    )


class Analysis:
    """A fitted experiment, with its bounds and what casts doubt on it."""

    def __init__(
        self,
        experiment: Experiment,
        distribution: Name = "weibull",
        confidence: float = 0.95,
        bounds: Kind = "calibrated",
    ) -> None:
        self.experiment = experiment
        self.model = fit(experiment, named(distribution))
        self.bounds = Bounds(self.model, confidence, bounds)
        if not abs(self.model.log_factors).max() < _LARGEST_LOG_FACTOR:
            raise NoAnswer(
                "use is so far from the levels of stress that life there is too large or too small "
                "to calculate; check that use and stress are in the unit that relation names"
            )

    @cached_property
    def in_use(self) -> Lifetimes:
        """The data, with each age converted to the age in use that does the same harm."""
        return self.model.experiment.rescaled(self.model.log_factors)

    @cached_property
    def span(self) -> cautions.Span:
        return cautions.Span.of(self.in_use)

    @cached_property
    def tests(self) -> tuple[Test, Test]:
        return check_assumptions(self.model)

    @cached_property
    def warnings(self) -> list[str]:
        return doubts.of_model(self.model, self.in_use, *self.tests)


def accelerated_fit(analysis: Analysis, field: str | None = None) -> AcceleratedFit:
    """With a `field`, the checks and the warning are left out unless it needs them."""
    model = analysis.model
    distribution, count = model.distribution, len(model.effects)
    scores = [distribution.score_at(0.1), distribution.score_at(0.5)]
    asked = [quantities.effects(model), quantities.log_lives(model, scores)]
    if distribution.parameters == 2:
        asked.append(quantities.shape(model))
    found = np.array(analysis.bounds.on(Ratios.joined(asked))).T
    effects = (OneEffect, TwoEffects, ThreeEffects)[count - 1](*found[:count].ravel().tolist())
    b10, median = np.exp(found[count : count + 2]).tolist()
    same_shape, linearity, warnings = Test(), Test(), []
    if field is None or field == "warning" or field.startswith(("same_shape", "linearity")):
        same_shape, linearity = analysis.tests
        warnings = analysis.warnings + doubts.of_lives(b10[0], median[0], analysis.span)
    return AcceleratedFit(
        units=model.experiment.data.units,
        failures=model.experiment.data.failures,
        effects=effects,
        spread=_spread(analysis, *found[-1].tolist()),
        b10=b10[0],
        b10_lower=b10[1],
        b10_upper=b10[2],
        median=median[0],
        median_lower=median[1],
        median_upper=median[2],
        loglik=model.loglik,
        aic=2 * len(model.parameters) - 2 * model.loglik,
        same_shape_chi2=same_shape.chi2,
        same_shape_p_value=same_shape.p_value,
        linearity_chi2=linearity.chi2,
        linearity_p_value=linearity.p_value,
        warning=" ".join(warnings),
    )


def quantiles(analysis: Analysis, fractions: Sequence[float]) -> Quantiles:
    checks.table_size(fractions=len(fractions))
    for fraction in fractions:
        checks.probability(fractions=fraction)
    scores = analysis.model.distribution.law.quantile(np.array(fractions))
    found = analysis.bounds.on(quantities.log_lives(analysis.model, scores))
    estimates, lower, upper = np.exp(found).tolist()
    warnings = cautions.column(estimates, analysis.span, analysis.warnings)
    return Quantiles(list(fractions), estimates, lower, upper, warnings)


def reliabilities(analysis: Analysis, ages: Sequence[float]) -> Reliabilities:
    checks.table_size(ages=len(ages))
    for age in ages:
        checks.not_negative(ages=age)
    times = np.array(ages, dtype=float)
    found = np.ones((3, len(times)))
    if times.any():
        scores = analysis.bounds.on(quantities.scores_at(analysis.model, times[times > 0]))
        found[:, times > 0] = [analysis.model.distribution.law.survival(each) for each in scores]
    estimates, upper, lower = found.tolist()
    warnings = cautions.column(ages, analysis.span, analysis.warnings)
    return Reliabilities(list(ages), estimates, lower, upper, warnings)


def _spread(analysis: Analysis, shape: float, lower: float, upper: float) -> Shape | Sigma:
    distribution = analysis.model.distribution
    if distribution.parameters == 1:
        return Shape(1.0, 1.0, 1.0)
    if analysis.bounds.kind == "fisher":
        # They are normal on the log, as in LIFE_FIT.
        ratio = float(np.exp(upper / shape - 1))
        lower, upper = shape / ratio, shape * ratio
    if distribution.name == "weibull":
        return Shape(shape, max(lower, 0.0), upper)
    return Sigma(1 / shape, 1 / upper, 1 / lower if lower > 0 else math.inf)
