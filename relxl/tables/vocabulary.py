"""What a word says of a unit's status, and what 1 and 0 mean under a heading."""

import re

from relxl.tables.values import tidy
from relxl.tables.words import known, plain, stems, unaccented

_FAILED = known("status.failed")
_CENSORED = known("status.censored")
_STILL_WORKING = _CENSORED | known("status.suspended")
_STATUS_WORDS = dict.fromkeys(_STILL_WORKING | known("status.suspended_here"), False)
_STATUS_WORDS |= dict.fromkeys(_FAILED | known("status.failed_here"), True)
_OTHER_SENSES = {"right", "pass", "passed"}
_FAILED_CODE = re.compile(r"f\d*")
_SUSPENDED_CODE = re.compile(r"s\d*|c|nf")
_YES_NO = dict.fromkeys(known("status.yes"), True) | dict.fromkeys(known("status.no"), False)

_ONE_IS_FAILED = _FAILED | known("status.headings")
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
# In "0/1 = failed/running", the 1 is not the code of the word after it.
_LEGEND = re.compile(
    r"(?<![01]/)\b([01]|true|false|yes|no)\s*(?:[=:]|is|for|if)\s*([^,;/)\]\d]+)", re.I
)
_CODE = re.compile(r"(?<![\d.])[01](?![\d.])|\b(true|false|yes|no)\b", re.I)
# "1/0" and "1=yes" add nothing to a column's name.
_IDLE_LEGEND = re.compile(
    r"1\s*[=:]\s*(yes|true)|0\s*[=:]\s*(no|false)\b(?!\s*\w*[^\W\d])"
    r"|(?<![=:] )(?<![=:])\b([01]|true|false|yes|no)\s*(/|or|,)\s*([01]|true|false|yes|no)\b"
    r"(?=\s*([)\]]|$))",
    re.I,
)
_SURVIVAL_STEM = stems("status.survival_stems")
_SUMMARY = known("rows.summary")
_SUMMARY_STEM = re.compile("|".join([*{word[:3] for word in _SUMMARY}, r"[^\x00-\x7f]"]), re.I)


def status_word(cell: object) -> bool | None:
    """True for a word that says failed, False for one that says suspended. "F?" says neither."""
    word = plain(cell) if isinstance(cell, str) and not re.search("[?/]", cell) else ""
    if _FAILED_CODE.fullmatch(word):
        return True
    return False if _SUSPENDED_CODE.fullmatch(word) else _STATUS_WORDS.get(word)


def is_among(cell: object, *lists: str) -> bool:
    """Whether a cell is a word in one of these lists of `relxl.tables.words`."""
    return isinstance(cell, str) and plain(cell) in known(*lists)


def is_no_value(cell: object) -> bool:
    """Such as NA, NULL or a dash."""
    return isinstance(cell, str) and (not plain(cell) or is_among(cell, "rows.no_value"))


def says_suspended(cell: object) -> bool:
    """Whether a word says so in whichever column it stands, as Censored does and C does not."""
    return is_among(cell, "status.censored", "status.suspended")


def means_no_failure(cell: object) -> bool:
    """Whether a word says so in a column of failure modes."""
    return is_among(cell, "status.censored", "status.suspended", "status.no_mode")


def hints_at_survival(cell: object) -> bool:
    """Whether a word, or a dash, may well mark a unit that did not fail."""
    if not isinstance(cell, str) or not tidy(cell):
        return False
    word = plain(cell)
    is_listed = word in known("status.maybe_suspended", "status.suspended_here") - _OTHER_SENSES
    return not word or is_listed or bool(_SURVIVAL_STEM.search(word))


def mentions_censoring(text: str) -> bool:
    return bool(_SURVIVAL_STEM.search(plain(text)))


def asks_if_failed(title: str) -> bool:
    """Such as Fallo or Guasto, in a language other than English."""
    return bare_name(title) in _FAILED - known("sure.status")


def yes_or_no(text: str) -> bool | None:
    return _YES_NO.get(unaccented(tidy(text).casefold()))


def is_status_code(text: str) -> bool:
    """Whether this is a short code such as F or yes, which unlike "Failed" is never a header."""
    is_word = plain(text) in _STATUS_WORDS
    return yes_or_no(text) is not None or (status_word(text) is not None and not is_word)


def bare_name(title: str) -> str:
    """A column's name without its unit or note in brackets."""
    return plain(_BRACKETS.sub("", tidy(title)))


def mentions_summary(label: str) -> bool:
    """Whether a label has a word such as Total in it."""
    is_code = label[-1:].isdigit() and " " not in label
    if is_code or not _SUMMARY_STEM.search(label):  # much quicker, over a million serial numbers
        return False
    return not _SUMMARY.isdisjoint(map(plain, re.split(r"[\s.:]+", label)))


def legend_in(text: str) -> set[bool]:
    """Whether 1 means failed, by each phrase such as "0 = censored"."""
    return {
        failed == (code == "1" or yes_or_no(code) is True)
        for code, meaning in _LEGEND.findall(tidy(text))
        if (failed := status_word(meaning)) is not None
    }


def one_means_failed(title: str) -> bool | None:
    """What 1, TRUE and yes mean under this header; None when the header does not settle it."""
    if legend := legend_in(title):
        return legend.pop() if len(legend) == 1 else None
    if _CODE.search(_IDLE_LEGEND.sub("", tidy(title))):
        return None  # a legend in words that are not known, such as 1=OK
    name = bare_name(title).removeprefix("is")
    if name in _CENSORED:
        return False
    mentions_suspension = _SURVIVAL_STEM.search(plain(title))
    is_known = not title or {name, name.removesuffix("s")} & _ONE_IS_FAILED
    return True if is_known and not mentions_suspension else None


def may_name_survivors(title: str) -> bool:
    """Whether 1 could well be a suspension under this name, which does not settle it."""
    has_legend = bool(_CODE.search(tidy(title)))
    return has_legend or hints_at_survival(title) or status_word(title) is False
