"""The likelihood of field data, and its global maximum (Kim, Choi and Jung).

    log L = Σ ln f(tᵢ) + n₂ ln p + Σ n₃ ln(p R(T₂) + (1 - p) R(T₁))

The last term is not concave, and the surface can have two peaks: one where most silent units have
failed unreported, and one where most still run. Every peak is the ordinary, concave fit in which
some share of the silent units is known to run. So the search starts from both extremes.

This is the paper's kernel, in plain floats. The tests hold it equal to `likelihood.FieldModel`.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from relxl.engine.core.distributions import Distribution
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.likelihood import KernelLikelihood
from relxl.engine.fitting.newton import (
    Objective,
    Peak,
    Point,
    add,
    maximise,
    maximise_over_a,
    through_score,
)
from relxl.engine.fitting.observations import Observations
from relxl.engine.floats import TINY
from relxl.engine.search import root
from relxl.engine.warranty.field import FieldData

# An approach stops at a step of this size: it only has to end on the slope of the right peak.
_ROUGH = 0.03
# A climb ends at a step of the first size. Two climbs to one peak end closer than the second.
_CONVERGED_STEP, _SAME_PEAK = 1e-9, 1e-5
# Log-likelihoods closer than this differ only by rounding.
_SAME_HEIGHT = 1e-6


class Surface(NamedTuple):
    """The log-likelihood at one p, with the derivatives that involve p."""

    point: Point
    p: float
    dpp: float
    dpa: float
    dpb: float
    unreported: float
    """The expected failures among the silent units: the paper's m."""

    def profiled(self) -> Point:
        """The surface over (a, b) when p follows its own maximum."""
        if self.p in (0, 1):
            return self.point
        (value, da, db, daa, dab, dbb), _, dpp, dpa, dpb, _ = self
        daa -= dpa * dpa / dpp
        dab -= dpa * dpb / dpp
        dbb -= dpb * dpb / dpp
        return Point(value, da, db, daa, dab, dbb)


class Model:
    def __init__(self, data: FieldData, distribution: Distribution) -> None:
        # Silent units certainly outlived the warranty. If that settles the spread, any p does.
        self._settled = _estimable(data.censored(all_reported=False), distribution)
        if not self._settled:
            data.censored(all_reported=True).check_estimable(distribution)
        self.data, self.distribution = data, distribution
        self.reported = KernelLikelihood(data.reported, distribution)
        # The warranty's end, then each silent group's age.
        ages = np.array([data.warranty_end, *data.silent.times] if len(data.silent.times) else [])
        self._y: list[float] = self.reported.standardise(distribution.from_time(ages)).tolist()
        self._counts: list[float] = data.silent.counts.tolist()

    def surface(self, a: float, b: float, p: float | None) -> Surface:
        """With no p, at the best p for this a and b."""
        terms = self._log_survivals(a, b)
        # ln R(T₂)/R(T₁), for each silent group
        log_ratios = [min(each[0] - terms[0][0], 0.0) for each in terms[1:]]
        p = self._best_p(log_ratios) if p is None else p
        point = self.reported(a, b)
        dpp = dpa = dpb = unreported = 0.0
        for group, count in enumerate(self._counts, 1):
            (log_at_end, first_at_end, second_at_end), y_end = terms[0], self._y[0]
            (log_now, first_now, second_now), y_now = terms[group], self._y[group]
            # Chances for a unit that outlived the warranty: that it still runs, and is silent.
            running = math.exp(log_ratios[group - 1])
            silence = max(1 - p + p * running, TINY)
            value = log_now if p == 1 else log_at_end + math.log(silence)
            # ln(p R(T₂) + (1 - p) R(T₁)) has the two terms' derivatives, averaged by their
            # shares of the sum. Its Hessian also has the variance of their gradients.
            share_now = 1.0 if p == 1 else p * running / silence
            weight_now, weight_end = count * share_now, count * (1 - share_now)
            point = add(point, through_score(0.0, first_at_end, second_at_end, y_end, weight_end))
            point = add(point, through_score(0.0, first_now, second_now, y_now, weight_now))
            gap_a = first_at_end - first_now
            gap_b = first_now * y_now - first_at_end * y_end
            mixing = weight_end * share_now
            daa, dab, dbb = mixing * gap_a * gap_a, mixing * gap_a * gap_b, mixing * gap_b * gap_b
            point = add(point, Point(count * value, 0.0, 0.0, daa, dab, dbb))
            failed_per_silent = -math.expm1(log_ratios[group - 1]) / silence
            cross = count * running / silence / silence
            dpp -= count * failed_per_silent * failed_per_silent
            dpa += cross * gap_a
            dpb += cross * gap_b
            unreported += count * (1 - p) * failed_per_silent
        if late := self.data.after_warranty:
            point = Point(point.value + late * math.log(p), *point[1:])
            dpp -= late / p / p
        return Surface(point, p, dpp, dpa, dpb, unreported)

    def fraction_after_warranty(self, a: float, b: float) -> float:
        """q = F(T₂) - F(T₁), for units that were all sold together."""
        ends = self.distribution.from_time(np.array([self.data.warranty_end, self.data.oldest]))
        first, second = self.reported.law.log_survival(b * self.reported.standardise(ends) - a)[0]
        return float(np.exp(first) * -np.expm1(second - first))

    def expected_reports(self, a: float, b: float, p: float) -> float:
        """Of the units that were silent at the warranty's end, those expected to report since."""
        terms = self._log_survivals(a, b)
        groups = zip(self._counts, terms[1:], strict=True)
        return p * sum(w * -math.expm1(min(term[0] - terms[0][0], 0)) for w, term in groups)

    def peaks(self, p: float | None, start: float = 0.5) -> list[Peak]:
        """The distinct peaks, highest first: at this p, or over p too.

        The searches begin at the two extreme fits, and at the fit with p = `start`.
        """
        self._check(p)
        approaches: list[Objective] = [partial(self._concave, True)]
        if self._counts and p != 1:
            approaches.append(partial(self._concave, False))
            approaches.append(lambda a, b: self.surface(a, b, start).point)
        heights: list[float] = []
        fault = None

        def objective(a: float, b: float) -> Point:
            surface = self.surface(a, b, p)
            heights.append(surface.point.value)
            return surface.profiled() if p is None else surface.point

        found: list[Peak] = []
        a, b = self._first_guess()
        for approach in approaches:
            try:
                a, b, _, steps = self._maximise(approach, a, b, _ROUGH)
                if not any(_near(peak, a, b, _ROUGH / 10) for peak in found):
                    peak = self._maximise(objective, a, b, _CONVERGED_STEP)
                    if not any(_near(other, peak.a, peak.b, _SAME_PEAK) for other in found):
                        found.append(peak._replace(steps=steps + peak.steps))
            except NoAnswer as reason:
                fault = reason
        found.sort(key=lambda peak: -peak.point.value)
        # A search that ran off to infinity above every peak shows that none is the maximum.
        highest = max([-math.inf, *heights])
        if fault is not None and (not found or highest > found[0].point.value + _SAME_HEIGHT):
            raise fault
        return found

    def _check(self, p: float | None) -> None:
        if p == 0 and self.data.after_warranty:
            raise InputError("report_prob is 0, but failures were reported after the warranty")
        if p != 1 and not self._settled:
            raise NoAnswer(
                "every reported failure is at the same time, which no silent unit is known to "
                "have outlived, so the spread cannot be estimated; fit the exponential, or add data"
            )

    def _first_guess(self) -> tuple[float, float]:
        middle = self.reported.law.quantile(self.data.reported.failures / (2 * self.data.units))
        if self.distribution.parameters == 1:
            return max([*self._y, self.reported.top]) - float(middle), 1.0
        return -float(middle), 1 / max([1.0, *self._y])

    def _maximise(self, objective: Objective, a: float, b: float, tolerance: float) -> Peak:
        if self.distribution.parameters == 1:
            return maximise_over_a(objective, a, b)
        return maximise(objective, a, b, tolerance)

    def _log_survivals(self, a: float, b: float) -> list[tuple[float, float, float]]:
        return self.reported.law.log_survival_at([b * y - a for y in self._y])

    def _concave(self, until_now: bool, a: float, b: float) -> Point:
        """The ordinary likelihood, if the silent units ran until now, or to the warranty's end."""
        point, terms = self.reported(a, b), self._log_survivals(a, b)
        for group, count in enumerate(self._counts, 1):
            age = group if until_now else 0
            point = add(point, through_score(*terms[age], self._y[age], count))
        return point

    def _best_p(self, log_ratios: list[float]) -> float:
        """The maximum of n₂ ln p + Σ n₃ ln(1 - p d), where d = 1 - R(T₂)/R(T₁)."""
        n2 = self.data.after_warranty
        if not n2:
            return 0.0
        if len(log_ratios) == 1:
            return n2 / max((n2 + self._counts[0]) * -math.expm1(log_ratios[0]), n2)
        pairs = [(w, -math.expm1(each)) for w, each in zip(self._counts, log_ratios, strict=True)]

        def excess(log_p: float) -> float:
            p = math.exp(min(log_p, 0))
            return sum(w * p * d / max(1 - p * d, TINY) for w, d in pairs) - n2

        return math.exp(root(excess, 0.0)) if excess(0.0) > 0 else 1.0


def _estimable(data: Observations, distribution: Distribution) -> bool:
    try:
        data.check_estimable(distribution)
    except NoAnswer:
        return False
    return True


def _near(peak: Peak, a: float, b: float, tolerance: float) -> bool:
    return abs(peak.a - a) < tolerance * (1 + abs(a)) and abs(peak.b / b - 1) < tolerance
