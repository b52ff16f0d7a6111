"""The register of plans issued. vba/buttons/Plans.bas adds its lines."""

from relxl.templates.kit import style
from relxl.templates.kit.book import reference
from relxl.templates.kit.expression import Expr
from relxl.templates.kit.inputs import Input, time_unit
from relxl.templates.kit.page import Page
from relxl.templates.planner.sheet import PARTIES

WIDTHS = (150, 100, 44, 80, 96, 60, 100, 130, 180, 80)

_TITLES = ("Supplier", "Lot", "Plan", "Issued", "Sheet", "Units", "By", "Item", "Purpose", "Result")
_COLOURED_LINES = 2000


def fill(page: Page) -> dict[str, Expr]:
    """Returns its inputs by name."""
    instruction = "Generate plan adds a line below, and a sheet. Export report saves them all."
    page.title("Register", "ExportReport", "ClearExample", instruction=instruction)
    page.heading("For every plan")
    fallback = "For a plan whose own sheet leaves it empty."
    specs = [
        *(Input(name, label, "text", None, fallback) for name, (label, _) in PARTIES.items()),
        Input("planned_by", "Planned by", "text", None, "Who signs the plan."),
        time_unit("h"),
    ]
    inputs = {spec.name: page.input(spec) for spec in specs}
    page.heading("Plans issued")
    page.book.name("register", reference(page.sheet, page.row, 0, None))
    for column, title in enumerate(_TITLES):
        page.put(column, 1, title, style.HEADER)
    page.sheet.fit_to_pages(1, 0)
    page.sheet.repeat_rows(page.row)
    page.next_row()
    last = len(_TITLES) - 1
    page.colour_words((page.row, last, page.row + _COLOURED_LINES, last), style.PLAN_VERDICTS)
    for line in page.book.options.entered.get("register", ()):
        for column, value in enumerate(line):
            page.put(column, 1, value, {"align": "left", "shrink": True})
        page.next_row()
    return inputs
