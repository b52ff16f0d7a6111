"""Link repair, and what the add-in does to a workbook as it opens. In the interpreter."""

import shutil

import pytest
import xlsxwriter
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter._values import error

from relxl.openxml import vba
from tests.support import ROOT

PREFIXED = "=ORG.RELXL.FUNCTIONS.MEDIAN_RANK(3,10)"
STATE = "Array(Application.Calculation, Application.EnableEvents, ActiveWorkbook.Saved)"
AUTOMATIC, MANUAL = -4105, -4135
DISABLED, INTERRUPT = 0, 1


def formula_in(host, where):
    return host.run(f'Range("{where}").Formula')


def test_repair_points_at_this_addin_and_takes_off_calcs_prefix(host):
    host.book.links = [r"C:\other\RELXL.xlam", r"C:\not-relxl.xlam"]
    repaired = host.run(
        f'Range("A1").Formula = "{PREFIXED}"',
        'Range("A2").Formula = "=SUM(1,2)"',
        'Range("C1:D3").FormulaArray = "=org.relxl.Functions.MTBF_BOUNDS(5000,4)"',
        'ActiveWorkbook.Names.Add "third", "=ORG.RELXL.FUNCTIONS.WEIBAYES(3,10)"',
        "failures = RepairLinks(ActiveWorkbook, False)",
        'Array(failures, Range("A1").Formula, Range("A2").Formula, Range("D3").FormulaArray, '
        'ActiveWorkbook.Names("third").RefersTo)',
    )
    assert repaired == [
        0,
        "=MEDIAN_RANK(3,10)",
        "=SUM(1,2)",
        "=MTBF_BOUNDS(5000,4)",
        "=WEIBAYES(3,10)",
    ]
    assert host.book.links == [host.run("ThisWorkbook.FullName"), r"C:\not-relxl.xlam"]


@pytest.mark.parametrize(
    "formula",
    [
        "=SUorg.relxl.Functions.M(1)+LPI_MAX(1)",
        "=org.relxl.Functions.SUM(1)+LPI_MAX(1)",
        '="a,org.relxl.Functions.LPI_MAX("&LPI_MAX(1)',
    ],
)
def test_repair_makes_no_formula_that_was_not_there(host, formula):
    host.enter("A1", formula)
    before = formula_in(host, "A1")
    assert host.run("RepairLinks(ActiveWorkbook, True)") == 0
    assert formula_in(host, "A1").casefold() == before.casefold()


def test_only_a_whole_word_outside_quotes_is_a_call(host):
    calls = {
        "=life_fit(A:A)": True,
        '="it\'s"&LIFE_FIT(1)': True,
        "='a\"b'!A1+'C:\\x\\relxl.xlam'!LIFE_FIT(1)": True,
        "=_xludf.LIFE_FIT(1)": True,
        "=MY_LIFE_FIT(1)": False,
        "=수명LIFE_FIT(1)": False,
        "=LIFE_FITS(1)+(2)": False,
        '="say ""LIFE_FIT(1)"""': False,
        "='LIFE_FIT(1)'!A1": False,
    }
    assert {text: host.run(f"CallsRelxl({vba.string(text)})") for text in calls} == calls


def test_only_the_name_itself_is_renamed(host):
    kept = "&old(1)&olds&my_old&\"old\"&old!A1&Sheet!old&Table[old]&'an old one'!A1"
    assert host.run(f'Renamed({vba.string(f"=OLD{kept}&old")}, "old", "new")') == f"=new{kept}&new"


def test_an_unrelated_workbook_is_left_alone_as_it_opens(host):
    host.enter("A1", PREFIXED)
    host.book.links = [r"C:\not-relxl.xlam"]
    host.run("Opened ActiveWorkbook", "Activated ActiveWorkbook", "0")
    assert formula_in(host, "A1") == PREFIXED and not host.app.application.cancel_keys


def test_a_workbook_that_needs_nothing_changes_no_setting(host):
    host.enter("A1", '=MY_LIFE_FIT(1)&"LIFE_FIT(1)"')
    assert host.run("RepairLinks(ActiveWorkbook, True)") == 0
    assert not host.app.application.cancel_keys


@pytest.mark.parametrize("mark", ["name", "property"])
def test_a_workbook_of_ours_is_repaired_as_it_opens(host, tmp_path, mark):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_formula("A1", PREFIXED)
        if mark == "name":
            book.define_name("relxl_inputs", "=Sheet1!$B$1")
        else:
            book.set_custom_property("relxl format", 1)
    host.run(f'Workbooks.Open "{tmp_path / "a.xlsx"}"', "0")
    assert formula_in(host, "A1") == "=MEDIAN_RANK(3,10)"


@pytest.mark.parametrize("mode", [AUTOMATIC, MANUAL])
@pytest.mark.parametrize("protected", [False, True])
def test_no_event_fires_and_every_setting_is_put_back(host, mode, protected):
    host.enter("A1", PREFIXED)
    listener = "Public Changes\nSub Worksheet_Change(ByVal Target)\nChanges = 1\nEnd Sub\n"
    host.app.add_module(listener, name="Sheet1", kind="document")
    host.run(*["ActiveSheet.Protect"] * protected, f"Application.Calculation = {mode}", "0")
    host.run("ActiveWorkbook.Saved = True", "0")
    assert host.run("RepairLinks(ActiveWorkbook, True)") == protected
    assert host.run(STATE) == [mode, True, True]
    assert host.app.application.cancel_keys == [DISABLED, INTERRUPT]
    assert host.run("Sheet1.Changes") is None


def test_a_repair_that_protected_view_refused_is_tried_again_on_activation(host):
    host.book.links, host.book.in_protected_view = [r"C:\other\relxl.xlam"], True
    host.run("Opened ActiveWorkbook", "Activated ActiveWorkbook", "0")
    assert host.book.links == [r"C:\other\relxl.xlam"]
    host.book.in_protected_view = False
    assert [host.run("Activated ActiveWorkbook", "ThisWorkbook.FullName")] == host.book.links

    host.enter("A1", PREFIXED)
    host.run("Activated ActiveWorkbook", "0")
    assert formula_in(host, "A1") == PREFIXED, "once repaired, it is not read again"


def test_a_retry_enters_the_formulas_that_a_partial_repair_left(host):
    host.enter("A1", "=MEDIAN_RANK(3,10)")
    host.run('ActiveWorkbook.Names.Add "relxl_inputs", "=Sheet1!$B$1"', "ActiveSheet.Protect", "0")
    host.run("Opened ActiveWorkbook", "ActiveSheet.Unprotect", "0")
    # Excel links the workbook to the add-in as soon as any one formula has been entered.
    host.book.links, host.app.application.cancel_keys = [host.run("ThisWorkbook.FullName")], []
    host.run("Activated ActiveWorkbook", "0")
    assert host.app.application.cancel_keys == [DISABLED, INTERRUPT], "nothing was entered"


def test_a_sheet_that_hides_its_formulas_does_not_stop_the_others(host, monkeypatch):
    host.enter("A1", PREFIXED)
    host.run("ActiveSheet.Protect", "Worksheets.Add , ActiveSheet", "0")
    host.enter("A1", PREFIXED)
    formula, said = Range._vba_members["formula"], []
    read = formula.getter

    def hidden_if_protected(cells):
        said.append(host.app.application.status_bar)
        if cells.sheet.ProtectContents():
            raise error(1004)
        return read(cells)

    monkeypatch.setattr(formula, "getter", hidden_if_protected)
    assert host.run("RepairLinks(ActiveWorkbook, True)") == 1
    assert formula_in(host, "A1") == "=MEDIAN_RANK(3,10)"
    assert "relxl is connecting" in said[0] and not host.run("Application.StatusBar")


def test_a_list_whose_sheet_was_emptied_is_the_whole_sheet_again(host):
    for name in "relxl_inputs", "data_list", "mine":
        host.run(f'ActiveWorkbook.Names.Add "{name}", "=Sheet1!#REF!"', "0")
    assert host.run("RepairLinks(ActiveWorkbook, True)") == 0
    names = host.run('Array(Names("data_list").RefersTo, Names("mine").RefersTo)')
    assert names == ["=Sheet1!$1:$1048576", "=Sheet1!#REF!"]


def named(host, name):
    return host.run(f'ActiveWorkbook.Names("{name}").RefersToRange.Value')


def test_the_released_planner_gets_names_that_hide_no_formula(host, tmp_path):
    host.app.open_workbook(shutil.copy(ROOT / "tests/released/format-1/planner.xlsm", tmp_path))
    host.enter("B9", "=600")
    assert "relxl did not answer" in named(host, "hybrid_finding")

    host.run('Sheets("Workings").Protect', "0")
    assert (
        host.run(
            "ReplaceOldNames(ActiveWorkbook)",
        )
        > 0
    )
    host.run("ReleaseExcel", 'Sheets("Workings").Unprotect', "0")
    assert host.run("HasOldNames(ActiveWorkbook)"), "its formulas still need them"

    host.run("Opened ActiveWorkbook", "0")
    assert named(host, "hybrid_finding").startswith("Test 10 units for 600 h")
    names = {each.name: each.refers_to for each in host.app.workbook.names_.entries}
    assert not {"hybrid_plan", "hybrid_sensitivity"} & set(names)
    assert names["Hybrid!hybrid_plan"] == names["hybrid_plan_to_use"] == "=Hybrid!$B$16"
    assert names["Hybrid!hybrid_sensitivity"] == names["hybrid_sensitivity_table"]
    assert isinstance(named(host, "hybrid_sensitivity_table")[1][1], float)
    assert ["hybrid_plan_to_use"] in named(host, "relxl_inputs")
    host.run('Range("B16").Value = "robust"', "0")
    assert named(host, "hybrid_units") > 10
