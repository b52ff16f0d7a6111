"""Every workbook in a real window, worked by keys alone. Nothing here forces a recalculation.

What each sheet should then show comes from building the workbook afresh with the same entries,
which takes every result from the formulas in Python, as `relxl.call` does.
"""

import datetime
import io
import shutil
from functools import cache

import openpyxl
import pytest

from relxl import bundled
from relxl.templates.catalogue import TEMPLATES
from relxl.templates.kit.book import Options
from relxl.templates.kit.earlier import read_earlier
from tests.templates.cached import assert_shows, errors_in, stored


def shipped(name):
    return bundled.WORKBOOKS / f"{name}.xlsm"


@cache
def example(name):
    return read_earlier(shipped(name), TEMPLATES[name]).entered


def built_with(name, entered):
    options = Options(buttons=False, values_only=True, entered=entered)
    return stored(io.BytesIO(TEMPLATES[name].build(options, None)), hidden=False)


@cache
def expected(name, changed=None, value=None):
    return built_with(name, example(name) | ({changed: value} if changed else {}))


@cache
def inputs_of(name):
    """Each input that the layout lists, with its cells and the validation of the first."""
    book, found = openpyxl.load_workbook(shipped(name)), {}
    ((sheet, listed),) = book.defined_names["relxl_inputs"].destinations
    for (cell,) in book[sheet][listed]:
        ((page, address),) = book.defined_names[cell.value].destinations
        cells = tuple(book[page].rows) if cell.value.endswith("_list") else book[page][address]
        rules = book[page].data_validations.dataValidation
        rule = None if ":" in address else next(r for r in rules if cells.coordinate in r.sqref)
        found[cell.value] = cells, rule
    return found


def another(value, rule):
    """A value that the cell's validation allows, and the keys that enter it."""
    if rule.type == "list":
        choices = rule.formula1.strip('"').split(",")
        new = choices[choices.index(value) - 1 if value in choices else 0]
        if "-" in new:
            new = new.capitalize()  # as Calc's AutoCorrect does, once the hyphen is typed
    elif rule.type == "textLength":
        new = "Typed text"
    elif rule.type == "date":
        new = (value or datetime.datetime(2026, 3, 1)) - datetime.timedelta(days=31)
        return new, f"{new:%Y-%m-%d}"
    elif rule.type == "whole":
        new = (value or 0) + 1
    elif rule.operator in (None, "between") and rule.type == "decimal":
        percent = round(90 * (value or 0.3), 2)
        return percent / 100, f"{percent:g}"  # Calc adds the % sign
    else:
        new = float(f"{1.05 * value:.4g}") if isinstance(value, int | float) else 0.5
    return new, f"{new:.10g}" if isinstance(new, float) else new


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_input_typed_deleted_and_undone(window, tmp_path, name):
    window.open(shutil.copy(shipped(name), tmp_path))
    single = {each: rule for each, (_, rule) in inputs_of(name).items() if rule}
    assert len(single) >= 5
    for each, rule in single.items():
        value, keys = another(example(name)[each], rule)
        window.type(each, keys)
        assert_shows(window.calc, expected(name, each, value), f"typed {keys} in {each}")
        window.delete(each)
        assert_shows(window.calc, expected(name, each, None), f"deleted {each}")
        window.undo()
        window.undo()
        assert_shows(window.calc, expected(name), f"undone {each}")
    assert errors_in(window.calc) == []


@pytest.mark.parametrize("name", TEMPLATES)
def test_data_pasted_and_typed_then_saved_and_reopened(window, tmp_path, name):
    path = tmp_path / shipped(name).name
    window.open(shutil.copy(shipped(name), path))

    def assert_right():
        """The window is read first, since saving could calculate."""
        shown = {sheet: window.calc.sheet(sheet) for sheet in expected(name)}
        window.save()
        entered = read_earlier(path, TEMPLATES[name]).entered
        assert_shows(Snapshot(shown), built_with(name, entered))
        return entered

    before = example(name)
    for each, (cells, rule) in inputs_of(name).items():
        if rule or each.endswith("_roles"):
            continue
        rows = [row for row in cells if any(cell.value is not None for cell in row)]
        sheet = cells[0][0].parent.title
        number = next(c for c in reversed(rows[-1]) if isinstance(c.value, int | float))
        window.type(f"{sheet}!{number.coordinate}", number.value + 1)
        if isinstance(rows[0][0].value, str):  # a list under its headings
            again = [[pasted(cell.value) for cell in row] for row in rows[1:4]]
            window.paste(f"{sheet}!{rows[-1][0].offset(1).coordinate}", again)
        after = assert_right()
        assert after != before
        before = after

    first, rule = next(
        (each, r) for each, (_, r) in inputs_of(name).items() if r and r.type == "decimal"
    )
    value, keys = another(before[first], rule)
    window.paste(first, [[value]])
    assert assert_right()[first] == pytest.approx(value)
    window.open(path)
    assert_shows(window.calc, built_with(name, before | {first: value}))
    value, keys = another(value, rule)
    window.type(first, keys)
    assert_shows(window.calc, built_with(name, before | {first: value}))
    assert errors_in(window.calc) == []


def pasted(value):
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else value


class Snapshot(dict):
    sheet = dict.__getitem__
