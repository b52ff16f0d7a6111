"""What a workbook shows in a cell, where that means more than the cell's value."""

import re

UNCALCULATED = "=formula that was never calculated"


def changes_meaning(number_format: str) -> bool:
    return shown(1.0, number_format) != 1.0


def shown(number: float, number_format: str) -> object:
    if number.is_integer() and re.fullmatch("00+", number_format):
        return f"{int(number):0{len(number_format)}}"  # a lot shown as 007 stays 007
    if number_format.endswith(('"+"', "+")) or number_format.startswith(('">', "\\>", ">")):
        return _suspended(number)
    return number


def _suspended(number: float) -> str:
    """With an exponent, so that no point before three digits is taken for a thousands mark."""
    return f"{int(number)}+" if number.is_integer() else f"{number:.16e}+"
