"""What a column's name says that it holds. No list of names is complete, so content counts too."""

import re
import unicodedata
from functools import lru_cache

from relxl.tables import vocabulary
from relxl.tables.times import unit_named
from relxl.tables.values import tidy


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Whole names, which outrank a name that is known only by a word in it.
_SURE: dict[str, frozenset[str]] = {
    "time": _set(
        "time life lifetime hours cycles age 수명 고장시간 시간 timetofailure failuretime ttf "
        "cyclestofailure hourstofailure operatinghours operatingtime testhours testtime"
    ),
    "status": frozenset(vocabulary.STATUS_NAMES),
    "count": _set("count quantity qty frequency freq numberinstate 개수 빈도 수량"),
    "lot": _set("lot batch supplier 로트"),
}
# "Lot no." and "Supplier name"; "time_h", but not "Running hours"
_FILLER = re.compile(r"(no|nr|id|number|name|code|번호)$")
_UNIT_ENDING = re.compile(r"(h|hrs?|hours|days|cycles)$")

_TRANSLATED: dict[str, frozenset[str]] = {
    "time": _set(
        "사용시간 시험시간 가동시간 주행거리 时间 寿命 失效时间 故障时间 時間 故障時間 время "
        "наработка часы lebensdauer laufzeit zeit tiempo temps tempo horas heures"
    ),
    "status": _set("결과 판정 状态 状態 狀態 статус состояние zustand estado état"),
    "count": _set(
        "고장수 고장개수 고장건수 건수 대수 数量 個数 个数 數量 количество anzahl cantidad"
    ),
    "lot": _set("공급사 업체 批次 批号 供应商 ロット партия поставщик lieferant lote"),
    "mode": _set("고장모드 고장유형 고장원인 모드 失效模式 故障模式 故障モード"),
}

_TIME = _set("time times life lives lifetime lifetimes age ages duration mileage odometer distance")
_TIME |= _set("ttf tte tbf runtime uptime lifespan endurance t")
_NOT_A_LIFE = _set("repair down downtime duty lead dwell ramp soak per stamp warranty")
_CALENDAR = _set("day week month year")
_FAILED = _set("fail fails failed failure failures events dead deaths 고장 고장수 고장시간")
_SUSPENDED = _set("suspension suspensions suspended censored censoring censor survivors survived")
_SUSPENDED |= _set("running unfailed runouts passed 관측중단 중도절단")
_START = _set("start starting begin lower left from")
_END = _set("end ending upper right to stop until")
_OF_AN_INTERVAL = _set("interval inspection bound endpoint of at state")
_LAST_SEEN = _set("lastinspected lastinspection lastseen lastseenworking lastgood lastok")
_ENTRY = _set("entry entered truncation truncated trunc")
_INSTALLED = _set("installed install installation commissioned commissioning service start started")
_INSTALLED |= _set("sold sale ship shipped shipment delivered delivery purchase 설치일 출하일")
_REMOVED = _set("removed removal end ended stop retired replaced replacement out suspended 철거일")
_COUNT = _set("count counts qty quantity quantities freq frequency frequencies multiplicity")
_NUMBER_OF = _set("n no nr nb num number")
_THINGS = _set("units items parts pieces specimens samples observations obs devices failed")
_THINGS |= _set("failures events deaths")
_STATUS = _set("status result results outcome verdict disposition censor censored censoring cens")
_STATUS |= _set("state pass suspended suspension")
_MODE = _set("mode modes cause mechanism")
_LOT = _set("lot batch supplier vendor manufacturer group")
_STRESS = _set("temp temperature celsius kelvin fahrenheit degc volt volts voltage kv stress load")
_STRESS |= _set("humidity rh pressure current force torque speed strain amplitude vibration")
_STRESS |= _set("온도 전압 습도 하중")
_STRESS_UNIT = re.compile(
    r"°|℃|hz\b|\b(rpm|cpm)\b|[(\[](c|k|k?v|m?a|k?n|[km]pa|psi|bar)[)\]]", re.I
)
_RATE_UNIT = re.compile(r"hz\b|\b(rpm|cpm)\b", re.I)
_GROUPING = _set("design type material model treatment variant product plant brand configuration")
_PEOPLE = _set("operator tester technician inspector engineer by user customer initials 작업자")
_HARMLESS = _CALENDAR | _PEOPLE
_HARMLESS |= _set(
    "serial sn sample specimen station slot note notes comment comments remark remarks id unit "
    "item part index idx row obs observation position pos socket channel fixture rig bench "
    "chamber oven board shift line machine cavity location site date description name label tag "
    "barcode order ref reference run test tested trial dut device rank seq sequence side port "
    "rack tray stand cell bay wafer die revision rev version firmware cost price vin asset lab "
    "record timestamp unnamed bemerkung "
    "비고 번호 순번 시료 시료번호 일련번호 备注 序号 编号 備考 番号"
)
_IDENTIFIER = _set("id no nr num number name code")
_WORD = re.compile(r"\bpH\b|[A-Z]+(?![^\W\dA-Z_])|[^\W\d_][^\W\dA-Z_]*")
_BRACKETED = re.compile(r"[(\[]\s*([^\W\d][^()\[\]]{0,11}?)\s*[)\]]")
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_LONGEST_NAME = 255


@lru_cache(maxsize=4096)
def words_in(title: str) -> tuple[str, ...]:
    """The words of a name, without its brackets: TimeToFailure_days has four."""
    text = unicodedata.normalize("NFC", _BRACKETS.sub(" ", tidy(title[:_LONGEST_NAME])))
    return tuple(word.casefold() for word in _WORD.findall(text))


@lru_cache(maxsize=4096)
def sure_role(title: str) -> str | None:
    if len(title) > _LONGEST_NAME or _RATE_UNIT.search(title):
        return None
    name = vocabulary.bare_name(title)
    if _UNIT_ENDING.sub("", name) in _SURE["time"]:
        return "time"
    names = {name, name.removesuffix("s"), _FILLER.sub("", name)}
    return next((role for role, known in _SURE.items() if names & known), None)


@lru_cache(maxsize=4096)
def role_of(title: str) -> str | None:
    """What a column of this name holds, if it holds no dates."""
    if len(title) > _LONGEST_NAME or _RATE_UNIT.search(title):
        return None
    name = vocabulary.bare_name(title)
    translated = (role for role, known in _TRANSLATED.items() if name in known)
    return sure_role(title) or next(translated, None) or _role_by_words(title)


def _role_by_words(title: str) -> str | None:
    ordered = words_in(title)
    words = set(ordered)
    of_time = {word for word in words if word in _TIME or _is_unit(word)}
    rest = words - of_time - _OF_AN_INTERVAL
    if "date" in words:
        return None
    if words & _ENTRY and not words & _IDENTIFIER:
        return "entry"
    if (rest and rest <= _START) or is_last_seen(title):
        return "start"
    if rest and rest <= _END:
        return "end"
    if (of_time - _CALENDAR or unit_of(title, known=True)) and not _is_other_time(words):
        return "time"
    counted = {word.removesuffix("s") for word in _THINGS} | _THINGS | _NUMBER_OF | {"of", "total"}
    if (words & _COUNT and words - _COUNT <= counted) or (
        words & _NUMBER_OF and words & _THINGS and words <= counted
    ):
        return "count"
    if words & _MODE or (words & _FAILED and words & {"type", "reason"}):
        return None if words & {"test", "operating", "operation"} else "mode"
    if words & _STATUS or words in ({"f", "s"}, {"f", "or", "s"}, {"p", "f"}, {"is", "failed"}):
        return "status"
    named = [word for word in ordered if word not in _IDENTIFIER]
    return "lot" if named and named[-1] in _LOT else None


def _is_unit(word: str) -> bool:
    """Alone, d, s, min and rev are more often a diameter, a code, a minimum and a revision."""
    return unit_named(word) is not None and word not in ("d", "s", "min", "rev", "std", "mo")


def _is_other_time(words: set[str]) -> bool:
    return bool(words & _NOT_A_LIFE) or {"time", "of", "day"} <= words


def date_role(title: str) -> str | None:
    """What a column of this name holds, if it holds dates."""
    words = set(words_in(title))
    if words & _FAILED or "고장일" in words:
        return "failed"
    if words & _REMOVED:
        return "removed"
    return "installed" if words & _INSTALLED or "inservice" in words else None


def outcome_named(title: str) -> bool | None:
    """True for a name that speaks of failures, and False for one that speaks of suspensions."""
    words = set(words_in(title))
    if role_of(title) == "time":
        words.discard("running")  # Running hours are any unit's
    failed, suspended = bool(words & _FAILED), bool(words & _SUSPENDED)
    return None if failed == suspended or words & _MODE else failed


def is_last_seen(title: str) -> bool:
    """Whether a start is surely an inspection's, as against the age at which a study began."""
    return "".join(w for w in words_in(title) if w not in _TIME and not _is_unit(w)) in _LAST_SEEN


def is_harmless(title: str) -> bool:
    """Whether a column of this name, such as Serial or Slot, says nothing of a unit's life."""
    words = words_in(title)
    if not words or set(words) <= _IDENTIFIER - {"id", "name"}:
        return False
    if set(words) <= _HARMLESS | _IDENTIFIER or words in (("s", "n"), ("p", "n")):
        return True
    is_identifier = words[-1] in _IDENTIFIER - {"code"} or words[0] in ("serial", "operator")
    return is_identifier and not set(words) & (_FAILED | _SUSPENDED | _THINGS | _STATUS | _MODE)


def names_people(title: str) -> bool:
    return bool(_PEOPLE.intersection(words_in(title)))


def is_calendar(title: str) -> bool:
    """Day or Month is the time where nothing else is, and otherwise a date."""
    return len(words_in(title)) == 1 and words_in(title)[0] in _CALENDAR


def is_stress(title: str) -> bool:
    return bool(_STRESS.intersection(words_in(title)) or _STRESS_UNIT.search(title))


def is_grouping(title: str) -> bool:
    return bool(_GROUPING.intersection(words_in(title)))


def unit_of(title: str, *, known: bool = False) -> str:
    """The unit that a header gives; empty when it gives none."""
    if bracketed := _BRACKETED.search(title):
        return bracketed[1] if not known or unit_named(bracketed[1]) else ""
    units = [word for word in words_in(title) if _is_unit(word) and word not in _CALENDAR]
    return units[-1] if units and not known else ""
