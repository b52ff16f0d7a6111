"""What the add-in needs of Excel and pyOpenVBA's model of it lacks, after Microsoft's reference.

Above all, a cell can call the add-in's functions, unless a defined name hides one.
"""

from pathlib import Path

import openpyxl
from pyopenvba.apps.excel import _engine_book, _evaluate, _model, _worksheet_functions
from pyopenvba.apps.excel._calc import array_at
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.formula._calc.nodes import Missing
from pyopenvba.formula._calc.values import NAME, VALUE, Array, Reference
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, error

from relxl.udfs import FORMULAS

WORKING_BUTTONS = {"Plans.IssuePlan": lambda *_: "", "Exporting.ExportFiles": lambda _: "Saved it"}

_built_in_call = Context._call
_built_in_guard = _model.Range.guard_set


def _call(context, node):
    name, book = node.function.upper(), context.book.book
    if name == "MACROSRUN":  # the one function of the templates' own macros
        return True
    if name not in FORMULAS:
        return _built_in_call(context, node)
    if any(context.book.defined_name(name, scope) for scope in (context.sheet, None)):
        return NAME
    if len(node.args) > len(FORMULAS[name].names):
        return VALUE
    arguments = [_argument(context, each) for each in node.args]
    book.application.calling = book.sheet_named(context.sheet).Range("A1")
    result = book.application.interpreter.run(name, arguments)
    book.application.calling = None
    if not isinstance(result, VBAArray):
        return _engine_book.scalar(result)
    *rows, columns = (range(low, high + 1) for low, high in result.bounds)
    places = [[[r, c] for c in columns] for r in rows[0]] if rows else [[[c] for c in columns]]
    return Array([[_engine_book.scalar(result.get(at)) for at in row] for row in places])


def _argument(context, node):
    if isinstance(node, Missing):
        return MISSING
    value = context.evaluate(node)
    if isinstance(value, Reference):
        return _evaluate._range(context.book.book.sheet_named(context.sheet), value)
    return _worksheet_functions.answer(value)


def _add(kind, name, getter, *parameters, setter=None):
    spec = MemberSpec(name, "method" if parameters else "property", getter, setter)
    spec.parameters = parameters
    kind._vba_members[name.lower()] = spec


def _link_sources(book, kind):
    if book.in_protected_view:
        raise error(1004)
    return VBAArray([(1, len(book.links))], items=list(book.links)) if book.links else EMPTY


def _change_link(book, old, new, kind):
    book.links = [new if each == old else each for each in book.links]


def _custom_property(book, name):
    path = f"{book.path}/{book.name}"
    if not book.path or name not in openpyxl.load_workbook(path, True).custom_doc_props.names:
        raise error(5)
    return book


def _this_cell(application):
    if application.calling is None:
        raise error(1004)
    return application.calling


def _open(workbooks, path, update_links, read_only):
    book = workbooks.Open(path.replace("\\", "/"))
    if workbooks.application.enable_events:
        workbooks.application.interpreter.run("Opened", [book])
    return book


def local_path(application, path):
    """A test under Wine sets `drive`, the folder that its server knows as C:."""
    return path.replace("\\", "/").replace("C:", str(application.drive))


def _new_workbook(workbooks, template):
    if template is MISSING:
        return workbooks.Add()
    book = workbooks.Open(local_path(workbooks.application, template))
    book.path, book.name = "", Path(book.name).stem + workbooks.next_name()
    # As if Excel had bound its formulas. Entering them all again takes the interpreter minutes.
    book.links = [r"C:\elsewhere\relxl.xlam"]
    return book


def _save_as(book, path, file_format):
    book.SaveAs(local_path(book.application, path))


def _run(application, macro, argument):
    """A workbook's own macros are not run here. A test says what each one returns."""
    name, _, procedure = macro.partition("!")
    book = application.workbooks_.vba_lookup(name.strip("'"), [])
    return application.macros[procedure](book, *[argument] * (argument is not MISSING))


def _calculate_full(application):
    """No stored value is kept, not even in the other cells of an array formula."""
    for sheet in application.active_book.sheets_:
        for (row, column), cell in sheet.cells_.items():
            if cell.formula or array_at(sheet, row, column):
                cell.value, cell.stale = EMPTY, bool(cell.formula)
    application.active_book.Calculate()


def _international(application, index):
    return dict(zip((3, 14, 15, 5), application.separators, strict=True))[int(index)]


def _precedents(cells):
    """Set by a test, since the model does not trace them."""
    if cells.sheet.precedents is None:
        raise error(1004)
    return cells.sheet.Range(cells.sheet.precedents)


def _fit(column):
    """The model does not measure text, so every column is fitted to 15 characters."""
    column.vba_set("ColumnWidth", 15.0)


def _guard(cells, member):
    if member in ("Formula2", "FormulaArray") and cells.sheet.ProtectContents():
        raise error(1004)
    _built_in_guard(cells, member)


def _set_cancel_key(application, value):
    application.cancel_keys = [*application.cancel_keys, int(value)]


def complete():
    Context._call, _model.Range.guard_set = _call, _guard
    book, application = _model.Workbook, _model.Application
    book.links, book.uses_1904, book.in_protected_view = (), False, False
    application.calling, application.cancel_keys = None, ()
    application.drive, application.separators, application.macros = "C:", ".,;,", {}
    _model.Worksheet.precedents = None
    _add(book, "IsAddin", lambda _: False)
    _add(book, "Date1904", lambda self: self.uses_1904)
    _add(book, "LinkSources", _link_sources, "Type")
    _add(book, "ChangeLink", _change_link, "Name", "NewName", "Type")
    _add(book, "CustomDocumentProperties", _custom_property, "Index")
    _add(application, "ThisCell", _this_cell)
    _add(application, "EnableCancelKey", None, setter=_set_cancel_key)
    _add(_model.Workbooks, "Open", _open, "Filename", "UpdateLinks", "ReadOnly")
    _add(_model.Workbooks, "Add", _new_workbook, "Template")
    _add(book, "SaveAs", _save_as, "Filename", "FileFormat")
    _add(application, "Run", _run, "Macro", "Arg1")
    _add(application, "CalculateFull", _calculate_full)
    _add(application, "International", _international, "Index")
    _add(_model.Range, "DirectPrecedents", _precedents)
    _add(_model.Range, "AutoFit", _fit)
