"""What `relxl fit` adds to a fit: whether groups differ, each mode, and which model to try."""

from typing import Any

from relxl.cells.tables import label
from relxl.cli import terminal
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError
from relxl.engine.groups.versus import life_versus
from relxl.engine.models.catalogue import AnyName, base_of
from relxl.engine.models.comparison import model_to_try
from relxl.tables.values import describe

_OF_A_MODE = (
    *("mode", "failures", "shape", "scale", "mu", "sigma"),
    *("b10", "b10_lower", "b10_upper", "b10_without"),
)


def comparison(groups: dict[str, Lifetimes], model: AnyName, confidence: float) -> list[str]:
    """The verdict and any warning. A model's groups are compared under its base distribution."""
    if len(groups) < 2:
        return []
    try:
        versus = life_versus(groups, base_of(model).name, confidence)
    except InputError as reason:
        return [f"The groups are not compared: {reason}."]
    return list(filter(None, [versus.verdict, versus.warning]))


def print_modes(modes: list[dict[str, Any]]) -> None:
    """The rows of LIFE_MODES."""
    fields = [name for name in _OF_A_MODE if name in modes[0]]
    rows = ([terminal.number(each[name]) for name in fields] for each in modes)
    terminal.say("\nEach mode alone, and the system's B10 without it")
    terminal.table(list(map(label, fields)), rows, right=range(1, len(fields)))
    for each in modes:
        if each["warning"]:
            terminal.say(f"Mode {describe(each['mode'])}: {each['warning']}")


def suggestion(data: Lifetimes) -> str:
    """For data that the chosen model fits badly."""
    name = model_to_try(data)
    if name is None:
        return "No other model fits well either; look for mixed lots, stresses or failure modes."
    return f"Try --model {name}, which fits best."
