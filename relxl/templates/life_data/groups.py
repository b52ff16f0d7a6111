"""Groups side by side: whether they differ, their lines on one paper, and their B-lives."""

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import IF, Value, join, unsaid
from relxl.templates.kit.fits import PARAMETERS, bounds_in_words
from relxl.templates.kit.page import Column, Page
from relxl.templates.life_data import parts
from relxl.templates.life_data.analysis import LifeAnalysis

WIDTHS = (110, 48, 56, 60, 64, 62, 62, 62, 56, 220)

_MOST = 12
_NUMBERS = ("b10", "b10_lower", "b10_upper", "b10_ratio")
_TESTS = {
    "same_shape": "The groups have one shape",
    "same_life": "Given one shape, they have one life",
    "logrank": "They have one life, with no distribution assumed",
}


def fill(page: Page, analysis: LifeAnalysis) -> None:
    work = analysis.work
    page.title("Groups")
    banner = page.reserve(4.2)
    grouped, versus = analysis.grouped, analysis.versus
    fits = grouped.of_base("LIFE_GROUPS", _MOST + 1, groups="", bounds=analysis.plain_bounds)
    fits = work.by_heading(fits, "group", "units", "failures", *PARAMETERS, *_NUMBERS, "warning")
    problem = work.first_problem(
        "Groups", fits.problem, parts.too_many(fits, _MOST, "groups", "LIFE_GROUPS")
    )
    sentence = IF(
        versus.problem.equals(""),
        versus.field("verdict"),
        join("The groups are not compared: ", versus.problem),
    )
    page.book.name(
        "groups_finding", page.finding(banner, problem, sentence, versus.shown("cautions"))
    )
    page.export_in("life", problem)
    parts.overlay(page, grouped, fits, "group", "lot")

    page.heading("Tests. A p-value below 0.05 speaks against the statement")
    tests: list[list[Value]] = [
        [versus.when_ready(text), versus.shown(f"{name}_p_value")] for name, text in _TESTS.items()
    ]
    page.table(
        [Column("Statement", span=5), Column("P-value", style.P_VALUE)], tests, "group_tests"
    )

    level = join(
        ", with ", phrases.percent(analysis.confidence), " ", bounds_in_words(analysis.plain_bounds)
    )
    page.heading(join("Each group's B10 life", fits.when_ready(level)))
    columns = [
        Column("Group"),
        Column("Units", style.WHOLE),
        Column("Failures", style.WHOLE),
        *parts.parameter_columns(analysis),
        *(Column(title, style.ANY) for title in ("B10 life", "Lower", "Upper", "Over the first's")),
        Column("Note"),
    ]
    rows = [
        [
            *(fits.cell(name, row) for name in ("group", "units", "failures")),
            *parts.parameter_cells(analysis, fits, row),
            *(fits.cell(name, row) for name in _NUMBERS),
            unsaid(fits.cell("warning", row), versus.shown("notes")),
        ]
        for row in range(_MOST)
    ]
    parts.table(page, problem, columns, rows, "group_results")
