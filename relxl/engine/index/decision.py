"""The bounds on a lot's index and on its fraction failing, and what they decide."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from relxl.engine.binomial import holds
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.index import definition, fitted
from relxl.engine.index.evidence import Evidence
from relxl.engine.index.terms import Terms
from relxl.engine.types import Floats, cached_property


@dataclass(frozen=True, eq=False)
class Decision:
    """By the Weibull model alone. Each bound is one-sided, and is found when it is first read."""

    data: Lifetimes
    evidence: Evidence
    terms: Terms

    @cached_property
    def lower(self) -> float:
        return self.evidence.index_bound(self.terms.confidence, self.evidence.cautious_failures)

    @cached_property
    def upper(self) -> float:
        evidence, confidence = self.evidence, self.terms.confidence
        by_pivot = evidence.index_bound(1 - confidence, evidence.failures)
        if self.terms.shape != "fit":
            return by_pivot
        corrected = fitted.index_upper(self.data, evidence, self.terms.limit, confidence)
        return float(np.fmax(by_pivot, corrected))

    @property
    def fraction_lower(self) -> float:
        evidence = self.evidence
        log_hazard = evidence.log_hazard_bound(1 - self.terms.confidence, evidence.failures)
        return definition.fraction_at(log_hazard)

    @property
    def fraction_upper(self) -> float:
        return definition.fraction_at(self._log_hazard_upper)

    @cached_property
    def allowed(self) -> Floats:
        """The ln H at the limit that just meets the requirement, at each shape."""
        required = self.terms.required
        if self.terms.required_as == "index":
            return definition.log_hazard_curve(self.evidence.shapes)(required)
        return np.array([math.log(-math.log1p(-required))])

    @property
    def allowed_fraction(self) -> float:
        """The same as a fraction failing by the limit, at the assumed or the estimated shape."""
        if self.terms.required_as == "fraction":
            return self.terms.required
        at_the_shape = np.searchsorted(self.evidence.shapes, self.evidence.shape)
        return definition.fraction_at(float(self.allowed[at_the_shape]))

    @property
    def p_value(self) -> float:
        pivots = self._pivots if self.terms.required_as == "fraction" else self._pivots[:1]
        return max(pivot.chance_worse(self.allowed, failures) for pivot, failures in pivots)

    @property
    def passes(self) -> bool:
        if self.terms.required_as == "index":
            return self.lower >= self.terms.required
        return holds(self.fraction_upper, self.terms.required)

    @property
    def fails(self) -> bool:
        if self.terms.required_as == "index":
            return self.upper < self.terms.required
        return self.fraction_lower > self.terms.required

    def corrections(self) -> tuple[float, float]:
        """How many standard errors beyond the plain pivot's a pass needs, and a fail."""
        evidence, deviate = self.evidence, ndtri(self.terms.confidence)
        if self.terms.required_as == "fraction":
            risk = evidence.chance_worse(self._log_hazard_upper, evidence.cautious_failures)
            return float(-ndtri(risk) - deviate), 0.0
        at_upper = definition.log_hazard_curve(evidence.shapes)(self.upper)
        return 0.0, float(ndtri(evidence.chance_worse(at_upper, evidence.failures)) - deviate)

    @cached_property
    def _log_hazard_upper(self) -> float:
        confidence = self.terms.confidence
        return max(pivot.log_hazard_bound(confidence, failures) for pivot, failures in self._pivots)

    @cached_property
    def _pivots(self) -> list[tuple[Evidence, float]]:
        """Each with its failures. The fraction failing takes the most cautious."""
        evidence = self.evidence
        pivots: list[tuple[Evidence, float]] = [(evidence, evidence.cautious_failures)]
        if self.terms.shape == "fit" and not evidence.by_failure:
            pivots.append((fitted.for_a_timed_test(evidence), evidence.failures + 0.5))
        return pivots
