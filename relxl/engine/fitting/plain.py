"""One distribution as an `Estimate`."""

import math
from collections.abc import Sequence

from relxl.engine.core.diagnostics import OTHER_BOUNDS
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting import estimators, inspections
from relxl.engine.fitting.band import band
from relxl.engine.fitting.bounds import Bounds, best_kind, require_found
from relxl.engine.fitting.fisher import Pair
from relxl.engine.fitting.fit import Fit
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.inference.estimate import (
    MEAN,
    NO_INTERVAL,
    BoundsMethod,
    Estimate,
    Interval,
    Kind,
    Quantity,
)
from relxl.engine.inference.model import Maximum
from relxl.engine.nonparametric import positions
from relxl.engine.types import Floats, cached_property
from relxl.engine.words import counted

NOT_CALIBRATED = Notice(
    OTHER_BOUNDS,
    "These are likelihood bounds: calibrated ones need failures and suspensions of units "
    "watched from new, under one plain distribution.",
    "note",
)
_ROUGH = Notice("bounds-rough", "The bounds are rough: their theory is that of mle.")
_OFF_CENTRE = Notice(
    "off-centre",
    "The calibrated bounds come from the likelihood, so they are not centred on this fit.",
    "note",
)
# With fewer failures than this, one side of a 95% bound on B10 misses about 4.5% of the time or
# more, for 2.5%. The key is the kind, and the number of the distribution's parameters.
_MISLEADS_BELOW = {
    ("fisher", 2): 100,
    ("likelihood", 2): 20,
    ("fisher", 1): 15,
    ("likelihood", 1): 3,
}


def plain_estimate(
    data: Lifetimes,
    distribution: Distribution,
    method: estimators.Method = "mle",
    ranks: positions.Method = "exact",
) -> "PlainEstimate":
    fit = estimators.estimate(data, distribution, method, ranks)
    return PlainEstimate(fit) if method == "mle" else _OtherEstimator(fit, method)


class PlainEstimate(Estimate):
    """Its Fisher and calibrated bounds are the kernel's. Its likelihood bounds are any model's."""

    def __init__(self, fit: Fit) -> None:
        self.fit, self.data, self.distribution = fit, fit.likelihood.data, fit.distribution
        self.name, self.size = self.distribution.name, self.distribution.parameters
        self.loglik = fit.loglik
        self._bounds: dict[BoundsMethod, Bounds] = {}

    @cached_property
    def most_likely(self) -> Fit:
        """Likelihood and calibrated bounds are measured from it, whichever fit they go with."""
        return self.fit

    @property
    def maximum(self) -> Maximum:
        return self.most_likely.maximum

    @property
    def parameter_names(self) -> Sequence[str]:
        return self.distribution.parameter_names

    def value(self, quantity: Quantity) -> float:
        fit = self.fit
        match quantity:
            case "life", fraction:
                return fit.quantile(fraction)
            case "score", age:
                return -math.inf if self._is_new(age) else float(fit.score(age))
            case "mean", _:
                return fit.mean
            case "scale", _:
                return self.distribution.to_one_time(fit.mu)
        return {"mu": fit.mu, "sigma": fit.sigma, "shape": 1 / fit.sigma}[quantity.name]

    def values(self, quantities: Sequence[Quantity]) -> list[float]:
        return list(map(self.value, quantities))

    def standard_error(self, parameter: str) -> float:
        fit, value = self.fit, self.value(Quantity(parameter))
        if parameter in ("shape", "sigma"):
            return value * fit.se_log_sigma
        of_mu = fit.sigma * math.sqrt(fit.covariance[0])
        return of_mu if parameter == "mu" else value * of_mu

    def score(self, time: Floats | float) -> Floats:
        return self.fit.score(time)

    def bounds(self, method: BoundsMethod) -> Bounds:
        if method not in self._bounds:
            choice = method.asked or method.default
            fit = self.fit if choice == "fisher" else self.most_likely
            self._bounds[method] = Bounds(fit, method.confidence, choice)
        return self._bounds[method]

    def kind(self, method: BoundsMethod) -> Kind:
        return self.bounds(method).kind

    def band(self, times: Floats, method: BoundsMethod) -> tuple[Floats, Floats]:
        bounds = self.bounds(method)
        return band(bounds, bounds.fit.score(times))

    def check_work(self, method: BoundsMethod, **sizes: int) -> None:
        self.bounds(method).check_work(**sizes)

    @cached_property
    def fits_badly(self) -> bool:
        fit, law = self.most_likely, self.distribution.law

        def hazard(times: Floats) -> Floats:
            return law.cumulative_hazard(fit.score(times))

        binned = fit.kernel.binned_suspensions() if fit.kernel else None
        return inspections.fits_badly(self.data, self.distribution, hazard, binned)

    def notices_on(self, method: BoundsMethod, quantities: Sequence[Quantity] = ()) -> list[Notice]:
        kind, failures = self.kind(method), self.data.failures
        notices = [NOT_CALIBRATED] if method.asked == "calibrated" and kind != "calibrated" else []
        if kind != method.asked and failures < _MISLEADS_BELOW.get((kind, self.size), 0):
            name = "Fisher" if kind == "fisher" else kind
            advice = "" if kind == best_kind(self.fit) else '; use bounds "calibrated"'
            text = (
                f"With {counted(failures, 'failure')}, {name} bounds miss more often than "
                f"their confidence says{advice}."
            )
            notices.append(Notice("bounds-miss", text))
        return notices

    def _find(
        self, quantity: Quantity, method: BoundsMethod, beside: Sequence[Quantity]
    ) -> dict[Quantity, Interval]:
        bounds = self.bounds(method)
        if quantity.name == "score" and self._is_new(quantity.at):
            return {quantity: Interval(-math.inf, -math.inf)}
        try:
            if bounds.are_searched:
                return self._profile_together(bounds, quantity, beside)
            return {quantity: Interval(*_by_kernel(bounds, quantity))}
        except NoAnswer:
            # The mean can rest on the far tail alone. Losing its bounds must not lose the fit.
            if quantity == MEAN:
                return {quantity: NO_INTERVAL}
            raise

    def _profile_together(
        self, bounds: Bounds, quantity: Quantity, beside: Sequence[Quantity]
    ) -> dict[Quantity, Interval]:
        quantities = list(dict.fromkeys([quantity, *beside]))
        if MEAN in quantities and math.isinf(bounds.fit.mean):
            quantities.remove(MEAN)
        searched = dict(zip(quantities, bounds.profiles(quantities), strict=True))
        require_found(searched.get(quantity, NO_INTERVAL))
        return {each: ends for each, ends in searched.items() if ends.lower <= ends.upper}

    def _is_new(self, age: float) -> bool:
        return age == 0 and self.distribution.on_logs


def _by_kernel(bounds: Bounds, quantity: Quantity) -> Pair:
    match quantity:
        case "life", fraction:
            return bounds.quantile(fraction)
        case "score", age:
            return bounds.score(float(bounds.fit.score(age)))
        case "mean", _:
            return bounds.mean()
        case "mu", _:
            return bounds.location(0.0)
        case "scale", _:
            return bounds.as_times(bounds.location(0.0))
        case "shape", _:
            low, high = bounds.sigma()
            return 1 / high, 1 / low if low else math.inf
    return bounds.sigma()


class _OtherEstimator(PlainEstimate):
    """By rank regression or by moments."""

    def __init__(self, fit: Fit, estimator: estimators.Method) -> None:
        super().__init__(fit)
        self._estimator = estimator

    @cached_property
    def most_likely(self) -> Fit:
        return maximum_likelihood(self.data, self.distribution)

    def bounds(self, method: BoundsMethod) -> Bounds:
        if method.asked == "likelihood":
            raise InputError(
                f'bounds "likelihood" need method "mle"; with "{self._estimator}" use '
                '"calibrated" or "fisher"'
            )
        return super().bounds(method)

    def notices_on(self, method: BoundsMethod, quantities: Sequence[Quantity] = ()) -> list[Notice]:
        own = _ROUGH if self.kind(method) == "fisher" else _OFF_CENTRE
        return [own, *super().notices_on(method, quantities)]
