"""The data and settings that all the sheets of a workbook calculate from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from relxl.templates.kit.expression import Expr, Value
from relxl.templates.kit.workings import Result, Workings


@dataclass(frozen=True)
class FitInputs:
    work: Workings
    problem: Expr
    """What stands in the way of every result; "" if nothing does."""
    arguments: Mapping[str, Value]
    """Those that every formula takes: the data, and how to read them."""
    title: Expr
    unit: Expr
    distribution: Expr
    confidence: Expr
    bounds: Expr
    """The kind that is given: the one chosen, if these data and this model have it."""

    def of_data(self, name: str, /, rows: int = 0, **more: Value) -> Result:
        """A formula of the data alone."""
        return self.work.calculate(self.problem, name, rows=rows, **self.arguments, **more)

    def bounded(self, name: str, /, rows: int = 0, **more: Value) -> Result:
        """One that fits the chosen distribution, with the chosen bounds."""
        model = {"distribution": self.distribution, "confidence": self.confidence}
        return self.of_data(name, rows, **model, bounds=self.bounds, **more)

    def unless(self, *problems: Expr) -> Self:
        """The same, held up by these problems too."""
        return replace(self, problem=self.work.first_problem("Inputs", self.problem, *problems))
