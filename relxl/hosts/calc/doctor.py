"""Try each link from a Calc cell to the engine."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl
import xlsxwriter

import relxl
from relxl.hosts.calc import installer, office, package, venv
from relxl.hosts.host import REINSTALL, Check
from relxl.hosts.known_answers import KNOWN_ANSWERS, check_answers
from relxl.tables.values import ErrorValue

_STALE = "not calculated"


def check() -> Iterator[Check]:
    if not installer.present():
        yield Check("LibreOffice", False, "not found", "install Calc, or put soffice on PATH")
        return
    yield Check("LibreOffice", True, office.run("soffice", "--version").stdout.strip())
    listing = office.unopkg("list", package.IDENTIFIER)
    if listing.returncode:
        listing = office.run("unopkg", "list", "--shared", package.IDENTIFIER)
    if listing.returncode:
        yield Check("extension", False, "not installed", REINSTALL)
        return
    yield Check("extension", True, package.IDENTIFIER, caution=venv.caution())

    rows = _calculate(["RELXL_VERSION()", "RELXL_WHY()", *(each.text for each in KNOWN_ANSWERS)])
    if not rows or rows[0][0] in (_STALE, ErrorValue.NAME):
        fix = f"close LibreOffice, check that it has Python support (python3-uno), and {REINSTALL}"
        yield Check("add-in", False, "Calc did not calculate relxl's formulas", fix)
        return
    yield Check("add-in", True, "Calc binds relxl's formulas")
    (version, _), (_, reason), *answers = rows
    if isinstance(version, ErrorValue):
        yield Check("worker", False, str(reason).partition(";")[0], REINSTALL)
        return
    found = f"relxl {version}, and this command is {relxl.__version__}"
    yield Check("worker", version == relxl.__version__, found, REINSTALL)
    yield check_answers([value for value, _ in answers], REINSTALL)


def _calculate(formulas: list[str]) -> list[list[object]]:
    """The first two cells of each formula's result, from a fresh calculation in Calc."""
    with tempfile.TemporaryDirectory() as folder:
        asked, answered = Path(folder, "doctor.xlsx"), Path(folder, "out", "doctor.xlsx")
        with xlsxwriter.Workbook(asked) as book:
            sheet = book.add_worksheet()
            for row, formula in enumerate(formulas):
                sheet.write_array_formula(row, 0, row, 1, f"{{={formula}}}", None, _STALE)
        options = "--headless", "--convert-to", "xlsx", "--outdir", str(answered.parent)
        office.run("soffice", _copied_profile(Path(folder, "profile")), *options, str(asked))
        if not answered.exists():
            return []
        cells = openpyxl.load_workbook(answered, data_only=True).active.iter_rows(max_col=2)
        return [[_value(cell.value, cell.data_type) for cell in row] for row in cells]


def _copied_profile(folder: Path) -> str:
    """The option that starts a Calc of its own, with the user's extensions.

    On the user's profile the work would go to a Calc that is running there, which then ends if it
    has no document open.
    """
    extensions = Path("user", "uno_packages")
    if (office.profile() / extensions).is_dir():
        shutil.copytree(office.profile() / extensions, folder / extensions)
    return f"-env:UserInstallation={folder.as_uri()}"


def _value(value: object, kind: str) -> object:
    return ErrorValue(value) if kind == "e" else float(value) if isinstance(value, int) else value
