"""The installed add-in's VBA, through xlwings' real DLL and COM server under Wine. Not Excel."""

import dataclasses
import shutil
from pathlib import PureWindowsPath

import pytest
from pytest import approx

import relxl
from relxl.cells import com
from relxl.hosts.excel import addin
from relxl.hosts.known_answers import KNOWN_ANSWERS
from relxl.tables.values import ErrorValue
from relxl.udfs import FORMULAS
from tests.hosts import foreign, processes
from tests.hosts.excel_model import WORKING_BUTTONS
from tests.hosts.interpreter import Addin
from tests.support import as_rows, eventually, example_arguments, record, same_cells

STEADY = [each for each in FORMULAS.values() if not each.volatile]


@pytest.fixture(scope="module")
def installed(wine):
    done = wine.relxl("install")
    assert done.returncode == 0, done.stderr
    (path,) = wine.addins()
    return path


@pytest.fixture(scope="module")
def excel(wine, installed):
    with wine.client() as client:
        yield Addin(installed, client)


def rows_of(result):
    return (
        [result]
        if isinstance(result, list) and not isinstance(result[0], list)
        else as_rows(result)
    )


@pytest.mark.parametrize("formula", STEADY, ids=lambda each: each.name)
def test_the_example_and_an_error_cell(excel, formula):
    arguments = example_arguments(formula)
    given = [as_rows(each) if isinstance(each, list) else each for each in arguments]
    expected = com.to_com(formula.show(arguments), lambda error: error)
    assert rows_of(excel.call(formula.name, *given)) == same_cells(expected, rel=1e-7)
    if formula.arguments:
        errors = ", ".join(["CVErr(2042)"] * len(arguments))
        error, *reason = rows_of(excel.run(f"{formula.name}({errors})"))[0]
        assert error is ErrorValue.VALUE
        assert "#N/A" in (reason[0] if reason else excel.call("RELXL_WHY")[1][2])


def test_the_headline_formulas_give_the_independent_values(excel):
    got = [excel.call(each.name, *each.arguments) for each in KNOWN_ANSWERS]
    assert [got] == same_cells([[each.expected for each in KNOWN_ANSWERS]], rel=1e-7)


def test_omitted_arguments_blank_cells_and_error_cells(excel):
    times = ["Time", 410, 520, None, "600+", 760, 905, "1000+"]
    filling = [f'Range("A{row}").Value = "{v}"' for row, v in enumerate(times, 1) if v]
    assert excel.run(*filling, 'LPI_MLE(Range("A1:A9"), 2, 200)') == approx(1.4300003040528548)
    assert excel.run('LPI_LOWER(Range("A:A"), 2, 200, , Range("F1"), 95)') == approx(1.18231751)
    assert len(excel.dll.sent[0][2]) == 8, "a whole column is cut to its filled rows"
    assert excel.run('LIFE_FIT(Range("A:A"), , Range("B1:B5"))')[1].startswith("status has 5 cells")
    assert excel.run('LPI_TEST(Range("A1:A9"), Range("F1"), 200, 1)')[1].startswith(
        "shape is blank"
    )
    assert excel.run("LPI_TEST(1, 2, 200, Empty)")[1].startswith("required is blank")
    for number, text in ((2042, "#N/A"), (2007, "#DIV/0!"), (2045, "#SPILL!")):
        rows = [[410.0], [0x800A0000 - 2**32 + number]]
        assert excel.call("LIFE_FIT", rows) == [
            ErrorValue.VALUE,
            f"times, row 2 is the error {text}; it must be a time such as 120, or 120+",
        ]
    assert "#SPILL!" in excel.call("RELXL_WHY")[1][2]


def test_each_kind_of_refusal_is_its_own_error(excel):
    assert excel.run('HYBRID_PLAN(2, 1000, 999.999, 500, , , , "n")') is ErrorValue.NUM
    assert excel.run('MTBF_BOUNDS(5000, 0, , , "mtbf")') is ErrorValue.NA


def test_self_test_passes_through_the_server(wine, installed, tmp_path):
    """With its table of 70,000 rows, and the planner as that Windows has it."""
    settings = addin.settings_of(installed)
    folder = wine.drive.joinpath(*PureWindowsPath(settings.template_folder).parts[1:])
    path = tmp_path / "relxl.xlam"
    path.write_bytes(addin.build(dataclasses.replace(settings, template_folder=str(folder))))
    with wine.client() as client:
        excel = Addin(path, client)
        excel.app.application.drive, excel.app.application.macros = wine.drive, WORKING_BUTTONS
        report = excel.run("SelfTestReport()")
    assert report.startswith("All 11 known answers are right") and "Note" not in report, report


def test_why_and_whole_table_get_their_answers_from_the_server(excel):
    excel.enter("H1", '=MTBF_BOUNDS(5000,3,"lower")')
    assert '=MTBF_BOUNDS(5000,3,,,"lower")' in excel.run('ReasonFor(Range("H1"))')
    excel.enter("H1", "=MTBF_BOUNDS(5000,3)")
    assert excel.run('EnterWholeTable(Range("H1")) & Range("I1").Text') == "1,666.67"


def test_analyse_this_table_through_the_server(wine, installed, tmp_path):
    with wine.client() as client:
        excel = Addin(installed, client)
        excel.app.application.drive = wine.drive
        excel.app.open_workbook(foreign.write(tmp_path / "mine.xlsx", Fans=foreign.FANS))
        excel.run('Range("C9").Select', "0")
        (asked,) = excel.press("Analyse")
        finding = excel.run('ActiveWorkbook.Names("finding").RefersToRange.Cells(1, 1).Value')
    b10 = record("LIFE_FIT", foreign.HOURS, status=foreign.STATUS).b10
    assert "looks like life data: 24 units" in asked and f"{b10:.4g} hours" in finding


def test_the_date_system_reaches_the_server(wine, installed):
    with wine.client() as client:
        excel = Addin(installed, client)
        excel.book.uses_1904 = True
        assert excel.run('LIFE_FROM_DATES("2016-01-01", Range("A1"), 43830, "time")') == 2922


def test_the_dlls_reason_for_a_failed_start_is_shown(wine, installed, tmp_path):
    settings = dataclasses.replace(addin.settings_of(installed), python=r"C:\gone\pythonw.exe")
    (tmp_path / "relxl.xlam").write_bytes(addin.build(settings))
    with wine.client() as client:
        excel = Addin(tmp_path / "relxl.xlam", client)
        assert excel.call("MEDIAN_RANK", 1, 1) is ErrorValue.VALUE
        assert "File not found" in excel.run("FirstReason")


def test_the_stock_addin_can_import_the_formulas_and_gets_an_error_value(wine, excel):
    excel.call("RELXL_VERSION")
    with wine.client() as stock:
        stock.start(excel.dll.path, excel.dll.starts[0])
        stock.run(
            "import io, types, sys, relxl.udfs as u, xlwings.udfs as x; sys.vba = io.StringIO()\n"
            "x.generate_vba_wrapper('relxl.udfs', u, sys.vba, types.SimpleNamespace(Name='a'))\n"
            "sys.modules['xlwings._xlwindows'].BOOK_CALLER = 'a workbook'"
        )
        wrappers = stock.evaluate("__import__('sys').vba.getvalue()")
        assert all(f"Function {name}(" in wrappers for name in FORMULAS)
        assert "Optional scale_" in wrappers and "CommandBars" not in wrappers
        # pywin32 shows the client an error value as its code.
        assert stock.call("MEDIAN_RANK", [11, 10]) == -2147352572


def test_a_killed_or_hung_server_gives_an_error_and_the_next_calculation_works(wine, installed):
    with wine.client(RELXL_TIMEOUT="2") as client:
        excel = Addin(installed, client)
        for fault in ("os._exit(1)", "time.sleep(600)"):
            assert excel.call("MEDIAN_RANK", 1, 1) == 0.5
            client.run(
                "import relxl.udfs as u\n"
                "vars(u.find('MTBF_BOUNDS'))['function'] = "
                f"lambda **_: exec('import os, time; {fault}')"
            )
            error, reason = excel.call("MTBF_BOUNDS", 5000, 4)
            assert error is ErrorValue.VALUE and "Ctrl+Alt+F9" in reason
            assert excel.call("MTBF_BOUNDS", 5000, 4)[0] == ["MTBF", 1250]
        clsid = client.evaluate("__import__('sys').orig_argv[-1]").split("'")[1]
        assert processes.running(clsid)
    assert eventually(lambda: not processes.running(clsid)), "the server outlived its spreadsheet"


def test_doctor_a_second_install_and_uninstall(wine, installed):
    healthy = wine.relxl("doctor", "--host", "excel")
    assert healthy.returncode == 0 and "known answers are right" in healthy.stdout
    neighbour = installed.with_name("PERSONAL.XLSB")
    neighbour.write_text("the user's own")
    assert wine.relxl("uninstall", "--host", "excel").returncode == 0
    assert wine.addins() == [neighbour]
    assert "relxl install" in wine.relxl("doctor", "--host", "excel").stdout
    assert [wine.relxl("install", "--host", "excel").returncode for _ in range(2)] == [0, 0]


def test_an_install_while_excel_holds_the_addin_says_to_close_it(wine, excel, installed):
    excel.call("RELXL_VERSION")
    before, server = installed.read_bytes(), excel.dll.backend
    server.run(
        "import sys, relxl.hosts.excel.installer as i; sys.held = i.installed_path().open('rb')"
    )
    refused = [wine.relxl(command, "--host", "excel") for command in ("install", "uninstall")]
    server.run("import sys; sys.held.close()")
    assert all(done.returncode == 2 and "close" in done.stderr for done in refused)
    assert installed.read_bytes() == before


def test_a_moved_environment_names_the_fix(wine, installed):
    dll = next(wine.home.glob("xlwings64*.dll"))
    shutil.move(dll, dll.with_suffix(".moved"))
    try:
        done = wine.relxl("doctor", "--host", "excel")
    finally:
        shutil.move(dll.with_suffix(".moved"), dll)
    assert done.returncode == 1 and "moved or deleted" in done.stdout


def test_an_audit_on_windows_with_hangul_in_a_cp1252_console(wine):
    (wine.drive / "수명 %OS%.csv").write_bytes("로트,수명\n가,900\n가,1500\n".encode("cp949"))
    done = wine.relxl(
        "audit", "수명 %OS%.csv", "--shape", 2, "--limit", 100, "--required", 1, "-o", "결과.xlsm"
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert r"\uac00" in done.stdout and "pass" in done.stdout
    assert (wine.drive / "결과.xlsm").exists() and relxl.__version__ in wine.relxl(
        "--version"
    ).stdout
