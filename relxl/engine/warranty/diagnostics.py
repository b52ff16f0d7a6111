"""Checks of a fit to field data: its distribution, and its reporting probability."""

import numpy as np
from scipy.special import chdtrc

from relxl.engine import words
from relxl.engine.core import goodness_of_fit
from relxl.engine.core.diagnostics import Span, few_failures, poor_fit
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.notices import Notice
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.inspections import fits_badly
from relxl.engine.types import Floats
from relxl.engine.warranty.field import FieldData
from relxl.engine.warranty.model import Model


def span_of(data: FieldData, p: float) -> Span:
    """Where nothing is reported after the warranty, the data end with it."""
    longest = data.oldest if p else min(data.oldest, data.warranty_end)
    return Span.of(data.reported.lifetimes)._replace(longest=longest)


def of_distribution(
    data: FieldData, distribution: Distribution, mu: float, sigma: float, p: float
) -> list[Notice]:
    """Few failures, or a poor fit."""

    def log_survival(times: Floats) -> Floats:
        return distribution.law.log_survival((distribution.from_time(times) - mu) / sigma)[0]

    def hazard_of_a_report(times: Floats) -> Floats:
        covered = log_survival(np.minimum(times, data.warranty_end))
        return np.asarray(-covered - np.log1p(p * np.expm1(log_survival(times) - covered)))

    # The test of returns by period knows nothing of p, so it takes the ages that are complete.
    partly_counted = p < 1 and len(data.reported.between.ends) > 0
    tested = data.within_warranty() if partly_counted else data.censored(all_reported=True)
    is_rejected = fits_badly(tested.lifetimes, distribution, hazard_of_a_report)
    return few_failures(data.reported.failures) + poor_fit(distribution.name, is_rejected)


def of_given_p(model: Model, fit: Fit, p: float) -> list[Notice]:
    """The likelihood-ratio test of a reporting probability that was given."""
    if not model.data.after_warranty:
        return []
    try:
        best = model.peaks(None)[0]
    except NoAnswer:
        return []
    p_value = float(chdtrc(1, 2 * max(best.point.value - fit.loglik, 0.0)))
    if p_value >= goodness_of_fit.LEVEL:
        return []
    text = (
        f"The data contradict report_prob {p:g}: they suggest "
        f"{model.surface(best.a, best.b, None).p:.2g} ({words.p_value(p_value)})."
    )
    return [Notice("report-prob", text)]
