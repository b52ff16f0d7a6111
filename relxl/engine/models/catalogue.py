"""The models by name."""

from typing import Literal, TypeGuard, get_args

import numpy as np

from relxl.engine import checks
from relxl.engine.core.lifetimes import AnyLifeData, as_lifetimes
from relxl.engine.fitting import distributions
from relxl.engine.fitting.distributions import LOGNORMAL, WEIBULL, Distribution, named
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.models.defective import fit_defective
from relxl.engine.models.mixture import fit_mixture
from relxl.engine.models.model import Estimate
from relxl.engine.models.modes import fit_modes
from relxl.engine.models.plain import Plain
from relxl.engine.models.threshold import fit_threshold

Name = Literal[
    "weibull3",
    "lognormal3",
    "weibull-defective",
    "lognormal-defective",
    "weibull-mixture",
    "weibull-modes",
    "lognormal-modes",
]
AnyName = Literal[distributions.Name, Name]

MODELS: tuple[Name, ...] = get_args(Name)


def is_plain(name: AnyName) -> TypeGuard[distributions.Name]:
    """Whether it is one of the six distributions."""
    return name in distributions.DISTRIBUTIONS


def base_of(name: AnyName) -> Distribution:
    """The distribution on whose paper it is plotted."""
    if is_plain(name):
        return named(name)
    checks.one_of(get_args(AnyName), distribution=name)
    return WEIBULL if name.startswith("weibull") else LOGNORMAL


def estimate(data: AnyLifeData, name: AnyName) -> Estimate:
    """By maximum likelihood, or a refusal that says why there is no maximum."""
    data, base = as_lifetimes(data), base_of(name)
    with np.errstate(all="ignore"):
        if is_plain(name):
            return Plain(data, maximum_likelihood(data, base)).estimate()
        if name.endswith("3"):
            return fit_threshold(data, base)
        if name.endswith("-defective"):
            return fit_defective(data, base)
        if name.endswith("-modes"):
            return fit_modes(data, base)
        return fit_mixture(data)
