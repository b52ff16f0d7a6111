"""The built add-in's own VBA, run in pyOpenVBA's interpreter.

The wizard's attributes are left out, and the Declare lines replaced: the interpreter cannot call
a DLL. What they would reach is given as a Python object with the methods of com_driver.py. It
raises no events either, so a test calls what they would call.
"""

import datetime
import re
from importlib import import_module

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue, error

from relxl.openxml import vba
from relxl.tables.values import ErrorValue
from tests.hosts.excel_model import complete

COM_MISSING = -2147352572
NUMBERS = {2015: ErrorValue.VALUE, 2036: ErrorValue.NUM, 2042: ErrorValue.NA}

STAND_INS = """
Public Dll As Object
Public Sub UseDll(ByVal given As Object)
    Set Dll = given
End Sub
Public Function LoadLibrary(ByVal path As String) As Long
    LoadLibrary = Dll.Load(path)
End Function
Public Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal line, ByVal mode) As Long
    result = Dll.Activate(line, mode)
    If result = "" Then Set result = Dll Else XLPyDLLActivateAuto = -1
End Function
"""


def from_vba(value, errors):
    if isinstance(value, VBAArray):
        first, *second = (range(low, high + 1) for low, high in value.bounds)
        if not second:
            return [from_vba(value.get([i]), errors) for i in first]
        return [[from_vba(value.get([i, j]), errors) for j in second[0]] for i in first]
    if isinstance(value, VBAErrorValue):
        return errors(value.number)
    if isinstance(value, VBADate):
        return datetime.datetime(1899, 12, 30) + datetime.timedelta(value.serial)
    if value is MISSING or value is EMPTY:
        return COM_MISSING if value is MISSING else None
    return value


def to_vba(value):
    if not isinstance(value, list):
        return EMPTY if value is None else value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Dll(VBAObject):
    def __init__(self, backend):
        self.backend, self.path, self.starts, self.sent = backend, None, [], []

    @method
    def Load(self, path):
        self.path = path
        return 1

    @method
    def Activate(self, line, mode):
        try:
            if mode == 1:
                self.starts.append(line)
                self.backend.start(self.path, line)
            else:
                self.backend.stop()
        except AssertionError as fault:
            return str(fault)
        return ""

    @method
    def CallUDF(self, module, name, arguments):
        self.sent = from_vba(arguments, lambda number: 0x800A0000 - 2**32 + number)
        try:
            return to_vba(self.backend.call(name, self.sent, module))
        except AssertionError:
            raise error(462) from None


class Addin:
    def __init__(self, path, backend):
        self.app, self.dll = ExcelApplication(), Dll(backend)
        complete()
        self.book = self.app.add_workbook()
        self.sources = {}
        with ExcelFile(path) as file:
            for name in set(file.module_names()) - {"Sheet1"}:
                source = re.sub(
                    r"(?m)^(.*\bDeclare PtrSafe|Attribute \w+\.).*$", "", file.get_module(name)
                ).replace("WithEvents ", "")
                self.sources[name] = source
                kind = "class" if "VB_Base" in source else "standard"
                kind = "document" if name == "ThisWorkbook" else kind
                self.app.add_module(source, name=name, kind=kind)
        self.app.add_module(STAND_INS, name="StandIns")
        self.app.interpreter.run("UseDll", [self.dll])
        self.macros = 0

    def enter(self, where, formula):
        """As Excel 2016 takes it, with no spilling."""
        self.run(f'Range("{where}").Formula = {vba.string(formula)}', "0")

    def press(self, button, *answers):
        """Returns the text of each dialog that it showed. By default each is accepted."""
        interpreter = self.app.interpreter
        interpreter.dialogs, interpreter.answers = [], list(answers)
        self.run(f"Relxl{button} Nothing", "0")
        return [prompt for _, prompt, *_ in interpreter.dialogs]

    def cells(self, where):
        return self.run(f'Range("{where}").Value')

    def call(self, name, *arguments):
        """A wrapper. None is an omitted argument."""
        given = [MISSING if each is None else to_vba(each) for each in arguments]
        return from_vba(self.app.interpreter.run(name, given), NUMBERS.get)

    def run(self, *lines):
        """Statements, of which the last is an expression to return."""
        self.macros += 1
        name = f"Macro{self.macros}"
        body = "\n".join([*lines[:-1], f"{name} = {lines[-1]}"])
        self.app.add_module(f"Function {name}()\n{body}\nEnd Function\n", name=f"M{self.macros}")
        return self.call(name)


class InProcess:
    """What the COM server does around a call, without COM."""

    fault = None

    def start(self, dll, command):
        if self.fault:
            raise AssertionError(self.fault)

    def stop(self):
        pass

    def call(self, name, arguments, module):
        def arrived(value):
            if isinstance(value, list):
                return tuple(map(arrived, value))
            return None if value == COM_MISSING else value

        rows = getattr(import_module(module), name)(*arrived(arguments))
        return rows if len(rows) > 1 else rows[0] if len(rows[0]) > 1 else rows[0][0]
