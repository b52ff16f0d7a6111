"""Speed in the spreadsheet: python -m tests.benchmarks.sheet"""

import compileall
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import xlsxwriter

from relxl import bundled
from relxl.hosts.calc.extension.client import trimmed
from relxl.tables.values import ErrorValue
from relxl.templates.catalogue import TEMPLATES
from tests.benchmarks.timing import duration, header, median_seconds, row, seconds
from tests.hosts.calc import Calc, Profile


def compare(title, ours, yardstick, theirs):
    row(title, duration(ours), yardstick, duration(theirs), f"{ours / theirs:.2f}")


def start_up():
    compileall.compile_dir(Path(bundled.__file__).parent, quiet=1)  # as pip does

    def python(script):
        return seconds(subprocess.check_call, [sys.executable, "-c", script])

    # xlwings is imported on both sides, as it is in the COM server.
    ours = "import xlwings, relxl; relxl.call('HYBRID_PLAN', 2, 1000, 500, 500)"
    laps = [(python(ours), python("import numpy, scipy.special, xlwings")) for _ in range(21)]
    first, bare = map(statistics.median, zip(*laps, strict=True))
    compare("First result", first, "import numpy, scipy.special and xlwings", bare)


def recalculation(calc, path, formulas, rows=0):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, np.random.default_rng(0).weibull(2, rows))
        sheet.write_column(0, 2, formulas)
    calc.open(path)
    calc.recalculate()
    assert not isinstance(calc.value("Sheet1!C1"), ErrorValue)
    return statistics.median(calc.recalculate() for _ in range(7))


def in_calc(folder):
    with Calc(Profile(folder).install()) as calc:
        ranks = recalculation(
            calc, folder / "a.xlsx", [f"=MEDIAN_RANK({i + 1},10000)" for i in range(10_000)]
        )
        versions = recalculation(calc, folder / "b.xlsx", ["=RELXL_VERSION()"] * 10_000)
        compare("10,000 `MEDIAN_RANK` cells", ranks, "10,000 `RELXL_VERSION` cells", versions)
        whole = recalculation(calc, folder / "c.xlsx", ["=LPI_MLE(A:A,2,0.1)"], 10_000)
        filled = recalculation(calc, folder / "d.xlsx", ["=LPI_MLE(A1:A10000,2,0.1)"], 10_000)
        compare("`A:A` with 10,000 rows filled", whole, "`A1:A10000`", filled)
        column = ((1.5,),) * 10_000 + tuple(zip([""] * 1_038_576))
        compare(
            "relxl's part in that: cutting the blank rows",
            median_seconds(lambda: trimmed(column), 7),
            "`A1:A10000`",
            filled,
        )
        for name in TEMPLATES:
            laps = [
                (calc.open(bundled.WORKBOOKS / f"{name}.xlsm"), calc.recalculate())
                for _ in range(5)
            ]
            opening, recalculating = map(statistics.median, zip(*laps, strict=True))
            compare(f"Recalculate `{name}`", recalculating, "Open it", opening)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        header("Task", "Time", "Yardstick", "Its time", "Ratio")
        start_up()
        in_calc(Path(scratch))
