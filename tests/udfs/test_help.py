"""Finding a formula, and the right call of it."""

import pytest

from relxl.udfs import FORMULAS, find, misplaced
from relxl.udfs.examples import CENSORED
from relxl.udfs.spelling import ENGLISH, Separators, example
from tests.support import columns, refusal

TIMES, STATUS = CENSORED.values()
GROUPS = list("ABABABABABA")
GERMAN = Separators(",", ".", ";", ";")


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("weibull", "LIFE_FIT"),
        ("Sample size", "DEMO_N"),
        ("kaplan", "SURVIVAL_TABLE"),
        ("warranty reserve", "CLAIMS_RESERVE"),
        ("arrhenius", "ALT_FIT"),
    ],
)
def test_the_words_that_people_search_for_find_the_formula(words, name):
    found = columns("RELXL_HELP", words)
    assert name in found.name and len(found.name) < len(FORMULAS) / 2
    assert words.split()[0].lower() in found.description[found.name.index(name)].lower()


def test_a_word_that_finds_nothing_is_refused():
    assert "RELXL_HELP()" in refusal("RELXL_HELP", "gompertz")


def test_an_example_is_spelt_in_the_users_language():
    assert example(find("NEVADA_FIT"), GERMAN).startswith(
        '=NEVADA_FIT({1200;1500;900;1100};{2.5.7.11;"".3.6.10;'
    )
    assert example(find("LPI_INDEX"), GERMAN) == "=LPI_INDEX(1,5;50,46;8,76)"


def advice(name, cells, typed, separators=ENGLISH):
    reason = refusal(name, *cells)
    misplaced.keep(find(name), cells, reason)
    return misplaced.right_call(reason, typed, separators)


@pytest.mark.parametrize(
    ("cells", "typed", "right"),
    [
        ([TIMES, STATUS], "LIFE_FIT(C2:C12, D2:D12)", "LIFE_FIT(C2:C12,,D2:D12)"),
        ([TIMES, STATUS, [2] * 11], "LIFE_FIT(A:A,B:B,C:C)", "LIFE_FIT(A:A,,B:B,C:C)"),
        ([TIMES, STATUS, "lognormal"], "LIFE_FIT(A:A,B:B,C1)", "LIFE_FIT(A:A,C1,B:B)"),
        ([TIMES, "shape"], 'LIFE_FIT(A:A,"shape")', 'LIFE_FIT(A:A,,,,,,,"shape")'),
        ([TIMES, 0.9], "LIFE_FIT('a,(b'!A:A,MAX(0.9,0))", "LIFE_FIT('a,(b'!A:A,,,,,MAX(0.9,0))"),
        ([TIMES, 0.1], "LIFE_QUANTILE(A:A,0.1)", "LIFE_QUANTILE(0.1,A:A)"),
        ([TIMES, GROUPS], "LIFE_VERSUS(A:A,B:B)", "LIFE_VERSUS(B:B,A:A)"),
        ([TIMES, STATUS, 2, 300], "LPI_MLE(A:A,B:B,2,300)", "LPI_MLE(A:A,2,300,B:B)"),
    ],
)
def test_arguments_in_the_wrong_places_get_the_right_call(cells, typed, right):
    name = typed.partition("(")[0]
    assert advice(name, cells, f"=2*{typed}+1").splitlines()[1] == f"={right}"


def test_the_advice_says_what_each_moved_argument_becomes():
    said = advice("LIFE_FIT", [TIMES, STATUS], "{=LIFE_FIT(C2:C12;D2:D12)}", GERMAN)
    assert "=LIFE_FIT(C2:C12;;D2:D12)\nD2:D12 is then status." in said
    assert "=LIFE_FIT(times,,status)" in advice("LIFE_FIT", [TIMES, STATUS], "=my_name")


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("LIFE_FIT", [TIMES, "weibul"]),
        ("LIFE_FIT", [TIMES, None, [1, 2, 3] * 3 + [1, 2]]),
        ("HYBRID_PLAN", [-2, 1000, 500, 500]),
        ("HYBRID_PLAN", [2, 1000, 500, 500, 1]),
        ("LIFE_RELIABILITY", [[100, 200, 300], ["50+"] * 4]),
    ],
)
def test_a_wrong_value_is_not_shuffled_until_it_gives_a_number(name, cells):
    assert advice(name, cells, "") == ""
