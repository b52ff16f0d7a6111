"""Set-ups of Windows that stop Excel from starting relxl, made in Wine's registry and folders."""

import contextlib
import subprocess

import pytest

from relxl.hosts.excel import obstacles

RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
WIN32_RULE = "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"
SECURITY = r"Microsoft\Office\16.0\Excel\Security"
DEFENDER = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender"
GROUP_POLICY = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR"
EXCEL = r"HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


@pytest.fixture
def registry(wine):
    """Sets a value until the test ends."""

    def reg(*arguments):
        quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(["wine", "reg", *arguments, "/f"], env=wine.environment, check=True, **quiet)

    def put(key, name, value, kind="REG_SZ"):
        which = ("/v", name) if name else ("/ve",)
        reg("add", key, *which, "/t", kind, "/d", value)
        undo.callback(reg, "delete", key, *which)

    assert wine.relxl("install", "--host", "excel").returncode == 0
    with contextlib.ExitStack() as undo:
        yield put


def doctor(wine):
    done = wine.relxl("doctor", "--host", "excel")
    return done.returncode, " ".join(done.stdout.split())


def test_doctor_finds_defenders_rules_and_their_exclusion(wine, registry):
    for rule in RULE, WIN32_RULE:
        registry(rf"{GROUP_POLICY}\Rules", rule, "1")
    code, said = doctor(wine)
    assert code == 1 and said.count("FAILED Defender") == 2 and "ask your administrator" in said
    assert f"relxl.xlam from the attack surface reduction rule {WIN32_RULE.lower()}" in said
    registry(rf"{GROUP_POLICY}\ASROnlyExclusions", "C:\\", "0")
    code, said = doctor(wine)
    assert code == 0 and "is excluded" in said


def test_doctor_finds_that_addins_must_be_signed_and_a_policy_overrides_the_user(wine, registry):
    registry(rf"HKCU\SOFTWARE\{SECURITY}", "RequireAddinSig", "1", "REG_DWORD")
    code, said = doctor(wine)
    assert code == 1 and "FAILED signature" in said and "Trust Center" in said
    registry(rf"HKCU\SOFTWARE\Policies\{SECURITY}", "requireaddinsig", "0", "REG_DWORD")
    assert doctor(wine)[0] == 0


@pytest.mark.parametrize(("state", "blocks"), [("2", False), ("6", True)])
def test_doctor_reads_the_rule_of_a_managed_device(wine, registry, state, blocks):
    registry(rf"{DEFENDER}\Policy Manager", "ASRRules", f"other=1|{RULE}={state}")
    assert ("FAILED Defender" in doctor(wine)[1]) == blocks


@pytest.mark.parametrize(("folder", "code"), [("Microsoft Office", 0), ("WindowsApps", 1)])
def test_doctor_finds_an_excel_from_the_store(wine, registry, folder, code):
    registry(EXCEL, "", rf"C:\Program Files\{folder}\Office16\EXCEL.EXE")
    returned, said = doctor(wine)
    assert returned == code and folder in said and ("Microsoft Store" in said) == bool(code)


def test_install_and_doctor_refuse_a_folder_that_the_store_redirects(wine, monkeypatch):
    private = r"C:\Local\Packages\PythonSoftwareFoundation.Python.3.11\LocalCache\Roaming"
    monkeypatch.setitem(wine.environment, "WIN_PD_OVERRIDE_APPDATA", private)
    done = wine.relxl("install", "--host", "excel")
    assert done.returncode == 2 and "python.org" in done.stderr
    assert not list(wine.drive.glob("Local/**/*.xlam"))
    code, said = doctor(wine)
    assert code == 1 and "where Excel does not look" in said


def test_a_redirection_shows_only_in_the_resolved_path(tmp_path):
    private = tmp_path / "Packages/Python/LocalCache"
    private.mkdir(parents=True)
    (tmp_path / "XLSTART").symlink_to(private)
    assert [each.ok for each in obstacles.redirection(tmp_path / "XLSTART/relxl.xlam")] == [False]
    assert not list(obstacles.redirection(tmp_path / "Packages/relxl.xlam"))


@pytest.mark.parametrize(("platform", "faults"), [("win-amd64", 0), ("win-arm64", 1)])
def test_an_arm_python_is_told_to_use_x64(monkeypatch, platform, faults):
    monkeypatch.setattr("sysconfig.get_platform", lambda: platform)
    assert ["x64 Python" in each.fix for each in obstacles.processor()] == [True] * faults
