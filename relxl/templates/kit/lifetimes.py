"""The columns of a list of lifetimes, and a file's lifetimes as what stands in them."""

from typing import Any

import numpy as np

from relxl.engine.types import Flags, Floats
from relxl.tables.lives.schema import LifeReading
from relxl.templates.kit.data import TEXT, Field

LOT = Field("lot", "Lot", "may be left empty if there is one.", TEXT)
TIME = Field("time", "Time", "a number above 0.")
STATUS = Field(
    "status",
    "Status",
    "F for failed, or S for suspended. Empty throughout: all failed.",
    TEXT,
    {"validate": "list", "source": ["F", "S"], "error_type": "warning"},
)
COUNT = Field(
    "count",
    "Count",
    "units on the row. Empty throughout: 1.",
    validation={"validate": "integer", "criteria": ">=", "value": 0},
)
START = Field("start", "Start", "in place of Time, when the unit was last seen working.")
END = Field("end", "End", "when it was found failed. Empty: it still works.")
ENTRY = Field("entry", "Entry", "its age when the record began, if it was not new.")
GROUP = Field("lot", "Group", "optional. A supplier, a design or a lot, to compare.", TEXT)
MODE = Field("mode", "Mode", "optional. How the unit failed.", TEXT)


def as_entered(source: LifeReading, warnings_in: str = "title") -> dict[str, Any]:
    """What the reading warned of goes in a text input, which the report shows."""
    data = source.data
    timed = data.exact | ~data.failed
    columns = {
        "time": _where(timed, data.lower),
        "status": _where(timed, np.where(data.failed, "F", "S")),
        "count": data.counts.astype(int).tolist(),
        "start": _where(~timed & (data.lower > -np.inf), data.lower),
        "end": _where(~timed, data.upper),
        "entry": _where(data.entry > 0, data.entry),
        **{
            name: [each or None for each in column.tolist()] if name == "mode" else column.tolist()
            for name, column in data.columns.items()
        },
    }
    entered = {f"data_{name}": cells for name, cells in columns.items()}
    return entered | {
        "time_unit": source.time_unit or None,
        warnings_in: str(source.notices) or None,
    }


def _where(shown: Flags, values: Floats) -> list[Any]:
    """Blank on the other rows."""
    if not shown.any():
        return []
    return list(np.where(shown, values.astype(object), np.array(None)).tolist())
