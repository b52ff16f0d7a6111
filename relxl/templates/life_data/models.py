"""Every distribution and model on the same data."""

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import (
    IF,
    Value,
    first_sentence,
    join,
    lift,
    mentions,
    unsaid,
    without,
)
from relxl.templates.kit.page import Column, Page
from relxl.templates.life_data.analysis import MODEL_NAMES, LifeAnalysis

WIDTHS = (130, 150, 76, 60, 384)


def fill(page: Page, analysis: LifeAnalysis) -> None:
    page.title("Models", instruction="To use one, choose it as the distribution on Fit.")
    banner = page.reserve(4.2)
    page.line(
        "Less AIC is better, and a difference under 2 means little. A threshold is a time before "
        "which nothing fails. With a defective part, only that part of the units can fail at all.",
        style.NOTE,
        1.8,
    )
    table = analysis.unless(analysis.waiting).of_data(
        "LIFE_COMPARE", len(MODEL_NAMES), models="all"
    )
    # Every row starts by saying that the groups were pooled, if they were.
    start = first_sentence(table.cell("warning", 0))
    pooled = analysis.work.keep("Pooled", IF(mentions(start, "pooled"), start))
    best = analysis.best_model
    words = join("The best fit that raises no doubt: ", phrases.in_words(best, MODEL_NAMES), ".")
    none = "No model fits without a doubt. Look for mixed lots, stresses or failure modes."
    page.finding(banner, table.problem, IF(best.equals(""), none, words), analysis.cautions(pooled))
    page.export_in("life", table.problem)
    columns = [
        Column("Distribution"),
        Column("In full"),
        Column("Log-likelihood", style.ONE),
        Column("AIC", style.ONE),
        Column("Note"),
    ]
    rows: list[list[Value]] = [
        [
            name,
            phrases.in_words(lift(name), MODEL_NAMES),
            *numbers,
            analysis.work.reword(unsaid(without(lift(note), pooled), analysis.fit.shown("notes"))),
        ]
        for name, *numbers, note in table.listing(["distribution", "loglik", "aic", "warning"])
    ]
    page.table(columns, rows, "model_comparison", lines=2.4)
