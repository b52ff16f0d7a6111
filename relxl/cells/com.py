"""Cell values as they cross COM between Excel and xlwings' server. vba/addin/Bridge.bas is the
other side."""

from collections.abc import Callable
from itertools import chain

from relxl.tables.ranges import Trimmed
from relxl.tables.values import ErrorValue, Shown

TAG = "\x1f"
"""pywin32 cannot send a chosen error value, so one travels as TAG, its name, TAG and a reason."""

TRIMMED = TAG + "trimmed"
"""A tall range arrives as (TRIMMED, its height, its filled rows)."""

DATES_1904 = TAG + "1904"
"""Follows the last argument when the calling workbook uses the 1904 date system."""

# An error cell arrives as an integer: 0x800A0000 plus its CVErr number. Numbers arrive as floats.
_FIRST_ERROR = 0x800A0000 - 2**32
_ERRORS = {
    2000: ErrorValue.NULL,
    2007: ErrorValue.DIV0,
    2015: ErrorValue.VALUE,
    2023: ErrorValue.REF,
    2029: ErrorValue.NAME,
    2036: ErrorValue.NUM,
    2042: ErrorValue.NA,
    2045: ErrorValue.SPILL,
    2050: ErrorValue.CALC,
}
# Excel shows #VALUE! for a whole array of Variants that holds a longer text. An array of Strings
# has no such limit (xlwings issue 456), and the bridge makes one of a result that is all text.
_LONGEST_TEXT = 255
_MORE = " (Cut short: ask for this field alone.)"


def from_com(value: object) -> object:
    """An argument, taken raw: xlwings' own conversion would make an error cell a blank."""
    if not isinstance(value, tuple) or not value:
        return _from_com_cell(value)
    if value[0] == TRIMMED:
        return Trimmed(_from_com_rows(value[2]), int(value[1]))
    # A VBA array of one dimension is a row.
    return _from_com_rows(value if isinstance(value[0], tuple) else (value,))


def to_com(
    shown: Shown, error: Callable[[ErrorValue], object], *, bridged: bool = True
) -> list[list[object]]:
    """Always rows, as xlwings' server expects. Its own add-in is not `bridged`."""

    def convert(cell: object) -> object:
        if isinstance(cell, ErrorValue):
            return error(cell)
        if not isinstance(cell, str):
            return cell
        return _fitted_to_a_table(cell.lstrip(TAG)) if must_fit else cell.lstrip(TAG)

    rows = shown if isinstance(shown, list) else [[shown]]
    is_table = len(rows) > 1 or len(rows[0]) > 1
    is_all_text = all(isinstance(cell, str) for cell in chain.from_iterable(rows))
    must_fit = is_table and not (bridged and is_all_text)
    return [list(map(convert, row)) for row in rows]


def _fitted_to_a_table(text: str) -> str:
    """A long text ends with its last whole sentence that fits, and says that there is more."""
    if len(text) <= _LONGEST_TEXT:
        return text
    start = text[: _LONGEST_TEXT - len(_MORE)]
    sentences, stop, _ = start.rpartition(". ")
    return (sentences + "." if stop else start) + _MORE


def tagged(error: ErrorValue, reason: str) -> str:
    return f"{TAG}{error.value}{TAG}{reason}"


def untagged(value: object) -> object:
    """What the bridge makes of one cell of a result."""
    is_error = isinstance(value, str) and value.startswith(TAG)
    return ErrorValue(str(value).split(TAG)[1]) if is_error else value


def _from_com_rows(rows: tuple[tuple[object, ...], ...]) -> tuple[tuple[object, ...], ...]:
    if int not in set(map(type, chain.from_iterable(rows))):
        return rows
    return tuple(tuple(map(_from_com_cell, row)) for row in rows)


def _from_com_cell(value: object) -> object:
    if type(value) is int and 0 <= value - _FIRST_ERROR < 0x10000:
        return _ERRORS.get(value - _FIRST_ERROR, ErrorValue.OTHER)
    return value
