"""Each level's points and line, and the line in use with its bounds, on probability paper."""

from relxl.engine.results.axes import MARKS
from relxl.templates.accelerated.analysis import AcceleratedTest
from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import (
    AND,
    IF,
    IFERROR,
    ISNUMBER,
    LN,
    MAX,
    MIN,
    NOT,
    Expr,
    count_of,
    join,
    lift,
)
from relxl.templates.kit.fits import DISTRIBUTIONS, statistics_of
from relxl.templates.kit.paper import Paper
from relxl.templates.kit.workings import Result

_LEVELS = len(style.SERIES)
_POINTS = 25
"""For each level. With more failures, evenly chosen ones are drawn."""


def level_paper(analysis: AcceleratedTest) -> Paper:
    work, fit = analysis.work, analysis.fit
    plot = analysis.plotted("ALT_PLOT", _LEVELS * _POINTS, max_points=_POINTS)
    problem = work.first_problem("Plot", fit.problem, plot.problem)
    times = plot.column("time"), fit.field("b10"), fit.field("median") * 2
    fractions = plot.column("unreliability"), 0.05, 0.5
    paper = Paper(work, problem, analysis.distribution, times, fractions)
    paper.name_it(analysis.title, analysis.unit)
    paper.caption(AND(fit.problem.equals(""), NOT(paper.ready)), join("No plot: ", problem))
    name = join(phrases.in_words(analysis.distribution, DISTRIBUTIONS), ", in use")
    paper.box(*statistics_of(fit, name, "shape", "sigma"))

    asked = work.area(
        "Marks", [[IF(ISNUMBER(each), each)] for each in paper.marks.cells("fraction")]
    )
    lives = analysis.unless(paper.marks.problem).bounded("ALT_QUANTILE", MARKS, fractions=asked)
    _use(paper, analysis, lives)
    _levels(paper, analysis, plot, lives)
    paper.mark_b10(fit.shown("b10"))
    return paper


def _line(paper: Paper, shown: Expr, lives: Result, factor: Expr, colour: str) -> None:
    """That of a level at which life is shorter than in use by this factor."""
    xs = [LN(end(lives.column("estimate")) / factor) for end in (MIN, MAX)]
    paper.straight(shown, xs, [end(paper.marks.column("y")) for end in (MIN, MAX)], colour)


def _use(paper: Paper, analysis: AcceleratedTest, lives: Result) -> None:
    """`lives` has a row for each mark of the fraction failed."""
    shown = lives.problem.equals("")
    _line(paper, shown, lives, lift(1), style.INK)
    for bound, off_the_paper in ("lower", -1), ("upper", 2):
        rows = (
            (AND(shown, ISNUMBER(y)), [IFERROR(paper.across(LN(life)), off_the_paper), paper.up(y)])
            for life, y in zip(lives.cells(bound), paper.marks.cells("y"), strict=True)
        )
        xs, ys = paper.drawing.points("Bound in use", rows)
        paper.line("", xs, ys, style.MUTED, dashed=True)
    paper.key(shown, join("— Use: ", analysis.in_use), style.INK)
    paper.key(shown, join("- - ", phrases.percent(analysis.confidence), " bounds"), style.INK)


def _levels(paper: Paper, analysis: AcceleratedTest, plot: Result, lives: Result) -> None:
    work, levels = analysis.work, analysis.levels
    before: Expr = lift(0)
    for level, colour in enumerate(style.SERIES):
        shown = work.keep("Level drawn", AND(paper.ready, levels.exists(level)))
        _line(paper, shown, lives, levels.cell("factor", level), colour)
        count = work.keep("Points", count_of(plot.column("level"), level + 1))
        points = (
            (
                AND(shown, count > n - 1),
                plot.cell_at("x", before + n),
                plot.cell_at("y", before + n),
            )
            for n in range(1, _POINTS + 1)
        )
        paper.series(shown, level, levels.names[level], points)
        before = work.keep("Points so far", before + count)
    paper.key(AND(paper.ready, levels.exists(_LEVELS)), f"Only {_LEVELS} are drawn.", style.AMBER)
