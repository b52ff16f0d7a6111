"""The coordinates of an accelerated test's two charts."""

import contextlib
import math
from dataclasses import dataclass

import numpy as np

from relxl.engine import checks, limits
from relxl.engine.accelerated.assumptions import own_fit
from relxl.engine.accelerated.levels import check_level_count
from relxl.engine.accelerated.relations import offsets_at
from relxl.engine.accelerated.summary import Analysis
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting import estimators
from relxl.engine.fitting.distributions import Distribution
from relxl.engine.fitting.points import plotted_points
from relxl.engine.nonparametric.ranks import check_rankable
from relxl.engine.types import Columns, Floats


@dataclass(frozen=True)
class LevelPaper(Columns):
    """A row for each failed unit, or for each step of inspection data."""

    level: Floats
    """Its row in `levels.Levels`, from 1."""
    time: Floats
    unreliability: Floats
    x: Floats
    y: Floats
    line: Floats
    """The relation's y at this level and time."""
    warning: list[str]


@dataclass(frozen=True)
class LifeAgainstStress(Columns):
    """A row for use and for each level, in order of stress. Other stresses are as in use."""

    stress: Floats
    x: Floats
    """From 0 to 1, on the scale of the relation's term."""
    own_median: Floats
    median: Floats
    b10: Floats
    warning: list[str]


def level_paper(analysis: Analysis, most_points: int | None = None) -> LevelPaper:
    """`most_points` is for each level. They are left out evenly, never the ends."""
    experiment, model = analysis.experiment, analysis.model
    check_level_count(experiment)
    if most_points is not None:
        checks.whole(2, limits.ROWS, max_points=most_points)
    if not experiment.data.has_intervals:
        check_rankable(experiment.data.failures)
    parts, warnings = [], list(analysis.warnings)
    for number, level in enumerate(experiment.in_order_of_appearance, 1):
        times, fractions = _points(experiment.by_level[level], model.distribution)
        if experiment.failures[level] and not len(times):
            warnings.append(f"The failures at {experiment.describe(level)} give no point to plot.")
        count = min(len(times), most_points or len(times))
        rows = np.linspace(0, len(times) - 1, count).round().astype(np.intp)
        mu = model.mu - model.log_factors[level]
        parts.append([np.full(count, number), np.full(count, mu), times[rows], fractions[rows]])
    numbers, locations, times, fractions = np.concatenate(parts, axis=1)
    if not len(times):
        raise NoAnswer(
            "at each level the units failed in one interval, so there is no point to plot"
        )
    x, y = np.log(times), model.distribution.law.quantile(fractions)
    line = (x - locations) / model.sigma
    return LevelPaper(numbers, times, fractions, x, y, line, [" ".join(warnings)] * len(times))


def _points(data: Lifetimes, distribution: Distribution) -> tuple[Floats, Floats]:
    """The times and fractions failed of one level, as in LIFE_PLOT."""
    if not data.is_plain:
        if (fit := own_fit(data, distribution)) is not None:
            with contextlib.suppress(NoAnswer):
                return plotted_points(data, fit)
    elif data.failures:
        return estimators.ranked(data.to_life_data("ranking"), "exact")
    return np.empty(0), np.empty(0)


def life_against_stress(analysis: Analysis, against: int = 1) -> LifeAgainstStress:
    """`against` is the number of a stress, from 1."""
    experiment, model = analysis.experiment, analysis.model
    check_level_count(experiment)
    checks.whole(1, len(experiment.relations), against=against)
    column, distribution = against - 1, model.distribution
    relation = experiment.relations[column]
    stresses = np.append(experiment.use[column], experiment.levels[:, column])
    terms, offsets = relation.term(stresses), offsets_at([relation], stresses[:, None])
    mu = model.mu + model.effects[column] * (terms - terms[0]) + offsets - offsets[0]

    fits = [own_fit(data, distribution) for data in experiment.by_level]
    own_medians = np.array([math.nan if fit is None else fit.quantile(0.5) for fit in fits])
    to_other_stresses_in_use = np.exp(mu[1:] - model.mu + model.log_factors)
    own_medians = np.append(math.nan, own_medians * to_other_stresses_in_use)

    order = np.argsort(stresses, kind="stable")
    x = (terms - terms[order[0]]) / (terms[order[-1]] - terms[order[0]])
    median, b10 = (np.exp(mu + model.sigma * distribution.score_at(p)) for p in (0.5, 0.1))
    warnings = [" ".join(analysis.warnings)] * len(order)
    return LifeAgainstStress(
        stresses[order], abs(x[order]), own_medians[order], median[order], b10[order], warnings
    )
