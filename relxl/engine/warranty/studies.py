"""The lognormal fit as the reporting probability changes: trace, profile and simulation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import get_args

import numpy as np
from scipy.special import ndtr, ndtri

from relxl.engine import checks, limits
from relxl.engine.core.diagnostics import column
from relxl.engine.core.distributions import LOGNORMAL
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notices
from relxl.engine.errors import NoAnswer
from relxl.engine.fitting.newton import Peak
from relxl.engine.floats import TINY
from relxl.engine.simulation import generator
from relxl.engine.types import Columns, Floats
from relxl.engine.warranty import diagnostics, iterations
from relxl.engine.warranty.estimates import check_report_prob, solve, solve_binomial
from relxl.engine.warranty.field import FieldData
from relxl.engine.warranty.model import Model

REPORT_PROBS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)

_LONGEST_TRACE = 100
_Z10 = float(ndtri(0.1))


@dataclass(frozen=True)
class Trace(Columns):
    iteration: Floats
    report_prob: Floats
    mu: Floats
    sigma: Floats
    loglik: Floats
    warning: Sequence[str] = ()


@dataclass(frozen=True)
class Profile(Columns):
    report_prob: Floats
    mu: Floats
    sigma: Floats
    b10: Floats
    loglik: Floats
    warning: Sequence[str] = ()


@dataclass(frozen=True)
class Study(Columns):
    report_prob: Floats
    mu_bias: Floats
    mu_mse: Floats
    sigma_bias: Floats
    sigma_mse: Floats
    b10_bias: Floats
    b10_mse: Floats
    runs: Floats
    """Those that had an estimate."""


@np.errstate(all="ignore")
def trace(data: FieldData, method: iterations.Method = "em", start: float = 0.7) -> Trace:
    """The paper's iteration, step by step. Should it crawl or stop short, the answer is added."""
    checks.one_of(get_args(iterations.Method), method=method)
    answer = solve(data, start=start) if method == "em" else solve_binomial(data, start)
    model = Model(data, LOGNORMAL)
    steps = islice(iterations.iterate(model, start, method), _LONGEST_TRACE)
    rows = [(p, *_mu_sigma(model, peak), peak.point.value) for p, peak in steps]
    last = answer.surface.p, answer.fit.mu, answer.fit.sigma, answer.fit.loglik
    if not np.allclose(rows[-1], last, rtol=1e-8, atol=0):
        rows.append(last)
    p, mu, sigma, loglik = np.array(rows).T
    warning = [Notices(answer.estimate.notices)] * len(rows)
    return Trace(np.arange(float(len(rows))), p, mu, sigma, loglik, warning)


@np.errstate(all="ignore")
def profile(data: FieldData, report_probs: Sequence[float] = REPORT_PROBS) -> Profile:
    _check_probs(report_probs)
    model = Model(data, LOGNORMAL)
    peaks = [model.peaks(p)[0] for p in report_probs]
    mu, sigma = np.array([_mu_sigma(model, peak) for peak in peaks]).T
    loglik = np.array([peak.point.value for peak in peaks])
    b10, best = np.exp(mu + _Z10 * sigma), int(loglik.argmax())
    # A row with the wrong p is meant to fit badly, so the best one speaks for the distribution.
    shared = diagnostics.of_distribution(data, LOGNORMAL, mu[best], sigma[best], report_probs[best])
    warning = column(b10, diagnostics.span_of(data, report_probs[best]), shared)
    return Profile(np.array(report_probs, float), mu, sigma, b10, loglik, warning)


@np.errstate(all="ignore")
def simulate(
    mu: float,
    sigma: float,
    units: int,
    warranty_end: float,
    analysis_time: float,
    report_probs: Sequence[float] = REPORT_PROBS[:-1],
    runs: int = 200,
) -> Study:
    """The paper's section 3.2: fresh samples at each p, each fitted with that p known."""
    checks.finite(mu=mu)
    checks.positive(sigma=sigma, warranty_end=warranty_end, analysis_time=analysis_time)
    checks.below(warranty_end=warranty_end, analysis_time=analysis_time)
    checks.whole(1, limits.COUNT, units=units)
    _check_probs(report_probs)
    checks.whole(1, limits.SIMULATED_FITS // len(report_probs), runs=runs)
    first, second = ndtr((np.log([warranty_end, analysis_time]) - mu) / sigma).tolist()
    if units * second * runs * len(report_probs) > limits.SIMULATED_FAILURES:
        raise NoAnswer(
            f"the study would draw over {limits.SIMULATED_FAILURES:,} failures; lower runs or units"
        )
    random = generator()
    truth = np.array([mu, sigma, math.exp(mu + _Z10 * sigma)])
    errors: list[list[Floats]] = [[] for _ in report_probs]
    for _, (row, p) in product(range(runs), enumerate(report_probs)):
        early, late, _ = random.multinomial(units, [first, p * (second - first), 0])
        draws = [random.uniform(0, first, early), random.uniform(first, second, late)]
        times = np.clip(np.exp(mu + sigma * ndtri(np.concatenate(draws))), TINY, analysis_time)
        if not len(times):
            continue
        try:
            model = Model(
                FieldData.of(Lifetimes.of(times), units, warranty_end, analysis_time), LOGNORMAL
            )
            location, spread = _mu_sigma(model, model.peaks(p)[0])
        except NoAnswer:
            continue
        errors[row].append([location, spread, np.exp(location + _Z10 * spread)] - truth)
    if not any(errors):
        raise NoAnswer("no sample had enough failures to fit; raise units or analysis_time")
    filled = [np.array(each or [np.full(3, np.nan)]) for each in errors]
    moments = np.array([np.column_stack([e.mean(0), (e * e).mean(0)]).ravel() for e in filled])
    return Study(*np.column_stack([report_probs, moments, [*map(len, errors)]]).T)


def _check_probs(report_probs: Sequence[float]) -> None:
    checks.whole(1, limits.TABLE_ROWS, **{"the length of report_probs": len(report_probs)})
    for p in report_probs:
        check_report_prob(report_probs=p)


def _mu_sigma(model: Model, peak: Peak) -> tuple[float, float]:
    sigma = model.reported.spread / peak.b
    return model.reported.centre + peak.a * sigma, sigma
