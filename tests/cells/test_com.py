"""Texts on their way to Excel, which refuses a table that holds one of over 255 characters."""

from relxl.cells.com import to_com

FIRST, SECOND = "A" * 150 + ".", "B" * 150 + "."


def test_in_a_table_a_long_warning_ends_on_a_whole_sentence_and_says_so():
    ((_, warning),) = to_com([[1.0, f"{FIRST} {SECOND}"]], str)
    assert warning == f"{FIRST} (Cut short: ask for this field alone.)"


def test_one_long_sentence_is_cut_to_fit():
    ((_, warning),) = to_com([[1.0, "A" * 400]], str)
    assert len(warning) == 255 and warning.endswith("(Cut short: ask for this field alone.)")


def test_one_field_arrives_whole():
    assert to_com(f"{FIRST} {SECOND}", str) == [[f"{FIRST} {SECOND}"]]


def test_a_column_of_warnings_is_cut_only_for_the_stock_addin():
    column = [[f"{FIRST} {SECOND}"], [""]]
    assert to_com(column, str) == column
    assert len(to_com(column, str, bridged=False)[0][0]) <= 255
