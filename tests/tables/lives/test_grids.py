"""A grid of readings, and a column for each level of stress."""

from math import inf

import pytest

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.lives.file import read_stressed_file
from tests.support import columns, record
from tests.tables.conftest import units_of

UNITS = [(0, 100)] * 2 + [(100, 250)] + [(250, 500)] * 2 + [(500, inf)]


@pytest.mark.parametrize(
    "content",
    [
        "Lot,Units,100 h,250 h,500 h\nA,6,2,1,2",
        "Lot,Sample size,100,250,500\nA,6,2,3,5",
        "500 h,250 h,100 h,Units\n2,1,2,6",
        "```csv\nLot,Units,100,250,500\nA,6,2,1,2\n```",
        "Oven 3\n,,Hours\nLot,n,100,250,500\nA,6,2,1,2",
        "Los;Anzahl;nach 100 Std;nach 250 Std;nach 500 Std\nA;6;2;1;2",
        "Lot,On test,0h,100h,200h,250h,500h,900h\nA,6,0,2,-,1,2,",
    ],
)
def test_a_grid_gives_inspections_and_survivors(read_file, content):
    assert units_of(read_file(content)) == UNITS


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("A,6,2,,1", "no failure, or no reading"),
        ("A,6,5,4,0", "more failures than the row has units"),
        ("A,6,2,1.5,0", "whole number"),
    ],
)
def test_what_cannot_be_a_count_is_refused(read_file, row, reason):
    with pytest.raises(InputError, match=reason):
        read_file("Lot,Units,100,250,500\n" + row)


def test_a_grid_has_a_limit(read_file):
    times = range(1, limits.READINGS + 2)
    with pytest.raises(InputError, match="the limit is 1,000"):
        read_file(f"Units,{','.join(map(str, times))}\n5{',0' * len(times)}")


def test_each_row_of_a_grid_keeps_its_level_or_lot():
    grid = [["Temp (C)", "Units", 168, 500, 1000], [125, 50, 1, 4, 3], [150, 40, 9, 14, 6]]
    listed = [["Temp (C)", "Start", "End", "Count"]]
    for level, units, *failures in grid[1:]:
        ends = (0, 168), (168, 500), (500, 1000), (1000, None)
        counts = *failures, units - sum(failures)
        listed += [[level, *pair, count] for pair, count in zip(ends, counts, strict=True)]
    fits = [record("ALT_FIT", each, "Temp (C)", "arrhenius C", 55) for each in (grid, listed)]
    assert (fits[0].units, fits[0].loglik) == (90, pytest.approx(fits[1].loglik))
    grid[0][0] = "Lot"
    assert columns("LIFE_GROUPS", None, grid).units == [50, 40]


@pytest.mark.parametrize(
    ("header", "levels"),
    [
        ("85 °C;125 °C", [85, 125]),
        ("T = 358 K;T = 398 K", [358, 398]),
        ("2,5 V;3 V", [2.5, 3]),
        ("85;125", [85, 125]),
    ],
)
def test_a_column_for_each_level(tmp_path, header, levels):
    (tmp_path / "data").write_text(f"{header}\n900;200\n1400;>300\n2100;", "utf-8")
    found = read_stressed_file(tmp_path / "data", ["Level"], choices=Choices(layout="wide"))
    assert found.data.columns["stress_1"].tolist() == [levels[0]] * 3 + [levels[1]] * 2
    assert (found.data.failures, found.stresses[0].name) == (4, "Level")


def test_a_block_that_is_headed_by_levels_is_an_accelerated_test():
    block = [["358 K", "398 K"], [900, 210], [1400, 380], [2100, 640]]
    want = record(
        "ALT_FIT", [900, 1400, 2100, 210, 380, 640], [358] * 3 + [398] * 3, "arrhenius K", 318
    )
    assert record("ALT_FIT", block, "Temperature", "arrhenius K", 318).b10 == pytest.approx(
        want.b10
    )
    with pytest.raises(InputError, match='use "arrhenius K"'):
        record("ALT_FIT", block, "Temperature", "arrhenius C", 45)
