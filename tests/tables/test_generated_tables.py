"""Tables made at random, with the units known that they hold."""

import csv
import io
import random
from math import inf

import pytest

from relxl.cells.life import read_life
from relxl.engine.errors import InputError
from relxl.tables.ranges import Range
from tests.tables.conftest import units_of

TABLES = 250
HARMLESS = {
    **dict.fromkeys(("No.", "#", "Sample", "Unit", "Index"), lambda row, _: row + 1),
    **dict.fromkeys(("Serial", "S/N", "Serial number"), lambda _, r: r.randrange(10**5)),
    **dict.fromkeys(("Station", "Slot", "Position", "Rig no"), lambda _, r: r.randrange(3)),
    **dict.fromkeys(("Fixture", "Sample ID"), lambda _, r: r.choice(["F1", "F2", "S1"])),
    **dict.fromkeys(("Operator", "Tested by"), lambda _, r: r.choice(["AB", "C", "Max", "S"])),
    **dict.fromkeys(("Notes", "Comments"), lambda _, r: r.choice(["", "", "ok", "noisy, 2 h"])),
    "Test date": lambda _, r: f"2024-03-{r.randrange(10, 28)}",
}
UNKNOWN = ["Stück", "qte", "X7", "Wert", "k", "Effectif", "Flag", "Code", "Befund", "m_2", "Weight"]
CODES = [
    *(("F", "S"), (1, 0), (0, 1), (2, 1), ("ja", "nein"), ("x", ""), ("", "*"), ("Fail", "Pass")),
    *(("Failed", "Running"), ("NG", "OK"), ("kaputt", "heil"), (True, False), (1, -1)),
]


def lives(rng):
    """Rows of time, failed and count, with a failure, a suspension and a count above 1."""
    rows = [
        [rng.randrange(100, 99_000) / 10, rng.random() < 0.6, rng.choice([1, 1, 1, 2, 3, 40])]
        for _ in range(rng.randrange(3, 25))
    ]
    rows[0][1], rows[1][1], rows[2][2] = True, False, rng.randrange(4, 9)
    rng.shuffle(rows)
    return rows


def with_harmless(rng, columns):
    height = len(next(iter(columns.values())))
    for title in rng.sample(sorted(HARMLESS), rng.randrange(5)):
        columns[title] = [HARMLESS[title](row, rng) for row in range(height)]
    titles = rng.sample(sorted(columns), len(columns))
    return [titles, *map(list, zip(*(columns[title] for title in titles), strict=True))]


def expected(rows, *, status=True, counts=True):
    return sorted(
        (time, time if failed or not status else inf)
        for time, failed, count in rows
        for _ in range(count if counts else 1)
    )


@pytest.fixture(params=["file", "cells"])
def read(request, read_file):
    def from_file(table, rng):
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows(table)
        return units_of(read_file(text.getvalue()))

    def from_cells(table, _):
        data = read_life(Range.of("times", table))
        return expected(zip(data.lower, data.failed, data.counts.astype(int), strict=True))

    return from_file if request.param == "file" else from_cells


def test_harmless_columns_are_never_refused(read):
    for seed in range(TABLES):
        rng = random.Random(seed)
        rows = lives(rng)
        times, failed, counts = zip(*rows, strict=True)
        has_status, has_counts = rng.random() < 0.5, rng.random() < 0.5
        columns = {rng.choice(["Time", "Hours", "Life (h)", "Cycles to failure"]): times}
        columns |= {"Status": ["SF"[each] for each in failed]} if has_status else {}
        columns |= {"Qty": counts} if has_counts else {}
        table = with_harmless(rng, columns)
        assert read(table, rng) == expected(rows, status=has_status, counts=has_counts), table


@pytest.mark.parametrize("hidden", ["count", "status", "mode"])
def test_a_column_under_an_unknown_name_is_read_or_refused(read, hidden):
    outcomes = set()
    for seed in range(TABLES):
        rng = random.Random(seed)
        rows = lives(rng)
        times, failed, counts = zip(*rows, strict=True)
        name, codes = rng.choice(UNKNOWN), rng.choice(CODES)
        if hidden == "count":
            name = rng.choice([name, "n_units"])
            columns = {"Status": ["SF"[each] for each in failed], name: counts}
        elif hidden == "status":
            columns = {"Qty": counts, name: [codes[not each] for each in failed]}
        else:
            running = rng.choice(["Suspended", "censored", "läuft", "", "-", "EOT"])
            modes = [rng.choice(["Leak", "Crack", "M3"]) if each else running for each in failed]
            columns = {"Qty": counts, name: modes}
        table = with_harmless(rng, {"Time": times} | columns)
        try:
            assert read(table, rng) == expected(rows), table
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
