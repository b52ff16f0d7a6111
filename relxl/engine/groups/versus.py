"""Whether groups differ: in shape, in life, and by the log-rank test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from relxl.engine import checks, limits, words
from relxl.engine.core.diagnostics import POOR_FIT
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import fit_if_any
from relxl.engine.groups.logrank import LogRank, logrank
from relxl.engine.groups.one_shape import OneShape, RatioTest, same_life_p_value
from relxl.engine.groups.samples import Groups
from relxl.engine.types import Record

# A sentence names this many groups, and counts the rest.
_NAMED = 3


@dataclass(frozen=True)
class GroupTests(Record):
    same_shape_chi2: float
    same_shape_p_value: float
    same_life_chi2: float
    same_life_p_value: float
    logrank_chi2: float
    logrank_p_value: float
    verdict: str
    warning: Notices
    cautions: str = ""
    notes: str = ""

    undefined_when: ClassVar[Mapping[str, str]] = {
        f"{test}_{end}": reason
        for end in ("chi2", "p_value")
        for test, reason in (
            ("same_shape", "it needs two groups that each have a fitted shape"),
            ("same_life", "the groups have no fit with one shape"),
            ("logrank", "it needs exact failure times, with two groups at risk together"),
        )
    }


def life_versus(groups: Groups, confidence: float = 0.95) -> GroupTests:
    checks.probability(confidence=confidence)
    samples, distribution = groups.samples, groups.distribution
    if len(samples) < 2:
        raise InputError("groups names only one group; a comparison needs two or more")
    if not groups.failing:
        raise NoAnswer("no unit failed in any group, so there is nothing to compare")
    shape, life, ranks = groups.same_shape, _same_life(groups), _logrank(list(samples.values()))
    if groups.one_shape is None and ranks is None:
        raise NoAnswer("these groups have too few failures to compare, by a fit or by their ranks")

    fitted = {name: each.fit for name, each in groups.estimates.items()}
    poor = [name for name, each in groups.estimates.items() if each.fits_badly]
    notices = _notices(samples, fitted, poor, distribution)
    # Either of two independent tests can call the groups different, so they share the level.
    level = 1 - confidence
    shared_level = level if math.isnan(shape.p_value) else 1 - math.sqrt(confidence)
    p_values = {"shape": shape.p_value, "life": life.p_value}
    hints = {name: p for name, p in p_values.items() if p < level}
    if ranks is not None and (poor or math.isnan(life.p_value)):
        verdict = _by_ranks(list(samples), ranks, level)
    elif shape.p_value < shared_level:
        verdict = _of_shapes(fitted, shape.p_value)
    elif hints and min(hints.values()) >= shared_level:
        verdict = _of_hints(hints)
    else:
        verdict = _of_lives(samples, groups.one_shape, life.p_value, level)
        if "shape" in hints:
            text = f"The shapes may differ too ({words.p_value(shape.p_value)})."
            notices.append(Notice("shapes-differ", text))
        if ranks is not None and (ranks.p_value < level) != (life.p_value < level):
            text = f"The log-rank test disagrees ({words.p_value(ranks.p_value)})."
            notices.append(Notice("tests-disagree", text))
    return GroupTests(
        same_shape_chi2=shape.chi2,
        same_shape_p_value=shape.p_value,
        same_life_chi2=life.chi2,
        same_life_p_value=life.p_value,
        logrank_chi2=ranks.statistic if ranks else math.nan,
        logrank_p_value=ranks.p_value if ranks else math.nan,
        verdict=verdict,
        warning=Notices(notices),
    )


def _same_life(groups: Groups) -> RatioTest:
    """One σ against one distribution. A group with no failure has an infinite μ in the first, and
    so a likelihood of 1; in the second its survivors count."""
    samples, common = list(groups.samples.values()), groups.one_shape
    together = fit_if_any(Lifetimes.pooled(samples), groups.distribution)
    if common is None or together is None:
        return RatioTest()
    chi2 = max(2 * (common.maximum.loglik - together.loglik), 0.0)
    failures = np.array([each.failures for each in samples], float)
    return RatioTest(chi2, same_life_p_value(chi2, failures, groups.distribution))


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
        f"The groups differ in shape ({words.p_value(p_value)}), so which lasts longer can "
        f'change with age. B10 is longest for "{best}", {_number(lives[best])}, and shortest for '
        f'"{worst}", {_number(lives[worst])}.'
    )


def _of_lives(
    groups: Mapping[str, Lifetimes], common: OneShape | None, p_value: float, level: float
) -> str:
    if common is None or math.isnan(p_value):
        return "These data are too few to show whether the groups differ in life."
    if p_value >= level:
        return _no_difference(words.p_value(p_value))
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
    return f"The groups differ in life ({words.p_value(p_value)}): {', and '.join(findings)}."


def _of_hints(p_values: Mapping[str, float]) -> str:
    listed = " and in ".join(
        f"{name} ({words.p_value(p_value)})" for name, p_value in p_values.items()
    )
    return (
        f"These data hint at a difference in {listed}, but with two tests that can be chance. "
        "More units would tell."
    )


def _by_ranks(names: list[str], ranks: LogRank, level: float) -> str:
    evidence = f"log-rank {words.p_value(ranks.p_value)}"
    if ranks.p_value >= level:
        return _no_difference(evidence)
    best, worst = names[np.nanargmin(ranks.excess)], names[np.nanargmax(ranks.excess)]
    return f'The groups differ in life ({evidence}): "{best}" fails least, and "{worst}" most.'


def _no_difference(evidence: str) -> str:
    return (
        f"These data show no difference in life ({evidence}), which does not prove there is none."
    )


def _notices(
    samples: Mapping[str, Lifetimes],
    fitted: Mapping[str, Fit],
    poor: list[str],
    distribution: Distribution,
) -> list[Notice]:
    found = []
    if few := [name for name, data in samples.items() if data.failures < limits.FEW_FAILURES]:
        text = f"There are few failures in {_listed(few)}, so the tests are rough."
        found.append(Notice("few-failures", text))
    unfitted = [name for name in samples if name not in fitted]
    if unfitted and distribution.parameters == 2:
        text = f"The test of shape leaves out {_listed(unfitted)}, with no fit."
        found.append(Notice("no-fit", text))
    if poor:
        text = f"The {distribution.name} distribution fits {_listed(poor)} badly (p < 0.01)."
        found.append(Notice(POOR_FIT, text))
    return found


def _listed(names: list[str]) -> str:
    quoted = [f'"{name}"' for name in names]
    if len(quoted) > _NAMED + 1:
        quoted[_NAMED:] = [f"{len(quoted) - _NAMED} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))


def _number(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"
