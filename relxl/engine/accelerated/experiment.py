"""The data of an accelerated test: lifetimes, their levels of stress, and the conditions of use."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from relxl.engine.accelerated.relations import Relation, check_count, offsets_at, terms_at
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.inference.likelihood import LEVEL
from relxl.engine.types import Flags, Floats, Ints, cached_property

# Terms whose correlation matrix has a smaller eigenvalue move in step, to within rounding.
_LEAST_EIGENVALUE = 1e-12


@dataclass(frozen=True, eq=False)
class Experiment:
    """A level is one combination of stresses. Build an experiment with `of`, which checks."""

    data: Lifetimes
    relations: tuple[Relation, ...]
    use: Floats
    levels: Floats
    """A row for each level, in rising order, and a column for each stress."""
    level_of: Ints
    """The level of each row of the data."""

    @classmethod
    def of(
        cls,
        data: Lifetimes,
        stresses: Sequence[ArrayLike],
        relations: Sequence[Relation],
        use: Sequence[float],
    ) -> "Experiment":
        """`stresses` has a column of values, and `use` one value, for each relation."""
        check_count(relations)
        for name, given in ("stress", len(stresses)), ("use", len(use)):
            if given != len(relations):
                raise InputError(
                    f"relation names {len(relations)} and {name} gives {given}; "
                    "each stress needs one relation, one column and one value in use"
                )
        columns = [np.asarray(each, dtype=float) for each in stresses]
        if any(column.shape != data.counts.shape for column in columns):
            raise InputError("stress needs a value for each row of the life data")
        levels, level_of = _distinct_rows(columns)
        for relation, tested, in_use in zip(relations, levels.T.tolist(), use, strict=True):
            for name, value in ("stress", min(tested)), ("stress", max(tested)), ("use", in_use):
                if not relation.floor < value < np.inf:
                    raise InputError(f"{name} has {value:.10g}; {relation.requirement}")
        return cls(data, tuple(relations), np.array(use, dtype=float), levels, level_of)

    @cached_property
    def terms(self) -> Floats:
        """Each level's terms less those in use, so that the intercept is the location in use."""
        terms = terms_at(self.relations, self._levels_and_use)
        return np.asarray(terms[:-1] - terms[-1])

    @cached_property
    def offsets(self) -> Floats:
        """Each level's offset less that in use."""
        offsets = offsets_at(self.relations, self._levels_and_use)
        return np.asarray(offsets[:-1] - offsets[-1])

    @cached_property
    def _levels_and_use(self) -> Floats:
        return np.concatenate([self.levels, self.use[None]])

    @cached_property
    def units(self) -> Floats:
        """At each level."""
        return self._sum_by_level(self.data.counts)

    @cached_property
    def failures(self) -> Floats:
        """At each level."""
        return self._sum_by_level(self.data.counts * self.data.failed)

    @cached_property
    def in_order_of_appearance(self) -> list[int]:
        first_rows = np.unique(self.level_of, return_index=True)[1]
        return list(np.argsort(first_rows).tolist())

    @cached_property
    def by_level(self) -> list[Lifetimes]:
        samples = replace(self.data, columns={LEVEL: self.level_of}).split(LEVEL)
        return [samples[level] for level in range(len(self.levels))]

    def only(self, levels: Flags) -> "Experiment":
        """The same test with some of its levels."""
        rows = levels[self.level_of]
        renumbered = (np.cumsum(levels) - 1)[self.level_of[rows]]
        return replace(
            self, data=self.data.take(rows), levels=self.levels[levels], level_of=renumbered
        )

    def rescaled(self, log_factors: Floats) -> Lifetimes:
        """The data, with the ages of each level multiplied by its own factor."""
        data, factors = self.data, np.exp(log_factors)[self.level_of]
        return Lifetimes(
            data.lower * factors,
            data.upper * factors,
            data.entry * factors,
            data.counts,
            {LEVEL: self.level_of},
        )

    def check_effects_can_be_estimated(self) -> None:
        if len(self.levels) == 1:
            raise NoAnswer(
                "stress has one level, so its effect on life cannot be estimated; test a second "
                "level, or assume the effect and use ACCEL_ARRHENIUS or ACCEL_POWER"
            )
        failed = self.failures.nonzero()[0]
        if not len(failed):
            raise NoAnswer(
                "no unit failed at any level of stress, so nothing can be fitted; assume the "
                "effect, and use ACCEL_ARRHENIUS or ACCEL_POWER with WEIBAYES"
            )
        if len(failed) == 1:
            raise NoAnswer(
                f"units failed at one level of stress only ({self.describe(failed[0])}),"
                " so its effect on life has no estimate; run another level until some units fail"
            )
        if not np.isfinite(self.terms).all():
            raise NoAnswer("stress or use is too large or too small to calculate with")
        if len(self.relations) > 1:
            self._check_stresses_vary(failed)

    def _check_stresses_vary(self, failed: Ints) -> None:
        for number, stress in enumerate(self.levels[failed].T, 1):
            if (stress == stress[0]).all():
                raise NoAnswer(
                    f"stress {number} is {stress[0]:g} at every level with failures, so its effect "
                    "has no estimate; leave that stress out, or get failures at a second value"
                )
        if not tell_effects_apart(self.terms[failed]):
            raise NoAnswer(
                "the stresses change in step at the levels with failures, so their effects cannot "
                "be told apart; add a level at which only one of them changes, or fit one stress"
            )

    def describe(self, level: int) -> str:
        return " and ".join(f"{value:g}" for value in self.levels[level].tolist())

    def _sum_by_level(self, values: Floats) -> Floats:
        return np.bincount(self.level_of, values, len(self.levels)).astype(float, copy=False)


def tell_effects_apart(terms: Floats) -> bool:
    """Whether the terms of some levels, with an intercept, have full rank."""
    if len(terms) <= terms.shape[1]:
        return False
    differences = terms - terms[0]
    ranges = abs(differences).max(axis=0)
    if not ranges.all():
        return False
    scaled = differences / ranges
    return bool(np.linalg.eigvalsh(scaled.T @ scaled)[0] > _LEAST_EIGENVALUE * len(terms))


def _distinct_rows(columns: Sequence[Floats]) -> tuple[Floats, Ints]:
    """As `np.unique` along an axis with its inverse, which is many times slower."""
    values = [np.unique(column) for column in columns]
    places = [each.searchsorted(column) for each, column in zip(values, columns, strict=True)]
    if len(columns) == 1:
        return values[0][:, None], places[0]
    sizes = [len(each) for each in values]
    cells = np.ravel_multi_index(places, sizes)
    distinct = np.unique(cells)
    chosen = np.unravel_index(distinct, sizes)
    levels = np.array([each[place] for each, place in zip(values, chosen, strict=True)]).T
    return levels, distinct.searchsorted(cells)
