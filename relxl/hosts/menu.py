"""What Excel's relxl tab and Calc's relxl menu both offer."""

import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from relxl import bundled

NEW_WORKBOOK = "New workbook"


class Command(NamedTuple):
    label: str
    tip: str


ANALYSE = Command("Analyse this table", "Open a workbook that is filled with the selected table.")
"""It comes first, before the new workbooks and the other commands."""

COMMANDS = {
    "WholeTable": Command("Whole table", "Enter the selected formula as its whole table."),
    "Why": Command("Why?", "Say why the selected cell was refused."),
    "RepairLinks": Command("Repair links", "Point formulas at this add-in."),
    "SelfTest": Command("Self-test", "Calculate known answers, and try a template."),
    "Help": Command("Help", "List the formulas by question, with examples."),
}


def templates() -> dict[str, str]:
    """The title of each built template by its name, so a new one needs no entry here."""
    titles = {}
    for name in bundled.workbook_names():
        with zipfile.ZipFile(bundled.WORKBOOKS / f"{name}.xlsm") as book:
            properties = ElementTree.fromstring(book.read("docProps/core.xml"))
        titles[name] = properties.findtext("{*}title") or name
    return titles
