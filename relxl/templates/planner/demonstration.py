"""Tests that demonstrate a reliability."""

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import IF, IFERROR, Expr, Value, join, relxl
from relxl.templates.kit.inputs import Input, confidence_input
from relxl.templates.kit.page import Column
from relxl.templates.planner.sheet import PlanSheet, Test

_LIVES_TESTED = (0.5, 1, 1.5, 2, 3)


def fill(sheet: PlanSheet) -> None:
    page, work = sheet.page, sheet.work
    sheet.start(
        "Demonstration test",
        "Show a reliability at a life",
        "Show a reliability at a life. Running past that life needs fewer units, but leans "
        "on the shape.",
    )
    reliability, life, confidence, shape, time, failures = sheet.inputs(
        "What to show",
        [
            Input(
                "reliability",
                "Reliability",
                "assurance",
                0.95,
                "The fraction that must survive the life.",
            ),
            Input("life", "Life", "positive", 1000, "The life at which it must hold."),
            confidence_input("confidence", 0.9, "One minus the consumer's risk."),
            Input(
                "shape",
                "Weibull shape",
                "positive",
                2,
                "It does not matter when the test time is the life.",
            ),
            Input("test_time", "Test time", "positive", 1500, "How long each unit runs."),
            Input("failures", "Failures allowed", "whole", 0, "Usually 0.", setting=True),
        ],
    )
    entered = sheet.problem()

    def units(allowed: Value, length: Value) -> Expr:
        return IFERROR(relxl("DEMO_N", reliability, confidence, allowed, life, length, shape), "")

    n = work.keep("Units", IF(entered.equals(""), units(failures, time)))
    no_plan = (
        "There is no plan. Check the shape, lengthen the test time, and check that the add-in "
        "is installed."
    )
    problem = work.first_problem("Demonstration", entered, IF(n.equals(""), no_plan))

    def ready(value: Value) -> Expr:
        return IF(problem.equals(""), value)

    shown = relxl("DEMO_RELIABILITY", n, failures, confidence, life, time, shape)
    results = [
        ("Units", n, style.WHOLE),
        ("Reliability shown by a pass", ready(shown), style.PERCENT),
        ("Consumer's risk, at most", ready(1 - confidence), style.PERCENT),
    ]
    page.heading("The plan")
    sheet.results(results)
    test = Test(n, time, failures)
    sentence = join(sheet.test_for(test), phrases.accept_if(failures))
    sheet.issue(problem, test, sentence, phrases.fixed_time_rule(failures), results)

    page.heading("Units for other test times, by the failures allowed")
    columns = [
        Column("Lives tested", style.AS_TYPED),
        Column("Test time", style.AS_TYPED),
        *(Column(str(c), style.WHOLE) for c in range(5)),
    ]
    rows: list[list[Value]] = [
        [ready(k), ready(life * k), *(ready(units(c, life * k)) for c in range(5))]
        for k in _LIVES_TESTED
    ]
    page.table(columns, rows, "demonstration_choices")
