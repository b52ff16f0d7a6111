"""What is generated and committed is fresh, and the manual's links lead somewhere."""

import re

import pytest
import xlsxwriter

from relxl.openxml.archive import unpack
from relxl.udfs import FORMULAS
from relxl.udfs.spelling import example
from tests.rebuild import products
from tests.support import ROOT, as_rows, example_arguments, same_cells

NUMBER = re.compile(rb"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")


def assert_same_but_for_rounding(fresh, committed, what):
    """The last digits differ from one processor or numpy to another."""
    fresh, committed = NUMBER.split(fresh), NUMBER.split(committed)
    assert fresh[::2] == committed[::2], what
    pairs = [
        (float(a), float(b)) for a, b in zip(fresh[1::2], committed[1::2], strict=True) if a != b
    ]
    assert [a for a, _ in pairs] == pytest.approx([b for _, b in pairs], rel=2e-5, abs=1e-9), what


@pytest.mark.parametrize("path", products())
def test_it_is_not_stale(path):
    made = products()[path](), (ROOT / path).read_bytes()
    fresh, committed = (unpack(each) if path.endswith(".xlsm") else {path: each} for each in made)
    assert list(fresh) == list(committed)
    for part in fresh:
        assert_same_but_for_rounding(
            fresh[part], committed[part], f"{part}: run python -m tests.rebuild"
        )


def test_each_example_calculates_in_calc_as_the_reference_spells_it(calc, tmp_path):
    steady = [each for each in FORMULAS.values() if not each.volatile]
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("S")
        for row, formula in enumerate(steady):
            text = example(formula)
            sheet.write_formula(
                row, 0, text if formula.returns == "value" else f"=INDEX({text[1:]},2,2)"
            )
    calc.open(tmp_path / "a.xlsx")
    tables = ((f, as_rows(f.show(example_arguments(f)))) for f in steady)
    want = [rows[0][0] if f.returns == "value" else rows[1][1] for f, rows in tables]
    assert calc.get(f"S!A1:A{len(steady)}") == same_cells(want)


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda p: p.name
)
def test_the_manuals_links_and_formula_names(page):
    text = page.read_text("utf-8")
    assert all((page.parent / link).exists() for link in re.findall(r"\]\(([^#)]+)", text))
    named = set(re.findall(r"[`=]([A-Z]+_[A-Z_]+)[`(]", text))
    assert {name for name in named if not re.match("RELXL_(TIME|NO_|TEST)", name)} <= set(FORMULAS)
