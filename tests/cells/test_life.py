"""Life data in cells, as people keep them."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from relxl.cells.life import read_life
from relxl.engine.errors import InputError
from relxl.tables.ranges import Range, Trimmed
from relxl.tables.values import ErrorValue
from tests.support import columns, record

TIMES, STATUS = [410, 520, 600, 760, 905, 1200], [1, 1, 0, 1, 1, 0]


def read(times, status=None, counts=None):
    given = {"times": times, "status": status, "counts": counts}
    data = read_life(*(None if v is None else Range.of(name, v) for name, v in given.items()))
    return data.lower.tolist(), data.failed.astype(int).tolist()


def coded(failed, suspended):
    return [failed if each else suspended for each in STATUS]


SAME = {
    "a row": ([TIMES], [STATUS]),
    "a column": ([[t] for t in TIMES], [[s] for s in STATUS]),
    "a row beside a column": ([TIMES], STATUS),
    "blocks": ([TIMES[:3], TIMES[3:]], [STATUS[:3], STATUS[3:]]),
    "a block with a header": ([["A", "B"], [410, 520], ["600+", 760], [905, "1200+"]],),
    "arrays": (np.array(TIMES), np.array(STATUS, dtype=bool)),
    "a whole column": (
        Trimmed([[t] for t in [None, "Life", *TIMES]], 1_048_576),
        Trimmed([[s] for s in [None, "Event", *STATUS, None]], 1_048_576),
    ),
    "blank rows": (
        [None, *TIMES[:2], " ", *TIMES[2:], ""],
        ["", *STATUS[:2], None, *STATUS[2:], None],
    ),
    "a count of 0": (
        ["Time", 5, None, *TIMES],
        ["Status", None, None, *STATUS],
        ["Qty", 0, 0, *[1] * 6],
    ),
    "numbers as text": ([" 410 ", "5.2e2", "６００", "\u00a0760", Decimal(905), "1,200.0"], STATUS),
    "thousands set off by a space": ([*TIMES[:5], "1\u202f200"], list(map(str, STATUS))),
    "plus signs": ([410, 520, "600+", 760, 905, "1,200 +"],),
    "plus signs and a status": ([410, 520, "600＋", 760, 905, "1200+"], coded("F", "S")),
    "a status word in the first row": (
        [600, *TIMES],
        ["Censored", *coded("failed", "censored")],
        [0, *[1] * 6],
    ),
    **{
        f"failed as {w}": (TIMES, coded(w, "S"))
        for w in ("f", "Fail", "FAILED", "failure", "F12", "고장")
    },
    **{
        f"suspended as {w}": (TIMES, coded("F", w))
        for w in (
            *("s", "C", "susp", "Suspended", "censored", "survived", "running", "NF", "S2"),
            *("관측중단", "관측 중단", "중도중단", "중도절단"),
        )
    },
    **{
        f"{one}/{zero} under {title}": (["Time", *TIMES], [title, *coded(one, zero)])
        for title, flip in (
            ("Status", 1),
            ("Failed?", 1),
            ("event", 1),
            (None, 1),
            ("Censored", -1),
            ("suspended", -1),
            ("Status (1=censored)", -1),
            ("State (1 = not failed)", -1),
            ("Status (1=failed, 0=OK)", 1),
            ("Status (1/0)", 1),
            ("Failed (1=yes, 0=no)", 1),
            ("Censored (yes/no)", -1),
        )
        for one, zero in (
            pair[::flip] for pair in ((1, 0), (True, False), ("Yes", "no"), ("TRUE", "false"))
        )
    },
    "words under Censor": (["Time (1000 h)", *TIMES], ["Censor", *coded("F", "C")]),
}

REFUSED = {
    "an error cell": (([410, ErrorValue.NA],), "row 2 is the error #N/A"),
    "an error as text": ((["#DIV/0!", 410],), "row 1"),
    "NaN": ((np.array([410, np.nan]),), "row 2 is NaN"),
    "NaN as text": ((["nan", 410],), "row 1"),
    "infinity": (([410, "1e999"],), "row 2"),
    "other text": (([410, "broken"],), 'row 2 is "broken"'),
    **{
        f"a first row of {t}": (([t, 410],), "row 1")
        for t in ("12O", "l20", "120 h", ">12O", "*", "about 120")
    },
    "text beside a code": ((["broken", 410], ["F", "F"]), "row 1"),
    "text beside a count": ((["Time", 410], None, [1, 1]), "row 1"),
    "a decimal comma": (([410, "1,5"],), "row 2"),
    "a power": (([410, "10²"],), "row 2"),
    "a date": (([410, datetime.date(2024, 1, 5)],), "row 2 is the date"),
    "TRUE": (([410, True],), "row 2 is TRUE"),
    "a negative time": (([410, -5],), "row 2 is -5"),
    "a failure at 0": (([410, 0],), "row 2 is 0"),
    "a blank status": (([410, 520], [1, None]), "status, row 2 is blank"),
    "a blank time": (([410, None], [1, 1]), "times, row 2 is blank"),
    "a status of 2": (([410, 520], [1, 2]), "status, row 2"),
    "a status of -1": (([410, 520], [1, -1]), "status, row 2"),
    "a plus against F": (([410, "520+"], ["F", "F"]), "row 2"),
    "unequal lengths": (([410, 520], [1]), "status has 1 cell"),
    "a fractional count": (([410, 520], None, [1, 1.5]), "counts, row 2"),
    "a huge count": (([410], None, [1e9 + 1]), "counts, row 1"),
    "a blank count": (([410, 520], None, [1, None]), "counts, row 2"),
    **{
        f"1 under {t}": ((["Time", 410], [t, 1]), "censored")
        for t in (
            *("Censor", "Censoring", "Result", "Not censored", "Status (1=A 0=B)"),
            *("Status (0 failed, 1 running)", "Status (failed=0)", "State (1 = not broken)"),
            *(
                "Status (failed=0, running=1)",
                "Status (0/1 = failed/running)",
                "Failed (0=yes, 1=no)",
            ),
            *("Status (0=no survivor)", "Status (0/1 = dead/alive)", "Status (yes=working)"),
        )
    },
    "a first row of DOA": ((["DOA", 410],), "row 1"),
    "row numbers inside the block": (([[1, 41], [2, 52], [3, 70], [4, 90]],), "column 1 looks"),
    "the status inside the block": (([[410, 1], [520, 1], [600, 1]],), "column 2 looks like"),
    "only a header": ((["Time", None],), "blank"),
    "ragged rows": (([[1, 2], [3]],), "different lengths"),
    "more than a column holds": ((np.ones(1_048_577),), "the limit is 1,048,576"),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_is_the_same_sample(form):
    assert read(*SAME[form]) == (TIMES, STATUS)


@pytest.mark.parametrize("form", REFUSED)
def test_what_is_ambiguous_is_refused_with_its_row(form):
    arguments, reason = REFUSED[form]
    with pytest.raises(InputError) as caught:
        read(*arguments)
    assert reason in str(caught.value)


@pytest.mark.parametrize(
    ("times", "status", "words"),
    [
        ([45_306, 45_353, 45_380, 45_382, 45_400, 45_500], None, "may be dates"),
        (TIMES, pd.Series([0, 0, 1, 0, 0, 1], name="Censored"), "so 1 is a suspension"),
    ],
)
def test_modes_have_the_warnings_of_a_fit(times, status, words):
    modes = ["Leak", "Wear", "Leak", "Wear", "Leak", "Wear"]
    assert words in record("LIFE_FIT", times, status=status).warning
    assert words in columns("LIFE_MODES", modes, times, status=status).warning[0]


@pytest.mark.parametrize(
    "code", ["%Y%m%d", "%m/%d/%y", "%Y-%m-%dT00:00:00.000Z", "%d.%m.%Y 12:00 AM", "%Y年%m月%d日"]
)
def test_ages_are_made_from_any_date_that_claims_have(code):
    days = [datetime.date(2024, *each) for each in ((1, 15), (2, 3), (3, 1))]
    first, second, failed = (f"{day:{code}}" for day in days)
    found = columns("LIFE_FROM_DATES", [first, second], [failed, None], "2024-03")
    assert (found.time, found.status) == ([46, 57], [1, 0])
