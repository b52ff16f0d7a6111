"""The models beside the six distributions, and the one to try when a fit is poor."""

import math
from typing import NamedTuple

from relxl.engine.core.lifetimes import AnyLifeData, Lifetimes, as_lifetimes
from relxl.engine.errors import InputError
from relxl.engine.fitting import comparison
from relxl.engine.models.catalogue import MODELS, Name, estimate
from relxl.engine.models.modes import System
from relxl.engine.models.results import doubts

_TIMES_ALONE = "Its log-likelihood here is of the times alone, so that it can be compared."


class _Row(NamedTuple):
    distribution: str
    loglik: float
    aic: float
    ad: float
    warning: str


def compare_all(data: AnyLifeData) -> comparison.Comparison:
    """Least AIC first. One that has no estimate comes last, with the reason."""
    data = as_lifetimes(data)
    rows = [_Row(*each) for each in zip(*vars(comparison.compare(data)).values(), strict=True)]
    rows += [_row(data, name) for name in MODELS]
    rows.sort(key=lambda row: math.inf if math.isnan(row.aic) else row.aic)
    return comparison.Comparison(*map(list, zip(*rows, strict=True)))


def model_to_try(data: AnyLifeData) -> str | None:
    """The one of least AIC among those with no warning against them."""
    table = compare_all(data)
    rows = zip(table.distribution, table.warning, strict=True)
    return next((name for name, warning in rows if warning in ("", _TIMES_ALONE)), None)


def _row(data: Lifetimes, name: Name) -> _Row:
    try:
        found = estimate(data, name)
    except InputError as reason:
        return _Row(name, math.nan, math.nan, math.nan, f"No fit: {reason}.")
    loglik, warnings = found.loglik, doubts(found, name)
    if isinstance(found.model, System):
        loglik = found.model.loglik_of_times()
        warnings.append(_TIMES_ALONE)
    distance = comparison.anderson_darling(comparison.rankable(data), found)
    return _Row(name, loglik, 2 * found.model.size - 2 * loglik, distance, " ".join(warnings))
