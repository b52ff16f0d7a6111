"""Calculations whose answers were worked out independently, for `doctor` and Self-test."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from relxl.hosts.host import Check
from relxl.tables.values import ErrorValue, describe, literal
from relxl.udfs.examples import KIM, SEO


class KnownAnswer(NamedTuple):
    name: str
    arguments: tuple[object, ...]
    expected: float | ErrorValue

    @property
    def text(self) -> str:
        """As typed in a cell, without the equals sign."""
        return f"{self.name}({','.join(map(literal, self.arguments))})"


TOLERANCE = 1e-6

KNOWN_ANSWERS = (
    KnownAnswer("LPI_MLE", (SEO, 1.5, 8.76), 1.18959285),
    KnownAnswer("GUPTA_N", ("normal", 1626.76, 1000, 1e-5), 406),
    KnownAnswer("HYBRID_PLAN", (2, 1000, 500, 500, None, None, None, "n"), 13),
    KnownAnswer("MEDIAN_RANK", (3, 10), 0.25857472),
    KnownAnswer("LOGNORM_WARRANTY_EM", (*KIM.values(), None, None, None, "report_prob"), 7 / 37),
    KnownAnswer("MEDIAN_RANK", (11, 10), ErrorValue.VALUE),
)

TALL_ROWS = 70_000
"""Past 65,535, where older ways of passing an array between a sheet and an add-in stop."""
TALL_FORMULA = f'SUM(RANK_TABLE(C1:C{TALL_ROWS},,,"mean",,"time"))'
TALL_ANSWER = TALL_ROWS * (TALL_ROWS + 1) // 2

# What only cells can show. Self-test enters "Hours", 1, a blank and 3 in column A; 1 and #N/A in
# column B; and 1 to TALL_ROWS in column C. Braces mark an array formula.
_CELL_CHECKS: dict[str, float] = {
    "LPI_MLE(A:A,1,1)": 0.5,
    "ISERROR(LPI_MLE(B1:B2,1,1))": True,
    "INDEX(HYBRID_PLAN(2,1000,500,500),2,2)": 6,
    'LEFT(INDEX(HYBRID_PLAN(-2,1000,500,500),1,2),5)="shape"': True,
    '{SUM(--(IFERROR(IF(ROW(Z1:Z5)*COLUMN(X1:Z1),MTBF_BOUNDS(5000,4)),"")&""=""))}': 9,
}


class TemplateCheck(NamedTuple):
    """A template's result as it opens, and after one input has been changed. Cells go by name."""

    file: str
    result: str
    before: float
    input: str
    typed: float
    after: float
    finding: str
    """The cell that says why there is no result."""
    supplier: str
    item: str
    """These two must be filled in before a plan is issued."""


TEMPLATE_CHECK = TemplateCheck(
    file="planner.xlsm",
    result="hybrid_units",
    before=13,
    input="hybrid_test_time",
    typed=600,
    after=10,
    finding="hybrid_finding",
    supplier="hybrid_supplier",
    item="hybrid_item",
)


def self_test_answers() -> dict[str, float]:
    """Each formula that Self-test enters, without its equals sign, and its number or True."""
    answers = dict(_CELL_CHECKS)
    for known in KNOWN_ANSWERS:
        if isinstance(known.expected, ErrorValue):
            answers[f"ISERROR({known.text})"] = True
        else:
            answers[known.text] = known.expected
    return answers


def check_answers(results: Sequence[object], fix: str) -> Check:
    for known, got in zip(KNOWN_ANSWERS, results, strict=True):
        want = known.expected
        close = (
            isinstance(got, float)
            and not isinstance(want, ErrorValue)
            and math.isclose(got, want, rel_tol=TOLERANCE)
        )
        if not (close or got is want):
            found = f"{known.name} gave {describe(got)}, not {describe(want)}"
            return Check("calculation", False, found, fix)
    return Check("calculation", True, f"{len(KNOWN_ANSWERS)} known answers are right")
