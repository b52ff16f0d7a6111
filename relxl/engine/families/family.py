"""What is known of a distribution or a model, under the name that users give."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from relxl.engine import limits
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting import estimators
from relxl.engine.fitting.plain import plain_estimate
from relxl.engine.inference.estimate import Estimate
from relxl.engine.nonparametric import positions


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    """What a workbook calls it."""
    base: Distribution
    """The distribution on whose paper it is plotted."""
    maximise: Callable[[Lifetimes], Estimate]
    """Gives its estimate, or a refusal that says why there is no maximum."""
    more_parameters: tuple[str, ...] = ()
    """Those that it adds to the base's. Each is a field of LIFE_FIT."""
    uses_modes: bool = False

    @classmethod
    def plain(cls, distribution: Distribution) -> "Family":
        title = distribution.title or distribution.name.capitalize()
        maximise = partial(plain_estimate, distribution=distribution)
        return cls(distribution.name, title, distribution, maximise)

    @property
    def is_plain(self) -> bool:
        return self.name == self.base.name

    @np.errstate(all="ignore")
    def fit(
        self, data: Lifetimes, method: estimators.Method = "mle", ranks: positions.Method = "exact"
    ) -> Estimate:
        if self.is_plain:
            return plain_estimate(data, self.base, method, ranks)
        if method != "mle":
            raise InputError(f'method is "{method}", but {self.name} is fitted only by "mle"')
        return self.maximise(data)


def check_data(data: Lifetimes, name: str, fewest_times: int) -> None:
    """A model needs failures at as many different times as it has parameters."""
    if len(data.counts) > limits.MODEL_ROWS:
        raise InputError(
            f"times has {len(data.counts):,} rows, and {name} takes {limits.MODEL_ROWS:,}; put "
            "equal times on one row, with a count"
        )
    failure_times = data.upper[data.failed]
    if (failure_times <= 0).any():
        raise InputError(f"times holds a failure at 0, which {name} cannot take")
    # The first rows nearly always settle it, and spare a sort of them all.
    if len(set(failure_times[: 4 * fewest_times].tolist())) >= fewest_times:
        return
    if (found := len(np.unique(failure_times))) < fewest_times:
        raise NoAnswer(
            f"{name} needs failures at {fewest_times} different times or more, and times holds "
            f"{found}; fit a distribution with fewer parameters"
        )
