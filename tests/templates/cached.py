"""What a workbook has stored, beside what Calc shows."""

import datetime

import openpyxl
from openpyxl.utils.datetime import to_excel
from pytest import approx

from relxl import bundled
from relxl.tables.values import ErrorValue
from relxl.templates.catalogue import TEMPLATES
from relxl.templates.kit.earlier import read_earlier


def headline(calc):
    """The finding on the sheet that a workbook opens on."""
    return calc.value(f"{calc.sheets()[0]}!A3")


def a_number_input(name):
    """The first input of a template that holds a number, which its first sheet needs."""
    entered = read_earlier(bundled.WORKBOOKS / f"{name}.xlsm", TEMPLATES[name]).entered
    return next(each for each, value in entered.items() if type(value) in (int, float))


def filled(rows):
    return {
        (r, c): v for r, row in enumerate(rows) for c, v in enumerate(row) if v not in (None, "")
    }


def stored(path, *, hidden=True):
    """Each sheet's filled cells, by position."""
    book = openpyxl.load_workbook(path, data_only=True)
    sheets = (sheet for sheet in book if hidden or sheet.sheet_state == "visible")
    return {
        sheet.title: {
            at: to_excel(v) if isinstance(v, datetime.datetime) else v
            for at, v in filled(sheet.values).items()
        }
        for sheet in sheets
    }


def assert_shows(calc, sheets, after=""):
    for name, cells in sheets.items():
        want = {
            at: v if isinstance(v, str) else approx(float(v), rel=1e-8) for at, v in cells.items()
        }
        shown = filled(calc.sheet(name))
        differing = (at for at in sorted({*shown, *want}) if shown.get(at) != want.get(at))
        faults = [(name, at, shown.get(at), want.get(at)) for at in differing]
        assert not faults, (after, faults[:3])


def errors_in(calc):
    cells = ((name, at, v) for name in calc.sheets() for at, v in filled(calc.sheet(name)).items())
    return [cell for cell in cells if isinstance(cell[2], ErrorValue)]


def texts_in(calc, sheet):
    return [value for value in filled(calc.sheet(sheet)).values() if isinstance(value, str)]
