"""The one grammar of dates."""

import numpy as np
import pytest

from relxl.engine.errors import InputError
from relxl.tables import words
from relxl.tables.dates import is_date, month_number, read_dates
from relxl.tables.ranges import Range

FIFTH_OF_JANUARY = 44_931  # of 2023, as Excel numbers it


def read(*cells):
    return read_dates(Range.of("dates", cells), np.ones(len(cells), bool)).days.tolist()


@pytest.mark.parametrize(
    "text",
    [
        *("05. Jan 2023", "05-janv.-23", "05JAN2023", "Thursday, January 05, 2023", "2023-Jan-05"),
        *("January 5th, 2023", "jeu. 5 janv. 2023", "5 de enero de 2023", "5 gennaio 2023"),
        *("quinta-feira, 5 de janeiro de 2023", "5 stycznia 2023 r.", "2023년 1월 5일 목요일"),
        *("2023/01/05 (목)", "20230105", "5. Jänner 2023"),
    ],
)
def test_a_day_in_any_language(text):
    assert read(text) == [FIFTH_OF_JANUARY]


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2023-01-05 오후 3:15", 15.25),
        ("2023. 1. 5. 오전 12:15:00", 0.25),
        ("05JAN2023:14:30:00", 14.5),
        ("Thu Jan 05 14:30:00 2023", 14.5),
        ("Jan 5, 2023 3:15 p.m.", 15.25),
        ("2023-01-05T14:30:00.123+09:00", 14.5),
    ],
)
def test_the_time_of_day_is_a_fraction(text, hours):
    assert read(text) == pytest.approx([FIFTH_OF_JANUARY + hours / 24], abs=1e-8)


@pytest.mark.parametrize("text", ["Lot 5 mar 2023", "410:30:00", "5 jui 2023", "2023-01-05 25:00"])
def test_other_text_is_no_date(text):
    assert not is_date(text)
    with pytest.raises(InputError, match="must be a date"):
        read(text)


def test_no_two_languages_disagree_on_a_month():
    for months in words.by_language("dates.months"):
        assert len(months) == 12
        for number, month in enumerate(months, 1):
            for name in month.split("/"):
                short = {month_number(name[:length]) for length in range(3, len(name) + 1)}
                assert short - {None} == {number}, name
