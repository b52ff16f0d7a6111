"""The threshold model's likelihood along its depth κ, where every local maximum shows.

At a fixed threshold the problem is a plain fit, with one maximum. `threshold.py` defines a, b, κ.
"""

from collections.abc import Callable

import numpy as np

from relxl.engine.inference.derivatives import Derivatives, LogLikelihood
from relxl.engine.inference.maximising import Box, search
from relxl.engine.types import Floats

_DEPTHS = np.array([0.01, 0.4, 0.9, 1.5, 2.2, 3, 4, 5, 6.2, 7.5, 9, 11, 14, 18, 23, 29, 36, 45])
# Between two depths the profile's slope is read from a cubic, at these shares of the way.
_SHARES = np.linspace(0, 1, 16, endpoint=False)
_HERMITE = np.array(
    [
        (1 + 2 * _SHARES) * (1 - _SHARES) ** 2,
        _SHARES * (1 - _SHARES) ** 2,
        _SHARES**2 * (3 - 2 * _SHARES),
        _SHARES**2 * (_SHARES - 1),
    ]
)
# The slope is corrected for what is left of the climb, so that need not be finished.
_TOLERANCE = 1e-2
_DEPTH_HELD = np.array([False, False, True])


class DepthProfile:
    def __init__(
        self,
        loglik: LogLikelihood,
        box: Box,
        starts: Callable[[Floats], Floats],
        depth_at_zero: float,
    ) -> None:
        """`starts` gives a rough a and b, with the depth, for each of some depths."""
        self.box = box
        depths = np.append(_DEPTHS[box.upper[2] > _DEPTHS], max(depth_at_zero, box.lower[2]))
        ends = search(loglik, starts(depths), box, None, _TOLERANCE, held=_DEPTH_HELD)
        self._at_zero, self._loglik_at_zero = ends.points[-1:], float(ends.logliks[-1])
        kept = np.flatnonzero(ends.converged[:-1])
        self.points, self.logliks = ends.points[kept], ends.logliks[kept]
        self.depths, self.slopes = _slopes(self.points[:, 2], ends.at_end.take(kept))

    def peaks(self) -> Floats:
        """A start near each place where the slope turns from up to down."""
        depths = self._crossings(self.slopes)
        if len(self.slopes) and self.slopes[0] < 0:
            depths = np.append(depths, self.depths[0] / 2) if self._may_peak_early() else depths
        known = self.points.T
        if not len(depths):
            return np.empty((0, 3))
        return np.column_stack([np.interp(depths, known[2], each) for each in known])

    def valley_after(self, depth: float) -> float:
        """Past it the likelihood rises to its pole at the first failure, and means nothing."""
        valleys = self._crossings(-self.slopes)
        return float(min(valleys[valleys > depth], default=self.box.upper[2]))

    def rises_downward(self) -> bool:
        return bool(len(self.slopes) and self.slopes[0] < 0)

    def loglik_at_zero(self, loglik: LogLikelihood | None = None) -> float:
        """Of the plain fit, which has a threshold of 0. Give the exact likelihood to refine it."""
        if loglik is None:
            return self._loglik_at_zero
        ends = search(loglik, self._at_zero, self.box, None, _TOLERANCE, held=_DEPTH_HELD)
        return float(ends.logliks[0])

    def loglik_near(self, depth: float) -> float:
        """The profile at the nearest of the depths that were fitted."""
        return float(self.logliks[abs(self.points[:, 2] - depth).argmin()])

    def _may_peak_early(self) -> bool:
        """Whether the slope, carried back to a depth of 0, is upward there."""
        (near, next_), (here, there) = self.depths[:2], self.slopes[:2]
        return bool(here - near * (there - here) / (next_ - near) > 0)

    def _crossings(self, slopes: Floats) -> Floats:
        before = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
        share = slopes[before] / (slopes[before] - slopes[before + 1])
        return np.asarray(self.depths[before] + share * np.diff(self.depths)[before])


def _slopes(depths: Floats, at: Derivatives) -> tuple[Floats, Floats]:
    """Closely spaced depths, and the profile's slope at each."""
    # The Hessian in a, b and the depth k. Along the profile a and b stay at their best.
    (aa, ab, ak), (_, bb, bk), (_, _, kk) = at.hessian.transpose(1, 2, 0)
    determinant = aa * bb - ab * ab
    a_per_depth, b_per_depth = (ab * bk - bb * ak) / determinant, (ab * ak - aa * bk) / determinant
    slope = at.gradient[:, 2] + a_per_depth * at.gradient[:, 0] + b_per_depth * at.gradient[:, 1]
    curvature = kk + a_per_depth * ak + b_per_depth * bk
    widths = np.diff(depths)
    knots = np.column_stack(
        [slope[:-1], widths * curvature[:-1], slope[1:], widths * curvature[1:]]
    )
    return (depths[:-1, None] + widths[:, None] * _SHARES).ravel(), (knots @ _HERMITE).ravel()
