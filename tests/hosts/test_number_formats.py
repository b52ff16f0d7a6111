"""The formats of Whole table."""

import pytest

from relxl.hosts.number_formats import number_formats


@pytest.mark.parametrize(
    ("value", "code"),
    [
        (1234.56789, "#,##0.00"),
        (-0.0615145, "#,##0.0000000"),
        (12345678.9, "#,##0"),
        (1.2e-9, "0.00000E+00"),
        (0.99999996, "#,##0.000000000"),
    ],
)
def test_each_value_of_a_record_shows_six_figures_and_nearly_one_is_not_one(value, code):
    assert number_formats([["Units", 20.0], ["Text", "a"], ["Value", value]]) == [f"2 1 1 {code}"]


def test_a_column_has_one_format_in_which_its_smallest_number_can_be_read():
    rows = [["Count", "Age"], [1.0, 0.00123456], [2.0, 4567.891], [3.0, None]]
    assert number_formats(rows) == ["0 1 4 #,##0.00000"]
