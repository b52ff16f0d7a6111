"""What every sheet of the life-data workbook calculates from."""

from dataclasses import dataclass

from relxl.engine.families.catalogue import FAMILIES
from relxl.templates.kit import phrases
from relxl.templates.kit.data import Data
from relxl.templates.kit.expression import (
    AND,
    IF,
    IFERROR,
    OR,
    Expr,
    Value,
    first,
    join,
    relxl_when,
)
from relxl.templates.kit.fit_inputs import FitInputs
from relxl.templates.kit.workings import Result, Workings

MODEL_NAMES = {name: each.title for name, each in FAMILIES.items()}


@dataclass(frozen=True)
class LifeAnalysis(FitInputs):
    """Its distribution is as chosen: one of the six, or a model."""

    data: Data
    method: Expr
    plain_bounds: Expr
    """The kind of bounds for the six distributions, in which groups and modes are fitted."""
    base: Expr
    """The one of the six that the model is built on."""
    best_model: Expr
    """The one to try; "" if none fits well."""

    @classmethod
    def of(cls, work: Workings, data: Data, problem: Expr, *given: Expr) -> "LifeAnalysis":
        """`given` are the inputs, from the title to the bounds."""
        title, unit, distribution, method, confidence, bounds = given
        ready = problem.equals("")
        models = (each for each in FAMILIES.values() if not each.is_plain)
        bases = ((distribution.equals(each.name), each.base.name) for each in models)
        base = work.keep("Base", IFERROR(first(*bases, otherwise=join(distribution)), ""))
        calibrated = bounds.equals("calibrated")
        incomplete = OR(*(data.used[name] for name in ("start", "end", "entry")))
        plain = work.keep(
            "Bounds", IF(ready, IF(AND(calibrated, incomplete), "likelihood", bounds))
        )
        of_model = IF(calibrated, "likelihood", bounds)
        kind = work.keep("Bounds", IF(ready, IF(base.equals(distribution), plain, of_model)))
        suggested = IFERROR(relxl_when(ready, "LIFE_SUGGEST", data.table), "")
        best = work.keep("Best model", IF(ready, suggested))
        settings = title, unit, distribution, confidence, kind
        return cls(work, problem, {"times": data.table}, *settings, data, method, plain, base, best)

    @property
    def model_in_words(self) -> Expr:
        return phrases.in_words(self.distribution, MODEL_NAMES)

    def if_pooled(self, consequence: str) -> Expr:
        """The warning for a formula that has none of its own."""
        return IF(self.data.used["lot"], f"All groups are pooled here, which {consequence}.")

    def time(self, value: Expr) -> Expr:
        return phrases.with_unit(phrases.figures(value), self.unit)

    def of_base(self, name: str, /, rows: int = 0, **more: Value) -> Result:
        """One that fits a plain distribution to each part of the data."""
        return self.of_data(name, rows, distribution=self.base, confidence=self.confidence, **more)
