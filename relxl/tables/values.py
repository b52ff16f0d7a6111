"""What one cell can hold, and how its text is read."""

import datetime
import enum
import math
import numbers
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

import numpy as np


class ErrorValue(enum.Enum):
    """A spreadsheet error, in an argument or a result."""

    NULL = "#NULL!"
    DIV0 = "#DIV/0!"
    VALUE = "#VALUE!"
    REF = "#REF!"
    NAME = "#NAME?"
    NUM = "#NUM!"
    NA = "#N/A"
    SPILL = "#SPILL!"
    CALC = "#CALC!"
    OTHER = "#ERROR"

    @classmethod
    def _missing_(cls, value: object) -> "ErrorValue":
        return cls.OTHER


Cell = float | str | ErrorValue
Shown = Cell | list[list[Cell]]

# Full-width forms, odd spaces and the true minus. NFKC would do this too, but reads 10² as 102.
_PLAIN = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), ord(" "))
    | dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
    | {0x2212: ord("-")}
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_SWAP_MARKS = str.maketrans(",.", ".,")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_LONGEST_QUOTE = 40


def tidy(text: str) -> str:
    """Text with full-width characters and odd spaces made plain, and its ends trimmed."""
    return text.strip() if text.isascii() else text.translate(_PLAIN).strip()


def key(text: str) -> str:
    """A word as it is compared: without case, spaces or punctuation."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFC", tidy(text)).casefold())


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def to_number(cell: object) -> float | None:
    """The finite number that a cell holds, as a number or as text. TRUE and dates are none."""
    if type(cell) is float:
        return cell if math.isfinite(cell) else None
    if isinstance(cell, str):
        text = tidy(cell)
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if not _NUMBER.fullmatch(text):
            return None
        cell = text
    elif isinstance(cell, bool | np.timedelta64) or not isinstance(cell, numbers.Real | Decimal):
        return None
    try:
        number = float(cell)
    except (OverflowError, ValueError):
        return None
    return number if math.isfinite(number) else None


def with_decimal_comma(cell: object) -> float | None:
    """As `to_number`, for text such as 1.200,5."""
    return to_number(tidy(cell).translate(_SWAP_MARKS) if isinstance(cell, str) else cell)


def to_fraction(cell: object) -> float | None:
    """As `to_number`, and text such as "90%" too."""
    if isinstance(cell, str) and (text := tidy(cell)).endswith("%"):
        number = to_number(text[:-1])
        return None if number is None else from_percent(number)
    return to_number(cell)


def from_percent(number: float) -> float:
    """Exactly the fraction that a user would type: 99.9 / 100 is not 0.999 in binary."""
    return float(Decimal(repr(number)) / 100)


def printable(text: str) -> str:
    """Text with control characters written out, so that it cannot steer a terminal."""
    unsafe = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in unsafe else c for c in text)


def describe(cell: object) -> str:
    """A cell as a reason quotes it."""
    if is_blank(cell):
        return "blank"
    if isinstance(cell, ErrorValue):
        return f"the error {cell.value}"
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, str):
        # Long names often differ only at their ends.
        half = _LONGEST_QUOTE // 2
        short = cell if len(cell) <= _LONGEST_QUOTE else f"{cell[:half]}...{cell[-half:]}"
        return f'"{printable(short)}"'
    if isinstance(cell, datetime.time):
        return f"the clock time {cell:%H:%M:%S}"
    if isinstance(cell, datetime.timedelta):
        return "a duration (times 24, it would be hours)"
    if isinstance(cell, datetime.date):
        return f"the date {cell:%Y-%m-%d}"
    if isinstance(cell, float):
        return "NaN" if math.isnan(cell) else f"{cell:.15g}"
    number = to_number(cell)
    return f"an unusable {type(cell).__name__}" if number is None else f"{number:.15g}"


def listed(cells: Sequence[object], most: int = 6) -> str:
    """The first few cells, as a reason quotes them."""
    first = ", ".join(map(describe, cells[:most]))
    return f"{first}, ..." if len(cells) > most else first


def literal(value: object) -> str:
    """A value as a formula spells it. A list is a column, and None is an omitted argument."""
    if value is None:
        return ""
    if isinstance(value, list):
        return "{" + ";".join(map(literal, value)) + "}"
    if isinstance(value, bool):
        return str(value).upper()
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else repr(value).upper()
