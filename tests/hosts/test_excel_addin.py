"""The add-in's VBA, checked and run on any system."""

import dataclasses
import re
from importlib import metadata
from xml.etree import ElementTree

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel._calc import Calculator
from pyopenvba.interpreter._values import EMPTY
from pyvbaanalysis import analyze_office_file

import relxl
from relxl import bundled
from relxl.hosts import excel
from relxl.hosts.excel import addin
from relxl.hosts.excel.settings import Settings
from relxl.openxml import vba
from relxl.openxml.archive import pack, unpack
from relxl.tables.values import ErrorValue
from relxl.udfs import FORMULAS
from relxl.udfs.xlwings_function import vba_name
from tests.hosts.interpreter import Addin, InProcess

HANGUL = Settings(relxl.__version__, 'C:\\신뢰성 "lab"\\pythonw.exe', "C:\\신뢰성", "C:\\𠀀")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "relxl.xlam"
    path.write_bytes(addin.build(HANGUL))
    return path


@pytest.fixture(scope="module")
def modules(built):
    with ExcelFile(built) as file:
        return {name: file.get_module(name) for name in file.module_names()}


def test_all_vba_passes_the_static_check(built, tmp_path):
    faulty = tmp_path / "faulty.xlam"
    faulty.write_bytes(pack(vba.addin_parts({"M": "Option Explicit\nSub A()\nb = 1\nEnd Sub\n"})))
    assert analyze_office_file(str(faulty))["M"], "the check can fail"
    for path in (built, bundled.WORKBOOKS / "planner.xlsm"):
        found = analyze_office_file(str(path))
        assert len(found) > 4
        faults = [(name, each.code) for name, listed in found.items() for each in listed]
        # That one module goes without Option Explicit on purpose, and says why.
        assert faults == ([] if path == built else [("CalcOnly", "option-explicit-missing")])


def test_vbas_limits_that_the_static_check_misses(modules):
    for source in modules.values():
        assert source.isascii() and max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"(.* _\r\n){25}", source)
    for formula in FORMULAS.values():
        names = [formula.name.lower(), *map(vba_name, formula.names), "relay", "array"]
        assert len(set(names)) == len(names)
        assert formula.summary.isascii()
        assert all(
            0 < len(t) <= 255 for t in (formula.summary, *(a.help for a in formula.arguments))
        )


def test_the_declare_lines_are_xlwings_own(modules):
    stock = metadata.distribution("xlwings").locate_file("xlwings/xlwings.bas").read_text()
    ours = re.findall(r"Declare PtrSafe[^\r]*", modules["PythonServer"])
    assert len(ours) == 3 and all(line in stock for line in ours)
    for name in re.findall(r'DLL_NAME As String = "(.*)"', modules["PythonServer"]):
        assert f'Lib "{name}"' in stock


def test_the_package_is_well_formed_and_its_ribbon_is_wired(built, modules):
    parts = unpack(built.read_bytes())
    trees = {n: ElementTree.fromstring(xml) for n, xml in parts.items() if not n.endswith(".bin")}
    buttons = [each.attrib for each in trees["customUI/customUI14.xml"].iterfind(".//{*}button")]
    assert {"Whole table", "Test planner", "Why?", "Repair links", "Self-test", "Help"} < {
        each["label"] for each in buttons
    }
    assert buttons[0]["label"] == "Analyse this table"
    for button in buttons:
        assert f"Public Sub {button['onAction']}(ByVal control As Object)" in modules["Ribbon"]
    templates = {f"{each['tag']}.xlsm" for each in buttons if "tag" in each}
    assert templates == {path.name for path in bundled.WORKBOOKS.glob("*.xlsm")}
    helps = trees["xl/workbook.xml"].iterfind(".//{*}definedName[@name='MEDIAN_RANK']/*/*")
    assert [each.text for each in helps] == [a.help for a in FORMULAS["MEDIAN_RANK"].arguments]
    assert addin.settings_of(built) == HANGUL


def test_a_wrapper_runs_from_macro_to_python_to_sheet(built):
    host = Addin(built, InProcess())
    host.run('Range("A1").Value = 3', 'Range("B1").Value = MEDIAN_RANK(Range("A1"), 10)', "0")
    assert host.app.sheet(1).value("B1") == pytest.approx(0.2585747232849632)
    assert host.run('Range("B2").Value = MEDIAN_RANK(11, 10)', 'Range("B2").Text') == "#VALUE!"
    assert host.run("FirstReason").startswith("i is 11")
    assert host.call("MTBF_BOUNDS", 5000, 0)[0] == ["MTBF", ErrorValue.NA]
    assert "several areas" in host.run('LIFE_FIT(Range("A1:A2,C1:C2"))')[1]


def test_a_whole_sheet_is_cut_to_the_cells_that_it_uses(host):
    host.run('Range("A1:C4").Value = 1', 'LIFE_FIT(Range("1:1048576"))')
    assert host.dll.sent[0][1:] == [1048576, [[1, 1, 1]] * 4]


def test_no_workbook_can_choose_what_is_started(built, modules):
    host = Addin(built, InProcess())
    host.run(
        'ActiveSheet.Name = "xlwings.conf"',
        'Range("A1").Value = "INTERPRETER_WIN"',
        'Range("B1").Value = "other.exe"',
        "MEDIAN_RANK(1, 1)",
    )
    assert host.dll.starts == [HANGUL.command] and host.dll.path.startswith("C:\\신뢰성\\xlwings")
    code = re.sub(r"(?m)^\s*'.*$", "", modules["PythonServer"])
    assert [name for name, source in modules.items() if "Declare " in source] == ["PythonServer"]
    assert "VB_Base" in modules["PythonServer"], "cells cannot reach into a class"
    assert not re.search(r"Workbook|Sheet|Range|Environ|GetSetting|Application|Shell", code)


def test_a_failed_start_gives_its_reason_and_is_remembered_until_the_user_asks_again(built):
    backend = InProcess()
    backend.fault, host = "Access is denied.", Addin(built, backend)
    for _ in range(3):
        error, reason = host.call("MTBF_BOUNDS", 5000, 4)
    assert error is ErrorValue.VALUE and len(host.dll.starts) == 1
    assert "Access is denied." in reason and "relxl doctor" in reason and "install" not in reason
    backend.fault = None
    assert host.run("AllowRetry", "MEDIAN_RANK(1, 1)") == 0.5


@pytest.mark.parametrize("fault", [None, "Access is denied."])
def test_a_refused_field_spills_no_verdict_into_the_next_cell(built, fault):
    backend = InProcess()
    backend.fault, host = fault, Addin(built, backend)
    test = '=IF(LPI_TEST(100,-2,200,1.1,,,,{})>=1.1,"accept","reject")'
    host.run('Range("F1").Value = "lower"', "0")
    for row, field in enumerate(['"lower"', "F1", "F2"], 1):
        host.run(f'Range("A{row}").Formula2 = {vba.string(test.format(field))}', "0")
    # With a blank field it is the whole table, whose reason is text and so compares as greater.
    assert host.cells("A1:B3") == [[ErrorValue.VALUE, each] for each in (None, None, "accept")]


def test_a_1904_workbooks_numbers_are_its_own_dates(built):
    host = Addin(built, InProcess())
    host.book.uses_1904 = True
    host.run('Range("A1").Value = DateSerial(2016, 1, 1)', "0")
    host.enter("C1", '=LIFE_FROM_DATES(A1,B1,43830,"time")')  # 2024-01-01, as TODAY() gives it
    assert host.cells("C1") == 2922
    assert host.call("RELXL_VERSION") == relxl.__version__


@pytest.mark.parametrize("argument", ["A2", "A2:A3", "A1:A4"])
def test_a_cell_that_is_not_calculated_yet_is_not_sent(built, monkeypatch, argument):
    host = Addin(built, InProcess())
    host.run('Range("A1").Value = 100', 'Range("A2:A3").Formula = "=A1*2"', "0")
    call = f'LPI_MLE(Range("{argument}"), 2, 10)'
    assert host.run(call) > 0
    host.dll.sent = None
    calculated = Calculator.value_of
    monkeypatch.setattr(
        Calculator,
        "value_of",
        lambda self, sheet, row, *rest: EMPTY if row == 2 else calculated(self, sheet, row, *rest),
    )
    assert (host.run(call), host.dll.sent) == (ErrorValue.NA, None)


def test_an_addin_of_another_version_refuses_to_calculate(tmp_path):
    path = tmp_path / "old.xlam"
    path.write_bytes(addin.build(dataclasses.replace(HANGUL, version="0.0.1")))
    assert "built for relxl 0.0.1" in Addin(path, InProcess()).call("MTBF_BOUNDS", 5000, 4)[1]


def test_no_formula_asks_whether_the_wizard_is_open(modules):
    """Excel's toolbars are also disabled while a workbook opens and its links are repaired."""
    assert not any("CommandBars" in source for source in modules.values())


def test_the_wizard_marks_only_optional_arguments_and_says_how_to_get_a_table(built, modules):
    declared = dict(re.findall(r"Public Function (\w+)\((.*)\)", modules["Formulas"]))
    assert declared["MEDIAN_RANK"] == "i, n, Optional method"
    # sigma may be left out, and VBA allows no required argument after it.
    assert declared["GUPTA_OC"].startswith("distribution, Optional sigma, Optional test_time")
    workbook = ElementTree.fromstring(unpack(built.read_bytes())["xl/workbook.xml"])
    helps = [each.text for each in workbook.iterfind(".//{*}definedName[@name='GUPTA_OC']/*/*")]
    assert [each.startswith("Required.") for each in helps[:3]] == [False, False, True]
    assert all(len(each.text) <= 255 for each in workbook.iterfind(".//{*}argumentDescription"))
    described = dict(re.findall(r'(\w+)\.VB_Description = "(.*)"', modules["Formulas"]))
    assert "Whole table" in described["HYBRID_PLAN"] and "Whole" not in described["LPI_MLE"]
    assert max(map(len, described.values())) <= 255


def test_text_of_any_kind_becomes_a_vba_expression(built):
    text = 'a "b"\n' + "한" * 60 + "x" * 900
    assert Addin(built, InProcess()).run(vba.string(text)) == text


def test_a_file_that_relxl_did_not_build_is_not_replaced(tmp_path):
    assert excel.write(tmp_path) == excel.write(tmp_path)
    (tmp_path / "relxl.xlam").write_text("the user's own")
    with pytest.raises(relxl.InputError, match="not built by relxl"):
        excel.write(tmp_path)
