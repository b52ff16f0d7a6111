"""Whether groups differ: in shape, in life, and by the log-rank test."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from relxl.engine import cautions, checks
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.distributions import Distribution, Name, named
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.misfit import fits_badly
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.groups import one_shape
from relxl.engine.groups.logrank import LogRank, logrank
from relxl.engine.groups.one_shape import OneShape
from relxl.engine.types import Record

_UNTESTED = math.nan, math.nan
# A sentence names this many groups, and counts the rest.
_NAMED = 3


@dataclass(frozen=True)
class Versus(Record):
    same_shape_chi2: float
    same_shape_p_value: float
    same_life_chi2: float
    same_life_p_value: float
    logrank_chi2: float
    logrank_p_value: float
    verdict: str
    warning: str

    undefined_when: ClassVar[Mapping[str, str]] = {
        f"{test}_{end}": reason
        for end in ("chi2", "p_value")
        for test, reason in (
            ("same_shape", "it needs two groups that each have a fitted shape"),
            ("same_life", "the groups have no fit with one shape"),
            ("logrank", "it needs exact failure times, with two groups at risk together"),
        )
    }


def life_versus(
    groups: Mapping[str, Lifetimes], distribution: Name = "weibull", confidence: float = 0.95
) -> Versus:
    checks.probability(confidence=confidence)
    if len(groups) < 2:
        raise InputError("groups names only one group; a comparison needs two or more")
    one_shape.check_size(groups)
    family, samples = named(distribution), list(groups.values())
    if not any(each.failures for each in samples):
        raise NoAnswer("no unit failed in any group, so there is nothing to compare")
    fits = {name: _own_fit(data, family) for name, data in groups.items()}
    fitted = {name: fit for name, fit in fits.items() if fit is not None}
    common = one_shape.fit_if_any([each for each in samples if each.failures], family)
    shape = same_shape(samples, list(fits.values()), family, common)
    life = _same_life(samples, family, common)
    ranks = _logrank(samples)
    if common is None and ranks is None:
        raise NoAnswer("these groups have too few failures to compare, by a fit or by their ranks")

    level, poor = 1 - confidence, [name for name, fit in fitted.items() if fits_badly(fit)]
    warnings = _warnings(groups, fitted, poor, family)
    # Either of two independent tests can call the groups different, so they share the level.
    shared_level = level if math.isnan(shape[1]) else 1 - math.sqrt(confidence)
    hints = {name: p for name, p in (("shape", shape[1]), ("life", life[1])) if p < level}
    if ranks is not None and (poor or math.isnan(life[1])):
        verdict = _by_ranks(list(groups), ranks, level)
    elif shape[1] < shared_level:
        verdict = _of_shapes(fitted, shape[1])
    elif hints and min(hints.values()) >= shared_level:
        verdict = _of_hints(hints)
    else:
        verdict = _of_lives(groups, common, life[1], level)
        if "shape" in hints:
            warnings.append(f"The shapes may differ too ({_p(shape[1])}).")
        if ranks is not None and (ranks.p_value < level) != (life[1] < level):
            warnings.append(f"The log-rank test disagrees ({_p(ranks.p_value)}).")
    by_ranks = _UNTESTED if ranks is None else (ranks.statistic, ranks.p_value)
    return Versus(*shape, *life, *by_ranks, verdict, " ".join(warnings))


def same_shape(
    samples: list[Lifetimes],
    fits: Sequence[Fit | None],
    family: Distribution,
    common: OneShape | None = None,
) -> tuple[float, float]:
    """The likelihood ratio of separate fits against one σ, among the groups that have a fit."""
    tested = [data for data, fit in zip(samples, fits, strict=True) if fit is not None]
    if len(tested) < 2 or family.parameters == 1:
        return _UNTESTED
    if common is None or len(common.failures) != len(tested):
        common = one_shape.fit_if_any(tested, family)
    if common is None:
        return _UNTESTED
    apart = sum(fit.loglik for fit in fits if fit is not None)
    statistic = max(2 * (apart - common.maximum.loglik), 0.0)
    return statistic, one_shape.same_shape_p_value(statistic, common.failures)


def _same_life(
    samples: list[Lifetimes], family: Distribution, common: OneShape | None
) -> tuple[float, float]:
    """One σ against one distribution. A group with no failure has an infinite μ in the first, and
    so a likelihood of 1; in the second its survivors count."""
    together = _own_fit(one_shape.pooled(samples), family)
    if common is None or together is None:
        return _UNTESTED
    statistic = max(2 * (common.maximum.loglik - together.loglik), 0.0)
    failures = np.array([each.failures for each in samples], float)
    return statistic, one_shape.same_life_p_value(statistic, failures, family)


def _own_fit(data: Lifetimes, family: Distribution) -> Fit | None:
    try:
        return maximum_likelihood(data, family)
    except NoAnswer:
        return None


def _logrank(samples: list[Lifetimes]) -> LogRank | None:
    if any(each.has_intervals for each in samples):
        return None
    try:
        return logrank(samples)
    except NoAnswer:
        return None


def _of_shapes(fits: Mapping[str, Fit], p_value: float) -> str:
    lives = {name: fit.quantile(0.1) for name, fit in fits.items()}
    best, worst = max(lives, key=lives.__getitem__), min(lives, key=lives.__getitem__)
    return (
        f"The groups differ in shape ({_p(p_value)}), so which lasts longer can change with age. "
        f'B10 is longest for "{best}", {_number(lives[best])}, and shortest for "{worst}", '
        f"{_number(lives[worst])}."
    )


def _of_lives(
    groups: Mapping[str, Lifetimes], common: OneShape | None, p_value: float, level: float
) -> str:
    if common is None or math.isnan(p_value):
        return "These data are too few to show whether the groups differ in life."
    if p_value >= level:
        return _no_difference(_p(p_value))
    failing = [name for name, data in groups.items() if data.failures]
    medians = dict(zip(failing, common.medians.tolist(), strict=True))
    best, worst = max(medians, key=medians.__getitem__), min(medians, key=medians.__getitem__)
    findings = []
    if best != worst and medians[worst] > 0:
        ratio = _number(medians[best] / medians[worst])
        findings.append(f'"{best}" lasts {ratio} times as long as "{worst}"')
    elif best != worst:
        findings.append(f'"{best}" lasts longer than "{worst}"')
    if spared := [name for name in groups if name not in medians]:
        findings.append(f"no unit of {_listed(spared)} failed")
    return f"The groups differ in life ({_p(p_value)}): {', and '.join(findings)}."


def _of_hints(p_values: Mapping[str, float]) -> str:
    listed = " and in ".join(f"{name} ({_p(p_value)})" for name, p_value in p_values.items())
    return (
        f"These data hint at a difference in {listed}, but with two tests that can be chance. "
        "More units would tell."
    )


def _by_ranks(names: list[str], ranks: LogRank, level: float) -> str:
    evidence = f"log-rank {_p(ranks.p_value)}"
    if ranks.p_value >= level:
        return _no_difference(evidence)
    best, worst = names[np.nanargmin(ranks.excess)], names[np.nanargmax(ranks.excess)]
    return f'The groups differ in life ({evidence}): "{best}" fails least, and "{worst}" most.'


def _no_difference(evidence: str) -> str:
    return (
        f"These data show no difference in life ({evidence}), which does not prove there is none."
    )


def _warnings(
    groups: Mapping[str, Lifetimes],
    fitted: Mapping[str, Fit],
    poor: list[str],
    family: Distribution,
) -> list[str]:
    found = []
    if few := [name for name, data in groups.items() if cautions.few_failures(data.failures)]:
        found.append(f"There are few failures in {_listed(few)}, so the tests are rough.")
    if family.parameters == 2 and (unfitted := [name for name in groups if name not in fitted]):
        found.append(f"The test of shape leaves out {_listed(unfitted)}, with no fit.")
    if poor:
        found.append(f"The {family.name} distribution fits {_listed(poor)} badly (p < 0.01).")
    return found


def _listed(names: list[str]) -> str:
    quoted = [f'"{name}"' for name in names]
    if len(quoted) > _NAMED + 1:
        quoted[_NAMED:] = [f"{len(quoted) - _NAMED} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))


def _p(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def _number(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"
