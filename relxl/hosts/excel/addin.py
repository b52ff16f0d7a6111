"""relxl.xlam, built from the declared formulas."""

import dataclasses
import json
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from relxl.hosts import wizard
from relxl.hosts.excel.modules import BUILT_IN_CATEGORIES, modules, required_in_vba
from relxl.hosts.excel.ribbon import ribbon
from relxl.hosts.excel.settings import Settings
from relxl.openxml import vba
from relxl.openxml.archive import pack, unpack
from relxl.udfs import FORMULAS
from relxl.udfs.formula import Formula

_PROPERTIES = "docProps/core.xml"
_DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"


def build(settings: Settings) -> bytes:
    parts = vba.addin_parts(modules(settings))
    category = (
        f'<functionGroups builtInGroupCount="{BUILT_IN_CATEGORIES}">'
        '<functionGroup name="relxl"/></functionGroups>'
    )
    workbook = _insert(parts["xl/workbook.xml"].decode(), "</sheets>", category)
    ribbon_link = (
        '<Relationship Id="relxlRibbon" Target="customUI/customUI14.xml" '
        'Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"/>'
    )
    return pack(
        {
            **parts,
            "xl/workbook.xml": _insert(workbook, "<extLst>", _argument_help()),
            "_rels/.rels": _insert(
                parts["_rels/.rels"].decode(), "<Relationships .*?>", ribbon_link
            ),
            "customUI/customUI14.xml": ribbon(),
            _PROPERTIES: _properties(settings),
        }
    )


def settings_of(path: Path) -> Settings | None:
    """What an add-in was built with; None for a file that relxl did not build."""
    try:
        properties = ElementTree.fromstring(unpack(path.read_bytes())[_PROPERTIES])
        return Settings(**json.loads(properties.findtext(f"{{{_DUBLIN_CORE}}}identifier", "")))
    except (OSError, KeyError, TypeError, ValueError, zipfile.BadZipFile, ElementTree.ParseError):
        return None


def _insert(xml: str, after: str, addition: str) -> str:
    match = re.search(after, xml)
    if match is None:
        raise RuntimeError(f"pyOpenVBA's empty add-in has no {after}")
    return xml[: match.end()] + addition + xml[match.end() :]


def _argument_help() -> str:
    """Where Excel keeps what Application.MacroOptions would set."""
    names = ""
    for formula in filter(lambda each: each.arguments, FORMULAS.values()):
        texts = "".join(
            f'<x14:argumentDescription index="{index}">{escape(text)}</x14:argumentDescription>'
            for index, text in enumerate(_argument_texts(formula))
        )
        names += (
            f'<x14:definedName name="{formula.name}">'
            f'<x14:argumentDescriptions count="{len(formula.arguments)}">{texts}'
            "</x14:argumentDescriptions></x14:definedName>"
        )
    return (
        '<ext uri="{8193D73E-4604-4355-AFF4-8A2333D13BE4}" '
        'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main">'
        f"<x14:definedNames>{names}</x14:definedNames></ext>"
    )


def _argument_texts(formula: Formula) -> list[str]:
    """The help of each argument, with a word on those that VBA must wrongly call optional."""
    texts = [each.help for each in formula.arguments]
    for index, is_optional in enumerate(wizard.optional(formula)):
        if index >= required_in_vba(formula) and not is_optional:
            texts[index] = f"Required. {texts[index]}"
    return texts


def _properties(settings: Settings) -> str:
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<cp:coreProperties '
        'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
        f'xmlns:dc="{_DUBLIN_CORE}"><dc:title>relxl</dc:title><dc:creator>relxl</dc:creator>'
        f"<dc:identifier>{escape(json.dumps(dataclasses.asdict(settings)))}</dc:identifier>"
        "</cp:coreProperties>"
    )
