"""Which encoding a text file has. A detector guesses wildly on a page of digits, so a code page
is taken only on evidence: a word that is known, or letters that fit one language."""

import codecs
import re
from typing import NamedTuple

from relxl.engine.errors import InputError
from relxl.tables import headings
from relxl.tables.words import is_known

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp949", "cp1251", "gbk", "cp932", "cp950")
_WESTERN_ALPHABETS = (
    "äöüßé",
    "àâæçéèêëîïôœùûüÿ",
    "áéíñóúü",
    "áàâãçéêíóôõú",
    "àèéìòóù",
    "åäöéü",
    "åæøé",
)
# Chinese and Japanese bytes read as Hangul too, but as syllables that Korean hardly uses.
_COMMON_HANGUL = frozenset(
    "가각간갈감갑값강같개객거건검것게격견결경계고곡공과관광교구국군굴권규균그극근글금급기긴길김깨"
    "나난날남납내너네년노농높누느는능늦니다단달담당대더던데도독동되된될두드든들등디딩따때또뜨"
    "라락란람랑래량러럼레렌려력련렬령로록론롤료루류률르른를름리린릴림립링마막만많말망매머먼메면명"
    "모목못무문물미민밀및바박반받발방배백버번범법베벨변별병보복본볼봉부북분불브블비빈사산살삼상새"
    "색샘생서석선설성세센셀소속손송쇄수순술스습승시식신실심십싱아안않알암압앞애액야약양어언얼업없"
    "었에엔엘여역연열염영예오온올와완외요용우운울움원월위유육윤율으은을음응의이인일임입있자작잔장"
    "재저적전절점접정제조족존종좌주준중즈증지직진질집차착참창채책처천철첫청체초총최추축출충취측치"
    "카커컨케코콘크클키타탄탈태터테토통투트특티파판팔패팩펌페편평폐포폭표품풍프플피필하학한할함합"
    "항해했행향험혁현협형호혼홍화확환활황회효후훈휴흥희히을병갑둘셋넷째롯랙펀"
)
_FOREIGN_WORD = re.compile(r"[^\W\d_\x00-\x7f]{2,}")
_LATIN_WORD = re.compile(r"[A-Za-z\x80-\uffff]+")
_LETTERS = re.compile(r"[^\W\d_]{4,}")
_EVIDENCE = 200_000


class Text(NamedTuple):
    text: str
    encoding: str | None
    """None when it is not known, so that only the ASCII characters are surely right."""


def decode(content: bytes, chosen: str | None) -> Text:
    encoding = chosen or _unicode_form(content) or _code_page(content)
    try:
        return Text(content.decode(encoding or "latin-1"), encoding)
    except LookupError:
        raise InputError(f"--encoding is {encoding!r}; use a name such as utf-8 or cp949") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"row {line} is not {encoding} text; save the file as CSV UTF-8, or give --encoding"
        ) from None


def unknown_encoding(content: bytes) -> InputError:
    """The refusal for text whose letters matter, with a detector's best guess to try."""
    import charset_normalizer  # slow to import, and seldom needed

    pages = [*_CODE_PAGES, "cp1250", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp874"]
    guess = charset_normalizer.from_bytes(_foreign_lines(content), cp_isolation=pages).best()
    hint = f"; it may be {guess.encoding}" if guess else ""
    return InputError(
        "its letters are in a code page that the file does not settle; give --encoding, such as "
        f"cp1251, cp1250, gbk, cp932 or cp949{hint}"
    )


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if 4 * abs(even - odd) > len(content[:2000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    # UTF-8 with a stray byte is still UTF-8, and is refused as such.
    lenient = content.decode("utf-8", "replace")
    accented = len(lenient) - len(lenient.encode("ascii", "ignore"))
    return "utf-8" if accented > 2 * lenient.count("\ufffd") else None


def _code_page(content: bytes) -> str | None:
    evidence = _foreign_lines(content)
    readings = {page: _decoded(evidence, page) for page in _CODE_PAGES}
    for page, text in readings.items():
        if any(map(headings.role_of, set(_FOREIGN_WORD.findall(text)))):
            return page
    if _known_words(evidence, "cp1250") > _known_words(evidence, "cp1252"):
        return "cp1250"
    if _is_korean(readings["cp949"]):
        return "cp949"
    return "cp1252" if _is_western(_decoded(evidence, "cp1252")) else None


def _known_words(evidence: bytes, page: str) -> int:
    """Polish has the bytes of Western letters for its own."""
    words = {word for word in _LETTERS.findall(_decoded(evidence, page)) if not word.isascii()}
    return sum(is_known(word) for word in words)


def _foreign_lines(content: bytes) -> bytes:
    lines = dict.fromkeys(line for line in content.splitlines() if not line.isascii())
    return b"\n".join(list(lines)[: _EVIDENCE // 100])


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return ""


def _is_korean(text: str) -> bool:
    letters = {letter for letter in text if letter.isalpha() and not letter.isascii()}
    is_hangul = all("가" <= letter <= "힣" for letter in letters)
    return bool(letters) and is_hangul and 4 * len(letters & _COMMON_HANGUL) >= 3 * len(letters)


def _is_western(text: str) -> bool:
    """Accents are few in a word, have no symbol among them, and belong to one language."""
    for word in set(_LATIN_WORD.findall(text)):
        letters = [letter for letter in word if letter.isalpha() and letter not in "µºª"]
        accented = "".join(letter for letter in letters if not letter.isascii()).lower()
        has_symbol = any(not c.isalpha() and c not in "°’´–—·×±\xa0" for c in word[1:-1])
        has_symbol = has_symbol or (any(c in "£¥¹³¿¯¾¼" for c in word) and len(letters) > 1)
        if has_symbol or (len(accented) > 1 and len(accented) == len(letters)):
            return False
        if not any(set(accented) <= set(alphabet) for alphabet in _WESTERN_ALPHABETS):
            return False
    return bool(text)
