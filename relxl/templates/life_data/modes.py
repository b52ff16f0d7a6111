"""Failure modes: each one's line, the system's life, and the gain from designing each one out."""

from dataclasses import replace

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import (
    IF,
    IFERROR,
    MAX,
    NOT,
    OR,
    Expr,
    first,
    join,
    lift,
    unsaid,
)
from relxl.templates.kit.fits import PARAMETERS
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.workings import Result
from relxl.templates.life_data import parts
from relxl.templates.life_data.analysis import LifeAnalysis

WIDTHS = (110, 56, 56, 62, 60, 60, 60, 84, 64, 188)

_MOST = 10
_NUMBERS = ("b10", "b10_lower", "b10_upper", "b10_without")
_SYSTEM_POINTS = 60


def fill(page: Page, analysis: LifeAnalysis) -> None:
    work = analysis.work
    page.title("Failure modes")
    banner = page.reserve(4.2)
    has_system = OR(analysis.base.equals("weibull"), analysis.base.equals("lognormal"))
    wanted = first(
        (
            NOT(analysis.table.has("mode")),
            "To see each way of failing by itself, give Data a column headed Mode.",
        ),
        (
            NOT(has_system),
            "For failure modes, choose a Weibull or a lognormal distribution on Fit.",
        ),
    )
    by_mode = analysis.unless(wanted)
    fits = by_mode.of_base("LIFE_MODES", _MOST + 1, modes="", bounds=analysis.plain_bounds)
    fits = work.by_heading(fits, "mode", "failures", *PARAMETERS, *_NUMBERS, "warning")
    problem = work.first_problem(
        "Modes", fits.problem, parts.too_many(fits, _MOST, "modes", "LIFE_MODES")
    )
    kind = work.keep(
        "System's bounds", IF(analysis.bounds.equals("fisher"), "fisher", "likelihood")
    )
    whole = replace(
        by_mode, distribution=work.keep("System", join(analysis.base, "-modes")), bounds=kind
    )
    system = whole.bounded("LIFE_FIT")
    cautions = analysis.cautions(system.shown("cautions"))
    finding = page.finding(banner, problem, _sentence(analysis, fits, system), cautions)
    page.book.name("modes_finding", finding)
    page.export_in("life", problem)
    together = replace(whole, bounds=lift("fisher")).bounded(
        "LIFE_PLOT", _SYSTEM_POINTS, max_rows=_SYSTEM_POINTS
    )
    parts.overlay(page, by_mode, fits, "mode", "mode", together)

    page.heading("Each mode alone, and the system without it")
    independent = "The modes are taken to be independent of each other, which the data cannot test."
    page.line(fits.when_ready(independent), style.NOTE)
    columns = [
        Column("Mode"),
        Column("Failures", style.WHOLE),
        *parts.parameter_columns(analysis),
        *(
            Column(title, style.ANY)
            for title in ("B10 life", "Lower", "Upper", "System B10 without it")
        ),
        Column("Gain", "+#,##0%;-0%;0%"),
        Column("Note"),
    ]
    rows = [
        [
            *(fits.cell(name, row) for name in ("mode", "failures")),
            *parts.parameter_cells(analysis, fits, row),
            *(fits.cell(name, row) for name in _NUMBERS),
            IFERROR(fits.cell("b10_without", row) / system.field("b10") - 1, ""),
            unsaid(fits.cell("warning", row), system.shown("warning")),
        ]
        for row in range(_MOST)
    ]
    parts.table(page, problem, columns, rows, "mode_results")


def _sentence(analysis: LifeAnalysis, fits: Result, system: Result) -> Expr:
    best = analysis.work.keep("Best without", MAX(fits.column("b10_without")))
    rows = (
        (fits.cell("b10_without", row).equals(best), fits.cell("mode", row)) for row in range(_MOST)
    )
    gain = join(
        " Designing out ",
        first(*rows),
        " would gain most, and raise that to ",
        analysis.time(best),
        ".",
    )
    lower, upper = system.field("b10_lower"), system.field("b10_upper")
    between = join(" (", phrases.figures(lower), " to ", phrases.figures(upper), ")")
    life = join(
        "10% of the systems fail by ", analysis.time(system.field("b10")), IFERROR(between, ""), "."
    )
    return IF(
        system.problem.equals(""),
        join(life, IF(best > 0, gain)),
        join("No life for the system: ", system.problem),
    )
