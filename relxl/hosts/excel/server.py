"""xlwings' COM server, started and called as the add-in does it. Windows only."""

import ctypes
from collections.abc import Sequence

from relxl.engine.errors import InputError

_DISPATCH = 9  # VT_DISPATCH
_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


class Server:
    def __init__(self, dll: str, command: str) -> None:
        import pythoncom
        from win32com.client import dynamic

        self._command = command.encode("mbcs")
        try:
            self._activate = vars(ctypes)["WinDLL"](dll).XLPyDLLActivateAuto
        except OSError as error:
            raise InputError(f"{dll} does not load: {error}") from None
        result = _Variant()
        self._activate(ctypes.byref(result), self._command, _START)
        if result.kind != _DISPATCH:
            raise InputError(" ".join(ctypes.wstring_at(result.pointer).split()))
        self.python = dynamic.Dispatch(
            pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)
        )

    def call(self, name: str, arguments: Sequence[object], module: str = "relxl.udfs") -> object:
        import pythoncom
        from win32com.client import VARIANT

        # Unwrapped, ranges of one size would be taken for one array of more dimensions.
        wrapped = [VARIANT(pythoncom.VT_VARIANT, each) for each in arguments]
        return self.python.CallUDF(module, name, wrapped)

    def stop(self) -> None:
        del self.python
        self._activate(ctypes.byref(_Variant()), self._command, _STOP)
