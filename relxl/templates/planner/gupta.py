"""Gupta's plans for a hazard rate."""

from typing import get_args

from relxl.engine.plans import gupta
from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import IF, IFERROR, join, relxl
from relxl.templates.kit.inputs import Input, confidence_input
from relxl.templates.kit.page import Column
from relxl.templates.planner.sheet import PlanSheet, Test

_ROWS = 6


def fill(sheet: PlanSheet) -> None:
    page, work = sheet.page, sheet.work
    sheet.start(
        "Failure-rate plan (Gupta)",
        "Show a failure rate at an age",
        "Show that the failure rate at the end of a test of fixed length is low enough, when the "
        "spread of life is known. The method is Gupta's.",
    )
    distribution, sigma, time, rate, confidence, accept = sheet.inputs(
        "The life and the rate",
        [
            Input(
                "distribution",
                "Distribution",
                "choice",
                "lognormal",
                "The life distribution.",
                get_args(gupta.Distribution),
                setting=True,
            ),
            Input(
                "sigma",
                "Sigma, or Weibull shape",
                "positive",
                0.6768,
                "The standard deviation of t or of ln t. Not for the exponential.",
                optional=True,
            ),
            Input("test_time", "Test time", "positive", 1000, "How long each unit runs."),
            Input(
                "failure_rate",
                "Failure rate",
                "positive",
                1e-5,
                "The most failures per unit of time, at the end of the test.",
            ),
            confidence_input("confidence", 0.9, "One minus the consumer's risk."),
            Input(
                "accept",
                "Failures allowed",
                "whole",
                0,
                "Allowing more is kinder to a good lot, and needs more units.",
                setting=True,
            ),
        ],
    )
    trial = distribution, sigma, time
    table = work.calculate(sheet.problem(), "GUPTA_PLAN", *trial, rate, confidence, rows=_ROWS)
    n = work.keep(
        "Units", table.when_ready(IFERROR(relxl("GUPTA_N", *trial, rate, confidence, accept), ""))
    )
    problem = work.first_problem(
        "Gupta", table.problem, IF(n.equals(""), "No plan allows so many failures. Allow fewer.")
    )
    risk = IF(problem.equals(""), relxl("GUPTA_OC", *trial, n, accept, rate))
    page.heading("The plan")
    results = [("Units", n, style.WHOLE), ("Consumer's risk", risk, style.PERCENT)]
    sheet.results(results)
    page.heading("The choices")
    columns = {
        "accept": Column("Failures allowed", style.WHOLE),
        "n": Column("Units", style.WHOLE),
        "n_exact": Column("Fewest units", style.WHOLE),
        "consumer_risk": Column("Consumer's risk", style.PERCENT),
        "rate_accepted_95": Column("Rate that passes 95% of the time", style.ANY, 3),
    }
    page.table(list(columns.values()), table.listing(columns), "gupta_plans")
    page.line(
        "Units are by the chi-square formula of Lim, Kim, Yun and Lee. The fewest are by "
        "the exact binomial.",
        style.NOTE,
    )
    test = Test(n, time, accept)
    sentence = join(sheet.test_for(test), phrases.accept_if(accept))
    sheet.issue(problem, test, sentence, phrases.fixed_time_rule(accept), results)
