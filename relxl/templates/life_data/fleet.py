"""The failures to expect among the units that are still running."""

from relxl.templates.kit import phrases, style
from relxl.templates.kit.expression import FIXED, IF, join, lift, unsaid
from relxl.templates.kit.inputs import Input
from relxl.templates.kit.page import Column, Page
from relxl.templates.life_data.analysis import LifeAnalysis

WIDTHS = (150, 90, 80, 80, 130, 130, 130)

_SHARES = (0.25, 0.5, 0.75, 1)


def fill(page: Page, analysis: LifeAnalysis) -> None:
    page.title("Fleet")
    banner = page.reserve(4.2)
    page.heading("The units still running")
    help_ = "How much longer each of them will run."
    horizon = page.input(Input("fleet_horizon", "Further time", "positive", None, help_))
    asked = analysis.unless(*page.problems.values())
    horizons = analysis.work.area(
        "Horizons", [[IF(asked.problem.equals(""), horizon * share)] for share in _SHARES]
    )
    model = {"distribution": analysis.distribution, "confidence": analysis.confidence}
    forecast = asked.of_data("LIFE_FORECAST", len(_SHARES), horizons=horizons, **model)
    failures, lower, upper, warning = (
        forecast.cell(name, len(_SHARES) - 1) for name in ("failures", "lower", "upper", "warning")
    )
    sentence = join(
        "Expect about ",
        FIXED(failures, IF(failures < 100, 1, 0)),
        " failures in the next ",
        phrases.in_unit(horizon, analysis.unit),
        ": from ",
        phrases.whole(lower),
        " to ",
        phrases.whole(upper),
        ", with ",
        phrases.percent(analysis.confidence),
        " confidence.",
    )
    cautions = analysis.cautions(warning)
    page.book.name("fleet_finding", page.finding(banner, forecast.problem, sentence, cautions))
    page.export_in("life", forecast.problem)
    page.line(
        "Every suspended unit counts as still running, and none is replaced when it fails.",
        style.NOTE,
        1.4,
    )
    columns = {
        "horizon": Column("Further time", style.AS_TYPED),
        "failures": Column("Failures expected", style.ONE),
        "lower": Column("Lower", style.WHOLE),
        "upper": Column("Upper", style.WHOLE),
        "warning": Column("Note", span=3),
    }
    rows = [[*row, unsaid(lift(note), warning)] for *row, note in forecast.listing(columns)]
    page.table(list(columns.values()), rows, "fleet_forecast", lines=2.4)
