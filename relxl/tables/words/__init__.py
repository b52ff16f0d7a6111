"""The words that people put in tables, kept as a file for each language.

english.toml has every list, and says what each is for. A table may mix languages, so a word counts
whichever file has it.
"""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

from relxl.tables.values import key

_LANGUAGES = [
    tomllib.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("*.toml"))
]
_LISTS = {f"{part}.{entry}" for each in _LANGUAGES for part in each for entry in each[part]}
_STROKES = str.maketrans("łŁ", "lL")


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    apart = unicodedata.normalize("NFD", text.translate(_STROKES))
    return unicodedata.normalize("NFC", "".join(c for c in apart if not unicodedata.combining(c)))


def plain(text: str) -> str:
    """A word as it is looked up: without case, accents, spaces or punctuation."""
    return unaccented(key(text))


def by_language(name: str) -> list[list[str]]:
    """One list, such as "status.failed", as each language that has it writes it."""
    section, entry = name.split(".")
    found = [each[section][entry].split() for each in _LANGUAGES if entry in each.get(section, ())]
    if not found:
        raise KeyError(name)
    return found


@cache
def known(*names: str) -> frozenset[str]:
    """The words of these lists in every language, as `plain` gives them."""
    return frozenset(plain(w) for name in names for words in by_language(name) for w in words)


def stems(name: str) -> re.Pattern[str]:
    """What finds any stem of a list in unaccented text."""
    return re.compile(unaccented("|".join(w for words in by_language(name) for w in words)), re.I)


def is_known(word: str) -> bool:
    """Whether any list has it."""
    return plain(word) in known(*_LISTS)
