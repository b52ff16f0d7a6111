"""Whether each unit failed, from a column of statuses or of failure modes."""

import enum
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relxl.engine.errors import InputError
from relxl.engine.types import Flags
from relxl.tables import vocabulary
from relxl.tables.ranges import Range
from relxl.tables.values import describe, is_blank, key, listed, tidy, to_number
from relxl.tables.words import known, plain

Outcomes = NDArray[np.int8]

_EITHER_OPTION = (
    "say what the codes mean with --failed WORDS or --suspended WORDS, and with --left WORDS if "
    "some mean failed by that time"
)
_LIKE_LEFT = re.compile(r"lc?|lt|<|(l|i).*[cz]ens.*")
MAY_BE_LEFT = (
    "that may mean failed by that time; if so give it with --left, and if not with --failed or "
    "--suspended"
)
_SHORT_CODE = 2


class Outcome(enum.IntEnum):
    SUSPENDED = 0
    FAILED = 1
    EXACT = 2
    """Failed, and said to have failed at the very time."""
    LEFT = 3
    """Found failed at the time."""
    INTERVAL = 4


_CENSORING = {
    word: outcome
    for outcome in (Outcome.EXACT, Outcome.LEFT, Outcome.INTERVAL)
    for word in known(f"status.{outcome.name.lower()}")
}


class Codes(NamedTuple):
    """The codes that the user has explained. Cells have no options, so there it is None."""

    failed: tuple[str, ...] = ()
    suspended: tuple[str, ...] = ()
    left: tuple[str, ...] = ()


def outcome_of(cell: object) -> Outcome | None:
    """What a word says. 1 and 0 say nothing without their header."""
    failed = vocabulary.status_word(cell)
    if failed is not None:
        return Outcome(failed)
    return _CENSORING.get(plain(cell)) if isinstance(cell, str) else None


def binary(cell: object) -> float | None:
    """1 for TRUE and yes, 0 for FALSE and no, and otherwise the cell's number."""
    if isinstance(cell, bool | np.bool_):
        return float(cell)
    answer = vocabulary.yes_or_no(cell) if isinstance(cell, str) else None
    return to_number(cell) if answer is None else answer


def code_of(cell: object) -> str:
    """A code as it is compared with those that the user explains."""
    if is_blank(cell):
        return "blank"
    if (number := to_number(cell)) is not None:
        return describe(number)
    text = cell if isinstance(cell, str) else describe(cell)
    return key(text) or tidy(text)


def read_status(cells: Range, title: str, used: Flags, codes: Codes | None = None) -> Outcomes:
    """Words say what they mean. What 1 and 0 mean depends on the header."""
    if codes is not None and any(codes):
        return _as_explained(cells, used, codes)
    one_is_failed = vocabulary.one_means_failed(title)
    one = cells.plain == 1
    is_binary = one | (cells.plain == 0)
    outcomes: Outcomes = (one if one_is_failed else ~one).view(np.int8)
    is_read = is_binary
    if cells.codes is not None:
        by_word = [_code(word, bool(one_is_failed)) for word in cells.words]
        said = np.array([*by_word, -1], np.int8)[cells.codes]
        outcomes, is_read = np.where(is_binary, outcomes, said), is_binary | (said >= 0)
    fix = "write F or 1 for a failure, and S or 0 for a suspension"
    if codes is not None:
        fix = _EITHER_OPTION
        if (cells.plain > 1).any():
            fix += ", or give it with --count-column"
    cells.refuse_any(used & ~is_read, fix)
    # S is yes in Spanish, Italian and Portuguese.
    letters = {code_of(word) for word in cells.words} - {"blank"}
    if letters == {"s", "n"} or (letters == {"s"} and vocabulary.asks_if_failed(title)):
        cells.refuse_any(
            used & cells.where(lambda cell: code_of(cell) == "s"),
            f"that could be yes, or suspended; {fix}",
        )
    if one_is_failed is None:
        is_binary = is_binary | cells.where(lambda cell: binary(cell) in (0, 1))
        fix = 'rename it "Failed" if 1 is a failure, or "Censored" if 1 is a suspension'
        cells.refuse_any(
            used & is_binary,
            f"under the header {describe(title)} that could mean failed or censored, and programs "
            f"differ: {fix if codes is None else _EITHER_OPTION}",
        )
    return outcomes


def status_from_modes(cells: Range, used: Flags, codes: Codes | None = None) -> Outcomes:
    """A unit with a mode failed, unless the mode is a word such as Suspended."""
    if codes is not None and any(codes):
        return _as_explained(cells, used, codes)
    values, places = cells.distinct(used)
    modes = [value for value in values if outcome_of(value) is None and not is_blank(value)]
    has_short_modes = any(len(code_of(mode)) <= _SHORT_CODE for mode in modes)

    def is_doubtful(value: object) -> bool:
        """Among the modes A, B and C, the last is no suspension."""
        if vocabulary.means_no_failure(value):
            return False
        if vocabulary.status_word(value) is False:
            return has_short_modes
        return is_blank(value) or binary(value) == 0 or vocabulary.hints_at_survival(value)

    fix = 'write "Suspended" if the unit did not fail, or add a column headed Status'
    if all(is_blank(value) for value in values if is_doubtful(value)):
        fix += '. If every blank is a suspension, set roles to "suspended: blank"'
    cells.refuse_any(
        used & np.array([*map(is_doubtful, values), False])[places],
        "that could be a mode or a suspension; " + (fix if codes is None else _EITHER_OPTION),
    )
    survived = [
        vocabulary.means_no_failure(value) or vocabulary.status_word(value) is False
        for value in values
    ]
    return (~np.array([*survived, False])[places]).view(np.int8)


def _code(cell: object, one_is_failed: bool) -> int:
    """A word's outcome; -1 for none."""
    if (outcome := outcome_of(cell)) is not None:
        return outcome
    number = binary(cell)
    return int((number == 1) == one_is_failed) if number in (0, 1) else -1


def _as_explained(cells: Range, used: Flags, codes: Codes) -> Outcomes:
    """Given the codes of one outcome alone, the unknown codes are the other."""
    failed, suspended, left = (set(map(code_of, words)) for words in codes)
    if both := failed & suspended or left & (failed | suspended):
        raise InputError(f"two of --failed, --suspended and --left have {listed(sorted(both))}")
    values, places = cells.distinct(used)
    explained = dict.fromkeys(failed, Outcome.FAILED) | dict.fromkeys(suspended, Outcome.SUSPENDED)
    explained |= dict.fromkeys(left, Outcome.LEFT)
    outcomes = [explained.get(code_of(value), outcome_of(value)) for value in values]
    unknown = [value for value, outcome in zip(values, outcomes, strict=True) if outcome is None]

    is_used = not explained.keys().isdisjoint(map(code_of, values))
    if unknown and not is_used and not _are_opposites([*codes.failed, *codes.suspended], unknown):
        raise InputError(
            f"{cells.name} holds {listed(values)}, and none of them is among the codes of "
            "--failed, --suspended or --left"
        )
    other = -1 if bool(failed) == bool(suspended) else int(not failed)
    for value in unknown:
        is_censored = other == Outcome.FAILED and vocabulary.mentions_censoring(code_of(value))
        if is_censored or _LIKE_LEFT.fullmatch(code_of(value)):
            cells.refuse_any(places == values.index(value), MAY_BE_LEFT)
    # A blank is a code only where it is the sole alternative, as in a column of crosses.
    blank = other if len(values) == 2 and is_used else -1
    numbers = [
        (blank if is_blank(value) else other) if outcome is None else int(outcome)
        for value, outcome in zip(values, outcomes, strict=True)
    ]
    result = np.array([*numbers, -1], np.int8)[places]
    cells.refuse_any(
        used & (result < 0), 'add its code, or the word "blank", to --failed, --suspended or --left'
    )
    return result


def _are_opposites(explained: list[str], found: list[object]) -> bool:
    """Whether the user explained 1 and every row has 0, or the like."""
    given, held = set(map(binary, explained)), set(map(binary, found))
    return (given, held) in (({1}, {0}), ({0}, {1}))
