"""Tests that qualify, maintain or extend a failure-rate level."""

from typing import get_args

from relxl.engine.plans import levels, qualification
from relxl.templates.kit import phrases, style
from relxl.templates.kit.acceleration import factor_of_heat
from relxl.templates.kit.expression import AND, IF, ISNUMBER, NOT, first, join, lift
from relxl.templates.kit.inputs import Input
from relxl.templates.kit.page import Column
from relxl.templates.planner.sheet import PlanSheet, Test

_TEMPERATURES = (
    Input(
        "energy",
        "Activation energy (eV)",
        "positive",
        None,
        "Optional. With both temperatures, it gives the factor.",
        optional=True,
    ),
    Input("rated_celsius", "Rated temperature (°C)", "number", None, "", optional=True),
    Input("test_celsius", "Test temperature (°C)", "number", None, "", optional=True),
)


def fill(sheet: PlanSheet) -> None:
    page, work = sheet.page, sheet.work
    sheet.unit = lift("h")
    sheet.start(
        "Failure-rate level",
        "Show a constant failure rate",
        "For parts with a constant failure rate, after KS C 6032 and MIL-STD-690. Times "
        "here are in hours.",
    )
    level, stage, time, confidence, accept, typed, credit, credited_failures, *heat = sheet.inputs(
        "The level and the test",
        [
            Input("level", "Level", "choice", "M", "See the table below.", get_args(levels.Letter)),
            Input(
                "stage",
                "Stage",
                "choice",
                "initial",
                "Qualify, keep the level, or extend to a stricter one.",
                get_args(qualification.Stage),
                setting=True,
            ),
            Input(
                "test_time",
                "Hours for each unit",
                "positive",
                1000,
                "At rated conditions. This sets the number of units.",
            ),
            Input(
                "confidence",
                "Confidence",
                "assurance",
                None,
                "Empty: 60%, or 10% for maintenance.",
                optional=True,
            ),
            Input(
                "accept",
                "Failures allowed",
                "whole",
                0,
                "Including any in the hours already run.",
                setting=True,
            ),
            Input(
                "acceleration",
                "Acceleration factor",
                "positive",
                1,
                "1 or empty for none. A quarter of the units stay at rated conditions.",
                optional=True,
                setting=True,
            ),
            Input(
                "credited_hours",
                "Unit-hours already run",
                "not negative",
                None,
                "For an extension only.",
                optional=True,
            ),
            Input(
                "credited_failures",
                "Failures in those hours",
                "whole",
                None,
                "Empty: none. They count towards the failures allowed.",
                optional=True,
            ),
            *_TEMPERATURES,
        ],
    )
    by_heat = factor_of_heat(work, *heat)
    sheet.leave_out("Acceleration factor", when=by_heat.given)
    by_hand = work.keep("Factor", IF(ISNUMBER(typed), typed, 1))
    given_twice = AND(by_heat.given, NOT(by_hand.equals(1)))
    factor = work.keep("Factor", IF(by_heat.given, by_heat.value, by_hand))
    wrong = sheet.problem(
        by_heat.problem,
        IF(given_twice, "Empty either Acceleration factor, or the energy and the temperatures."),
    )
    plan = work.calculate(wrong, "FR_PLAN", level, time, confidence, accept, factor, stage, credit)
    n = work.keep("Units", plan.shown("n"))
    had = work.keep("Failures had", IF(ISNUMBER(credited_failures), credited_failures, 0))
    miscounted = first(
        (had > accept, "Failures in those hours are more than the failures allowed."),
        (had.equals(0), ""),
        (credit.equals(""), "Enter the unit-hours already run, or empty the failures in them."),
    )
    problem = work.first_problem(
        "Levels",
        plan.problem,
        plan.when_ready(miscounted),
        IF(n.equals(0), "The unit-hours already run are enough. No further test is needed."),
    )
    hours = work.keep("Hours", IF(problem.equals(""), phrases.rounded_up(plan.field("run_time"))))
    results = [
        ("Unit-hours to run", plan.shown("unit_hours"), style.WHOLE),
        ("Units", n, style.WHOLE),
        (
            "Units at rated conditions",
            plan.when_ready(IF(factor > 1, plan.field("rated_units"), n)),
            style.WHOLE,
        ),
        ("Hours to run", hours, style.AS_TYPED),
        ("Consumer's risk, at most", plan.shown("consumer_risk"), style.PERCENT),
        ("Months between maintenance", plan.shown("maintenance_months"), style.WHOLE),
        ("Acceleration factor used", plan.when_ready(factor), style.ANY),
    ]
    page.heading("The plan")
    sheet.results(results)
    rated = IF(
        factor > 1,
        join("Keep ", phrases.whole(plan.field("rated_units")), " of them at rated conditions. "),
    )
    test = Test(n, hours, work.keep("Still allowed", plan.when_ready(accept - had)))
    sentence = join(sheet.test_for(test), rated, phrases.accept_if(test.accept))
    sheet.issue(problem, test, sentence, join(rated, phrases.fixed_time_rule(test.accept)), results)

    page.heading("The levels")
    columns = [
        Column("Level"),
        Column("% per 1,000 h", style.AS_TYPED),
        Column("FIT: failures in 10⁹ h", style.WHOLE, 2),
        Column("Months between maintenance tests", style.WHOLE, 3),
    ]
    facts = map(levels.describe, get_args(levels.Letter))
    page.table(
        columns,
        [[each.level, each.percent_per_1000h, each.fit, each.maintenance_months] for each in facts],
    )
