"""Every formula of each workbook, calculated again in the interpreter through the built add-in."""

import shutil

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from relxl import bundled
from tests.templates.cached import filled, stored


@pytest.mark.parametrize("path", sorted(bundled.WORKBOOKS.glob("*.xlsm")), ids=lambda p: p.stem)
def test_a_workbook_calculates_to_its_stored_values(host, path, tmp_path):
    host.app.open_workbook(shutil.copy(path, tmp_path))
    host.run("Application.CalculateFull", "0")
    assert host.dll.sent, "the add-in was not called"
    for name, cells in stored(path).items():
        shown = filled(host.run(f'Sheets("{name}").Range("A1", Sheets("{name}").UsedRange).Value2'))
        expected = {
            at: v if isinstance(v, str) else pytest.approx(v, rel=1e-8) for at, v in cells.items()
        }
        differing = [at for at in {*shown, *expected} if shown.get(at) != expected.get(at)]
        assert not [(name, at, shown.get(at), expected.get(at)) for at in sorted(differing)[:3]]

    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, ArrayFormula):
                where = f'Sheets("{sheet.title}").Range("{cell.coordinate}")'
                if host.run(f"CallsRelxl({where}.Formula)"):
                    length = host.run(f"Len({where}.FormulaR1C1)")
                    assert length <= 255, f"link repair cannot enter {where}"
