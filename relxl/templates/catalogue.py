"""The templates by name."""

from collections.abc import Callable

from relxl.engine.errors import InputError
from relxl.tables.lives.schema import LifeReading
from relxl.tables.values import describe, key
from relxl.templates import accelerated, audit, life_data, planner, warranty
from relxl.templates.book import Options

TEMPLATES: dict[str, Callable[[Options, LifeReading | None], bytes]] = {
    "audit": audit.build,
    "planner": planner.build,
    "life-data": life_data.build,
    "warranty": warranty.build,
    "accelerated": accelerated.build,
}
NEEDS = {"life-data": life_data.NEED}
"""What a template asks of a file, if not just failures and suspensions by lot."""
_TITLES = {"supplieraudit": "audit", "testplanner": "planner", "acceleratedtest": "accelerated"}


def resolve(name: str) -> str:
    """A template's name, from that or from its title."""
    names = {key(each): each for each in TEMPLATES} | _TITLES
    if key(name) not in names:
        raise InputError(f"NAME is {describe(name)}; it must be one of {', '.join(TEMPLATES)}")
    return names[key(name)]
