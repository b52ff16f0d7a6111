"""How far Fisher bounds lie from a fit's estimate, in plain floats."""

from relxl.engine.fitting.fit import Fit

Pair = tuple[float, float]


class Fisher:
    """Normal on ln σ, on μ + σz and on z. The shifts of a location are in units of σ."""

    def __init__(self, fit: Fit, deviate: float) -> None:
        self.fit, self.deviate = fit, deviate

    def log_sigma_shifts(self) -> Pair:
        half_width = self.deviate * self.fit.se_log_sigma
        return -half_width, half_width

    def score_shifts(self, z: float) -> Pair:
        half_width = self.deviate * float(self.fit.se_score(z))
        return -half_width, half_width

    def location_shifts(self, z: float) -> Pair:
        return self.score_shifts(z)

    def log_mean_shifts(self) -> Pair:
        """For a law on logs, whose ln mean is μ + g(σ). Near the estimate that is μ + σ g′."""
        fit = self.fit
        slope, _ = fit.distribution.law.log_mean_derivatives(fit.sigma)
        half_width = self.deviate * float(fit.se_score(slope))
        return -half_width, half_width
