"""The whole likelihood of field data, as a model whose profile gives the likelihood bounds."""

import numpy as np

from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.inference.autodiff import Jet
from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.inference.likelihood import Life, Rows
from relxl.engine.inference.location_scale import LocationScale
from relxl.engine.inference.maximising import Box
from relxl.engine.inference.model import ParameterFunction
from relxl.engine.inference.regression import Regression
from relxl.engine.types import Floats
from relxl.engine.warranty.field import FieldData


class FieldModel(Regression):
    """log L = Σ ln f(tᵢ) + n₂ ln p + Σ n₃ ln(p R(T₂) + (1 - p) R(T₁)), after Kim, Choi and Jung.

    The parameters are a, b and p. A p that is given is held.
    """

    def __init__(self, field: FieldData, part: LocationScale, p: float | None) -> None:
        super().__init__(field.reported.lifetimes, part)
        self._field, self._p = field, p
        least, most = (0.0, 1.0) if p is None else (p, p)
        self.box = Box(np.append(self.box.lower, least), np.append(self.box.upper, most))

    def loglik_on(self, data: Lifetimes) -> LogLikelihood:
        field, reported = self._field, super().loglik_on(data)

        def loglik(points: Floats) -> Derivatives:
            total, p = reported(points), Jet.parameter(points, 2)
            if field.after_warranty:
                total = total.plus(p.log().total(np.array([field.after_warranty], float)))
            if len(field.silent.times):
                silence = self._log_silence(self.part.life(points), p)
                total = total.plus(silence.total(field.silent.counts))
            return total

        return loglik

    def parameters(self) -> dict[str, ParameterFunction]:
        report_prob = ParameterFunction(lambda each, _: each[2], "linear")
        return super().parameters() | {"report_prob": report_prob}

    def _edges(self) -> tuple[str, ...]:
        """The silent units cost the likelihood its concavity, unless every failure is reported."""
        return () if self._p == 1 else ("mu", "sigma")[: self.base.parameters]

    def _log_silence(self, life: Life, p: Jet) -> Jet:
        """For each group past the warranty, ln of the chance that nothing is heard of a unit."""
        ages, counts = self._field.silent
        levels = np.zeros(len(ages), np.intp)
        until_now = life.log_survival(Rows(ages, counts, levels))
        if self._p == 1:
            return until_now
        warranty_ends = np.full(len(ages), self._field.warranty_end, dtype=float)
        through_warranty = life.log_survival(Rows(warranty_ends, counts, levels))
        still_running = (until_now - through_warranty).exp()
        return through_warranty + (1 - p + p * still_running).log()
