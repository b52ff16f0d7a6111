"""Lists of shipments and claims, as companies keep them."""

import datetime

import pandas as pd
import pytest

import relxl
from relxl.tables.dates import DAY_ZERO_1904, counting_from
from tests.fleet import with_dates
from tests.support import record, refusal

SHIPMENTS = [
    ["Ship date", "Quantity"],
    ["2024-01-15", 100],
    ["2024-02-05", 200],
    ["2024-02-20", 50],
]
CLAIMS = [
    ["Claim date", "Ship date"],
    ["2024-01-15", "2024-01-15"],
    ["2024-03-02", "2024-01-15"],
    ["2024-03-29", "2024-02-05"],
    ["2024-03-31", "2024-02-20"],
]
CHART = [
    ["Month", "Shipped", "2024-01", "2024-02", "2024-03"],
    ["2024-01", 100, 1, 0, 1],
    ["2024-02", 250, "", 0, 2],
]
SERIALS = [["S/N", "Sold"], ["A-007", "2024-01-15"], [12, "2024-02-05"], ["B9", "2024-02-20"]]
CUTOFF = "2024-03-31"


def chart(shipments=SHIPMENTS, claims=CLAIMS, cutoff=CUTOFF, **more):
    return relxl.call("CLAIMS_CHART", shipments, claims, cutoff, **more)


def fit(shipments=SHIPMENTS, claims=CLAIMS, cutoff=CUTOFF):
    return record("CLAIMS_FIT", shipments, claims, cutoff, bounds="fisher")


def headed(rows, *titles):
    return [list(titles), *rows[1:]]


def beside(rows, *column):
    return [[*row, cell] for row, cell in zip(rows, column, strict=True)]


def serial_number(date):
    return (date - datetime.date(1899, 12, 30)).days


@pytest.mark.parametrize(
    "form",
    [
        lambda date: date,
        lambda date: datetime.datetime(date.year, date.month, date.day, 23, 59),
        lambda date: serial_number(date) + 0.75,
        lambda date: int(f"{date:%Y%m%d}"),
        *(
            f"{{:{code}}}".format
            for code in (
                *("%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d.%m.%Y %H:%M", "%d-%b-%y", "%B %d, %Y"),
                *("%Y-%m-%dT08:30:00.000Z", "%m/%d/%Y 1:05:00 PM", "%Y年%m月%d日", "%Y. %m. %d."),
            )
        ),
    ],
)
def test_any_form_of_date_gives_the_same_fit(form):
    assert fit(with_dates(SHIPMENTS, form), with_dates(CLAIMS, form)) == fit()


def test_bare_numbers_follow_the_workbooks_date_system():
    def since_1904(date):
        return serial_number(date) - DAY_ZERO_1904

    lists = [with_dates(each, since_1904) for each in (SHIPMENTS, CLAIMS)]
    with counting_from(DAY_ZERO_1904):
        assert chart(*lists, since_1904(datetime.date(2024, 3, 31))) == CHART


def as_months(rows, code="%Y-%m"):
    return with_dates(rows, f"{{:{code}}}".format)


@pytest.mark.parametrize("code", ["%Y%m", "%m/%Y", "%b-%y", "%B %Y", "%Y.%m.", "%Y년 %m월"])
def test_any_form_of_month_gives_the_same_fit(code):
    want = fit(as_months(SHIPMENTS), as_months(CLAIMS))
    assert fit(as_months(SHIPMENTS, code), as_months(CLAIMS, code), "Mar 2024") == want != fit()


def test_one_column_of_months_makes_every_age_whole_months():
    want = fit(as_months(SHIPMENTS), as_months(CLAIMS))
    firsts = [with_dates(each, lambda date: date.replace(day=1)) for each in (SHIPMENTS, CLAIMS)]
    assert fit(as_months(SHIPMENTS)) == fit(claims=as_months(CLAIMS)) == fit(firsts[0]) == want
    in_two_columns = [["Year", "Month", "Units"], [2024, "Jan", 100], [2024, 2, 250]]
    assert fit(in_two_columns) == want
    both = fit(*firsts, "2024-03-01")
    assert (both.loglik, "read as months" in both.warning) == (want.loglik, True)


def test_shipments_on_the_first_are_days_unless_headed_as_months():
    shipments = [["Ship date", "Qty"], ["2024-01-01", 100], ["2024-02-01", 250]]
    claims = [[claim, shipped[:8] + "01"] for claim, shipped in CLAIMS]
    claims = headed(claims, *CLAIMS[0])
    assert 'head the column "Ship month"' in fit(shipments, claims).warning
    assert fit(headed(shipments, "Ship month", "Qty"), claims) == fit(as_months(SHIPMENTS))


def test_a_cutoff_inside_a_month_is_said_to_move():
    assert "moved back to 2024-03-31" in fit(as_months(SHIPMENTS), cutoff="2024-04-12").warning
    months = as_months(SHIPMENTS), as_months(CLAIMS)
    assert "complete to 2024-03-31" in fit(*months, "2024-03-12").warning


@pytest.mark.parametrize(
    ("shipments", "claims"),
    [
        (("Date", "Shipped"), ("Date", "Sold")),
        (("ShipDate", "Units sold"), ("ReturnDate", "Date of purchase")),
        (("Dispatched", "Pcs"), ("Reported", "Shipped")),
        (("Lieferdatum", "Menge"), ("Reklamationsdatum", "Lieferdatum")),
        (("출하일", "출하수량"), ("접수일자", "출하일")),
        (("invoice_dt", "Boxes"), ("failure_date", "in_service_date")),
        (("Build date", "Volume"), ("RMA opened", "Build date")),
    ],
)
def test_columns_are_found_under_other_names(shipments, claims):
    lists = headed(SHIPMENTS, *shipments), headed(CLAIMS, *claims)
    assert chart(*lists) == CHART
    assert chart(*(with_dates(each, serial_number) for each in lists)) == CHART


def test_a_quantity_as_large_as_a_date_is_still_the_quantity():
    shipments = [["Shipped", "Month"], [45_100, 45_292], [45_200, 45_323]]
    assert [row[1] for row in chart(shipments)] == ["Shipped", 45_100, 45_200]


def test_titles_totals_blanks_and_other_columns_are_passed_over():
    shipments = [["Shipments, 2024", None], [None, None], *SHIPMENTS, [None, None], ["Total", 350]]
    claims = beside(CLAIMS, "Claim no", 1, 2, 3, 7)
    claims = beside(claims, "Closed date", *["2024-04-09"] * 4)
    claims = beside(claims, "Failure date", *["2024-01-15"] * 4)
    claims = beside(claims, "Cost", 2, 40, 55, 90)
    assert chart(shipments, claims) == CHART
    frames = (pd.DataFrame(each[1:], columns=each[0]) for each in (SHIPMENTS, claims))
    assert chart(*frames) == CHART


def test_a_count_stands_for_so_many_rows():
    counted = beside(CLAIMS, "Number of claims", 1, 0, 3, 1)
    assert fit(claims=counted) == fit(claims=[*CLAIMS[:2], *[CLAIMS[3]] * 3, CLAIMS[4]])


def test_serial_numbers_match_across_systems_and_a_blank_one_falls_back_on_the_date():
    claims = [
        ["Returned", "Serial number", "Ship date"],
        ["2024-03-01", "a007", None],
        ["2024-03-02", "0012", "2024-01-15"],
        ["2024-02-21", None, "2024-02-20"],
    ]
    _, january, february = chart(SERIALS, claims)
    assert (january[:5], february[:5]) == (["2024-01", 1, 0, 0, 1], ["2024-02", 2, "", 1, 1])
    assert "another month than their serial number's: 1." in january[5]


def test_a_serial_number_that_matches_two_units_loosely_is_refused():
    shipments = [*SERIALS, ["a007", "2024-02-20"]]
    loose, exact = ([["Date", "Serial"], ["2024-03-09", each]] for each in ("A 007", "a007"))
    assert 'row 2 is "A 007"' in refusal("CLAIMS_CHART", shipments, loose, CUTOFF)
    assert [row[4] for row in chart(shipments, exact)[1:]] == [0, 1]


def test_a_lot_that_ships_over_several_days_is_taken_by_month():
    shipments = beside([*SHIPMENTS, ["2024-03-01", 10]], "Batch", "A", "B", "B", "B")
    claims = beside([row[:1] for row in CLAIMS], "Lot no.", "A", "A", "B", "B")
    _, _, february = chart(shipments, claims)
    assert february[:5] == ["2024-02", 260, "", 0, 2]
    assert "moves 10 units" in february[5]
    shipments[-1][0] = "2024-05-01"
    assert 'row 5 is "B"; it shipped on 2024-02-05 and on 2024-05-01' in refusal(
        "CLAIMS_CHART", shipments, claims, CUTOFF
    )


def test_columns_that_might_pick_the_rows_are_warned_of():
    shipments = beside(SHIPMENTS, "Model", "X1", "X1", "X2")
    warning = fit(shipments, beside(CLAIMS, "Status", "Paid", "Rejected", "Paid", "Open")).warning
    assert 'Claims marked "Rejected" in column "Status" are counted too.' in warning
    assert 'The 2 kinds in column "Model" are pooled.' in warning


@pytest.mark.parametrize(
    ("row", "reason", "counted"),
    [
        (
            ["2024-02-04", "2024-02-05", 1],
            'column 1 ("Claim date"), row 6 is "2024-02-04"; that is before its unit shipped',
            "1 claim: 1 dated before shipment",
        ),
        (
            ["2024-03-04", "2024-02-06", 2],
            'column 2 ("Ship date"), row 6 is "2024-02-06"; nothing was shipped on that day',
            "2 claims: 2 with no shipment",
        ),
        (["2024-03-04", None, 1], "row 6 is blank; nothing ties it", "1 claim: 1 with no shipment"),
        (
            ["2024-03-31", "2024-02-20", 52],
            'row 6 is "2024-02-20"; that makes more claims than the units shipped then',
            "3 claims: 3 over the quantity shipped",
        ),
    ],
)
def test_a_claim_that_fits_no_shipment_is_refused_or_counted(row, reason, counted):
    claims = [*beside(CLAIMS, "Qty", 1, 1, 1, 1), row]
    refused = refusal("CLAIMS_CHART", SHIPMENTS, claims, CUTOFF)
    assert reason in refused and 'set unmatched to "skip"' in refused
    header, january, february = chart(claims=claims, unmatched="skip")
    assert (header[5], january[5]) == ("Warning", f"Skipped {counted}.")
    assert february[4] == (51 if row[2] == 52 else 2)
    assert chart(claims=claims, cutoff="2024-01-31")[1:] == [["2024-01", 100, 1]]


def test_of_a_units_claims_the_earliest_is_kept():
    claims = [["Date", "Serial"], ["2024-03-09", "B9"], ["2024-02-25", "B9"]]
    assert 'row 2 is "B9"; that unit has an earlier claim' in refusal(
        "CLAIMS_CHART", SERIALS, claims, CUTOFF
    )
    assert chart(SERIALS, claims, unmatched="skip")[2][3:5] == [1, 0]


@pytest.mark.parametrize(
    ("shipments", "claims", "reason"),
    [
        (SHIPMENTS[1:], CLAIMS, "shipments: it needs a row of headings"),
        (CLAIMS, SHIPMENTS, "shipments: no column holds the quantity"),
        (SHIPMENTS, [row[:1] for row in CLAIMS], "claims: nothing ties a claim to its shipment"),
        ([*SHIPMENTS, ["2024-02-30", 5]], CLAIMS, 'row 5 is "2024-02-30"; it must be a date'),
        ([*SHIPMENTS, ["2024-03", 5]], CLAIMS, "other rows have the day too"),
        ([*SHIPMENTS, [None, 340]], CLAIMS, "row 5 is blank; it must be a date"),
        ([*SHIPMENTS, ["2024-03-01", -5]], CLAIMS, '("Quantity"), row 5 is -5; that reverses more'),
        ([["Month", "Qty"], [1, 100], [2, 200]], CLAIMS, "row 2 is 1; it must be a date"),
        ([["Date", "Qty"], ["01/02/2024", 9]], CLAIMS, "which is the day and which the month"),
        (
            SHIPMENTS,
            beside(CLAIMS, "Occurrences", 1, 2, 1, 4),
            'column "Occurrences" could hold the number of claims',
        ),
        (
            beside(headed(SHIPMENTS, "Shipped on", "Qty"), "Sale date", *["2024-03-01"] * 3),
            CLAIMS,
            'column "Shipped on" and column "Sale date" could each be the ship date',
        ),
        (
            [*SERIALS, ["B9", "2024-02-20"]],
            [["Date", "Serial"], ["2024-03-09", 12]],
            'row 4 is "B9"; it is on another row too',
        ),
    ],
)
def test_what_could_be_misread_is_refused(shipments, claims, reason):
    assert reason in refusal("CLAIMS_CHART", shipments, claims, CUTOFF)


@pytest.mark.parametrize("date", [datetime.date(2024, 3, 2), "2024-03-02", "03/02/2024"])
def test_a_date_where_an_age_belongs_is_called_a_date(date):
    assert "that is a date, not an age" in refusal("LIFE_FIT", [120, date, 300])


def test_dates_that_arrive_as_numbers_are_warned_of():
    days = [45_306, 45_353, 45_380, 45_382, 45_400]
    for times in days, [["Time", "Status"], *([day, "F"] for day in days)]:
        assert "may be dates (45306 is 2024-01-15)" in record("LIFE_FIT", times).warning
    assert "may be dates" in refusal("WARRANTY_FIT", days, 100, 365, 730)
    assert "dates" not in record("LIFE_FIT", [*days, 20_000]).warning
    with counting_from(DAY_ZERO_1904):
        assert "is 2028-01-16" in record("LIFE_FIT", days).warning


def test_a_reversal_is_taken_off_the_units_of_its_date():
    written = [SHIPMENTS[0], ["2024-01-15", "110 pcs"], ["2024-01-15", "10- pcs"]]
    written += [["2024-02-05", -5], ["2024-02-05", "205 ST"], ["2024-02-20", "50"]]
    assert chart(written) == CHART
    written[1][1] = "110 boxes"
    assert '"110 boxes"; it must be a whole' in refusal("CLAIMS_CHART", written, CLAIMS, CUTOFF)


def test_one_list_of_units_serves_as_both():
    units = beside(SERIALS, "Claim date", "2024-03-02", "NULL", None)
    assert chart(units, units) == chart(SERIALS, units[:2])
    assert '"NULL"; it must be a date' in refusal("CLAIMS_CHART", SERIALS, units[:3], CUTOFF)


def test_a_shipments_own_end_of_cover_is_said_to_be_unused():
    shipments = beside(SHIPMENTS, "Warranty expiry", *["2025-01-01"] * 3)
    assert '"Warranty expiry" are not used' in fit(shipments).warning
