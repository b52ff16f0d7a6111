"""Set-ups of Windows in which Excel cannot start relxl, though a terminal can."""

import contextlib
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from relxl.hosts.host import Check

# Two of Defender's rules for reducing the attack surface.
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_WIN32_CALLS_RULE = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_BLOCKING = ("1", "6")  # block, and warn; the other states only record, or are off
_MACHINE = "HKEY_LOCAL_MACHINE"
_USER = "HKEY_CURRENT_USER"
# A company's policy overrides what the user chose in the Trust Center.
_EXCEL_SECURITY = (
    r"SOFTWARE\Microsoft\Office\16.0\Excel\Security",
    r"SOFTWARE\Policies\Microsoft\Office\16.0\Excel\Security",
)
_GROUP_POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_LOCAL_SETTINGS = r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_DEVICE_MANAGEMENT = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_EXCEL = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_OTHER_PYTHON = "install the x64 Python from python.org, and relxl in a new environment of it"


def processor() -> Iterator[Check]:
    if sysconfig.get_platform() == "win-arm64":
        found = "this Python is for ARM64, for which xlwings has no DLL"
        yield Check("processor", False, found, _OTHER_PYTHON)


def redirection(addin: Path) -> Iterator[Check]:
    """Windows gives an app from the Store a private copy of what it writes under APPDATA."""
    real = addin.resolve()
    folders = [part.casefold() for part in real.parts]
    pairs = zip(folders, folders[2:], strict=False)
    if ("packages", "localcache") in pairs:
        found = (
            "this Python is from the Microsoft Store, so Windows moves the add-in to "
            f"{real.parent}, where Excel does not look"
        )
        yield Check("add-in", False, found, _OTHER_PYTHON)


def store_excel() -> Iterator[Check]:
    path = _values(_USER, _EXCEL).get("") or _values(_MACHINE, _EXCEL).get("")
    if path:
        from_store = "windowsapps" in PureWindowsPath(path.casefold()).parts
        found = (
            f"{path}, from the Microsoft Store, hangs on starting Python" if from_store else path
        )
        yield Check("Excel", not from_store, found, "replace it with Office's desktop installation")


def signatures() -> Iterator[Check]:
    chosen, policy = (_values(_USER, path) for path in _EXCEL_SECURITY)
    if (chosen | policy).get("requireaddinsig") != "1":
        return
    setting = '"Require Application Add-ins to be signed by Trusted Publisher"'
    fix = f"turn off {setting} under Trust Center > Add-ins, or use Calc"
    if "requireaddinsig" in policy:
        fix = "ask your administrator to sign relxl.xlam or to lift that policy, or use Calc"
    caution = "If relxl.xlam has been signed since it was installed, this does not stop it."
    found = "Excel runs only signed add-ins (requireaddinsig), and relxl's is not signed"
    yield Check("signature", False, found, fix, caution)


def defender(python: str, addin: str) -> Iterator[Check]:
    """Each rule, with the file that must be excluded from it."""
    yield from _rule(
        _CHILD_PROCESS_RULE, "Office from starting other programs", python, '"Access is denied"'
    )
    yield from _rule(
        _WIN32_CALLS_RULE, "macros from calling Windows", addin, "no working relxl tab"
    )


def _rule(rule: str, blocked: str, file: str, outcome: str) -> Iterator[Check]:
    if _rule_state(rule) not in _BLOCKING:
        return
    found, path = f"a rule blocks {blocked}", PureWindowsPath(file)
    if {path, *path.parents} & set(map(PureWindowsPath, _exclusions())):
        yield Check("Defender", True, f"{found}, but {path.name} is excluded")
        return
    fix = (
        f"ask your administrator to exclude {file} from the attack surface reduction rule "
        f"{rule}, or use Calc"
    )
    caution = "If Self-test passes in Excel, there is an exclusion that this command cannot see."
    yield Check("Defender", False, f"{found}, so Excel gets {outcome}", fix, caution)


def _rule_state(rule: str) -> str | None:
    """From the first place that sets it, in the order in which they override each other."""
    listed = _values(_MACHINE, _DEVICE_MANAGEMENT).get("asrrules", "").casefold().split("|")
    managed = {name.strip(): state for name, _, state in (each.partition("=") for each in listed)}
    for states in (
        _values(_MACHINE, rf"{_GROUP_POLICY}\Rules"),
        managed,
        _values(_MACHINE, rf"{_LOCAL_SETTINGS}\Rules"),
    ):
        if rule in states:
            return states[rule].strip()
    return None


def _exclusions() -> list[str]:
    return [
        *_values(_MACHINE, rf"{_GROUP_POLICY}\ASROnlyExclusions"),
        *_values(_MACHINE, _DEVICE_MANAGEMENT).get("asronlyexclusions", "").split("|"),
        *_values(_MACHINE, rf"{_LOCAL_SETTINGS}\ASROnlyExclusions"),
    ]


def _values(hive: str, path: str) -> dict[str, str]:
    """A registry key's values by their names in lower case. Empty if it cannot be read."""
    values: dict[str, str] = {}
    if sys.platform == "win32":
        import winreg

        access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
        with (
            contextlib.suppress(OSError),
            winreg.OpenKey(getattr(winreg, hive), path, 0, access) as key,
        ):
            for index in range(winreg.QueryInfoKey(key)[1]):
                name, value, _ = winreg.EnumValue(key, index)
                values[name.casefold()] = str(value)
    return values
