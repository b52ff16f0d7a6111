"""Fits to field data, with a known or an estimated reporting probability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

import numpy as np
from scipy.special import expit, logit

from relxl.engine.core.diagnostics import negative_lives, of_lives
from relxl.engine.core.distributions import LOGNORMAL, named
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError
from relxl.engine.fitting.bounds import require_found
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.newton import Peak
from relxl.engine.fitting.plain import PlainEstimate
from relxl.engine.inference.estimate import B10, MEDIAN, BoundsMethod, Interval, Kind, Quantity
from relxl.engine.inference.intervals import Profile, Targets
from relxl.engine.inference.location_scale import LocationScale
from relxl.engine.inference.model import Maximum
from relxl.engine.results.parameters import Bounded, Parameters
from relxl.engine.types import Record, cached_property, later, settled
from relxl.engine.warranty import diagnostics, iterations
from relxl.engine.warranty.field import FieldData
from relxl.engine.warranty.likelihood import FieldModel
from relxl.engine.warranty.model import Model, Surface

ReportProb = float | Literal["fit"]

# A second peak within half the 95% χ² quantile on 2 degrees of freedom is not ruled out.
_CLOSE = 3.0
# Where more reports than this are expected, none at all has a chance below e⁻³, or 5%.
_TELLING_SILENCE = 3.0
# Fisher's bound misleads when the likelihood root there is below this share of the deviate. At
# 95% confidence, that is a tail of over 3.5% for 2.5%.
_LEAST_ROOT_SHARE = 0.92
_REPORT_PROB = Quantity("report_prob")
_MISLEADING = Notice(
    "bounds-miss",
    'Fisher bounds are too narrow for these data; set bounds to "calibrated", which here gives '
    "likelihood bounds.",
)


@dataclass(frozen=True)
class WarrantyFit(Record):
    units: int
    failures: int
    in_warranty: int
    after_warranty: int
    parameters: Parameters
    report_prob: float
    report_prob_lower: float | None
    report_prob_upper: float | None
    se_report_prob: float | None
    b10: float
    b10_lower: float
    b10_upper: float
    unreported: float
    loglik: float
    iterations: int
    warning: Notices
    se_b10: float = math.nan
    covariance: float = math.nan
    """Of μ and σ."""
    bounds: str = "fisher"
    """The kind that was given."""
    cautions: str = ""
    notes: str = ""

    undefined_when = dict.fromkeys(
        ("report_prob_lower", "report_prob_upper", "se_report_prob"),
        'report_prob was given, or its estimate lies at 0 or 1, where only "likelihood" has bounds',
    )


@dataclass(frozen=True, eq=False)
class Solution:
    data: FieldData
    fit: Fit
    """Its covariance allows for an estimated p, and its `maximum` has the whole likelihood."""
    surface: Surface
    se_p: float | None
    iterations: int
    warnings: list[str]
    """The texts of `findings`."""
    findings: tuple[Notice, ...] = ()
    """What the search met."""
    p_estimated: bool = False
    is_maximum: bool = True
    """False for the binomial estimator."""

    @cached_property
    def estimate(self) -> "FieldEstimate":
        return FieldEstimate(self)

    def summary(self, confidence: float = 0.95, bounds: Kind | None = None) -> WarrantyFit:
        """With no `bounds` they are Fisher's, with a warning where those mislead."""
        return settled(warranty_fit(self.estimate, BoundsMethod(confidence, bounds, "fisher")))


class FieldEstimate(PlainEstimate):
    """Its `data` are the reported failures. Its best bounds are likelihood bounds."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution.fit)
        self.solution = solution
        self.span = diagnostics.span_of(solution.data, solution.surface.p)

    @cached_property
    def most_likely(self) -> Fit:
        solution = self.solution
        return self.fit if solution.is_maximum else solve(solution.data, self.name).fit

    @cached_property
    @np.errstate(all="ignore")
    def notices(self) -> list[Notice]:
        solution, fit, p = self.solution, self.fit, self.solution.surface.p
        notices = list(solution.findings)
        if not solution.p_estimated:
            notices += diagnostics.of_given_p(Model(solution.data, self.distribution), fit, p)
        notices += diagnostics.of_distribution(
            solution.data, self.distribution, fit.mu, fit.sigma, p
        )
        return notices + negative_lives(self.value(B10))

    def notices_on(self, method: BoundsMethod, quantities: Sequence[Quantity] = ()) -> list[Notice]:
        return [_MISLEADING] if method.asked is None and self._fisher_misleads(method) else []

    def on_report_prob(self, method: BoundsMethod) -> Interval | None:
        solution, bounds = self.solution, self.bounds(method)
        if solution.p_estimated and bounds.kind == "likelihood":
            return require_found(bounds.profiles([_REPORT_PROB])[0])
        if solution.se_p is None:
            return None
        p = solution.surface.p
        half_width = method.deviate * solution.se_p / (p * (1 - p))
        return Interval(float(expit(logit(p) - half_width)), float(expit(logit(p) + half_width)))

    def _fisher_misleads(self, method: BoundsMethod) -> bool:
        """Whether the likelihood is still high at one of Fisher's bounds on B10, σ or p."""
        quantities = [B10, Quantity("sigma")][: self.size]
        fisher = {each: self.interval(each, method) for each in quantities}
        if on_p := self.on_report_prob(method):
            fisher[_REPORT_PROB] = on_p
        targets = Targets.of(self.maximum.model, list(fisher))
        profile = Profile(self.maximum, targets, _LEAST_ROOT_SHARE * method.deviate)
        likely = profile.intervals(from_edges=False)
        # A likelihood that cannot be followed so far is nothing like Fisher's parabola either.
        return not all(
            own.lower <= other.lower and other.upper <= own.upper
            for own, other in zip(fisher.values(), likely, strict=True)
        )


def warranty_fit(estimate: FieldEstimate, method: BoundsMethod) -> WarrantyFit:
    solution, fit = estimate.solution, estimate.fit
    data, bounded = solution.data, Bounded(estimate, method, b10=B10)
    b10 = bounded.values["b10"]
    se_location = fit.sigma * float(fit.se_score(fit.distribution.score_at(0.1)))
    on_p = cache(lambda: estimate.on_report_prob(method) or (None, None))

    def warning() -> Notices:
        extrapolated = of_lives(b10, estimate.value(MEDIAN), estimate.span)
        return Notices(estimate.notices + extrapolated + estimate.notices_on(method))

    lives: dict[str, Any] = bounded.fields("b10")
    return WarrantyFit(
        units=data.units,
        failures=data.reported.failures,
        in_warranty=data.reported.failures - data.after_warranty,
        after_warranty=data.after_warranty,
        parameters=bounded.parameters(),
        report_prob=solution.surface.p,
        report_prob_lower=later(lambda: on_p()[0]),
        report_prob_upper=later(lambda: on_p()[1]),
        se_report_prob=solution.se_p,
        unreported=solution.surface.unreported,
        loglik=fit.loglik,
        iterations=solution.iterations,
        warning=later(warning),
        se_b10=b10 * se_location if fit.distribution.on_logs else se_location,
        covariance=fit.sigma**2 * fit.covariance[1],
        bounds=estimate.kind(method),
        **lives,
    )


def check_report_prob(**values: float) -> None:
    for name, p in values.items():
        if not 0 <= p <= 1:
            raise InputError(f"{name} is {p:.10g}; it must be from 0 to 1, as 0.5 or 50% is")


@np.errstate(all="ignore")
def solve(
    data: FieldData,
    distribution: str = "lognormal",
    report_prob: ReportProb = "fit",
    start: float = 0.7,
) -> Solution:
    """The global maximum of the likelihood."""
    model = Model(data, named(distribution))
    if report_prob == "fit":
        peaks, steps = iterations.em_maximum(model, start)
        return _solution(model, peaks, None, steps, estimated=True)
    check_report_prob(report_prob=report_prob)
    peaks = model.peaks(report_prob)
    return _solution(model, peaks, report_prob, peaks[0].steps, estimated=False)


@np.errstate(all="ignore")
def solve_binomial(data: FieldData, start: float = 0.7) -> Solution:
    """The lognormal at the binomial estimator's fixed point."""
    model = Model(data, LOGNORMAL)
    p, peaks, steps = iterations.binomial_fixed_point(model, start)
    return replace(_solution(model, peaks, p, steps, estimated=True), is_maximum=False)


def _solution(
    model: Model, peaks: list[Peak], p: float | None, steps: int, *, estimated: bool
) -> Solution:
    a, b = peaks[0].a, peaks[0].b
    surface = model.surface(a, b, p)
    fit = Fit.at(model.reported, a, b, surface.profiled() if estimated else surface.point)
    given_p = None if estimated else surface.p
    fit = replace(fit, whole=partial(_whole_maximum, model, fit.part, peaks, given_p))
    se_p, warnings = None, []
    if estimated and 0 < surface.p < 1:
        # p follows μ and σ along its ridge, and has an error of its own beside that.
        by_mu, by_sigma = surface.dpa, -a * surface.dpa - b * surface.dpb
        var_mu, covariance, var_sigma = fit.covariance
        along = by_mu * by_mu * var_mu + by_sigma * (2 * by_mu * covariance + by_sigma * var_sigma)
        se_p = math.sqrt(along / surface.dpp**2 - 1 / surface.dpp)
    elif estimated and surface.p == 0:
        warnings.append(
            "Nothing was reported after the warranty, so report_prob is estimated as 0 and the "
            "fit rests on the warranty period alone."
        )
    elif estimated:
        warnings.append("The estimate of report_prob lies at 1; Fisher bounds take it as known.")
    expected = 0.0 if model.data.after_warranty else model.expected_reports(a, b, surface.p)
    if expected > _TELLING_SILENCE:
        warnings.append(
            f"Nothing was reported after the warranty, where the fit expects {expected:,.0f}. "
            "If such failures are not recorded, set report_prob to 0."
        )
    if len(peaks) > 1 and (gap := fit.loglik - peaks[1].point.value) < _CLOSE:
        other = Fit(model.reported, peaks[1].a, peaks[1].b, fit.loglik - gap, fit.covariance)
        warnings.append(
            f"A second peak, with B10 {other.quantile(0.1):.4g} and median "
            f"{other.quantile(0.5):.4g}, is only {gap:.2g} lower in log-likelihood; "
            "Fisher bounds do not allow for it."
        )
    findings = tuple(Notice("field-fit", text) for text in warnings)
    return Solution(model.data, fit, surface, se_p, steps, warnings, findings, estimated)


@np.errstate(all="ignore")
def _whole_maximum(
    model: Model, part: LocationScale, peaks: list[Peak], p: float | None
) -> Maximum:
    whole = FieldModel(model.data, part, p)
    points = np.array([[a, b, model.surface(a, b, p).p] for a, b, _, _ in peaks])
    return Maximum(whole, points, whole.loglik(points))
