"""What a column's name says that it holds, in a list of shipments or of claims."""

import re
from functools import lru_cache
from typing import Literal

from relxl.tables.headings import is_harmless, words_in
from relxl.tables.vocabulary import bare_name

Event = Literal["claimed", "failed", "shipped", "made", "other", "unsaid"]
"""What a date is the date of."""


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_DAY = _set("date dates day on at dt datum fecha data timestamp time дата")
_MONTH = _set("month months period mth yyyymm monat mois mes месяц")
_YEAR = _set("year yr jahr année año 년 연도 年 год")
_IDENTIFIER = _set("id no nr num number code ref reference key")
_EVENTS: dict[Event, frozenset[str]] = {
    "other": _set(
        "order ordered due expiry expires expiration end closed close paid payment approved "
        "approval resolved completed updated modified requested promised"
    ),
    "shipped": _set(
        "ship shipped shipping shipment shipments sale sales sold sell purchase purchased delivery "
        "delivered dispatch dispatched despatch despatched invoice invoiced install installed "
        "installation start commissioned retail"
    ),
    "made": _set("build built production produced manufacture manufactured manufacturing mfg made"),
    "claimed": _set(
        "claim claims claimed return returns returned rma received receipt reported report "
        "complaint opened open created logged filed submitted raised"
    ),
    "failed": _set("fail failed failure failures fault repair repaired incident"),
}
# Languages that write a name as one word are matched by its stem.
_STEMS: dict[Event, re.Pattern[str]] = {
    "shipped": re.compile(
        "inservice|^(ship|sale)|versand|liefer|verkauf|kauf|livraison|expédition|vente|envío|venta|"
        "출하|출고|판매|납품|구매|出荷|販売|发货|出货|销售|отгруз|продаж"
    ),
    "made": re.compile("herstell|produktion|제조|생산|製造|生产"),
    "claimed": re.compile(
        "^(claim|return)|reklamation|retour|réclamation|reclam|클레임|접수|반품|クレーム|返品|索赔|"
        "退货|рекламац|возврат"
    ),
    "failed": re.compile("ausfall|panne|고장|수리|故障|отказ"),
}
_DAY_STEM = re.compile("date$|datum$|일자?$|날짜|日期?$")
_MONTH_STEM = re.compile("month$|monat$|월$|月份?$")
_NUMBER_OF = _set("qty quantity quantities count counts units unit pcs pieces volume items")
_COUNTED = _set("n no nr num number of total net")
_QUANTITY_STEM = re.compile(
    "menge|anzahl|stück|quantité|cantidad|수량|건수|대수|개수|[하고매]량|数量|台数|件数|количество"
)
_SERIAL = _set("serial serials sn vin imei")
_SERIAL_STEM = re.compile(
    "^s/?n$|^serial|seriennummer|série|일련번호|시리얼|序列号|シリアル|製造番号"
)
_UNIT = _set("unit device asset machine")
_LOT = _set("lot batch lote charge")
_LOT_STEM = re.compile("^(lot|batch)(no|id|number)$|^chargen|로트|批次|批号|ロット|партия")
_NOT_A_COUNT = _set(
    "cost costs price amount value total paid labour labor parts hours mileage miles km odometer "
    "age days weight dealer region zip postcode country account phone usd eur gbp krw 비용 금액"
)
_PRODUCT = _set("product model sku variant family part item 모델 제품")


@lru_cache(maxsize=1024)
def says_month(title: str) -> bool:
    return bool(_MONTH.intersection(words_in(title)) or _MONTH_STEM.search(bare_name(title)))


@lru_cache(maxsize=1024)
def says_date(title: str) -> bool:
    """Whether the name is surely a date's, as Ship date is and Shipped is not."""
    words = set(words_in(title))
    if words & (_IDENTIFIER | _NUMBER_OF) or words & {"per", "age"} or "months" in words:
        return False
    return bool(words & _DAY or _DAY_STEM.search(bare_name(title))) or says_month(title)


def says_year(title: str) -> bool:
    return bool(_YEAR.intersection(words_in(title))) and not says_month(title)


@lru_cache(maxsize=1024)
def event_of(title: str) -> Event:
    words, name = set(words_in(title)), bare_name(title)
    by_word = (event for event, known in _EVENTS.items() if words & known)
    by_stem = (event for event, stem in _STEMS.items() if stem.search(name))
    return next(by_word, None) or next(by_stem, "unsaid")


def says_quantity(title: str, of: Event) -> bool:
    """Such as Qty, Units sold or Number of claims. Claim number is an identifier."""
    words = words_in(title)
    if _QUANTITY_STEM.search(bare_name(title)):
        return True
    events = _EVENTS[of] | (_EVENTS["failed"] if of == "claimed" else frozenset())
    if not words or words[-1] in _IDENTIFIER or "#" in title[1:] or words == ("unit",):
        return False
    if not set(words) <= _NUMBER_OF | _COUNTED | events:
        return False
    is_plural = any(word in events and word.endswith(("s", "ed", "sold")) for word in words)
    return bool(_NUMBER_OF.intersection(words)) or is_plural or words == ("n",)


def key_named(title: str) -> Literal["serial", "lot"] | None:
    """The name of something by which a claim finds its shipment."""
    words, name = set(words_in(title)), bare_name(title)
    if says_date(title) or words & {"size", "qty", "quantity", "replacement", "new"}:
        return None
    is_unit_id = bool(words & _UNIT) and words <= _UNIT | _IDENTIFIER and words != _UNIT & words
    if words & _SERIAL or _SERIAL_STEM.search(name) or is_unit_id:
        return "serial"
    is_lot = bool(words & _LOT) and ("charge" not in words or words <= _IDENTIFIER | _LOT)
    is_consignment = "shipment" in words and bool(words & _IDENTIFIER)
    return "lot" if is_lot or is_consignment or _LOT_STEM.search(name) else None


def is_no_count(title: str) -> bool:
    return is_harmless(title) or bool((_NOT_A_COUNT | _IDENTIFIER).intersection(words_in(title)))


def names_product(title: str) -> bool:
    words = set(words_in(title))
    return bool(words & _PRODUCT) and words <= _PRODUCT | _IDENTIFIER | {"name", "type", "line"}
