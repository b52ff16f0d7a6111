"""Simulated tables as a user would have them, for Analyse this table."""

import datetime

import numpy as np
import xlsxwriter

from tests.fleet import Fleet

_LIVES = np.ceil(1800 * np.random.RandomState(5).weibull(2.2, 24)).tolist()
HOURS = [min(life, 2000.0) for life in _LIVES]
STATUS = ["F" if life < 2000 else "S" for life in _LIVES]
FANS = [
    ["Serial no", "Result", "Checked by", "Run hours"],
    *(
        [f"FAN-{n:03}", "NG" if status == "F" else "OK", "=lab", hours]
        for n, (status, hours) in enumerate(zip(STATUS, HOURS, strict=True))
    ),
]

CUTOFF = datetime.date(2023, 12, 31)
_FLEET = Fleet.simulate(np.random.RandomState(3), "2023-01-01", 365, 10, scale=40)
SHIPMENTS, CLAIMS = _FLEET.known_on(str(CUTOFF)).lists("lot")


def write(path, **sheets):
    """Each table starts at B3, under a title. Text such as 2023-01-31 becomes a date."""
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.write_string("A1", "Simulated data")
            for row, cells in enumerate(rows, 2):
                for column, cell in enumerate(map(_typed, cells), 1):
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(
                        row, column, cell
                    )
    return path


def _typed(cell):
    try:
        return datetime.date.fromisoformat(cell)
    except (TypeError, ValueError):
        return cell
