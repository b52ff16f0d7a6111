"""The parts of the build that need no host. pip is the real one, on a folder of made-up wheels."""

import importlib.util
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import relxl
from relxl import bundled
from relxl.hosts.windows import contents, copies, licences, product, steps, wheels
from relxl.hosts.windows.embedded import EmbeddedPython
from relxl.openxml.archive import pack
from relxl.udfs.formula import Formula
from tests.hosts.windows.import_everything import imports


def made_up(folder, name, version="1", *fields, tag="py3-none-any", files=("@/LICENSE",)):
    """In a file's name, @ stands for the folder of metadata."""
    info = f"{name}-{version}.dist-info"
    header = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}", *fields]
    parts = {each.replace("@", info): each for each in files}
    parts[f"{info}/METADATA"] = "\n".join(header)
    parts[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}"
    path = folder / f"{name}-{version}-{tag}.whl"
    path.write_bytes(pack(parts))
    return wheels.Wheel.read(path)


def files_in(folder):
    return {each.relative_to(folder).as_posix() for each in folder.rglob("*") if each.is_file()}


@pytest.fixture
def index(tmp_path, monkeypatch):
    """The only place that pip may look, said as a user would say it."""
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    return tmp_path


def test_wheels_are_for_windows_the_zips_python_and_the_users_constraints(index, monkeypatch):
    needs = (
        'Requires-Dist: onwindows; platform_system == "Windows"',
        'Requires-Dist: elsewhere; platform_system != "Windows"',
        'Requires-Dist: fornewer; python_version >= "3.40"',
        'Requires-Dist: optional; extra == "all"',
    )
    for version in "1", "2":
        made_up(index, "top", version, *needs, tag="cp340-cp340-win_amd64")
    made_up(index, "top", "1", tag="cp311-cp311-win_amd64")
    for name in "onwindows", "elsewhere", "fornewer", "optional":
        made_up(index, name)
    (index / "constraints.txt").write_text("top<2")
    monkeypatch.setenv("PIP_CONSTRAINT", str(index / "constraints.txt"))
    asked = ["top", 'pytest; extra == "test"']
    fetched = wheels.fetch(wheels.find_pip(), asked, "3.40", index / "fetched")
    assert [each.name for each in fetched] == ["fornewer", "onwindows", "top"]
    assert fetched[-1].path.name == "top-1-cp340-cp340-win_amd64.whl"


def test_a_wheel_that_pip_cannot_find_is_named(index):
    with pytest.raises(relxl.InputError, match=r"for Python 3\.12;.* It said: .*numpy"):
        wheels.fetch(wheels.find_pip(), ["numpy"], "3.12", index / "fetched")


def test_without_pip_it_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(relxl.InputError, match="--with pip"):
        wheels.find_pip()


def test_a_wheel_is_unpacked_with_its_dlls_beside_python_and_nothing_of_xlwings_pro(tmp_path):
    files = (
        *("xlwings/udfs.py", "xlwings/pro/reports/main.py", "xlwings/xlwingslib.cp311.pyd"),
        *("xlwings-1.data/data/xlwings64.dll", "xlwings-1.data/scripts/tool", "@/LICENSE_PRO.txt"),
    )
    contents.unpack(made_up(tmp_path, "xlwings", files=files), tmp_path / "home")
    assert files_in(tmp_path / "home") == {
        "xlwings64.dll",
        "Lib/site-packages/xlwings/udfs.py",
        "Lib/site-packages/xlwings-1.dist-info/METADATA",
        "Lib/site-packages/xlwings-1.dist-info/WHEEL",
    }


def test_relxl_imports_nothing_that_the_setup_leaves_out():
    for_windows = ("winreg", "pythoncom", "win32")  # the tests under Wine import these too
    statements = {each for each in imports() if not each.split()[1].startswith(for_windows)}
    listing = "import sys\nfor m in [*sys.modules.values()]: print(vars(m).get('__file__') or '')"
    script = "\n".join([*sorted(statements), listing])
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    libraries = Path(sysconfig.get_path("platlib"))
    paths = (each for each in map(Path, printed.splitlines()) if each.is_relative_to(libraries))
    loaded = {each.relative_to(libraries).as_posix() for each in paths}
    assert "scipy/special/__init__.py" in loaded
    # xlwings tries its PRO part, and does without it.
    needed = (each for each in loaded if not each.startswith(("xlwings/pro", "xlwings/xlwingslib")))
    assert list(filter(contents.is_left_out, needed)) == []


def write_licences(home, wheel):
    (home / "LICENSE.txt").write_text("Python's")
    licences.write(home, product.declared(), EmbeddedPython(b"", "0" * 64, 11), [wheel])
    return home / "licences"


@pytest.mark.parametrize(
    "field",
    [
        "License-Expression: BSD-3-Clause AND (0BSD OR MIT)",
        "License: MIT",
        "Classifier: License :: OSI Approved :: BSD License",
    ],
)
def test_a_free_licence_is_listed_and_carried(tmp_path, field):
    wheel = made_up(tmp_path, "lib", "1", field, files=["@/licenses/part/COPYING", "@/RECORD"])
    folder = write_licences(tmp_path, wheel)
    expected = {"contents.txt", "relxl/LICENSE.txt", "python/LICENSE.txt", "lib/part/COPYING"}
    assert files_in(folder) == expected
    assert f"lib 1: {field.rpartition(': ')[2]}" in (folder / "contents.txt").read_text()


@pytest.mark.parametrize(
    ("field", "files", "reason"),
    [
        ("License-Expression: MIT AND LicenseRef-Proprietary", ["@/LICENSE"], "Proprietary"),
        ("License: MIT, but not for commercial use", ["@/LICENSE"], "not known to be free"),
        ("Summary: says nothing", ["@/LICENSE"], "not known to be free"),
        ("License: MIT", [], "does not carry the text"),
    ],
)
def test_any_other_library_is_refused(tmp_path, field, files, reason):
    with pytest.raises(relxl.InputError, match=f"lib 1 .*{reason}"):
        write_licences(tmp_path, made_up(tmp_path, "lib", "1", field, files=files))


def test_a_checkout_is_laid_out_as_its_wheel_is(tmp_path):
    product.copy_to(tmp_path)
    script = "import relxl.bundled as b; print(b.DATA)"
    data = subprocess.check_output([sys.executable, "-Bc", script], cwd=tmp_path, text=True).strip()
    assert Path(data) == tmp_path / "relxl/_bundled/workbooks/data"
    assert files_in(Path(data)) == files_in(bundled.DATA)
    assert files_in(tmp_path / "relxl/_bundled/vba") == files_in(bundled.VBA)
    assert not list(tmp_path.rglob("*.pyc"))


def test_the_addin_is_written_only_after_the_known_answers_are_right(monkeypatch):
    written = []
    monkeypatch.setattr(steps.installer, "install", lambda: written.append("add-in"))
    steps.install()
    monkeypatch.setattr(Formula, "show", lambda *_: 1.0)
    with pytest.raises(relxl.InputError, match="gave 1, not"):
        steps.install()
    assert written == ["add-in"]


def test_a_copy_of_a_template_never_replaces_an_earlier_one(tmp_path):
    first = copies.new_copy(bundled.WORKBOOKS / "audit.xlsm", tmp_path / "relxl")
    first.write_text("filled in")
    second = copies.new_copy(bundled.WORKBOOKS / "audit.xlsm", tmp_path / "relxl")
    assert (second.name, first.read_text()) == ("audit 2.xlsm", "filled in")
    assert files_in(copies.new_copy(bundled.DATA, tmp_path)) == files_in(bundled.DATA)
