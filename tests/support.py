"""Short ways to call formulas, and data that several tests share."""

import site
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import relxl
from relxl.engine.core.lifetimes import Lifetimes
from relxl.tables.lives.schema import LifeReading
from relxl.tables.values import key

ROOT = Path(__file__).parents[1]
SEO = [74, 34, 63, 107, 29, 13, 8.9, 15, 82, 29, 4.1, 18, 49, 96, 41, 24, 48, 95, 53, 28]


class Fields(dict):
    def __getattr__(self, name):
        return self[key(name)]


def record(name, /, *args, **kwargs):
    return Fields((key(label), value) for label, value in relxl.call(name, *args, **kwargs))


def columns(name, /, *args, **kwargs):
    table = relxl.call(name, *args, **kwargs)
    return Fields((key(label), list(values)) for label, *values in zip(*table, strict=True))


def refusal(name, /, *args, **kwargs):
    with pytest.raises(relxl.InputError) as caught:
        relxl.call(name, *args, **kwargs)
    return str(caught.value)


def as_rows(value):
    """A value as the rows of a range. A list is a column."""
    if not isinstance(value, list):
        return [[value]]
    return value if isinstance(value[0], list) else [[each] for each in value]


def example_arguments(formula):
    return [formula.example.get(name) for name in formula.names]


def same_cells(rows, rel=1e-9):
    """Equal to rows that hold the same texts and errors, and nearly the same numbers."""
    return [
        [pytest.approx(c, rel=rel, abs=1e-12) if isinstance(c, float) else c for c in row]
        for row in as_rows(rows)
    ]


def borrowing_environment(home):
    """The Python of a new virtual environment that has our libraries, after its own."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()))
    return home / "bin/python"


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return result


def censor(lives, scheme, random):
    """Times and status under a scheme. About 60% fail, unless all do."""
    if scheme == "complete":
        return lives, np.ones(len(lives))
    if scheme == "type II":
        stop = np.sort(lives)[round(0.6 * len(lives)) - 1]
    else:
        stop = 0.95 if scheme == "time" else random.uniform(0, 2.2, len(lives))
    return np.minimum(lives, stop), (lives <= stop).astype(float)


def inspected(lives, last_inspections, schedule):
    """Each unit is inspected on the schedule, up to a last inspection of its own."""
    edges = np.array([0, *schedule, np.inf])
    found = edges.searchsorted(lives)
    failed = lives <= last_inspections
    lower = np.where(failed, edges[found - 1], last_inspections)
    return Lifetimes.of(lower, np.where(failed, edges[found], np.inf))


def reading_of(lots, unit=""):
    """As if a file had held these lots of `LifeData`."""
    times, failed, counts = (
        np.concatenate([getattr(lot, name) for lot in lots.values()])
        for name in ("times", "failed", "counts")
    )
    names = np.repeat(np.array(list(lots), object), [len(lot.times) for lot in lots.values()])
    upper = np.where(failed, times, np.inf)
    return LifeReading(Lifetimes.of(times, upper, None, counts, {"lot": names}), unit)
