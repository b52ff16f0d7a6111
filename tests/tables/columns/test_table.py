"""What every kind of table shares: its header, and its decimal mark."""

from math import inf

import pytest

from relxl.engine.errors import InputError
from tests.support import record
from tests.tables.conftest import units_of

UNITS = [(410, 410), (520, 520), (900, inf)]


@pytest.mark.parametrize(
    "content",
    [
        "Hours,Status\n410,F\n\nHours,Status\n520,F\n900,S",
        "OVENS 1, 2, AND 3\nTIME = LIFE\nROWS = 15\n\nTIME  STATUS\n410   F\n520   F\n900   S",
        "Start,End,Hours\n08:00:00,17:30:00,410\n09:10:00,11:00:00,520\n07:00:00,12:00:00,900+",
        "Hours,Time,Status\n410,10:32,F\n520,9:05,F\n900,23:59,S",
        "Czas;Stan;Ilość\n410;Awaria;1\n520;Awaria;1\n900;Działa;1".encode("cp1250"),
        "Duree;Etat\n410;DEFAILLANT\n520;Defaillant\n900;en service",
        "Hours\tStatus\tCount\n410.0\tF\t1.000\n520.0\tF\t1.000\n900.0\tS\t1.000",
        "Hours\tStatus\tCount\tOhms\n410\tF\t1.000\t2.5\n520\tF\t1.000\t2.5\n900\tS\t1.000\t3.5",
    ],
)
def test_each_form_is_the_same_sample(read_file, content):
    assert units_of(read_file(content)) == UNITS


def test_a_repeated_header_is_skipped_in_cells():
    rows = [["Hours", "Status"], [410, "F"], ["Hours", "Status"], [520, "F"], [900, "S"]]
    times, status = zip(*rows, strict=True)
    want = record("LIFE_FIT", [410, 520, "900+"])
    assert record("LIFE_FIT", rows) == record("LIFE_FIT", times, status=status) == want


def test_a_last_row_with_end_in_it_is_no_header(read_file):
    found = read_file(
        "Unit,Kilohours,Event\n1,1.5,Broke\n2,3.5,Broke\n3,9.5,End", failed=("Broke",)
    )
    assert units_of(found) == [(1.5, 1.5), (3.5, 3.5), (9.5, inf)]


@pytest.mark.parametrize(
    "content", ["Hours;Qty\n5;1.037", "Hours,Qty\n5,1.037", "Hours;Qty\n5;1,037"]
)
def test_a_count_is_read_as_the_only_whole_number(read_file, content):
    assert read_file(content).data.units == 1037


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Hours;Qty\n5.5;1.037", "whole number"),
        ("Hours;Qty\n5;1.000", "--decimal"),
        ("Start,Stop\n08:00,17:30", 'column "Start" holds clock times'),
        ("100,Fail\n200,Fail\n300,Stop", "there is no header"),
        ("Hours\n410:30\n520:15", 'column "Hours", row 2 is "410:30"; that is a clock time'),
    ],
)
def test_what_is_still_in_doubt_is_refused_for_its_cause(read_file, content, reason):
    with pytest.raises(InputError, match=reason):
        read_file(content)


def test_a_column_of_a_few_words_is_pooled_and_said(read_file):
    found = read_file("Hours,Status,Werkwijze\n5,F,dun\n6,S,dun\n7,F,dik\n8,F,dik")
    assert '"Werkwijze" has 2 groups, pooled' in found.notices
