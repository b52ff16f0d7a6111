"""The released names of `core.distributions`."""

from relxl.engine.core.distributions import DISTRIBUTIONS, LOGNORMAL, WEIBULL, Distribution, named

__all__ = ["DISTRIBUTIONS", "LOGNORMAL", "WEIBULL", "Distribution", "named"]
