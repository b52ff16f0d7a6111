"""The test planner: a sheet for each kind of plan, and a register of those issued."""

from relxl.engine.errors import InputError
from relxl.tables.lives.schema import LifeReading
from relxl.templates.book import Book, Options
from relxl.templates.page import Page
from relxl.templates.planner import demonstration, form, gupta, hybrid, levels, register
from relxl.templates.planner.sheet import PlanSheet
from relxl.templates.workings import Workings

_KINDS = {
    "Hybrid": hybrid.fill,
    "Gupta": gupta.fill,
    "Levels": levels.fill,
    "Demonstration": demonstration.fill,
}


def build(options: Options, data: LifeReading | None = None) -> bytes:
    if data is not None:
        raise InputError("the planner takes no --data, other than an earlier planner")
    book = Book("Test planner", options)
    pages = {name: Page(book, name) for name in _KINDS}
    usual = register.fill(Page(book, "Register", register.WIDTHS))
    if options.buttons:
        form.fill(Page(book, "Form", form.WIDTHS))
    work = Workings(book)
    for name, fill in _KINDS.items():
        fill(PlanSheet(pages[name], work, usual))
    return work.finish()
