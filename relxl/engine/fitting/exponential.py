"""Likelihood bounds of the exponential, for right-censored data.

With r failures, a shift δ in ln mean lowers the log-likelihood by r·(δ + exp(-δ) - 1). The general
search gives the same bounds, but then a small fit misses its floor of speed.
"""

import math

from relxl.engine.fitting.fisher import Fisher, Pair
from relxl.engine.search import root
from relxl.engine.types import cached_property


class ExponentialProfile(Fisher):
    def location_shifts(self, z: float) -> Pair:
        return self._shifts

    def score_shifts(self, z: float) -> Pair:
        return -self._shifts[1], -self._shifts[0]

    @cached_property
    def _shifts(self) -> Pair:
        error = self.deviate / math.sqrt(self.fit.likelihood.data.failures)

        def shift_at(signed_root: float) -> float:
            def excess(shift: float) -> float:
                fall = max(shift + math.expm1(-shift), 0.0)
                return math.copysign(math.sqrt(2 * fall), shift) - signed_root

            return root(excess, signed_root, error)

        return shift_at(-error), shift_at(error)
