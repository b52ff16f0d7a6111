"""The inputs of an accelerated test, and what every sheet calculates from them."""

from dataclasses import dataclass
from functools import cached_property

from relxl.engine.accelerated.estimate import ON_LOGS
from relxl.engine.accelerated.relations import RELATIONS, ZERO_CELSIUS
from relxl.templates.kit import phrases
from relxl.templates.kit.data import Data
from relxl.templates.kit.expression import (
    AND,
    IF,
    IFERROR,
    INDEX,
    ISBLANK,
    ISNUMBER,
    NOT,
    OR,
    RIGHT,
    Expr,
    Value,
    first,
    join,
)
from relxl.templates.kit.fit_inputs import FitInputs
from relxl.templates.kit.fits import (
    DISTRIBUTIONS,
    bounds_input,
    distribution_input,
)
from relxl.templates.kit.inputs import Input, confidence_input, time_unit
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import Result, Workings

STRESSES = 2
LEVELS = 24
"""The most levels that the sheets list."""

# Excel shows at most 255 characters of these beside the cell.
_RELATIONS = {
    "arrhenius C": "Temperature in °C",
    "arrhenius K": "Temperature in kelvin",
    "eyring C": "Eyring's law, in °C",
    "eyring K": "Eyring's law, in kelvin",
    "power": "Voltage, load or humidity",
    "linear": "Log life straight in stress",
    "reciprocal": "Log life straight in 1/stress",
}
_DISTRIBUTIONS = {name: DISTRIBUTIONS[name] for name in ON_LOGS}
_OF_A_LEVEL = (
    *("stress_1", "stress_2", "units", "failures", "shape", "sigma"),
    *("own_median", "model_median", "factor", "factor_lower", "factor_upper"),
)
_EXAMPLES = (("Temperature", None, "arrhenius C", 55), ("Voltage", "V", "power", 16))


@dataclass(frozen=True)
class Stress:
    name: Expr
    unit: Expr
    """A temperature's is that of its relation."""
    relation: Expr
    use: Expr
    is_heat: Expr

    def in_words(self, value: Expr) -> Expr:
        """Such as "25 V", or "Voltage 25" while it has no unit."""
        named = join(self.name, " ", phrases.typed(value))
        return IF(self.unit.equals(""), named, phrases.in_unit(value, self.unit))

    def problem(self, number: int) -> Expr:
        """What is wrong with its value in use, for its relation."""
        label = f"Stress {number} in use"
        return first(
            (OR(ISBLANK(self.relation), ISBLANK(self.use), self.relation.equals("linear")), ""),
            (
                RIGHT(self.relation, 2).equals(" C"),
                IF(self.use > -ZERO_CELSIUS, "", f"{label} is below 0 K."),
            ),
            (NOT(self.use > 0), f"{label} must be above 0 for this relation."),
        )


@dataclass(frozen=True)
class AcceleratedTest(FitInputs):
    stresses: tuple[Stress, Stress]
    has_second: Expr

    def plotted(self, name: str, /, rows: int, **more: Value) -> Result:
        return self.of_data(name, rows, distribution=self.distribution, **more)

    def condition(self, one: Expr, other: Expr) -> Expr:
        """Such as "125 °C, 25 V"."""
        second = IF(self.has_second, join(", ", self.stresses[1].in_words(other)))
        return join(self.stresses[0].in_words(one), second)

    @cached_property
    def fit(self) -> Result:
        return self.bounded("ALT_FIT")

    @cached_property
    def in_use(self) -> Expr:
        words = self.condition(*(each.use for each in self.stresses))
        return self.work.keep("In use", IF(self.problem.equals(""), words))

    @cached_property
    def levels(self) -> "Levels":
        return Levels(self, self.bounded("ALT_LEVELS", LEVELS + 1))


class Levels:
    """ALT_LEVELS, whose columns move with the number of stresses and of parameters."""

    def __init__(self, analysis: AcceleratedTest, table: Result) -> None:
        work = analysis.work
        self.table = work.by_heading(table, *_OF_A_LEVEL)
        self.names = [
            work.keep(
                "Level",
                IF(
                    self.exists(row),
                    analysis.condition(self.cell("stress_1", row), self.cell("stress_2", row)),
                ),
            )
            for row in range(LEVELS)
        ]

    def exists(self, row: int) -> Expr:
        return ISNUMBER(self.table.cell("stress_1", row))

    def cell(self, name: str, row: int) -> Expr:
        return self.table.cell(name, row)


def ask(page: Page, work: Workings, data: Data) -> AcceleratedTest:
    """Lay out the inputs."""
    page.heading("The test")
    title, unit, distribution, confidence, bounds = map(
        page.input,
        [
            Input("title", "Title", "text", "Capacitors (simulated)", "What was tested."),
            time_unit("h"),
            distribution_input(choices=_DISTRIBUTIONS),
            confidence_input(),
            bounds_input(),
        ],
    )
    page.heading("The stresses")
    one, other = (_stress(page, work, number) for number in (1, 2))
    has_second = work.keep("Second stress", NOT(ISBLANK(other.relation)))
    incomplete = first(
        (NOT(data.used["stress_1"]), "Enter Stress 1 on the Data sheet."),
        (AND(NOT(has_second), NOT(ISBLANK(other.use))), "Choose: Stress 2 relation."),
        (NOT(has_second), ""),
        (ISBLANK(other.use), "Enter: Stress 2 in use."),
        (NOT(data.used["stress_2"]), "Enter Stress 2 on the Data sheet, or empty its inputs here."),
    )
    problem = work.first_problem(
        "Inputs",
        data.problem,
        *page.problems.values(),
        incomplete,
        one.problem(1),
        other.problem(2),
    )

    def both(title: str, of_one: Expr, of_other: Expr) -> Expr:
        cells = [IF(problem.equals(""), each) for each in (of_one, IF(has_second, of_other))]
        return work.area(title, [[each] for each in cells])

    # By their headings, which a user may have pasted over.
    headings = (_heading(data.cells[name]) for name in ("stress_1", "stress_2"))
    arguments: dict[str, Value] = {
        "times": data.table,
        "stress": both("Columns", *headings),
        "relation": both("Relations", one.relation, other.relation),
        "use": both("Use", one.use, other.use),
    }
    has_no_calibrated = AND(bounds.equals("calibrated"), data.used["entry"])
    kind = work.keep("Bounds", IF(has_no_calibrated, "likelihood", bounds))
    settings = title, unit, distribution, confidence, kind
    return AcceleratedTest(work, problem, arguments, *settings, (one, other), has_second)


def _heading(column: Expr) -> Expr:
    return INDEX(Expr(column.text, [column.value[:1]]), 1)


def _stress(page: Page, work: Workings, number: int) -> Stress:
    name, unit, relation, use = _EXAMPLES[number - 1]
    label, optional = f"Stress {number}", number > 1
    hint = "Optional: a second stress." if optional else "Such as Temperature."
    choices = {each: _RELATIONS[each] for each in RELATIONS}
    which = "" if optional else "arrhenius C for heat; power for voltage, load or humidity."
    called = page.input(Input(f"stress_{number}_name", f"{label} name", "text", name, hint))
    law = page.input(
        Input(
            f"relation_{number}", f"{label} relation", "choice", relation, which, choices, optional
        )
    )
    value, typed_unit = page.input_with_unit(
        Input(f"use_{number}", f"{label} in use", "number", use, "", optional=optional),
        Input(
            f"stress_{number}_unit", "Unit", "text", unit, "As on Data. A temperature needs none."
        ),
    )
    ending = IFERROR(RIGHT(law, 2), "")
    degrees = first((ending.equals(" C"), "°C"), (ending.equals(" K"), "K"))
    is_heat = work.keep("A temperature", NOT(degrees.equals("")))
    unnamed = IF(is_heat, "Temperature", label)
    return Stress(
        work.keep("Name", IF(ISBLANK(called), unnamed, join(called))),
        work.keep("Unit", IF(is_heat, degrees, join(typed_unit))),
        law,
        value,
        is_heat,
    )
