"""The extension's additions to LibreOffice's configuration: the wizard's help, a job and a menu."""

from xml.sax.saxutils import escape

from relxl.hosts import menu, wizard
from relxl.udfs import FORMULAS
from relxl.udfs.formula import Formula

XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_CALC_ONLY = "com.sun.star.sheet.SpreadsheetDocument"


def parameter_name(argument: str) -> str:
    """IDL reserves some of our argument names, and limits the use of underscores."""
    return "p" + argument.title().replace("_", "")


def wizard_help(service: str) -> str:
    functions = _group("AddInFunctions", *map(_function_help, FORMULAS.values()))
    return _configuration("CalcAddIns", _group("AddInInfo", _node(service, functions)))


def load_job(service: str) -> str:
    """Its context keeps Python from even being loaded for another kind of document."""
    job = _node(service, _setting("Service", service), _setting("Context", _CALC_ONLY))
    event = _node("OnLoadFinished", _group("JobList", _node(service)), operation="fuse")
    return _configuration("Jobs", _group("Jobs", job) + _group("Events", event))


def menu_bar(service: str) -> str:
    templates = [_entry(service, name, title) for name, title in menu.templates().items()]
    commands = [_entry(service, name, each.label) for name, each in menu.COMMANDS.items()]
    separator = _setting("URL", "private:separator")
    analyse = _entry(service, "Analyse", menu.ANALYSE.label)
    entries = [analyse, _submenu(menu.NEW_WORKBOOK, templates), separator, *commands]
    top = _node(service, _submenu("relxl", entries))
    return _configuration("Addons", _group("AddonUI", _group("OfficeMenuBar", top)))


def _entry(service: str, name: str, title: str) -> str:
    return _titled(title) + _setting("URL", f"service:{service}?{name}")


def _submenu(title: str, entries: list[str]) -> str:
    """LibreOffice sorts entries by the names of their nodes."""
    nodes = (_node(f"m{place:03}", each) for place, each in enumerate(entries))
    return _titled(title) + _group("Submenu", *nodes)


def _titled(title: str) -> str:
    return _property("Title", title) + _setting("Context", _CALC_ONLY)


def _function_help(formula: Formula) -> str:
    parameters = (
        _node(
            parameter_name(each.name),
            _property("DisplayName", each.name),
            _property("Description", each.help),
        )
        for each in formula.arguments
    )
    return _node(
        formula.name,
        _property("DisplayName", formula.name),
        _property("Description", wizard.description(formula)),
        _setting("Category", "Add-In"),
        _property("CompatibilityName", formula.name),
        _group("Parameters", *parameters),
    )


def _configuration(name: str, content: str) -> str:
    return (
        f'{XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.Office">\n{content}</oor:component-data>\n'
    )


def _node(name: str, *content: str, operation: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{operation}">\n{"".join(content)}</node>\n'


def _group(name: str, *content: str) -> str:
    return _node(name, *content, operation="modify")


def _property(name: str, text: str) -> str:
    """Text that a user reads."""
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text)}</value></prop>\n'


def _setting(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>\n'
