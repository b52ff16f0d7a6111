"""What every sheet of the life-data workbook calculates from."""

from dataclasses import dataclass
from functools import cached_property

from relxl.engine.families.catalogue import FAMILIES
from relxl.templates.kit import phrases
from relxl.templates.kit.columns import ReadTable
from relxl.templates.kit.expression import (
    AND,
    IF,
    IFERROR,
    ISNUMBER,
    OR,
    TRIM,
    Expr,
    Value,
    first,
    join,
    relxl_when,
    unsaid,
)
from relxl.templates.kit.fit_inputs import FitInputs
from relxl.templates.kit.workings import Result, Workings

LARGE = 2000
"""With more rows than this, the slow sheets wait to be asked for."""

MODEL_NAMES = {name: each.title for name, each in FAMILIES.items()}
_POOLED = "The groups seem to differ, and this sheet pools them. See Groups."
_WAITING = (
    "These data are large, so this sheet waits to be asked. On Fit, set Models and Ranks to always."
)


@dataclass(frozen=True)
class LifeAnalysis(FitInputs):
    """Its distribution is as chosen: one of the six, or a model."""

    table: ReadTable
    method: Expr
    plain_bounds: Expr
    """The kind of bounds for the six distributions, in which groups and modes are fitted."""
    base: Expr
    """The one of the six that the model is built on."""
    best_model: Expr
    """The one to try; "" if none fits well."""
    waiting: Expr
    """Why the slow sheets are not worked out; "" if they are."""
    has_groups: Expr

    @classmethod
    def of(cls, work: Workings, table: ReadTable, problem: Expr, *given: Expr) -> "LifeAnalysis":
        """`given` are the inputs, in their order on Fit."""
        title, unit, distribution, method, confidence, bounds, slow_sheets = given
        ready = problem.equals("")
        models = (each for each in FAMILIES.values() if not each.is_plain)
        bases = ((distribution.equals(each.name), each.base.name) for each in models)
        base = work.keep("Base", IFERROR(first(*bases, otherwise=join(distribution)), ""))
        calibrated = bounds.equals("calibrated")
        incomplete = table.has("start", "end", "entry", "reading")
        plain = work.keep(
            "Bounds", IF(ready, IF(AND(calibrated, incomplete), "likelihood", bounds))
        )
        of_model = IF(calibrated, "likelihood", bounds)
        kind = work.keep("Bounds", IF(ready, IF(base.equals(distribution), plain, of_model)))
        waits = AND(table.rows > LARGE + 1, slow_sheets.equals("small data"))
        waiting = work.keep("Waiting", IF(ready, IF(waits, _WAITING)))
        searched = work.keep("Searched", AND(ready, waiting.equals("")))
        suggested = IFERROR(relxl_when(searched, "LIFE_SUGGEST", **table.arguments), "")
        best = work.keep("Best model", IF(searched, suggested))
        # A table may also have a column of times for each group.
        has_groups = work.keep("Groups", OR(table.has("lot"), table.count("time") > 1))
        shared = work, problem, table.arguments, title, unit, distribution, confidence, kind
        return cls(*shared, table, method, plain, base, best, waiting, has_groups)

    @property
    def model_in_words(self) -> Expr:
        return phrases.in_words(self.distribution, MODEL_NAMES)

    @cached_property
    def fit(self) -> Result:
        return self.bounded("LIFE_FIT", method=self.method)

    @cached_property
    def grouped(self) -> "LifeAnalysis":
        wanted = "To compare suppliers, designs or lots, give Data a column that names them."
        return self.unless(IF(self.has_groups, "", wanted))

    @cached_property
    def versus(self) -> Result:
        return self.grouped.of_base("LIFE_VERSUS", groups="")

    @cached_property
    def pooling(self) -> Expr:
        """The warning of a sheet that pools the groups. There is none unless they differ."""
        tests = "same_shape", "same_life", "logrank"
        p_values = (self.versus.if_any(f"{each}_p_value") for each in tests)
        differ = OR(*(IF(ISNUMBER(p), p < 1 - self.confidence, False) for p in p_values))
        return self.work.keep("Pooling", IF(self.problem.equals(""), IF(differ, _POOLED)))

    def cautions(self, warning: Expr) -> Expr:
        """What could change the decision, in a warning. The notes are said once, on Fit."""
        own = unsaid(warning, self.fit.shown("notes"))
        return self.work.keep("Cautions", TRIM(join(self.pooling, " ", own)))

    def time(self, value: Expr) -> Expr:
        return phrases.with_unit(phrases.figures(value), self.unit)

    def of_base(self, name: str, /, rows: int = 0, **more: Value) -> Result:
        """One that fits a plain distribution to each part of the data."""
        return self.of_data(name, rows, distribution=self.base, confidence=self.confidence, **more)
