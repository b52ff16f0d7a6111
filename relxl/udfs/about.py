"""About relxl."""

from dataclasses import dataclass

import relxl
from relxl.cells import refusals
from relxl.engine.errors import InputError
from relxl.engine.types import Columns
from relxl.tables.values import describe
from relxl.udfs.declare import FORMULAS, formula
from relxl.udfs.questions import QUESTIONS
from relxl.udfs.spelling import example


@dataclass(frozen=True)
class Refusals(Columns):
    formula: list[str]
    error: list[str]
    reason: list[str]


@dataclass(frozen=True)
class Help(Columns):
    name: list[str]
    description: list[str]


@dataclass(frozen=True)
class Listing(Help):
    question: list[str]
    example: list[str]


@formula({})
def RELXL_VERSION() -> str:
    """The version of relxl that calculates this workbook."""
    return relxl.__version__


@formula({}, volatile=True, has_field=False)
def RELXL_WHY() -> Refusals:
    """The latest refusals with their reasons, newest first."""
    latest = refusals.latest()
    return Refusals(
        [each.formula for each in latest],
        [each.error.value for each in latest],
        [each.reason for each in latest],
    )


@formula({"name": "MEDIAN_RANK"}, has_field=False)
def RELXL_HELP(name: str | None = None) -> Listing | Help:
    """Find a formula by a word such as Weibull, list them all, or see one's arguments and fields.

    Args:
        name: A formula's name, or words to search for. Omit it for the whole list.
    """
    if name is None or name.upper() not in FORMULAS:
        return _listing(name or "")
    found = FORMULAS[name.upper()]
    rows = {found.signature: found.summary} | {each.name: each.help for each in found.arguments}
    if found.fields:
        rows["Fields"] = ", ".join(found.fields)
    rows["Example"] = example(found)
    return Help(list(rows), list(rows.values()))


def _listing(words: str) -> Listing:
    """The formulas that have all these words in their name, description or question."""
    rows = [
        (name, FORMULAS[name].summary, question, example(FORMULAS[name]))
        for question, names in QUESTIONS.items()
        for name in names
    ]
    wanted = words.lower().split()
    found = [row for row in rows if all(word in " ".join(row[:3]).lower() for word in wanted)]
    if not found:
        raise InputError(f"name is {describe(words)}; RELXL_HELP() lists the formulas")
    return Listing(*map(list, zip(*found, strict=True)))
