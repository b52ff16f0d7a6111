"""Every declared formula, in real Calc."""

import io

import openpyxl
import pytest
import xlsxwriter
from pytest import approx
from xlsxwriter.utility import xl_range

from relxl import bundled
from relxl.hosts import wizard
from relxl.hosts.known_answers import KNOWN_ANSWERS
from relxl.openxml.archive import pack, unpack
from relxl.tables.values import ErrorValue, literal
from relxl.udfs import FORMULAS
from tests.hosts.calc import Calc
from tests.support import as_rows, example_arguments, same_cells

STEADY = [each for each in FORMULAS.values() if not each.volatile]


def workbook(path, formulas, columns=()):
    """Data from column A, formulas down column H, and cached values that are all wrong."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("S")
        for column, values in enumerate(columns):
            sheet.write_column(0, column, values)
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 7, formula, None, -99)
        book.define_name("third", "=MEDIAN_RANK(3,10)")
    return path


def results(calc, path, formulas, columns=()):
    calc.open(workbook(path, formulas, columns))
    return [row[0] for row in calc.get(f"S!H1:H{len(formulas)}")]


@pytest.fixture(scope="module")
def examples(calc, tmp_path_factory):
    """What Calc shows for each example, and for the same with a bad first argument."""
    path, places = tmp_path_factory.mktemp("examples") / "examples.xlsx", {}
    with xlsxwriter.Workbook(path) as book:
        for formula in STEADY:
            sheet, column, texts = book.add_worksheet(formula.name), 30, []
            for value in example_arguments(formula):
                if isinstance(value, list):
                    rows = as_rows(value)
                    for r, row in enumerate(rows):
                        sheet.write_row(r, column, row)
                    texts.append(xl_range(0, column, len(rows) - 1, column + len(rows[0]) - 1))
                    column += len(rows[0])
                else:
                    texts.append(literal(value))
            shown = as_rows(formula.show(example_arguments(formula)))
            places[formula.name] = xl_range(1, 0, len(shown), len(shown[0]) - 1)
            sheet.write_array_formula(
                places[formula.name], f"{{={formula.name}({','.join(texts)})}}"
            )
            bad = [
                '"#"' if name not in ("lots", "field") else text
                for name, text in zip(formula.names, texts, strict=True)
            ]
            sheet.write_array_formula("A1:B1", f"{{={formula.name}({','.join(bad)})}}")
    calc.open(path)
    calc.recalculate()
    return {
        name: (calc.get(f"{name}!{at}"), calc.get(f"{name}!A1:B1")[0])
        for name, at in places.items()
    }


@pytest.mark.parametrize("formula", STEADY, ids=lambda each: each.name)
def test_the_example_and_a_bad_argument(examples, formula):
    shown, (error, reason) = examples[formula.name]
    assert shown == same_cells(formula.show(example_arguments(formula)))
    if formula.arguments:
        assert error is ErrorValue.VALUE
        assert formula.returns == "value" or any(name in reason for name in formula.names)


def test_the_headline_formulas_give_the_independent_values(calc, tmp_path):
    got = results(calc, tmp_path / "a.xlsx", [each.text for each in KNOWN_ANSWERS])
    assert [got] == same_cells([[each.expected for each in KNOWN_ANSWERS]], rel=1e-7)


def test_cells_as_people_fill_them(calc, tmp_path):
    columns = [
        ["Time", 410, 520, None, 600, 760, 905, 1000],
        ["Censored", False, False, None, True, False, False, True],
        [410, 520, "=NA()", 760],
    ]
    expected = {
        "LPI_MLE(A1:A8,2,200,B1:B8)": approx(1.4300003040528548),
        "LPI_MLE(A:A,2,200,B:B)": approx(1.4300003040528548),
        "LPI_LOWER(A1:A8,2,200,B1:B8,,95)": approx(1.1823175133443828),
        'GUPTA_N("exponential",,1000,0.00001,0.9,,"exact")': 231,  # -ln(0.1) / 0.01, rounded up
        "HYBRID_VERDICT(1,500,,600)": "accept",
        'LIFE_FROM_DATES(45000,,45100,"time")': 100,
        "third": approx(0.2585747232849632),
        '"MEDIAN_RANK(3,10)"&MEDIAN_RANK(1,1)*2': "MEDIAN_RANK(3,10)1",
        'IF(LPI_TEST(A1:A8,2,900,1.8,,,,"verdict")="fail","reject","accept")': "reject",
        'HYBRID_VERDICT(1,500,A2:A3,600)="reject"': 1,
        'INDEX(LPI_TEST(A1:A8,2,900,1.8),10,2)&""="fail"': 1,
        "ISERROR(LPI_MLE(C1:C4,2,200))": 1,
        "LPI_MLE(A1:A8,F1,200)": ErrorValue.VALUE,
        'LPI_TEST(A1:A8,2,200,F1,,,,"verdict")': ErrorValue.VALUE,
        'IF(LPI_LOWER(A1:A8,-2,200)>=1.1,"accept","reject")': ErrorValue.VALUE,
        'HYBRID_PLAN(2,1000,999.999,500,,,,"n")': ErrorValue.NUM,
        'MTBF_BOUNDS(5000,0,,,"mtbf")': ErrorValue.NA,
    }
    assert results(calc, tmp_path / "a.xlsx", list(expected), columns) == list(expected.values())
    calc.type("S!J2", "=MEDIAN_RANK(12;10)")
    assert calc.value("S!J2") is ErrorValue.VALUE
    calc.type("S!J3", "=INDEX(RELXL_WHY();2;3)")
    assert calc.value("S!J3").startswith("i is 12")


def test_the_wizard_has_every_formulas_help_and_marks_what_may_be_left_out(each_profile):
    with Calc(each_profile) as calc:
        calc.open(bundled.WORKBOOKS / "planner.xlsm")  # Calc reads the types on first use
        shown = {name: calc.wizard(name) for name in FORMULAS}
    assert [optional for *_, optional in shown["MEDIAN_RANK"][1]] == [False, False, True]
    for formula in FORMULAS.values():
        text, arguments = shown[formula.name]
        assert text.startswith(formula.summary)
        assert ("Whole table" in text) == (formula.returns != "value")
        assert arguments == [
            [each.name, each.help, optional]
            for each, optional in zip(formula.arguments, wizard.optional(formula), strict=True)
        ]


def test_a_refused_field_is_a_lone_error(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        test = '{=IF(LPI_TEST(100,-2,200,1.1,,,,"lower")>=1.1,"accept","reject")}'
        book.add_worksheet("S").write_array_formula("A1:B1", test)
    calc.open(tmp_path / "a.xlsx")
    assert calc.get("S!A1:B1") == [[ErrorValue.VALUE] * 2]


def test_a_1904_workbooks_numbers_are_its_own_dates(calc, tmp_path):
    age = 'LIFE_FROM_DATES("2016-01-01","",DATE(2024,1,1),"time")'
    assert results(calc, tmp_path / "a.xlsx", [age]) == [2922]
    calc.count_dates_from(1904, 1, 1)
    calc.type("S!J1", "=DATE(2024;1;1)")
    calc.recalculate()
    assert (calc.value("S!J1"), calc.value("S!H1")) == (43830, 2922)


def test_a_workbook_saved_by_excel_on_another_pc_is_bound(calc, tmp_path):
    parts = unpack(workbook(io.BytesIO(), ["1+[1]!MEDIAN_RANK(1,1)"]).getvalue())
    types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts["xl/externalLinks/externalLink1.xml"] = (
        '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f'<externalBook xmlns:r="{types}" r:id="rId1"><sheetNames><sheetName val="Sheet1"/>'
        '</sheetNames><definedNames><definedName name="MEDIAN_RANK"/></definedNames>'
        "</externalBook></externalLink>"
    )
    parts["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{types}/externalLinkPath" TargetMode="External" '
        'Target="file:///C:/XLSTART/relxl.xlam"/></Relationships>'
    )
    for part, end, addition in (
        (
            "xl/workbook.xml",
            "<definedNames>",
            '<externalReferences><externalReference r:id="x"/></externalReferences>',
        ),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            f'<Relationship Id="x" Type="{types}/externalLink" '
            'Target="externalLinks/externalLink1.xml"/>',
        ),
    ):
        parts[part] = parts[part].decode().replace(end, addition + end)
    (tmp_path / "a.xlsx").write_bytes(pack(parts))
    calc.open(tmp_path / "a.xlsx")
    assert calc.value("S!H1") == 1.5


def test_a_workbook_saved_by_calc_opens_and_calculates_again(calc, tmp_path):
    calc.open(workbook(tmp_path / "a.xlsx", ["MEDIAN_RANK(A1,1)"], [[1]]))
    calc.store(tmp_path / "b.xlsx", "Calc MS Excel 2007 XML")
    assert openpyxl.load_workbook(tmp_path / "b.xlsx", data_only=True)["S"]["H1"].value == 0.5
    calc.open(tmp_path / "b.xlsx")
    calc.put("S!A1", [[2]])
    assert calc.value("S!H1") is ErrorValue.VALUE


def test_the_load_job_leaves_other_formulas_and_arrays_alone(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("MEDIAN_RANK(x)")
        sheet.write_array_formula("A1:B4", "{=MTBF_BOUNDS(5000,4)}")
        sheet.write_formula("C1", "='MEDIAN_RANK(x)'!B1*MEDIAN_RANK(1,1)")
        sheet.write_array_formula("C2:C3", "{=ROW(C2:C3)}")
    calc.open(tmp_path / "a.xlsx")
    calc.store(tmp_path / "b.xlsx", "Calc MS Excel 2007 XML")
    calc.open(tmp_path / "b.xlsx")
    assert calc.get("MEDIAN_RANK(x)!C1:C3") == [[625], [2], [3]]
