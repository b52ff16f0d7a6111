"""Workbooks of each kind: what a cell shows, errors, and sheets."""

import datetime
import io
import re
import struct
from math import inf

import openpyxl
import pytest
import xlsxwriter

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.hosts.calc import office
from relxl.openxml.archive import pack, unpack
from tests.hosts.calc import uno_python
from tests.tables.conftest import units_of

LOTS = {"007": ([410.5, 80], [True, False]), "B": ([3.5], [True])}


def workbook(fill):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        cover, hidden, sheet = (book.add_worksheet(name) for name in ("Cover", "Old", "Data"))
        cover.write_row(0, 0, ["Start date", "see the plan"])
        hidden.write_column(0, 0, ["Time", 1, 2])
        hidden.hide()
        fill(sheet, lambda code: book.add_format({"num_format": code}))
    return buffer.getvalue()


def durations(sheet, shown_as):
    sheet.write_row("B2", ["Lot", "Run time", "Failed"])
    sheet.merge_range("B3:B4", "", shown_as("000"))
    sheet.write("B3", 7, shown_as("000"))
    sheet.write("B5", "B")
    sheet.write_column("C3", [410.5 / 24, 80 / 24], shown_as("[h]:mm:ss"))
    sheet.write("C5", 3.5 / 24, shown_as("h:mm:ss"))
    sheet.write_column("D3", [True, False, True])


def plus_signs(sheet, shown_as):
    sheet.write_column("A1", ["Lot", "007", "007", "B"])
    sheet.write_column("B1", ["Hours", 410.5, None, 3.5])
    sheet.write("B3", 80, shown_as('0"+"'))


def dates(sheet, shown_as):
    sheet.write_row("A1", ["Installed", "Failed"])
    sheet.write_row("A2", [datetime.date(2024, 1, d) for d in (1, 31)], shown_as("dd/mm/yyyy"))


def an_error(sheet, _):
    sheet.write_column("A1", ["Time", 5, 6])
    sheet.write_formula("A4", "=1/0", None, "#DIV/0!")


BOOKS = {each.__name__: workbook(each) for each in (durations, plus_signs, dates, an_error)}


@pytest.fixture(
    scope="module",
    params=["xlsx", *(pytest.param(kind, marks=pytest.mark.calc) for kind in ("xls", "ods"))],
)
def books(request, tmp_path_factory):
    """The workbooks as XlsxWriter wrote them, and as LibreOffice saves them in other formats."""
    kind = request.param
    if kind == "xlsx":
        return BOOKS
    if uno_python() is None:
        pytest.skip("NOT TESTED IN CALC: LibreOffice Calc is not installed")
    folder = tmp_path_factory.mktemp(kind)
    for name, content in BOOKS.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    sources = map(str, folder.glob("*.xlsx"))
    office.run(
        "soffice", profile, "--headless", "--convert-to", kind, "--outdir", str(folder), *sources
    )
    return {name: (folder / f"{name}.{kind}").read_bytes() for name in BOOKS}


@pytest.mark.parametrize("name", ["durations", "plus_signs"])
def test_a_cell_is_read_as_it_is_shown(read_file, books, name):
    lots = read_file(books[name]).lots
    found = {
        lot: (data.lower.round(9).tolist(), data.failed.tolist()) for lot, data in lots.items()
    }
    assert found == LOTS


def test_date_cells(read_file, books):
    assert units_of(read_file(books["dates"])) == [(30, 30)]


def test_an_error_in_the_last_row_is_no_blank(read_file, books):
    with pytest.raises(InputError, match="row 4 is the error #DIV/0!"):
        read_file(books["an_error"])


def test_a_hidden_sheet_is_read_only_by_name(read_file, books):
    assert units_of(read_file(books["dates"], sheet="old")) == [(1, 1), (2, 2)]


def test_an_error_is_found_in_xml_with_prefixes(read_file):
    parts = unpack(BOOKS["an_error"])
    sheet = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts["xl/worksheets/sheet3.xml"])
    parts["xl/worksheets/sheet3.xml"] = sheet.replace(b"xmlns=", b"xmlns:x=")
    with pytest.raises(InputError, match="row 4 is the error"):
        read_file(pack(parts))


def test_rows_that_an_ods_file_stores_once_are_all_read(read_file):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table")
    )
    content = (
        f'<office:document-content {spaces}><table:table table:name="Data">'
        '<table:table-row table:number-rows-repeated="3">'
        '<table:table-cell office:value-type="float" office:value="5"/>'
        "</table:table-row></table:table></office:document-content>"
    )
    assert units_of(read_file(pack({"content.xml": content.encode()}))) == [(5, 5)] * 3


def test_a_formula_that_gives_empty_text_is_a_blank(read_file):
    parts = unpack(BOOKS["an_error"])
    sheet = parts["xl/worksheets/sheet3.xml"]
    parts["xl/worksheets/sheet3.xml"] = sheet.replace(b't="e"', b't="str"').replace(b"#DIV/0!", b"")
    assert units_of(read_file(pack(parts))) == [(5, 5), (6, 6)]


@pytest.mark.parametrize(
    ("sheet", "place", "text"),
    [("Data", "Z1048576", " "), ("Data", "XFD1000000", "x"), ("Other", "XFD1048576", "x")],
)
def test_a_stray_cell_far_away_changes_nothing(read_file, monkeypatch, sheet, place, text):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Data"
    book.create_sheet("Other")
    for row in ["Time", "Status"], [5, "F"], [], [7, "S"]:
        book["Data"].append(row)
    book[sheet][place] = text
    book.save(buffer)
    monkeypatch.setattr(limits, "FILE_CELLS", 1000)  # so no more than that may be set aside
    assert units_of(read_file(buffer.getvalue())) == [(5, 5), (7, inf)]
    book["Data"]["A900000"] = "#N/A"
    book.save(buffer)
    with pytest.raises(InputError, match="row 900000 is the error #N/A"):
        read_file(buffer.getvalue())


def test_backslashes_in_a_workbooks_paths(read_file):
    parts = {name.replace("/", "\\"): part for name, part in unpack(BOOKS["dates"]).items()}
    assert units_of(read_file(pack(parts))) == [(30, 30)]


def xlsb(*times):
    """A column of these under Time. A time is a number, a number shown as 80+, or None for #N/A."""

    def record(kind, body=b""):
        start = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return start + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def links(**targets):
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = (
            f'<Relationship Id="{k}" Type="{kind}/{k}" Target="{v}"/>' for k, v in targets.items()
        )
        return f"<Relationships>{''.join(each)}</Relationships>"

    cells = [record(6, bytes(8) + text("Time"))]
    for time in times:
        if time is None:
            cells.append(record(3, bytes(8) + b"\x2a"))
        else:
            style = isinstance(time, str)
            cells.append(record(5, struct.pack("<IId", 0, style, float(str(time).rstrip("+")))))
    rows = (record(0, struct.pack("<I", n) + bytes(13)) + cell for n, cell in enumerate(cells))
    extent = record(148, struct.pack("<4I", 0, len(times), 0, 0))
    styles = [record(615, struct.pack("<I", 1)), record(44, b"\xa4\0" + text('0"+"')), record(616)]
    styles += [record(617, struct.pack("<I", 2)), record(47, bytes(16))]
    styles += [record(47, b"\0\0\xa4\0" + bytes(12)), record(618)]
    sheet = record(156, bytes(8) + text("worksheet") + text("Data"))
    return pack(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.bin"),
            "xl/_rels/workbook.bin.rels": links(worksheet="worksheets/1.bin", styles="styles.bin"),
            "xl/workbook.bin": sheet + record(144) + record(132),
            "xl/styles.bin": b"".join(styles),
            "xl/worksheets/1.bin": extent + record(145) + b"".join(rows) + record(146),
        }
    )


def test_an_xlsb_file_is_read_as_it_is_shown(read_file):
    assert units_of(read_file(xlsb(5.5, "80+"))) == [(5.5, 5.5), (80, inf)]
    with pytest.raises(InputError, match="row 4 is the error #N/A"):
        read_file(xlsb(5, 6, None))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<html><table><tr><td>5</td></tr></table></html>", "HTML"),
        ("\ufeff<table>\n<tr><td>5</td></tr></table>", "HTML"),
        ("MIME-Version: 1.0\n\n<html>", "HTML"),
        ('<?xml version="1.0"?>\n<Workbook/>', "it is XML"),
        (pack({"lives.csv": "Time\n5"}), 'zip file with "lives.csv"'),
        (pack({"content.xml": "", "META-INF/manifest.xml": "<encryption-data/>"}), "password"),
        (BOOKS["dates"][:-40], "it is damaged"),
    ],
    ids=range(7),
)
def test_what_is_no_workbook_is_refused_for_the_true_cause(read_file, content, cause):
    with pytest.raises(InputError, match=cause):
        read_file(content)


def test_rows_far_down_keep_their_numbers_and_words(read_file):
    def fill(sheet, _):
        sheet.write_row(0, 0, ["Time", "Status"])
        for row in range(1, 12_000):
            sheet.write_row(row, 0, [row, "F" if row < 11_000 else "S"])

    data = read_file(workbook(fill)).data
    assert (data.units, data.failures, data.lower[-1]) == (11_999, 10_999, 11_999)
