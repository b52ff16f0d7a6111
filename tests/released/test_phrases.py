"""The words that stored workbooks search warnings and refusals for. They cannot change."""

import numpy as np
import pytest

from relxl import call
from tests.fleet import Fleet
from tests.support import SEO, columns, refusal

TWO_POPULATIONS = [*np.linspace(1, 2, 40), *np.linspace(1000, 1100, 40)]
GROUPED = [["Time", "Group"], *([time, "A" if time < 10 else "B"] for time in TWO_POPULATIONS)]
CUTOFF = "2024-06-30"


@pytest.fixture
def lists():
    fleet = Fleet.simulate(np.random.RandomState(4), "2023-01-02", 500, 20, 1.4, 60, 26)
    return [[list(map(str, row)) for row in rows] for rows in fleet.known_on(CUTOFF).lists("lot")]


def test_a_poor_fit_says_badly():
    assert "badly" in call("LIFE_FIT", TWO_POPULATIONS, field="warning")
    assert "badly" not in call("LIFE_FIT", SEO, field="warning")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("LIFE_COMPARE", {"models": "all"}),
        ("LIFE_QUANTILE", {"fractions": [1e-9, 0.1]}),
        ("LIFE_RELIABILITY", {"ages": [1, 1e6]}),
    ],
)
def test_every_row_says_in_its_first_sentence_that_groups_are_pooled(name, arguments):
    for warning in columns(name, times=GROUPED, **arguments).warning:
        assert "pooled" in warning.split(". ")[0]


def test_the_claims_left_out_come_last_in_a_warning(lists):
    shipments, claims = lists
    warning = call("CLAIMS_RESERVE", shipments, claims, "2024-03-31", 6, "normal", field="warning")
    _, start, rest = warning.partition("Left out ")
    sentences = (start + rest).split(". ")
    assert len(sentences) == 2 and all(each.startswith("Left out ") for each in sentences)


def test_claims_with_no_exact_age_say_that_they_have_likelihood_bounds(lists):
    shipments, claims = lists
    by_month = [claims[0], *([date[:7], lot] for date, lot in claims[1:])]

    def warning(rows):
        return call("CLAIMS_FIT", shipments, rows, CUTOFF, bounds="calibrated", field="warning")

    assert "likelihood bounds" in warning(by_month)
    assert "likelihood bounds" not in warning(claims)


def test_a_row_of_an_accelerated_test_starts_with_how_far_it_lies_from_the_data():
    lives = 1000 * np.sqrt(np.arange(0.5, 10) / 1000)  # the first 10 of 1,000 Weibull lives
    times = [*lives, 100, *lives / 4, 25]
    stress, status, counts = [10] * 11 + [20] * 11, ([1] * 10 + [0]) * 2, ([1] * 10 + [990]) * 2
    table = columns("ALT_QUANTILE", [1e-7, 0.9], times, stress, "power", 5, None, status, counts)
    assert table.warning[0].startswith("Far before the first failure.")
    assert table.warning[1].startswith("Far past the data.")


def test_a_refusal_starts_with_the_argument_and_gives_the_row_and_column(lists):
    assert refusal("LPI_LOTS", None, ["Time", 5, "12O"], 2, 1, 1).startswith("times, row 3 is ")
    returns = [[1, 2], [None, -3]]
    assert refusal("NEVADA_FIT", [50, 50], returns).startswith("returns, row 2, column 2 is ")
    shipments, claims = lists
    claims[6][0] = "soon"
    reason = refusal("CLAIMS_FIT", shipments, claims, CUTOFF)
    assert reason.startswith(f'claims, column 1 ("{claims[0][0]}"), row 7 is ')


def test_an_unmatched_claim_says_how_to_skip_it(lists):
    shipments, claims = lists
    claims[6][1] = "no such lot"
    assert 'set unmatched to "skip"' in refusal("CLAIMS_FIT", shipments, claims, CUTOFF)


@pytest.mark.parametrize(
    ("words", "name", "arguments"),
    [
        ("times holds", "SURVIVAL_TABLE", [[5, 6], [0, 0]]),
        ("but times reports", "WARRANTY_FIT", [SEO, 10, 50, 200]),
        ("and beta", "HYBRID_PLAN", [2, 1000, 500, 500, 0.5, 0.5]),
        ("this formula cannot", "TTT_TABLE", [[["Start", "End"], [1, 2], [2, 3]]]),
        (
            "no failure has a mode; give times as a table with its header and",
            "LIFE_FIT",
            [SEO, "weibull-modes"],
        ),
    ],
)
def test_a_refusal_has_the_words_that_a_sheet_replaces(words, name, arguments):
    assert words in refusal(name, *arguments)


def test_a_refusal_of_a_cell_in_a_whole_table_starts_with_its_column():
    assert refusal("LIFE_FIT", [["Time", "Status"], [5, "F"], ["12O", "F"]]).startswith("column ")


def test_credited_hours_say_which_stage_to_set():
    assert "set stage" in refusal("FR_PLAN", "M", test_time=1000, credited_hours=100)
