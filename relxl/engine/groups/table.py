"""Each group's own fit, and its life beside the first group's."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import NoAnswer
from relxl.engine.groups.samples import Groups
from relxl.engine.inference.estimate import BoundsMethod, Kind
from relxl.engine.results.parameters import Parameters
from relxl.engine.types import Columns, Floats, later, worked_out

_SHAPES_DIFFER = Notice(
    "shapes-differ",
    "The shapes differ, so no one life ratio holds at every age; use the B10 ratio.",
)


@dataclass(frozen=True)
class GroupTable(Columns):
    group: list[str]
    units: list[int]
    failures: list[int]
    parameters: Parameters
    b10: list[float]
    b10_lower: list[float]
    b10_upper: list[float]
    life_ratio: Floats
    """To the first group, when all have one shape."""
    life_ratio_lower: Floats
    life_ratio_upper: Floats
    warning: list[Notices]
    b10_ratio: Floats
    """To the first group, each with its own shape."""
    b10_ratio_lower: Floats
    b10_ratio_upper: Floats


def life_groups(groups: Groups, method: BoundsMethod) -> GroupTable:
    if not groups.failing:
        raise NoAnswer("no unit failed in any group; WEIBAYES gives a bound from an assumed shape")
    own = groups.columns(method)
    b10 = np.array(worked_out(own["b10"]))
    on_life_ratio = cache(lambda: _life_ratio_bounds(groups, method))
    on_b10_ratio = cache(
        lambda: _b10_ratio_bounds(b10, worked_out(own["b10_lower"]), worked_out(own["b10_upper"]))
    )
    return GroupTable(
        group=list(groups.samples),
        units=[each.units for each in groups.samples.values()],
        failures=[each.failures for each in groups.samples.values()],
        life_ratio=later(lambda: _life_ratios(groups)),
        life_ratio_lower=later(lambda: on_life_ratio()[0]),
        life_ratio_upper=later(lambda: on_life_ratio()[1]),
        warning=later(lambda: _warnings(groups, method)),
        b10_ratio=np.exp(np.log(b10) - np.log(b10[0])),
        b10_ratio_lower=later(lambda: on_b10_ratio()[0]),
        b10_ratio_upper=later(lambda: on_b10_ratio()[1]),
        **own,
    )


def _why_no_ratio(groups: Groups) -> str | None:
    if groups.failing[0] != next(iter(groups.samples)):
        return "There is no ratio, since no unit of the first group failed."
    if len(groups.failing) == 1:
        return None
    if groups.one_shape is None:
        return "There is no life ratio, since the groups have no fit with one shape."
    if (groups.one_shape.medians <= 0).any():
        return "There is no life ratio, since a median life is below zero."
    return None


def _life_ratios(groups: Groups) -> Floats:
    ratios, places = _unknown_ratios(groups)
    if places and groups.one_shape:
        ratios[places] = groups.one_shape.medians[1:] / groups.one_shape.medians[0]
    return ratios


def _life_ratio_bounds(groups: Groups, method: BoundsMethod) -> Floats:
    """A row of lower and a row of upper bounds."""
    ratios, places = _unknown_ratios(groups)
    bounds = np.tile(ratios, (2, 1))
    if places and groups.one_shape:
        is_right_censored = all(each.is_right_censored for each in groups.samples.values())
        kind: Kind = "calibrated" if is_right_censored else "likelihood"
        if method.asked == "fisher" or method.asked == "likelihood":
            kind = method.asked
        bounds[:, places] = np.exp(groups.one_shape.log_ratio_intervals(method.deviate, kind)).T
    return bounds


def _unknown_ratios(groups: Groups) -> tuple[Floats, list[int]]:
    """NaN but for the first group's 1, and the places of the other groups that have a ratio."""
    places = [place for place, data in enumerate(groups.samples.values()) if data.failures]
    ratios = np.full(len(groups.samples), math.nan)
    if places[0] == 0:
        ratios[0] = 1.0
    return ratios, [] if _why_no_ratio(groups) else places[1:]


def _b10_ratio_bounds(b10: Floats, lower: list[float], upper: list[float]) -> Floats:
    """The two lives are independent, so the distances of their logs to their bounds add in
    squares. This is the method of variance estimates recovery (MOVER)."""
    logs = np.log(b10)
    below, above = logs - np.log(lower), np.log(upper) - logs
    down, up = np.hypot(below, above[0]), np.hypot(above, below[0])
    down[0] = up[0] = 0.0
    return np.asarray(np.exp(logs - logs[0] + np.array([-down, up])))


def _warnings(groups: Groups, method: BoundsMethod) -> list[Notices]:
    """What is said of the ratios is said in every row but the first."""
    of_ratios = [Notice("no-ratio", why)] if (why := _why_no_ratio(groups)) else []
    if groups.same_shape.p_value < 1 - method.confidence:
        of_ratios.append(_SHAPES_DIFFER)
    return [
        Notices(groups.notices(name, method) + (of_ratios if place else []))
        for place, name in enumerate(groups.samples)
    ]
