"""B-lives in use, and the reliability in use at chosen ages."""

from relxl.engine.core.diagnostics import FAR_BEFORE, FAR_PAST
from relxl.templates.accelerated.analysis import AcceleratedTest
from relxl.templates.kit import lives, phrases, style
from relxl.templates.kit.expression import FIXED, IF, Expr, first, join
from relxl.templates.kit.fits import bounds_in_words
from relxl.templates.kit.page import Page
from relxl.templates.kit.workings import Result

WIDTHS = lives.WIDTHS

_NOTES = {
    FAR_PAST.text: "Far past the fraction that failed on test.",
    FAR_BEFORE.text: "Far below the fraction that failed first on test.",
}
_SHEET = lives.LivesSheet("ALT", (0.001, 0.01, 0.05, 0.1, 0.5), (43_830, 87_660, None), _NOTES)


def fill(page: Page, analysis: AcceleratedTest) -> None:
    page.title("Lives in use")
    banner = page.reserve(5.2)
    b_lives, surviving, _ = _SHEET.fill(page, analysis)
    note = join("All ages are in use, with two-sided ", bounds_in_words(analysis.bounds), ".")
    page.line(b_lives.when_ready(note), style.NOTE)
    sentence = _sentence(analysis, surviving)
    page.finding(banner, b_lives.problem, sentence, analysis.fit.field("cautions"))
    page.export_in("accelerated", b_lives.problem)


def _sentence(analysis: AcceleratedTest, surviving: Result) -> Expr:
    def share(name: str) -> Expr:
        percent = surviving.cell(name, 0) * 100
        places = first((percent > 99.9, 3), (percent > 99, 2), otherwise=1)
        return IF(percent > 99.999, "over 99.999%", join(FIXED(percent, places), "%"))

    at_an_age = join(
        share("estimate"),
        " survive to ",
        phrases.in_unit(surviving.cell("age", 0), analysis.unit),
        ". With ",
        phrases.percent(analysis.confidence),
        " confidence, from ",
        share("lower"),
        " to ",
        share("upper"),
        " do.",
    )
    at_half = join("half fail by ", phrases.life(analysis.fit.field("median"), analysis.unit), ".")
    return join(
        "In use at ", analysis.in_use, ", ", IF(surviving.problem.equals(""), at_an_age, at_half)
    )
