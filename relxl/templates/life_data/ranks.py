"""The median rank of each failure."""

from relxl.templates.kit import style
from relxl.templates.kit.expression import IF, ISNUMBER
from relxl.templates.kit.page import Column, Page
from relxl.templates.life_data.analysis import LifeAnalysis

_FEWEST_RANKS, _MOST_RANKS = 44, 2000


def fill(page: Page, analysis: LifeAnalysis, failures: int) -> None:
    capacity = min(max(failures + 10, _FEWEST_RANKS), _MOST_RANKS)
    page.title("Ranks")
    table = analysis.unless(analysis.waiting).of_data(
        "RANK_TABLE", capacity + 1, confidence=analysis.confidence
    )
    sentence = IF(
        ISNUMBER(table.cell("time", capacity)),
        f"Only the first {capacity:,} failures are listed here. Every result uses them all.",
        "Exact median ranks, adjusted for suspensions, with two-sided bounds.",
    )
    page.finding(page.reserve(3), table.problem, sentence, analysis.pooling)
    page.continues(page.row, pages=-(-capacity // 48))
    columns = {
        "time": Column("Time", style.ANY),
        "rank": Column("Adjusted rank", style.TWO),
        "unreliability": Column("Median rank", style.PERCENT),
        "lower": Column("Lower", style.PERCENT),
        "upper": Column("Upper", style.PERCENT),
        "density": Column("Density", style.ANY),
        "hazard": Column("Hazard", style.ANY),
    }
    page.table(list(columns.values()), table.listing(columns)[:capacity], "ranks")
