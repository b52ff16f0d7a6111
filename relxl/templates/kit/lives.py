"""The Lives sheet: B-lives, and the reliability at ages that the user enters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relxl.engine.core.diagnostics import FAR_BEFORE, FAR_PAST
from relxl.templates.kit import style
from relxl.templates.kit.expression import (
    COUNT,
    IF,
    ISNUMBER,
    SUBSTITUTE,
    Expr,
    Value,
    lift,
    unsaid,
    without,
)
from relxl.templates.kit.fit_inputs import FitInputs
from relxl.templates.kit.inputs import Input
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.workings import Result

WIDTHS = (150, 90, 80, 80, 130, 130, 130)


@dataclass(frozen=True)
class LivesSheet:
    family: str
    """LIFE or ALT: how the names of its two formulas start."""
    fractions: Sequence[float]
    """Those that are always listed, 0.1 among them."""
    example_ages: Sequence[float | None]
    reworded: Mapping[str, str] = field(default_factory=dict)
    """Other words for a row's note."""

    def fill(self, page: Page, inputs: FitInputs) -> tuple[Result, Result, Expr]:
        """The B-lives, the reliabilities, and the warning that every row has."""
        own, ages = self._ask(page)
        work, asked = inputs.work, inputs.unless(*page.problems.values())

        page.heading("The life by which a fraction fails")
        fractions: list[list[Value]] = [[each] for each in self.fractions]
        fractions.append([IF(ISNUMBER(own), own)])
        lives = asked.bounded(
            f"{self.family}_QUANTILE", len(fractions), fractions=work.area("Fractions", fractions)
        )
        at_b10 = lives.cell("warning", self.fractions.index(0.1))
        shared = work.keep("Of every row", without(without(at_b10, FAR_BEFORE.text), FAR_PAST.text))
        titles = Column("Fraction failed", style.PERCENT), Column("Life", style.ANY)
        self._table(page, lives, "fraction", titles, "b_lives", shared)

        page.heading("The fraction that survives to an age")
        wanted = work.area("Ages", [[IF(ISNUMBER(age), age)] for age in ages])
        no_age = IF(COUNT(wanted).equals(0), "Enter an age.")
        surviving = asked.unless(no_age).bounded(
            f"{self.family}_RELIABILITY", len(ages), ages=wanted
        )
        titles = Column("Age", style.AS_TYPED), Column("Reliability", style.PERCENT)
        self._table(page, surviving, "age", titles, "reliabilities", shared)
        page.line(lives.when_ready(IF(no_age.equals(""), surviving.problem)), style.WARNING)
        return lives, surviving, shared

    def _ask(self, page: Page) -> tuple[Expr, list[Expr]]:
        """One more fraction, and an age for each example or as many as were entered."""
        page.heading("Your fraction and ages")
        label, hint = "Another fraction failed", "Optional: 2% adds the B2 life."
        own = page.input(Input("own_fraction", label, "percent", None, hint, optional=True))
        entered = sum(name.startswith("age_") for name in page.book.options.entered)
        ages = [*self.example_ages, *[None] * (entered - len(self.example_ages))]
        hint = "Optional: an age such as the end of the warranty."
        specs = (
            Input(f"age_{n}", f"Reliability at age {n}", "not negative", age, hint, optional=True)
            for n, age in enumerate(ages, 1)
        )
        return own, list(map(page.input, specs))

    def _table(
        self, page: Page, table: Result, given: str, titles: Sequence[Column], name: str, said: Expr
    ) -> None:
        """A row notes only what is its own, and not what is `said` of every row."""
        code = titles[1].format
        columns = [*titles, Column("Lower", code), Column("Upper", code), Column("Note", span=3)]
        rows = table.listing([given, "estimate", "lower", "upper", "warning"])
        for row in rows:
            row[-1] = unsaid(lift(row[-1]), said)
            for old, new in self.reworded.items():
                row[-1] = SUBSTITUTE(row[-1], old, new)
        page.table(columns, rows, name, lines=1.6)
