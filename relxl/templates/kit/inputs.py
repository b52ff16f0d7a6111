"""An input cell: its help, its validation, and the same rule as a formula.

Validation does not stop pasting, and Calc hands a blank to an add-in as 0. So no result is
calculated until the formula finds nothing wrong. Only a list stops what is typed: for a number or
a date, Calc 7.4 would stop every formula too.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from relxl.templates.kit import style
from relxl.templates.kit.expression import AND, IF, INT, ISBLANK, ISERROR, ISNUMBER, OR, Expr, first

Rule = Literal[
    "number",
    "positive",
    "not negative",
    "count",
    "whole",
    "percent",
    "assurance",
    "choice",
    "text",
    "date",
]

# Typed into a cell of percentages, 0.95 becomes 0.95%. As a confidence that can only be a slip.
_LEAST_ASSURANCE = 0.01

LENIENT = {"show_error": False}
_LONGEST_MESSAGE = 255  # in Excel

_WANTED: dict[Rule, str] = {
    "number": "a number",
    "positive": "a number above 0",
    "not negative": "a number, 0 or more",
    "count": "a whole number, 1 or more",
    "whole": "a whole number, 0 or more",
    "percent": "a percentage above 0 and below 100: type 5 for 5%",
    "assurance": "a percentage above 1 and below 100: type 95 for 95%",
    "choice": "one of the choices in its list",
    "text": "text of at most 200 characters",
    "date": "a date",
}
_VALIDATIONS: dict[Rule, dict[str, Any]] = {
    "number": {"validate": "decimal", "criteria": ">", "value": -1e300},
    "positive": {"validate": "decimal", "criteria": ">", "value": 0},
    "not negative": {"validate": "decimal", "criteria": ">=", "value": 0},
    "count": {"validate": "integer", "criteria": ">=", "value": 1},
    "whole": {"validate": "integer", "criteria": ">=", "value": 0},
    "percent": {"validate": "decimal", "criteria": "between", "minimum": 1e-9, "maximum": 1 - 1e-9},
    "assurance": {
        "validate": "decimal",
        "criteria": "between",
        "minimum": _LEAST_ASSURANCE,
        "maximum": 1 - 1e-9,
    },
    "text": {"validate": "length", "criteria": "<=", "value": 200},
    "date": {"validate": "date", "criteria": ">", "value": datetime.date(1990, 1, 1)},
}
_FORMATS: dict[Rule, str] = {
    "percent": "0.0#%",
    "assurance": "0.0#%",
    "text": "@",
    "date": style.DATE,
}


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    rule: Rule
    value: str | float | datetime.date | None
    """The example's."""
    help: str | Expr
    choices: Sequence[str] | Mapping[str, str] = ()
    """For a choice, its list, with any plain words for each. For a number, the words that may
    stand in its place. For text, suggestions."""
    optional: bool = False
    setting: bool = False
    """Whether the value is a default for every analysis, which Clear example keeps."""
    most: int | None = None
    """The largest number that the layout has room for."""

    @property
    def wanted(self) -> str:
        words = "" if self.rule == "choice" else "".join(f", or {word}" for word in self.choices)
        return _WANTED[self.rule] + words

    @property
    def number_format(self) -> str:
        return _FORMATS.get(self.rule, style.AS_TYPED)

    def validation(self, address: str) -> dict[str, Any]:
        listed: dict[str, Any] = {"validate": "list", "source": list(self.choices)}
        if self.rule == "text" and self.choices:
            return listed | LENIENT
        refusal = {"error_title": self.label[:32], "error_message": f"Enter {self.wanted}."}
        if isinstance(self.choices, Mapping):
            meanings = "\n".join(f"{word}: {plain}" for word, plain in self.choices.items())
            fits = len(meanings) <= _LONGEST_MESSAGE
            return listed | refusal | ({"input_message": meanings} if fits else {})
        if self.rule == "choice":
            return listed | refusal
        if self.choices:
            words = ",".join(f'{address}="{word}"' for word in self.choices)
            return {"validate": "custom", "value": f"=OR({words},N({address})>0)"} | LENIENT
        return _VALIDATIONS[self.rule] | (refusal if self.rule == "text" else LENIENT)

    def problem(self, cell: Expr) -> Expr:
        """What to enter next; "" when the cell is good."""
        chosen = [cell.equals(word) for word in self.choices]
        tests = {
            "number": ISNUMBER(cell),
            "positive": cell > 0,
            "not negative": OR(cell > 0, cell.equals(0)),
            "count": AND(cell > 0, cell.equals(INT(cell))),
            "whole": AND(cell > -1, cell.equals(INT(cell))),
            "percent": AND(cell > 0, cell < 1),
            "assurance": AND(cell > _LEAST_ASSURANCE, cell < 1),
        }
        is_word = OR(*chosen) if chosen else False
        good = (
            OR(*chosen) if self.rule == "choice" else IF(ISNUMBER(cell), tests[self.rule], is_word)
        )
        wrong = f"{self.label} must be {self.wanted}."
        too_large = f"{self.label} must be at most {self.most}."
        verb = "Choose" if self.rule == "choice" else "Enter"
        return first(
            (ISBLANK(cell), "" if self.optional else f"{verb}: {self.label}."),
            (ISERROR(cell), wrong),
            (good, IF(cell > self.most, too_large) if self.most else ""),
            otherwise=wrong,
        )


def choice(name: str, label: str, default: str, choices: Mapping[str, str]) -> Input:
    """A setting. Its plain words stand beside it."""
    return Input(name, label, "choice", default, "", choices, setting=True)


def confidence_input(
    name: str = "confidence", default: float = 0.95, hint: str = "Of the two-sided bounds."
) -> Input:
    return Input(name, "Confidence", "assurance", default, hint, setting=True)


def time_unit(example: str) -> Input:
    """A setting with a list, since a typed "h" is completed to any supplier that starts with H."""
    units = "h", "cycles", "days", "months", "km", "miles"
    hint = "Choose one, or type your own."
    return Input("time_unit", "Time unit", "text", example, hint, units, setting=True)
