"""Why an accelerated fit should not be trusted blindly. Each function returns sentences."""

import numpy as np

from relxl.engine import cautions
from relxl.engine.accelerated.assumptions import Test
from relxl.engine.accelerated.experiment import Experiment
from relxl.engine.accelerated.model import Model
from relxl.engine.accelerated.relations import ZERO_CELSIUS, Relation
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import LifeData
from relxl.engine.fitting import misfit
from relxl.engine.types import Floats

SIGNIFICANCE = 0.05
"""A test of an assumption is warned of below this p-value."""

# Few things are used or tested below this many kelvin, or tested only above this many °C.
_COLDEST_KELVIN, _HOTTEST_CELSIUS = 200.0, 300.0
# A use this many times below every level may be a fraction beside percentages.
_FRACTION_OF_PERCENTAGES = 30


def of_model(model: Model, in_use: Lifetimes, same_shape: Test, linearity: Test) -> list[str]:
    """What casts doubt on every answer. `in_use` are the data, converted to ages in use."""
    experiment = model.experiment
    found = []
    for column, relation in enumerate(experiment.relations):
        name = f"stress {column + 1}" if len(experiment.relations) > 1 else "the stress"
        found += _of_units(experiment, column, name)
        found += _of_sign(relation, float(model.effects[column]), name)
    found += cautions.few_failures(experiment.data.failures)
    if same_shape.p_value is not None and same_shape.p_value < SIGNIFICANCE:
        found.append(
            f"The levels do not share one {_shape_word(model)} ({_p(same_shape.p_value)}); "
            "a high stress may bring on another way of failing."
        )
    if linearity.p_value is not None and linearity.p_value < SIGNIFICANCE:
        found.append(
            f"The levels do not follow the relation ({_p(linearity.p_value)}), so life in use "
            "may be far off; try another relation, or leave out the highest stress."
        )
    if _fits_badly(model, in_use):
        found.append(cautions.poor_fit_of(model.distribution.name))
    return found


def of_lives(b10: float, median: float, span: cautions.Span) -> list[str]:
    """`span` is of the data converted to ages in use, since every test is shorter than use."""
    found = []
    if span.is_far_past(median):
        lives = "B10 and the median are" if span.is_far_past(b10) else "The median is"
        found.append(f"{lives} extrapolated far past the fraction that failed on test.")
    if span.is_far_before(b10):
        found.append("B10 is extrapolated far below the fraction that failed first on test.")
    return found


def _of_units(experiment: Experiment, column: int, name: str) -> list[str]:
    relation, use = experiment.relations[column], float(experiment.use[column])
    tested = experiment.levels[:, column].tolist()
    lowest, highest = min(tested), max(tested)
    values = f"{lowest:g} to {highest:g} on test and {use:g} in use"
    if relation.unit == "K" and min(lowest, use) < _COLDEST_KELVIN:
        return [f'The temperatures, {values}, look like °C; if so, use "{relation.law} C".']
    if relation.unit == "C" and (lowest > _HOTTEST_CELSIUS or use >= ZERO_CELSIUS):
        return [f'The temperatures, {values}, look like kelvin; if so, use "{relation.law} K".']
    is_fraction = 0 < use <= 1 and _FRACTION_OF_PERCENTAGES * use < lowest <= highest <= 100
    if use > highest or (is_fraction and not relation.unit):
        return [f"{name.capitalize()} is {values}; check that both are in one unit."]
    return []


def _of_sign(relation: Relation, effect: float, name: str) -> list[str]:
    if effect * relation.usual_sign >= 0:
        return []
    return [
        f"The {relation.effect_name} has the wrong sign: in these data, raising {name} does not "
        "shorten life as the relation expects."
    ]


def _fits_badly(model: Model, in_use: Lifetimes) -> bool:
    """Inspections at different levels overlap once converted, and have no test."""
    if in_use.has_intervals:
        return False

    def hazard(times: Floats) -> Floats:
        return -model.distribution.law.log_survival((np.log(times) - model.mu) / model.sigma)[0]

    plain = LifeData(in_use.lower, in_use.failed, in_use.counts)
    return misfit.rejects(in_use if in_use.has_entry_ages else plain, model.distribution, hazard)


def _shape_word(model: Model) -> str:
    return "shape" if model.distribution.name == "weibull" else "sigma"


def _p(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
