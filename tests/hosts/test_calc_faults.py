"""Installing into Calc, and what happens when a link of the chain breaks."""

import os
import shutil
import signal
import threading
import zipfile

import pytest
import xlsxwriter

from relxl.tables.values import ErrorValue
from tests.hosts import processes
from tests.hosts.calc import Calc
from tests.support import borrowing_environment, eventually

WORKER = "relxl.hosts.calc.worker"
SLOW = "=WARRANTY_SIMULATE(5;1;500;100;300;0.5;10000)"


@pytest.fixture
def book(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet("S")
        sheet.write_array_formula("A1:B1", "{=MTBF_BOUNDS(5000,4)}")
    return tmp_path / "a.xlsx"


@pytest.fixture
def environment(tmp_path, wheel):
    """A Python of its own, under a name with a space and Hangul."""
    home = tmp_path / "신뢰성 lab"
    borrowing_environment(home)
    zipfile.ZipFile(wheel).extractall(next(home.glob("lib/*/site-packages")))
    return home


def worker_of(calc):
    (pid,) = eventually(lambda: processes.descendants(calc.office.pid, WORKER))
    return pid


def test_install_twice_doctor_and_uninstall(new_profile):
    profile = new_profile()
    before = profile.relxl("doctor", "--host", "calc")
    assert before.returncode == 1 and "relxl install" in before.stdout
    assert profile.install().relxl("install").returncode == 0
    healthy = profile.relxl("doctor")
    assert healthy.returncode == 0 and "known answers are right" in healthy.stdout
    assert "Removed" in profile.relxl("uninstall").stdout
    assert "not installed" in profile.relxl("uninstall").stdout
    assert profile.relxl("doctor").returncode == 1


def test_a_killed_or_hung_worker_gives_an_error_and_the_next_calculation_works(new_profile, book):
    with Calc(new_profile().install(), RELXL_TIMEOUT="8") as calc:
        calc.open(book)
        idle = worker_of(calc)
        os.kill(idle, signal.SIGKILL)
        assert eventually(lambda: processes.is_reaped(idle))
        calc.recalculate()
        assert calc.get("S!A1:B1") == [["MTBF", 1250]]

        threading.Timer(1, os.kill, (worker_of(calc), signal.SIGKILL)).start()
        calc.type("S!D1", SLOW)
        assert calc.value("S!D1") is ErrorValue.VALUE
        calc.type("S!D1", "=INDEX(RELXL_WHY();2;3)")
        assert "was stopped" in calc.value("S!D1")

        calc.clear("S!D1")
        os.kill(worker_of(calc), signal.SIGSTOP)
        calc.recalculate()
        error, reason = calc.get("S!A1:B1")[0]
        assert error is ErrorValue.VALUE and "no answer in 8 seconds" in reason
        calc.recalculate()
        assert calc.value("S!B1") == 1250
        last = worker_of(calc)
    assert eventually(lambda: not processes.is_alive(last))


def test_a_busy_worker_does_not_outlive_a_killed_calc(new_profile, book):
    with Calc(new_profile().install()) as calc:
        calc.open(book)
        worker, (soffice,) = worker_of(calc), processes.descendants(calc.office.pid, "soffice.bin")
        threading.Timer(1, os.kill, (soffice, signal.SIGKILL)).start()
        with pytest.raises(AssertionError, match="Disposed"):
            calc.type("S!D1", SLOW)
            calc.value("S!D1")
        assert eventually(lambda: not processes.is_alive(worker), 3)


def test_another_version_and_a_moved_environment_name_the_fix(new_profile, environment, book):
    profile = new_profile().install(environment / "bin/python")
    assert profile.relxl("doctor").returncode == 0

    (init,) = environment.glob("lib/*/site-packages/relxl/__init__.py")
    init.write_text(init.read_text() + '__version__ = "99.0"\n')
    with Calc(profile) as calc:
        calc.open(book)
        error, reason = calc.get("S!A1:B1")[0]
        assert error is ErrorValue.VALUE and "99.0" in reason and "relxl install" in reason
        calc.type("S!D1", '=COLUMNS(MTBF_BOUNDS(5000;4))&COLUMNS(LIFE_COMPARE(1;;;"aic"))')
        assert calc.value("S!D1") == "21", "one field has no reason beside it"

    shutil.move(environment, environment.with_name("elsewhere"))
    done = profile.relxl("doctor")
    assert done.returncode == 1 and "moved or deleted" in done.stdout
    assert profile.install().relxl("doctor").returncode == 0


def test_an_install_while_calc_is_open_works_or_says_to_close_it(new_profile, book):
    profile = new_profile().install()
    with Calc(profile) as calc:
        calc.open(book)
        done = profile.relxl("install")
        assert (done.returncode, "restart" in done.stdout) == (0, True) or "close" in done.stderr
        calc.recalculate()
        assert calc.value("S!B1") == 1250
    assert profile.relxl("doctor").returncode == 0


def test_doctor_does_not_end_a_calc_that_has_no_document_open(each_profile, book):
    with Calc(each_profile) as calc:
        calc.version()
        assert each_profile.relxl("doctor", "--host", "calc").returncode == 0
        calc.open(book)
        assert calc.value("S!B1") == 1250
