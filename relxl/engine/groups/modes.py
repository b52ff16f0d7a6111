"""Each failure mode's own life, and what designing it out would gain."""

import math
from dataclasses import dataclass
from functools import cache

from relxl.engine.core.diagnostics import FAR_PAST, Span
from relxl.engine.core.distributions import Distribution
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.families.modes import by_mode, system_quantile
from relxl.engine.groups.samples import Samples
from relxl.engine.inference.estimate import BoundsMethod
from relxl.engine.results.parameters import Parameters
from relxl.engine.types import Columns, later

_ONLY_MODE = Notice("one-mode", "It is the only mode, so without it no failure is known.")
_FAR_PAST = Notice(FAR_PAST.code, "B10 without it is far past the data.")


@dataclass(frozen=True)
class ModeTable(Columns):
    mode: list[str]
    failures: list[int]
    parameters: Parameters
    b10: list[float]
    b10_lower: list[float]
    b10_upper: list[float]
    b10_without: list[float]
    """The system's B10, were this mode designed out."""
    warning: list[Notices]


def life_modes(data: Lifetimes, distribution: Distribution, method: BoundsMethod) -> ModeTable:
    modes = Samples(by_mode(data), distribution)
    names = list(modes.samples)
    without = cache(lambda name: _without(name, modes, data))
    return ModeTable(
        mode=names,
        failures=[own.failures for own in modes.samples.values()],
        b10_without=later(lambda: [without(name)[0] for name in names]),
        warning=later(
            lambda: [Notices(modes.notices(name, method) + without(name)[1]) for name in names]
        ),
        **modes.columns(method),
    )


def _without(mode: str, modes: Samples, data: Lifetimes) -> tuple[float, list[Notice]]:
    """The B10 of the other modes together. One that has no fit is never left out in silence."""
    others = [name for name in modes.samples if name != mode]
    if not others:
        return math.nan, [_ONLY_MODE]
    if unfitted := [f'"{name}"' for name in others if name not in modes.estimates]:
        text = f"B10 without it is unknown, since there is no fit of {', '.join(unfitted)}."
        return math.nan, [Notice("no-fit", text)]
    life = system_quantile(data, [modes.estimates[name].fit for name in others], 0.1)
    return life, [_FAR_PAST] if Span.of(data).is_far_past(life) else []
