"""The release's answers to the calls of `answers.py`, kept in `answers.json`.

To add a call, run this file with the Python of a checkout of the release, from this folder's
repository: `RELEASE/.venv/bin/python -P tests/released/record.py`.
"""

import json
import sys
from pathlib import Path

import numpy as np

import relxl
import relxl.udfs

RECORD = Path(__file__).with_name("answers.json")
REFUSED = {"refused": [True]}

# A longer table is thinned to so many evenly spaced rows, with its first and its last.
_LONGEST_TABLE, _THINNED_ROWS = 14, 5
# Of these sentences, only whether there are any is recorded.
_WORDED = ("warning", "note")
_WITHOUT_NUMBERS = {"RELXL_VERSION", "RELXL_WHY", "RELXL_HELP"}


def answer(call):
    """A column of values under each field's label. A record's columns have one row."""
    try:
        result = relxl.call(call.formula, **call.arguments)
    except relxl.InputError:
        return REFUSED
    columns = _columns(result, relxl.udfs.find(call.formula).returns, call.arguments.get("field"))
    rows = len(next(iter(columns.values())))
    if rows > _LONGEST_TABLE:
        kept = np.linspace(0, rows - 1, _THINNED_ROWS).astype(int)
        columns = {name: [column[row] for row in kept] for name, column in columns.items()}
        columns["rows"] = [rows]
    return {name: [_kept(name, value) for value in column] for name, column in columns.items()}


def _columns(result, returns, field):
    if returns == "value" or field:
        cells = [cell for row in result for cell in row] if isinstance(result, list) else [result]
        return {(field or "value").replace("_", " "): cells}
    if returns == "record":
        return {label.lower(): [value] for label, value in result}
    return {label.lower(): column for label, *column in zip(*result, strict=True)}


def _kept(name, value):
    if name in _WORDED:
        return bool(value)
    if name == "verdict":
        return value and value.partition(" (")[0]
    return value


def read():
    """Each answer is stored as the number of its list of labels, and then its columns."""
    stored = json.loads(RECORD.read_text(encoding="utf-8"))
    return {
        name: {
            label: column if isinstance(column, list) else [column]
            for label, column in zip(stored["labels"][labels], columns, strict=True)
        }
        for name, (labels, *columns) in stored["answers"].items()
    }


def write(answers):
    labels = list(dict.fromkeys(tuple(each) for each in answers.values()))
    lines = [
        f"{_json(name)}:{_json([labels.index(tuple(each)), *map(_short, each.values())])}"
        for name, each in answers.items()
    ]
    parts = [",\n".join(map(_json, labels)), ",\n".join(lines)]
    text = '{{"labels":[\n{}\n],"answers":{{\n{}\n}}}}\n'.format(*parts)
    RECORD.write_text(text, encoding="utf-8")


def _short(column):
    cells = [float(f"{each:.9g}") if isinstance(each, float) else each for each in column]
    return cells[0] if len(cells) == 1 else cells


def _json(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def main():
    here = Path(__file__).resolve().parents[2]
    if Path(relxl.__file__).is_relative_to(here):
        sys.exit("This is not the release's relxl. Use the Python of a checkout of the release.")
    sys.path.insert(0, str(here))
    from tests.released.answers import CALLS

    missing = set(relxl.udfs.FORMULAS) - _WITHOUT_NUMBERS - {c.formula for c in CALLS.values()}
    if missing:
        sys.exit(f"No call of {', '.join(sorted(missing))}.")
    write({name: answer(call) for name, call in CALLS.items()})
    print(f"{len(CALLS)} answers of {Path(relxl.__file__).parent}")


if __name__ == "__main__":
    main()
