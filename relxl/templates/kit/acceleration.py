"""An acceleration factor from inputs that are optional together: an effect, use and test."""

from collections.abc import Sequence
from typing import NamedTuple

from relxl.engine.accelerated.factors import LARGEST_ENERGY
from relxl.engine.accelerated.relations import ZERO_CELSIUS
from relxl.templates.kit.expression import COUNT, IF, IFERROR, ISNUMBER, MIN, Expr, first, relxl
from relxl.templates.kit.workings import Workings

_NO_FACTOR = (
    "The factor could not be calculated. Check its inputs, and that relxl is installed; "
    "relxl doctor finds faults."
)


class Factor(NamedTuple):
    given: Expr
    """Whether any of its inputs is filled."""
    value: Expr
    """1 if none is."""
    problem: Expr


def factor_of(
    work: Workings, formula: str, cells: Sequence[Expr], what: str, *faults: tuple[Expr, str]
) -> Factor:
    """`cells` are the formula's arguments, and `what` names them. `faults` test them further."""
    count = work.keep("Inputs of a factor", COUNT(*cells))
    incomplete = count < len(cells), f"Enter {what}, or leave all of them empty."
    wrong = work.keep("Factor problem", first((count.equals(0), ""), incomplete, *faults))
    calculated = IF(wrong.equals(""), IFERROR(relxl(formula, *cells), ""))
    value = work.keep("Factor", IF(count.equals(0), 1, calculated))
    problem = first((ISNUMBER(value), ""), (wrong.equals(""), _NO_FACTOR), otherwise=wrong)
    return Factor(count > 0, value, problem)


def factor_of_heat(work: Workings, energy: Expr, use: Expr, test: Expr) -> Factor:
    """By Arrhenius' law, from temperatures in °C."""
    return factor_of(
        work,
        "ACCEL_ARRHENIUS",
        (energy, use, test),
        "the activation energy and both temperatures",
        (energy > LARGEST_ENERGY, "The activation energy must be in eV; 1 eV is 96.485 kJ/mol."),
        (MIN(use, test) < -ZERO_CELSIUS, "A temperature is below absolute zero."),
        (test < use, "The temperature on test is the lower of the two. Check their order."),
    )
