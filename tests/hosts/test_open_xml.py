"""The add-in and every workbook, against the Open XML schemas and Excel's own rules."""

import subprocess
import sys
from pathlib import Path

import pytest

from relxl import bundled
from relxl.openxml.archive import pack, unpack


def audit(path):
    command = [Path(sys.executable).with_name("openxml-audit"), "--validator", "ooxml", path]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("path", sorted(bundled.WORKBOOKS.glob("*.xlsm")), ids=lambda p: p.stem)
def test_a_template_is_valid(path):
    done = audit(path)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_addin_is_valid(addin_file):
    done = audit(addin_file)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_check_can_fail(addin_file, tmp_path):
    parts = unpack(addin_file.read_bytes())
    ribbon = "customUI/customUI14.xml"
    parts[ribbon] = parts[ribbon].replace(b"<tabs>", b"<tabs><misplaced/>")
    (tmp_path / "faulty.xlam").write_bytes(pack(parts))
    done = audit(tmp_path / "faulty.xlam")
    assert done.returncode == 1 and "misplaced" in done.stdout
