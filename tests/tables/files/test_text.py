"""Files as people, Windows and spreadsheets save them."""

import contextlib
import datetime
import io
import re
import unicodedata

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from relxl.engine.errors import InputError
from relxl.openxml.archive import pack, unpack
from relxl.tables.columns.choices import Choices
from relxl.tables.lives.file import read_lifetimes

CLEAN = "Lot,Time,Status,Count\n007,1200.5,F,1\n007,80,S,3\nB,95,F,2\n"
KOREAN = "로트,고장시간(h),상태,개수\n007,1200.5,고장,1\n007,80,관측중단,3\nB,95,고장,2\n"
SAMPLE = {"007": [(1200.5, True, 1), (80, False, 3)], "B": [(95, True, 2)]}
CELLS = [
    ["Lot", "Time", "Status", "Count"],
    ["007", 1200.5, "F", 1],
    ["007", 80, "S", 3],
    ["B", 95, "F", 2],
]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "data"

    def read_(content, columns=None, **choices):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        lots = read_lifetimes(path, Choices(columns or {}, **choices)).lots
        return {
            name: list(zip(d.lower, d.failed, d.counts, strict=True)) for name, d in lots.items()
        }

    return read_


def xlsx(*sheets, at=(0, 0)):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    value, look = value if isinstance(value, tuple) else (value, {})
                    sheet.write(at[0] + r, at[1] + c, value, book.add_format(look))
    return buffer.getvalue()


def with_cell(value, row=1, column=1):
    rows = [list(each) for each in CELLS]
    rows[row][column] = value
    return rows


def saved_by_openpyxl(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


def with_wrong_dimension():
    parts = unpack(xlsx(CELLS))
    return pack(
        {n: re.sub(b'dimension ref=".*?"', b'dimension ref="A1:D2"', p) for n, p in parts.items()}
    )


SAME = {
    **{
        e: CLEAN.encode(e)
        for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    **{f"Korean in {e}": KOREAN.encode(e) for e in ("utf-8", "cp949", "utf-16")},
    "Korean from a Mac": unicodedata.normalize("NFD", KOREAN),
    "cp1252": f"Prüfung für Größe\n{CLEAN}".encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "semicolons": CLEAN.replace(",", ";"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace("1200.5", "1.200,5"),
    "a sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "quotes and thousands": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN).replace("1200", "1,200"),
    "spaces": CLEAN.replace(",", " , "),
    "titles": f"Life test, January\nSupplier,Example\nTime,10:32\n\nLife\n{CLEAN}",
    "titles that name times": "Pump life, hours to failure\nDuration (h);1000\n"
    + CLEAN.replace("Time", "Hours").replace(",", ";").replace(".", ","),
    "a title over Hours": "Life test\n" + CLEAN.replace("Time", "Hours"),
    "empty rows": "\n,,,\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "other names and order": (
        "qty,NOTE,STATE,Life [h],Batch no.\n1,x,F,1200.5,007\n3,,S,80,007\n2,y,F,95,B\n"
    ),
    "a Censored column": CLEAN.replace("Status", "Censored")
    .replace("F", "0")
    .replace("S,3", "1,3"),
    "plus signs": "Lot,Hours,Frequency\n007,1200.5,1\n007,80+,3\nB,95,2\n",
    "a supplier and its lots": "Supplier," + CLEAN.strip().replace("\n", "\nX,"),
    "a supplier called Total": "Supplier," + CLEAN.strip().replace("\n", "\nTotal Energy,"),
    "a row of units": CLEAN.replace("Count\n", "Count\n,(h),(F/S),pcs\n"),
    "a row of no units": CLEAN.replace("Count\n", "Count\n,-,,-\n"),
    "a test frequency": "Freq (Hz)," + CLEAN.strip().replace("\n", "\n50,"),
    "xlsx with 80 shown as 80+": xlsx(
        [
            ["Lot", "Operating hours", "Number in State"],
            ["007", 1200.5, 1],
            ["007", (80, {"num_format": '0"+"'}), 3],
            ["B", 95, 2],
        ]
    ),
    "a status under another name": CLEAN.replace("Status", "Result"),
    "a count of 0": CLEAN + "C,5,F,0\n",
    "xlsx": xlsx(CELLS),
    "xlsx away from A1, after a cover": xlsx([["Cover"]], [["Report"], [], *CELLS], at=(3, 2)),
    "xlsx with 7 shown as 007": xlsx(with_cell((7, {"num_format": "000"}), column=0)),
    "xlsx with a number as text": xlsx(with_cell("1,200.5")),
    "xlsx that understates its size": with_wrong_dimension(),
}

REFUSED = {
    "empty": ("", "empty"),
    "only a header": ("Time\n", "at least one lifetime"),
    "binary": (bytes(range(256)), "text"),
    "an old xls": (b"\xd0\xcf\x11\xe0" + bytes(600), ".xls"),
    "a damaged xlsx": (xlsx(CELLS)[:900], "save it again"),
    "no time column": ("A,B\n1,2\n", "--time-column"),
    "two columns and no header": ("120,1\n300,0\n", "--time-column"),
    "two time columns": ("Hours,Cycles\n1,2\n", "--time-column"),
    "1 and 0 under another name": ("Time,Code\n5,1\n6,0\n", "--status-column"),
    "a count under another name": ("Time,N\n5,3\n6,3\n", "--count-column"),
    "Censor": ("Time,Censor\n5,1\n6,0\n", "--failed"),
    "lots that share names": ("Supplier,Lot,Time\nX,1,5\nY,1,6\nY,2,7\n", "--lot-column"),
    "a bad time after blank lines": ("Title\n\nTime\n5\n\n12O\n", 'row 6 is "12O"'),
    "a blank lot": (CLEAN + ",5,F,1\n", "row 5 is blank"),
    "unquoted thousands": ("Lot,Time\nA,1,200\nA,900\n", "row 2 has more cells"),
    "a status with no heading": ("Time\n120,1\n300,0\n", "row 2 has more cells"),
    "an unclosed quote": ('Time,Note\n5,"a\n6,b\n', "quote"),
    "mixed decimal marks": ("Time;Lot\n1,5;A\n2.5;A\n", "decimal point"),
    "1.200 among semicolons": ("Time;Lot\n1.200;A\n900;A\n", "--decimal"),
    "1,200 among tabs": ("Time\tLot\n1,200\tA\n900\tA\n", "--decimal"),
    "1,200 in one column": ("Time\n1,200\n900\n", "--decimal"),
    "74.000 in one column": ("Time\n74.000\n8.900\n", "--decimal"),
    "8.543 as text in xlsx": (xlsx([["Time"], ["8.543"], [900]]), "--decimal"),
    "a stray byte in UTF-8": ("Lot,Time\nGâsô é,5\n".encode() + b"\xeb,6\n", "row 3 is not utf-8"),
    "a total": ("Unit,Time\n1,5\n2,6\nTotal,11\n", "row 4"),
    **{
        f"a row marked {label}": (f"Unit,Time\n1,5\n2,6\n{label},7\n", "row 4 is marked")
        for label in ("Total hours", "A Total", "MTTF", "Std dev", "Mean", "합계")
    },
    "a total with no label": ("Unit,Time\n1,5\n2,6\n,11\n", "row 4 is the sum"),
    "a total under a gap": ("Time\n5\n6\n\n11\n", "row 5 is the sum"),
    "a legend above the header": ("Note: 1 = censored\nTime,Status\n5,1\n6,0\n", "row 1 says"),
    **{
        f"{a} or {b} under {title}": (f"Time,{title}\n5,{a}\n6,{b}\n", "--failed")
        for title, a, b in (
            ("Result", "F", "P"),
            ("Visual check", "NG", "OK"),
            ("Leak check", "Fail", "Pass"),
            ("Leak check", "Pass", "Pass"),
        )
    },
    "a count under #": ("Time,#\n5,3\n6,3\n", "--count-column"),
    "a duration": (saved_by_openpyxl(with_cell(datetime.timedelta(hours=30))), "times 24"),
    "a header sorted into the data": ("5,F\nTime,Status\n6,F\n", "row 1 looks like data"),
    "an error cell": (saved_by_openpyxl(with_cell("#N/A")), "row 2 is the error #N/A"),
    "an uncalculated formula": (saved_by_openpyxl([["Time"], [5], ["=A2*2"]]), "never calculated"),
    "a date": (saved_by_openpyxl(with_cell(datetime.datetime(2024, 1, 5))), "the date"),
    "two sheets of data": (xlsx(CELLS, CELLS), "--sheet"),
    "too many rows": ("1\n" * 1_100_000, "the limit is 1,048,576"),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_is_the_same_sample(read, form):
    assert read(SAME[form]) == SAMPLE


@pytest.mark.parametrize("form", REFUSED)
def test_what_could_be_misread_is_refused_with_the_fix(read, form):
    content, reason = REFUSED[form]
    with pytest.raises(InputError) as caught:
        read(content)
    assert reason in str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        "8.9\n74\n",
        "8,9\n74\n",
        "Lebensdauer\n8,9\n74,0\n",
        'Hours\n"8,9"\n74\n',
        xlsx([[8.9], [74]]),
    ],
)
def test_a_bare_column(read, content):
    assert read(content) == {"all": [(8.9, True, 1), (74, True, 1)]}


def test_a_row_of_units_can_hold_a_legend_and_rule_out_a_count(read):
    content = "Time,Status,Frequency\nh,1=censored,Hz\n70,0,50\n80,1,50\n"
    assert read(content) == {"all": [(70, True, 1), (80, False, 1)]}


def test_three_decimals_and_quoted_thousands_in_one_column(read):
    assert read("12.345\n67.890\n")["all"][0][0] == 12.345
    assert read('Hours\n"74,000"\n900\n')["all"][0][0] == 74_000


def test_choices_settle_what_the_file_does_not(read):
    assert read("5,0\n6,1\n", {"time": "1", "status": "2"}) == {
        "all": [(5, False, 1), (6, True, 1)]
    }
    assert read("Dauer,N\n5,3\n6,3\n", {"time": "dauer", "count": "none"})["all"][0] == (5, True, 1)
    assert read("Time\tLot\n1,200\tA\n", decimal="point") == {"A": [(1200, True, 1)]}
    assert read("Time\tLot\n1,200\tA\n", decimal="comma") == {"A": [(1.2, True, 1)]}
    assert list(read("Time,Lot\n5,Жук\n".encode("cp1251"), encoding="cp1251")) == ["Жук"]
    assert read(xlsx([["Time"], [1]], CELLS), sheet="sheet2") == SAMPLE


def test_the_account_says_what_was_read_and_what_was_not(tmp_path):
    (tmp_path / "a.csv").write_text("Serial,Life (h),State\na,5,F\nb,,\nc,6,S\n")
    data = read_lifetimes(tmp_path / "a.csv")
    assert data.time_unit == "h"
    assert data.report.splitlines() == [
        'Read 1 failure and 1 suspension (UTF-8, commas): time from column "Life (h)", '
        'status from column "State".',
        'Columns not used: "Serial".',
        "Rows passed over, as they hold no time: 3.",
    ]


PIECES = [
    *',;\t\n\r"+. 019FS|',
    "Time",
    "Lot",
    "Status",
    "Qty",
    "1,200",
    "\0",
    "é",
    "수명",
    "1e999",
]


@st.composite
def damaged(draw):
    content = bytearray(
        draw(
            st.sampled_from(
                [CLEAN.encode(), KOREAN.encode("cp949"), CLEAN.encode("utf-16"), SAME["xlsx"]]
            )
        )
    )
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        content[at : at + draw(st.integers(0, 3))] = draw(
            st.binary(max_size=2) | st.sampled_from(PIECES).map(str.encode)
        )
    return bytes(content)


@settings(max_examples=600)
@given(damaged() | st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_file_gives_lifetimes_or_a_refusal(read, content):
    with contextlib.suppress(InputError):
        rows = [row for lot in read(content).values() for row in lot]
        assert rows and all(0 <= time < float("inf") and count >= 1 for time, _, count in rows)
