"""What the sheets of groups and of modes share: a fit to each part, on one paper and in a table."""

from collections.abc import Sequence

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import IF, ISNUMBER, Expr, Value, first, join, lift, shortened
from relxl.templates.kit.fits import DISTRIBUTIONS, PARAMETERS
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.paper import Paper, failures_of, fractions_of
from relxl.templates.kit.workings import Result
from relxl.templates.life_data.analysis import LifeAnalysis

_SERIES, _POINTS = 6, 30
_LONGEST_NAME = 18


def parameter_columns(analysis: LifeAnalysis) -> list[Column]:
    titles = (
        _by_distribution(analysis, "Shape", "Mean", "Mu"),
        _by_distribution(analysis, "Scale", "", "Sigma"),
    )
    return [Column(title, style.ANY) for title in titles]


def parameter_cells(analysis: LifeAnalysis, parts: Result, row: int) -> list[Value]:
    shape, scale, mu, sigma, mean = (parts.cell(name, row) for name in PARAMETERS)
    return [
        _by_distribution(analysis, shape, mean, mu),
        _by_distribution(analysis, scale, "", sigma),
    ]


def _by_distribution(
    analysis: LifeAnalysis, weibull: Value, exponential: Value, others: Value
) -> Expr:
    base = analysis.base
    return first(
        (base.equals("weibull"), weibull),
        (base.equals("exponential"), exponential),
        otherwise=others,
    )


def overlay(
    page: Page,
    analysis: LifeAnalysis,
    parts: Result,
    field: str,
    argument: str,
    system: Result | None = None,
) -> None:
    """Any `system`, then the first parts, named in `field` and chosen by LIFE_PLOT's `argument`."""
    work = analysis.work
    named: list[tuple[Value, Result]] = [("The system: all modes", system)] if system else []
    drawn = _SERIES - len(named)
    for row in range(drawn):
        name = work.keep("Part", parts.when_ready(parts.cell(field, row)))
        this = analysis.unless(IF(name.equals(""), "There is no such part."))
        plot = this.of_base("LIFE_PLOT", _POINTS, max_rows=_POINTS, **{argument: name})
        failures = phrases.counted(parts.cell("failures", row), "failure")
        named.append((join(shortened(name, _LONGEST_NAME), ": ", failures), plot))
    times = [plot.column("time") for _, plot in named]
    fractions = [each for _, plot in named for each in fractions_of(work, plot)]
    paper = Paper(work, parts.problem, analysis.base, times, fractions)
    title = join(phrases.in_words(analysis.base, DISTRIBUTIONS), f" fit to each {field}")
    paper.name_it(
        join(IF(analysis.title.equals(""), "", join(analysis.title, ": ")), title), analysis.unit
    )
    for number, (legend, plot) in enumerate(named):
        if plot is system:
            paper.curve(plot.cells("x"), plot.cells("line"), style.SERIES[number])
        else:
            paper.fitted_line(plot, style.SERIES[number], lift(True))
        paper.series(plot.problem.equals(""), number, legend, failures_of(plot))
    page.chart(paper.native, 22)
    left_out = IF(
        ISNUMBER(parts.cell("failures", drawn)), f"The plot shows the first {drawn} {field}s. "
    )
    page.line(
        parts.when_ready(join(left_out, f"Up to {_POINTS} failures of each are drawn.")), style.NOTE
    )


def too_many(parts: Result, most: int, noun: str, formula: str) -> Expr:
    return IF(
        ISNUMBER(parts.cell("failures", most)),
        f"This sheet has room for {most} {noun}. For more, use {formula}.",
    )


def table(
    page: Page, problem: Expr, columns: Sequence[Column], rows: Sequence[Sequence[Value]], name: str
) -> None:
    shown = [[IF(problem.equals(""), lift(cell)) for cell in row] for row in rows]
    page.table(columns, shown, name, lines=2.2)
