"""What relxl bundle refuses before it fetches anything. tests/hosts/windows builds and installs."""

import hashlib
import struct

import pytest

from relxl.openxml.archive import pack
from tests.cli.conftest import assert_refused


def python_zip(minor=11, machine=0x8664, without=None):
    program = b"MZ".ljust(0x3C) + struct.pack("<I4sH", 0x40, b"PE", machine)
    files = {"python.exe": program, "pythonw.exe": program, "LICENSE.txt": ""}
    files[f"python3{minor}._pth"] = ""
    return pack({name: content for name, content in files.items() if name != without})


@pytest.fixture
def bundle(relxl, tmp_path, monkeypatch):
    """With no makensis, so that nothing here can go on to pip."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("PROGRAMFILES(X86)", raising=False)

    def run(content, *options):
        (tmp_path / "python.zip").write_bytes(content)
        checksum = hashlib.sha256(content).hexdigest().upper()  # as PowerShell prints it
        return relxl("bundle", "--python-zip", "python.zip", "--sha256", checksum, *options)

    return run


@pytest.mark.parametrize(
    ("content", "options", "reason"),
    [
        (python_zip(), ["--sha256", "0" * 64], "does not have the checksum"),
        (python_zip(), ["--sha256", "0" * 32], "has 32 characters"),
        (python_zip(), ["--python-zip", "missing.zip"], "not a file"),
        (python_zip(), ["--python-zip", "."], "not a file"),
        (b"<html>Sign in to the proxy</html>", [], "not a zip of Python"),
        (python_zip(without="LICENSE.txt"), [], "has no LICENSE.txt"),
        (python_zip(without="python311._pth"), [], "not an embeddable Python"),
        (python_zip(machine=0x14C), [], "for 32-bit Windows"),
        (python_zip(machine=0xAA64), [], "for ARM64"),
        (python_zip(minor=9), [], "is Python 3.9, and relxl needs >=3.11"),
        (python_zip(), ["-o", "python.zip", "--force"], "must end in .exe"),
        (python_zip(), ["-o", "nowhere/setup.exe"], "does not exist"),
        (python_zip(), [], "makensis was not found"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause_and_writes_nothing(bundle, tmp_path, content, options, reason):
    assert_refused(bundle(content, *options), reason)
    assert [each.name for each in tmp_path.iterdir()] == ["python.zip"]


def test_an_earlier_setup_is_kept_until_a_new_one_is_whole(bundle, tmp_path):
    (tmp_path / "relxl-setup.exe").write_text("earlier")
    assert_refused(bundle(python_zip()), "add --force")
    assert_refused(bundle(python_zip(), "--force"), "makensis")
    assert (tmp_path / "relxl-setup.exe").read_text() == "earlier"
