"""Rows that sum up the others."""

import pytest

from relxl.engine.errors import InputError

ROWS = "SN1,410\nSN2,520\nSN3,600\nSN4,760\nSN5,883\n"  # their sum is 3173, and their mean 634.6
NAMES = "Alfa,410\nBravo,520\nCharlie,600\nDelta,760\nEcho,883\n"

SUMMED = {
    "a sum": (ROWS + "Yhteensä,3173", "7"),
    "a mean": (ROWS + "Keskiarvo,634.6", "7"),
    "a rounded mean": (ROWS + "Keskiarvo,635", "7"),
    "a standard deviation": (ROWS + "Hajonta,188.5", "7"),
    "a label with digits": (ROWS + "Kaikki 5,3173", "7"),
    "no label": (ROWS + ",634.6", "7"),
    "among names": (NAMES + "Yhteensä,3173", "7"),
    "a mean among names": (NAMES + "Keskiarvo,634.6", "7"),
    "on top": ("Yhteensä,3173\n" + ROWS, "2"),
    "with others under it": (ROWS + "Yhteensä,3173\nSuurin,883", "7,8"),
    "under a spare unit": (ROWS + "spare,27\nYhteensä,3200", "8"),
    "subtotals": (ROWS + "Väli,3173\nSN6,5\nSN7,9\nVäli,14\nKaikki,3187", "7,10,11"),
}


@pytest.mark.parametrize("form", SUMMED)
def test_the_rows_to_skip_are_named(read_file, form):
    rows, numbers = SUMMED[form]
    with pytest.raises(InputError, match=rf"--skip-rows {numbers}$"):
        read_file("Serial,Hours\n" + rows)


@pytest.mark.parametrize(
    ("content", "row"),
    [
        ("Lot,Start,End,Count\nA,0,10,5\nA,10,20,3\nTotal,0,20,8", 4),
        ("Lot,Units,24,48,96\nA,50,1,0,3\nB,50,4,3,2\nYht,100,5,3,5", 4),
        ("Lot,Units,24,48\nA,50,0,0\nB,50,0,0\nTotal,100,0,0", 4),
    ],
)
def test_inspections_and_grids_have_totals_too(read_file, content, row):
    with pytest.raises(InputError, match=f"--skip-rows {row}"):
        read_file(content)


def test_a_total_among_lots_may_have_a_running_number(read_file):
    rows = "1,Noord,410\n2,Noord,520\n3,Zuid,600\n4,Zuid,760\n5,Totaal,2290"
    with pytest.raises(InputError, match="--skip-rows 6"):
        read_file("No.,Lot,Hours\n" + rows)


def test_the_last_lot_of_a_long_table_is_no_summary(read_file):
    rows = [f"Noord,{time}" for time in range(100, 5000, 100)] + ["Zuid,2500", "Zuid,90"]
    assert read_file("\n".join(["Lot,Hours", *rows])).data.units == 51


def test_a_label_may_stand_to_the_right_or_be_missing(read_file):
    swapped = "\n".join(",".join(row.split(",")[::-1]) for row in (ROWS + "Yht,3173").split())
    for content in "Hours,Serial\n" + swapped, "Hours\n410\n520\n600\n760\n883\n634.6":
        with pytest.raises(InputError, match="--skip-rows 7"):
            read_file(content)


@pytest.mark.parametrize(
    "content",
    [
        "Serial,Hours\n" + ROWS + "SN6,3173",
        "Serial,Hours\n" + ROWS + "SN6,635",
        "Serial,Hours\n" + ROWS + "spare,700",
        "Hours,Status\n100,F\n200,F\n300,F\n400,F\n50,F\n1050,Suspended",
        "Years,Notes\n3,\n5,\n7,\n4,\n6,\n5,noisy",
        "Supplier,Hours\nAcme,5\nAcme,6\nAcme,7\nAcme,8\nSuma,9\nSuma,12",
    ],
)
def test_a_unit_that_happens_to_match_is_kept(read_file, content):
    assert read_file(content).data.units == 6
