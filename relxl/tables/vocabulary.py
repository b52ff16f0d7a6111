"""The words that people use for a unit's status."""

import re

from relxl.tables.values import key, tidy

_FAILED = {"fail", "failed", "failure", "고장"}
_SUSPENDED = {
    *("susp", "suspended", "suspension", "censored", "rightcensored", "survived", "running"),
    *("관측중단", "중도중단", "중도절단"),
}
_FAILED_CODE = re.compile(r"f\d*")
_SUSPENDED_CODE = re.compile(r"s\d*|c|nf")
_YES_NO = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}

_ONE_IS_FAILED = _FAILED | {"status", "state", "event", "상태", "고장여부"}
_EITHER_WAY = {"censor", "censoring"}
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_LEGEND = re.compile(r"\b([01]|true|false|yes|no)\s*(?:[=:]|is|for|if)\s*([^,;/)\]\d]+)", re.I)
_CODE = re.compile(r"(?<![\d.])[01](?![\d.])|\b(true|false|yes|no)\b", re.I)
# "1/0" and "1=yes" add nothing to a column's name.
_IDLE_LEGEND = re.compile(
    r"1\s*[=:]\s*(yes|true)|0\s*[=:]\s*(no|false)\b(?!\s*\w*[^\W\d])"
    r"|(?<![=:] )(?<![=:])\b([01]|true|false|yes|no)\s*(/|or|,)\s*([01]|true|false|yes|no)\b"
    r"(?=\s*([)\]]|$))",
    re.I,
)
_SURVIVAL_STEM = re.compile("(?<!li)cens|zens|susp|surv|running|중단|절단")
_SUMMARY = {"total", "totals", "subtotal", "sum", "average", "avg", "mttf", "mtbf", "std", "stdev"}
_SUMMARY |= {"grandtotal", "stddev", "합계", "총계", "소계", "평균"}
_SUMMARY_STEM = re.compile(r"total|sum|av|mt[tb]f|std|[^\x00-\x7f]", re.I)

STATUS_NAMES = _ONE_IS_FAILED | _SUSPENDED | _EITHER_WAY
"""The headers that surely stand over a status."""

_STILL_WORKING = _SUSPENDED | {
    *("suspend", "survivor", "unfailed", "notfailed", "nofailure", "nofail", "didnotfail"),
    *("stillrunning", "runout"),
}
# These are statuses in a column of statuses, but elsewhere Right is a side and Pass a check.
_WORKING_IN_CONTEXT = {"pass", "passed", "right"}
_MAYBE_WORKING = {
    *("ok", "okay", "good", "alive", "intact", "working", "operating", "inservice", "active"),
    *("removed", "withdrawn", "na", "nil", "endoftest", "eot", "nein", "non", "intakt", "io"),
    *("정상", "양품", "합격", "正常", "合格"),
}


def status_word(cell: object) -> bool | None:
    """True for a word that says failed, False for one that says suspended. "F?" says neither."""
    word = key(cell) if isinstance(cell, str) and not re.search("[?/]", cell) else ""
    if word in _FAILED or _FAILED_CODE.fullmatch(word):
        return True
    is_word = word in _STILL_WORKING or word in _WORKING_IN_CONTEXT
    return False if is_word or _SUSPENDED_CODE.fullmatch(word) else None


def says_suspended(cell: object) -> bool:
    """Whether a word says so in whichever column it stands, as Censored does and C does not."""
    return isinstance(cell, str) and key(cell) in _STILL_WORKING


def means_no_failure(cell: object) -> bool:
    """Whether a word says so in a column of failure modes."""
    return says_suspended(cell) or (isinstance(cell, str) and key(cell) in ("none", "없음"))


def hints_at_survival(cell: object) -> bool:
    """Whether a word, or a dash, may well mark a unit that did not fail."""
    if not isinstance(cell, str) or not tidy(cell):
        return False
    word = key(cell)
    return not word or word in _MAYBE_WORKING or bool(_SURVIVAL_STEM.search(word))


def yes_or_no(text: str) -> bool | None:
    return _YES_NO.get(tidy(text).casefold())


def is_status_code(text: str) -> bool:
    """Whether this is a short code such as F or yes, which unlike "Failed" is never a header."""
    is_word = key(text) in _FAILED | _STILL_WORKING | _WORKING_IN_CONTEXT
    return yes_or_no(text) is not None or (status_word(text) is not None and not is_word)


def bare_name(title: str) -> str:
    """A column's name without its unit or note in brackets."""
    return key(_BRACKETS.sub("", tidy(title)))


def mentions_summary(label: str) -> bool:
    """Whether a label has a word such as Total in it."""
    if not _SUMMARY_STEM.search(label):  # much quicker, over a million serial numbers
        return False
    return not _SUMMARY.isdisjoint(map(key, re.split(r"[\s.:]+", label)))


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
    if name in _SUSPENDED:
        return False
    mentions_suspension = _SURVIVAL_STEM.search(key(title))
    known = not title or {name, name.removesuffix("s")} & _ONE_IS_FAILED
    return True if known and not mentions_suspension else None


def may_name_survivors(title: str) -> bool:
    """Whether 1 could well be a suspension under this name, which does not settle it."""
    has_legend = bool(_CODE.search(tidy(title)))
    return has_legend or hints_at_survival(title) or status_word(title) is False
