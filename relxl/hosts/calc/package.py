"""relxl.oxt, built from the declared formulas."""

import io
import json
from pathlib import Path

import xlsxwriter

import relxl
from relxl import bundled
from relxl.engine import limits
from relxl.hosts import menu, wizard
from relxl.hosts.calc import configuration
from relxl.hosts.calc.configuration import XML
from relxl.hosts.known_answers import (
    TALL_ANSWER,
    TALL_FORMULA,
    TALL_ROWS,
    TEMPLATE_CHECK,
    TOLERANCE,
    self_test_answers,
)
from relxl.openxml.archive import pack
from relxl.udfs import FORMULAS
from relxl.udfs.formula import Formula

IDENTIFIER = "org.relxl.calc"
SERVICE = "org.relxl.Functions"
"""Calc 7.4 saves this in front of each formula's name, so it must never change."""

_JOB = "org.relxl.BindJob"
_MENU = "org.relxl.Menu"
_ANSWERS = self_test_answers() | {TALL_FORMULA: TALL_ANSWER}
_ROWS = "sequence< sequence< any > >"
_MEDIA_TYPES = {
    "relxl.idl": "uno-typelibrary;type=RDB",
    "relxl.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
}


def build(python: str) -> bytes:
    sources = sorted(Path(__file__).with_name("extension").glob("*.py"))
    return pack(
        {
            "META-INF/manifest.xml": _manifest(),
            "description.xml": _description(),
            "relxl.idl": _interface(),
            "relxl.components": _components(),
            "CalcAddIns.xcu": configuration.wizard_help(SERVICE),
            "Jobs.xcu": configuration.load_job(_JOB),
            "Addons.xcu": configuration.menu_bar(_MENU),
            "relxl_component.py": (
                "from relxl_extension.component import implementations\n\n"
                "g_ImplementationHelper = implementations\n"
            ),
            "pythonpath/relxl_extension/settings.json": json.dumps(_settings(python)),
            "pythonpath/relxl_extension/self-test.xlsx": _self_test_workbook(),
            **{f"pythonpath/relxl_extension/{each.name}": each.read_bytes() for each in sources},
        }
    )


def _settings(python: str) -> dict[str, object]:
    formulas = FORMULAS.values()
    return {
        "python": python,
        "version": relxl.__version__,
        "seconds": limits.HUNG_SECONDS,
        "service": SERVICE,
        "job": _JOB,
        "menu": _MENU,
        "names": list(FORMULAS),
        "declared_any": [each.name for each in formulas if _may_be_text(each)],
        "given_caller": [each.name for each in formulas if _is_given_caller(each)],
        # With the place of each one's `field`, if it has one.
        "tables": {
            each.name: each.names.index("field") if "field" in each.names else None
            for each in formulas
            if each.returns != "value"
        },
        "template_folder": str(bundled.WORKBOOKS),
        "templates": list(menu.templates()),
        "self_test": {
            "answers": _ANSWERS,
            "tolerance": TOLERANCE,
            "tall_rows": TALL_ROWS,
            "template": TEMPLATE_CHECK._asdict(),
        },
    }


def _self_test_workbook() -> bytes:
    """The known answers down column D. Self-test fills the tall column C itself."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["Hours", 1, None, 3])
        sheet.write_column("B1", [1, "=NA()"])
        for row, text in enumerate(_ANSWERS):
            is_array = text.startswith("{")
            sheet.write_formula(row, 3, f"{{={text[1:]}" if is_array else f"={text}")
    return buffer.getvalue()


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" '
        f'manifest:media-type="application/vnd.sun.star.{kind}"/>\n'
        for path, kind in _MEDIA_TYPES.items()
    )
    namespace = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"{XML}<manifest:manifest {namespace}>\n{entries}</manifest:manifest>\n"


def _description() -> str:
    return f"""{XML}<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/>
<version value="{relxl.__version__}"/>
<display-name><name lang="en">relxl life-data formulas</name></display-name>
</description>
"""


def _may_be_text(formula: Formula) -> bool:
    """Calc 7.4 cannot compare text that came in a table, even of one cell: "fail" = "fail" is
    FALSE. So a formula that can give a single text is declared `any`, and sends it bare."""
    return formula.returns == "record" or formula.function.__annotations__["return"] is str


def _is_given_caller(formula: Formula) -> bool:
    """Only a range can hold dates, which need the calling workbook's date system."""
    return any(each.takes_range for each in formula.arguments)


def _parameters(formula: Formula) -> str:
    """Calc takes an argument to be optional when its type is `any`. It fills in the caller itself,
    and does not show it."""
    parameters = ["com::sun::star::beans::XPropertySet caller"] * _is_given_caller(formula)
    for name, is_optional in zip(formula.names, wizard.optional(formula), strict=True):
        kind = "any" if is_optional else _ROWS
        parameters.append(f"{kind} {configuration.parameter_name(name)}")
    return ", ".join(f"[in] {each}" for each in parameters)


def _interface() -> str:
    methods = "".join(
        f"{'any' if _may_be_text(formula) else _ROWS} {name}({_parameters(formula)});\n"
        for name, formula in FORMULAS.items()
    )
    interface = f"interface XFunctions : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module org {{ module relxl {{\n{interface}\n}}; }};\n"


def _components() -> str:
    return f"""{XML}<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="./relxl_component.py">
<implementation name="{SERVICE}">
<service name="{SERVICE}"/><service name="com.sun.star.sheet.AddIn"/>
</implementation>
<implementation name="{_JOB}"><service name="{_JOB}"/></implementation>
<implementation name="{_MENU}"><service name="{_MENU}"/></implementation>
</component>
</components>
"""
