"""The commands of the relxl tab, in the interpreter."""

import dataclasses

import pytest

import relxl
from relxl.hosts.excel import addin
from relxl.hosts.excel.settings import Settings
from relxl.openxml.archive import pack, unpack
from relxl.tables.values import ErrorValue
from tests.hosts.interpreter import Addin, InProcess
from tests.support import ROOT, same_cells

PLAN = "=HYBRID_PLAN(2,1000,500,A1)"


def whole_table(host, where):
    return host.run(f'EnterWholeTable(Range("{where}"))')


@pytest.fixture
def planned(host):
    host.run('Range("A1").Value = 500', "0")
    host.enter("C2", PLAN)
    return host


def test_a_formula_becomes_its_whole_table_and_stays_live(planned):
    assert (planned.cells("C2"), planned.cells("D2")) == ("n", None)
    assert whole_table(planned, "C2") == ""
    planned.run('Range("A1").Value = 600', "0")
    table = relxl.call("HYBRID_PLAN", 2, 1000, 500, 600)
    assert planned.cells(f"C2:D{len(table) + 1}") == same_cells(table)


@pytest.mark.parametrize("block", ["C2:C3", "C2:F30"])
def test_an_array_formula_of_the_wrong_size_is_fitted(planned, block):
    planned.run(f'Range("{block}").FormulaArray = "{PLAN}"', "0")
    assert whole_table(planned, "C3") == ""
    rows = len(relxl.call("HYBRID_PLAN", 2, 1000, 500, 500))
    assert planned.run('Range("C2").CurrentArray.Address') == f"$C$2:$D${rows + 1}"
    assert planned.cells("F30") is None


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ('Range("D9").Value = "mine"', "not all of those cells are empty"),
        ('Range("D9").Formula = "="""""', "not all of those cells are empty"),
        ('Range("D9:E9").Merge', "merged"),
        ("ActiveSheet.Protect", "protected"),
        ('Range("A1").Value = -5', "test_time is -5"),
        ('Range("C2").Formula = "=SUM(1,2)"', "holds a relxl formula"),
        ('Range("C2").Formula = "=LPI_MAX(2)"', "one value"),
        ('Range("C2").Formula = "=LPI_MAX(-2)"', "shape is -2"),
        (f'Range("C2").Formula2 = "{PLAN}"', "whole already"),
    ],
)
def test_what_stops_it_is_said_and_nothing_changes(planned, change, said):
    before = planned.run(change, 'Range("A1:F20").Formula')
    assert said in whole_table(planned, "C2")
    assert planned.run('Range("A1:F20").Formula') == before


def test_only_a_column_that_holds_nothing_else_is_widened(planned):
    planned.run('Range("D30").Value = 1', 'Columns("C:D").ColumnWidth = 5', "0")
    assert whole_table(planned, "C2") == ""
    labels, values = planned.run('Array(Range("C1").ColumnWidth, Range("D1").ColumnWidth)')
    assert labels > values == 5


def test_a_table_covers_neither_its_own_arguments_nor_the_edge_of_the_sheet(planned):
    planned.book.sheets_[0].precedents = "D5"
    assert "reads some of those cells" in whole_table(planned, "C2")
    planned.enter("C1048575", PLAN)
    assert "edge of the sheet" in whole_table(planned, "C1048575")


def test_why_gives_the_reason_of_one_refused_field(host):
    host.enter("A1", '=HYBRID_PLAN(-2,1000,500,500,,,,"n")')
    assert host.cells("A1") is ErrorValue.VALUE
    assert host.run('ReasonFor(Range("A1"))').startswith("shape is -2")


def test_self_test_fails_when_the_template_does_not_calculate(tmp_path):
    parts = unpack((ROOT / "tests/released/format-1/planner.xlsm").read_bytes())
    # With neither of relxl's marks it is not repaired, and a name hides HYBRID_PLAN.
    for part, mark in (("xl/workbook.xml", b"relxl_inputs"), ("docProps/custom.xml", b"relxl f")):
        parts[part] = parts[part].replace(mark, b"other")
    (tmp_path / "planner.xlsm").write_bytes(pack(parts))
    settings = dataclasses.replace(Settings.here(), template_folder=str(tmp_path))
    (tmp_path / "relxl.xlam").write_bytes(addin.build(settings))
    host = Addin(tmp_path / "relxl.xlam", InProcess())
    assert "relxl did not answer" in host.run("TemplateFailure()")
    assert host.app.workbooks() == [host.book]


def test_a_new_workbook_comes_only_from_the_templates_folder(host):
    said = host.run("On Error Resume Next", r'NewFrom "..\other.xlsm"', "Err.Description")
    assert said == "That is not a template."
