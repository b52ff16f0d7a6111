"""How life depends on a stress: ln t = b₀ + Σ effect · term + offset + σZ."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.engine.types import Floats

BOLTZMANN = 8.617333262e-5
"""In eV for each kelvin."""
ZERO_CELSIUS = 273.15


@dataclass(frozen=True)
class Relation:
    form: Literal["arrhenius", "eyring", "power", "linear", "reciprocal"]
    unit: Literal["C", "K", ""] = ""
    """Of a temperature. It is never guessed."""

    @property
    def name(self) -> str:
        return f"{self.form} {self.unit}".strip()

    @property
    def effect_name(self) -> str:
        if self.unit:
            return "activation energy"
        return "exponent" if self.form == "power" else "coefficient"

    @property
    def usual_sign(self) -> int:
        """Of the effect, when more stress shortens life."""
        return -1 if self.form == "linear" else 1

    @property
    def floor(self) -> float:
        """Every stress must be above this."""
        if self.form == "linear":
            return -np.inf
        return -ZERO_CELSIUS if self.unit == "C" else 0.0

    @property
    def requirement(self) -> str:
        if self.form == "linear":
            return "it must be a number"
        return f'"{self.name}" needs a number above {self.floor:g}'

    def term(self, stress: Floats) -> Floats:
        if self.unit:
            return 1 / (BOLTZMANN * (stress - self.floor))
        if self.form == "power":
            return -np.log(stress)
        return stress if self.form == "linear" else 1 / stress


RELATIONS = {
    each.name: each
    for each in (
        Relation("arrhenius", "C"),
        Relation("arrhenius", "K"),
        Relation("eyring", "C"),
        Relation("eyring", "K"),
        Relation("power"),
        Relation("linear"),
        Relation("reciprocal"),
    )
}


def check_count(relations: Sequence[object]) -> None:
    if not 1 <= len(relations) <= limits.STRESSES:
        raise InputError(
            f"relation names {len(relations)} laws; it takes 1 to {limits.STRESSES}, one for each "
            'stress, as in "arrhenius C, power"'
        )


def terms_at(relations: Sequence[Relation], stresses: Floats) -> Floats:
    """`stresses` has a row for each condition and a column for each relation, as the result has."""
    return np.array([each.term(stresses[:, column]) for column, each in enumerate(relations)]).T


def offsets_at(relations: Sequence[Relation], stresses: Floats) -> Floats:
    """The part of ln t that has no coefficient: -ln T for each of Eyring's relations."""
    total = np.zeros(len(stresses))
    for column, each in enumerate(relations):
        if each.form == "eyring":
            total -= np.log(stresses[:, column] - each.floor)
    return total
