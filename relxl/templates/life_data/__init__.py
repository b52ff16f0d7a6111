"""Life data: the fit on probability paper, B-lives, groups, modes, models and the fleet."""

from relxl import bundled
from relxl.tables.lives.file import read_lifetimes
from relxl.tables.lives.schema import LifeReading, LifeSchema
from relxl.templates import lifetimes
from relxl.templates.book import Book, Options
from relxl.templates.data import DataSheet
from relxl.templates.fits import bounds_input, confidence_input
from relxl.templates.inputs import Input, time_unit
from relxl.templates.life_data import ageing, fit, fleet, groups, lives, models, modes, ranks
from relxl.templates.life_data.analysis import MODEL_NAMES, Analysis
from relxl.templates.page import BESIDE_A_CHART, CHART_WIDTH, Page
from relxl.templates.wording import of_data_sheet
from relxl.templates.workings import Workings

NEED = LifeSchema("the life-data workbook", intervals=True, entry_ages=True, zero=True)

_FIELDS = (
    lifetimes.TIME,
    lifetimes.STATUS,
    lifetimes.COUNT,
    lifetimes.START,
    lifetimes.END,
    lifetimes.ENTRY,
    lifetimes.GROUP,
    lifetimes.MODE,
)
_SHEETS = {
    "Lives": lives,
    "Groups": groups,
    "Modes": modes,
    "Models": models,
    "Fleet": fleet,
    "Ageing": ageing,
}
_METHODS = {
    "mle": "Maximum likelihood",
    "rrx": "Rank regression on X, the time",
    "rry": "Rank regression on Y, the fraction failed",
    "moments": "Moments",
}

_INPUTS = (
    Input("title", "Title", "text", "Seo's 20 electrical parts (published)", "What the data are."),
    time_unit("h"),
    Input("distribution", "Distribution", "choice", "weibull", "", MODEL_NAMES, setting=True),
    Input("method", "Method", "choice", "mle", "", _METHODS, setting=True),
    confidence_input(),
    bounds_input(),
)


def build(options: Options, data: LifeReading | None = None) -> bytes:
    book = Book("Life data", options.with_entered(lifetimes.as_entered(data)))
    example = lifetimes.as_entered(read_lifetimes(bundled.DATA / "seo-lifetimes.csv"))
    page = Page(book, "Fit", BESIDE_A_CHART, [CHART_WIDTH])
    pages = {module: Page(book, name, module.WIDTHS) for name, module in _SHEETS.items()}
    ranks_page = Page(book, "Ranks", [100] * 7)
    sheet = DataSheet(book, "Data", _FIELDS, example)
    work = Workings(book)
    work.reword = of_data_sheet

    instruction = "Fill in the shaded cells here and on the Data sheet."
    page.title("Life data", "ExportReport", "ClearExample", instruction=instruction)
    banner = page.reserve(4.2)
    page.heading("The analysis")
    given = [page.input(each) for each in _INPUTS]
    rows = sheet.fill(work)
    problem = work.first_problem("Inputs", *page.problems.values(), rows.problem)
    analysis = Analysis.of(work, rows, problem, *given)

    fitted = fit.fill(page, banner, analysis)
    for module, other in pages.items():
        module.fill(other, analysis)
    ranks.fill(ranks_page, analysis, int(fitted.shown("failures").value or 0))
    return work.finish()
