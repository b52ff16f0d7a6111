"""Which files of a wheel go into the set-up, and where."""

import fnmatch
import re
import zipfile
from pathlib import Path

from relxl.hosts.windows.wheels import Wheel
from relxl.openxml.archive import pack

SITE_PACKAGES = "Lib/site-packages"
LAUNCHER_WHEEL = "distlib"
"""It has the small program from which pip makes each command's .exe."""

_NOT_FREE = (
    # xlwings PRO, its compiled part, and the terms of those two.
    "xlwings/pro/*",
    "xlwings/xlwingslib*",
    "xlwings-*.dist-info/*LICENSE_PRO*",
    "pythonwin/*",  # an editor, which some releases of pywin32 give Microsoft's MFC library
)
# Every subpackage of numpy and scipy stays. Which of them import each other changes between
# releases, and a set-up is built from whichever release is the newest on the day.
_NOT_USED = (
    # The rest of a tests folder stays, since numpy.testing has imported from there.
    "*/tests/test_*",
    "*/tests/data/*",
    "*.a",
    "*.chm",
    "*.h",
    "*.lib",
    "*.pxd",
    "*.pyi",
    "*.whl",
    "adodbapi/*",
    "isapi/*",
    "win32*/demos/*",
    "win32*/test/*",
    "xlwings/addin/*",
    "xlwings/html/*",
    "xlwings/js/*",
    "xlwings/quickstart*",
    f"{LAUNCHER_WHEEL}/*",
)
_LEFT_OUT = re.compile("|".join(map(fnmatch.translate, _NOT_FREE + _NOT_USED)), re.IGNORECASE)


def is_left_out(name: str) -> bool:
    """`name` is a file's path in its wheel."""
    return _LEFT_OUT.match(name) is not None


def unpack(wheel: Wheel, home: Path) -> None:
    """Install a wheel for the Python in `home`, without its commands and headers."""
    with zipfile.ZipFile(wheel.path) as archive:
        for entry in archive.infolist():
            if not entry.is_dir() and (place := _place_of(entry.filename)):
                entry.filename = place
                archive.extract(entry, home)


def _place_of(name: str) -> str | None:
    top, _, rest = name.partition("/")
    if top.endswith(".data"):
        kind, _, name = rest.partition("/")
        if kind == "data":  # xlwings' DLLs, which belong beside python.exe
            return name
        if kind not in ("purelib", "platlib"):
            return None
    return None if is_left_out(name) else f"{SITE_PACKAGES}/{name}"


def write_commands(launcher: Wheel, home: Path) -> None:
    """relxl.exe, and the two scripts that the Start menu runs.

    relxl is a program because a batch file would read an & in a file's name as a command.
    """
    with zipfile.ZipFile(launcher.path) as archive:
        program = archive.read(f"{LAUNCHER_WHEEL}/t64.exe")
    starts = b"#!<launcher_dir>\\..\\python.exe -I\r\n"
    script = pack({"__main__.py": "from relxl.cli.main import main\n\nmain()\n"})
    (home / "Scripts").mkdir()
    (home / "Scripts/relxl.exe").write_bytes(program + starts + script)
    scripts = {
        "doctor.cmd": '@"%~dp0Scripts\\relxl.exe" doctor\n@pause\n',
        "prompt.cmd": '@set "PATH=%~dp0Scripts;%PATH%"\n@"%ComSpec%" /k relxl --help\n',
    }
    for name, text in scripts.items():
        (home / name).write_text(text, "ascii", newline="\r\n")
