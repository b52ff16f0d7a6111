"""The whole likelihood of field data, as an objective that any kind of bounds can use."""

from functools import cached_property

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.fitting.location_scale import Scaling
from relxl.engine.fitting.sample import Ages, Life, Sample
from relxl.engine.inference.jets import Evaluation, Jet
from relxl.engine.inference.objective import Objective
from relxl.engine.types import Floats
from relxl.engine.warranty.field import FieldData


def report_prob(parameters: Jet) -> Jet:
    """The `Quantity` p, of a fit that estimated it."""
    return parameters[-1]


class FieldLikelihood:
    """log L = Σ ln f(tᵢ) + n₂ ln p + Σ n₃ ln(p R(T₂) + (1 - p) R(T₁)), after Kim, Choi and Jung.

    The parameters are those of `scaling`, and then p unless it is given.
    """

    def __init__(self, data: FieldData, scaling: Scaling, p: float | None) -> None:
        self.data, self.scaling, self.p = data, scaling, p

    @property
    def objective(self) -> Objective:
        if self.p is not None:
            return Objective(self)
        unlimited = np.full(self.scaling.distribution.parameters, np.inf)
        return Objective(self, lower=np.append(-unlimited, 0), upper=np.append(unlimited, 1))

    def parameters(self, a: float, b: float, p: float) -> Floats:
        of_life = [a, b][: self.scaling.distribution.parameters]
        return np.array(of_life if self.p is not None else [*of_life, p])

    def __call__(self, parameters: Jet) -> Evaluation:
        life = self.scaling.life(parameters)
        p = report_prob(parameters) if self.p is None else parameters.constant(self.p)
        total = self._reported.loglik(life)
        if self.data.after_warranty:
            total += p.log().total(self.data.after_warranty)
        if len(self.data.silent.times):
            total += self._log_silence(life, p).total(self.data.silent.counts)
        return total

    def _log_silence(self, life: Life, p: Jet) -> Jet:
        """For each group past the warranty, ln of the chance that nothing is heard of a unit."""
        ages, counts = self.data.silent
        intercept = np.ones((1, len(ages)))
        warranty_ends = np.full(len(ages), self.data.warranty_end, dtype=float)
        until_now = life.log_survival(Ages(ages, counts, intercept))
        if self.p == 1:
            return until_now
        through_warranty = life.log_survival(Ages(warranty_ends, counts, intercept))
        still_running = (until_now - through_warranty).exp()
        return through_warranty + (1 - p + p * still_running).log()

    @cached_property
    def _reported(self) -> Sample:
        reported = Lifetimes.from_observations(self.data.reported)
        return Sample(reported, self.scaling.distribution.on_logs)
