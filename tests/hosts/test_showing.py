"""What both hosts show of a refusal, what they require, and how they have dates read."""

import datetime

import pytest

import relxl
from relxl.hosts import wizard
from relxl.tables.dates import DAY_ZERO_1904, counting_from
from relxl.tables.values import ErrorValue
from relxl.udfs import FORMULAS, find
from tests.support import columns, refusal

WITH_FIELD = [each for each in FORMULAS.values() if "field" in each.names]


def refused(formula, field):
    return formula.show([field if name == "field" else ErrorValue.NA for name in formula.names])


@pytest.mark.parametrize("formula", WITH_FIELD, ids=lambda each: each.name)
def test_a_refusal_has_its_reason_beside_it_only_when_the_whole_table_was_asked_for(formula):
    for field in (formula.fields[0], [[formula.fields[0]]], "misspelt", 0.0, ErrorValue.REF):
        assert refused(formula, field) is ErrorValue.VALUE
    for blank in (None, "", [[None]]):
        ((error, reason),) = refused(formula, blank)
        assert error is ErrorValue.VALUE and "#N/A" in reason


def test_an_undefined_field_is_a_lone_error_whose_reason_is_kept():
    assert find("MTBF_BOUNDS").show([5000, 0, None, None, "mtbf"]) is ErrorValue.NA
    assert relxl.call("RELXL_WHY")[1][2].startswith("mtbf is not defined")


def test_a_number_is_a_date_of_the_calling_workbooks_system():
    first_of_2024 = (datetime.date(2024, 1, 1) - datetime.date(1904, 1, 1)).days
    started = [datetime.date(2016, 1, 1), "2023-12-31", first_of_2024 - 10]
    with counting_from(DAY_ZERO_1904):
        ages = columns("LIFE_FROM_DATES", started, [None] * 3, first_of_2024)
        assert "like a year" in refusal("LIFE_FROM_DATES", 2020, None, first_of_2024)
        assert "must be a date" in refusal("LIFE_FROM_DATES", 0, None, first_of_2024)
    assert ages.time == [2922, 1, 10]
    assert columns("LIFE_FROM_DATES", started[0], None, first_of_2024).time == [1460]


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=lambda each: each.name)
def test_a_host_requires_no_argument_that_the_formula_can_do_without(formula):
    """Also with one row of each range, since a blank cell pairs only with that."""
    first_rows = {k: v[:1] if isinstance(v, list) else v for k, v in formula.example.items()}
    for name, optional in zip(formula.names, wizard.optional(formula), strict=True):
        for example in () if optional else (formula.example, first_rows):
            with pytest.raises(relxl.InputError):
                formula.call(**example | {name: None})
