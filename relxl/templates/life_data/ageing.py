"""Whether the failure rate rises or falls with age."""

from relxl.templates.kit import style
from relxl.templates.kit.charts import ScatterChart
from relxl.templates.kit.expression import ISNUMBER, Value, first
from relxl.templates.kit.page import Column, Page
from relxl.templates.kit.paper import POINTS
from relxl.templates.life_data.analysis import LifeAnalysis

WIDTHS = (270, 70, 70, 76, 70, 70, 70, 70)
_KINDS_OF_AGEING = (
    "The failure rate rises",
    "The failure rate rises on average",
    "New is better than used",
    "New is better than used for a time t0",
    "New has the longer mean life left",
    "New has the longer life left, on harmonic average",
    "The mean life left falls",
)
_IMPLICATIONS = "IFR implies IFRA, then NBU, NBUE and HNBUE. It also implies DMRL, then NBUE."


def fill(page: Page, analysis: LifeAnalysis) -> None:
    work = analysis.work
    page.title("Ageing")
    page.line(
        "Each test sets a constant failure rate against a kind of ageing, and against its "
        "opposite. A p-value below 0.05 speaks for that kind.",
        style.NOTE,
    )
    banner = page.reserve(3)
    page.next_row(0.4)
    tests = analysis.of_data("AGING_TEST", len(_KINDS_OF_AGEING))
    columns = {
        "class": Column("Short name"),
        "p_value": Column("P-value", style.P_VALUE),
        "dual": Column("Its opposite"),
        "dual_p_value": Column("P-value", style.P_VALUE),
        "note": Column("Note", span=3),
    }
    rows: list[list[Value]] = [
        [tests.when_ready(words), *row]
        for words, row in zip(_KINDS_OF_AGEING, tests.listing(columns), strict=True)
    ]
    page.table([Column("Kind of ageing"), *columns.values()], rows, "ageing_tests", captions=1)
    sentence = first(
        (tests.cell("p_value", 0) < 0.05, "The failure rate rises with age (at the 5% level)."),
        (
            tests.cell("dual_p_value", 0) < 0.05,
            "The failure rate falls with age (at the 5% level).",
        ),
        otherwise="The data do not rule out a constant failure rate (at the 5% level).",
    )
    page.finding(banner, tests.problem, sentence, analysis.pooling)
    page.export_in("life", tests.problem)
    page.line(_IMPLICATIONS, style.NOTE)

    ttt = analysis.of_data("TTT_TABLE", POINTS, max_rows=POINTS)
    ready = ttt.problem.equals("")
    curve = (
        (ISNUMBER(x), [x, y])
        for x, y in zip(ttt.cells("fraction"), ttt.cells("scaled_ttt"), strict=True)
    )
    x, y = work.drawing.points("Time on test", [(ready, [0, 0]), *curve])
    diagonal = work.drawing.area("Diagonal", [[0], [1]])
    unit = {"min": 0, "max": 1, "num_format": "0.0"}
    chart = ScatterChart(
        work.drawing,
        "Total time on test: above the diagonal means ageing",
        unit | {"name": "Fraction of the failures"},
        unit | {"name": "Scaled time on test"},
    )
    chart.line("Constant failure rate", diagonal, diagonal, style.MUTED, dashed=True)
    chart.line("Data", x, y)
    page.chart(chart.native, 22)
