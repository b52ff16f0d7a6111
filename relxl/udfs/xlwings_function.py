"""A formula as an xlwings function. xlwings calls functions only on Windows, so it is imported
only there."""

import contextlib
import faulthandler
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial

from relxl.cells import com, refusals
from relxl.engine import limits
from relxl.tables import dates
from relxl.tables.values import ErrorValue
from relxl.udfs import misplaced
from relxl.udfs.formula import Formula

# Words that VBA will not take as the name of an argument.
_RESERVED = {"scale", "name", "type", "end", "date", "time", "error", "next", "string"}


def vba_name(argument: str) -> str:
    return f"{argument}_" if argument in _RESERVED else argument


def as_xlwings_function(formula: Formula) -> Callable[..., object]:
    def function(*arguments: object) -> object:
        day_zero = 0
        if arguments[len(formula.names) :] == (com.DATES_1904,):
            arguments, day_zero = arguments[:-1], dates.DAY_ZERO_1904
        with _ended_if_hung(), dates.counting_from(day_zero):
            cells = [com.from_com(each) for each in arguments]
            shown = formula.show(cells)
        if _called_by_stock_addin():
            return com.to_com(shown, _variant_error, bridged=False)
        reason = refusals.latest()[0].reason if formula.is_refusal(shown) else ""
        if reason:
            misplaced.keep(formula, cells, reason)
        return com.to_com(shown, partial(com.tagged, reason=reason))

    names = [vba_name(name) for name in formula.names]
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    # All are optional to xlwings, so that a missing one is refused here, by name.
    signature = inspect.Signature([inspect.Parameter(name, kind, default=None) for name in names])
    function.__name__, function.__doc__, function.__annotations__ = (
        formula.name,
        formula.summary,
        {},
    )
    vars(function)["__signature__"] = signature
    if sys.platform == "win32":
        import xlwings as xw

        for name, argument in zip(names, formula.arguments, strict=True):
            xw.arg(name, "raw", doc=argument.help)(function)
        xw.ret("raw")(function)
        # Not call_in_wizard=False: its test for the wizard is also true while a workbook opens.
        xw.func(category="relxl", volatile=formula.volatile)(function)
    return function


def _called_by_stock_addin() -> bool:
    """xlwings' own add-in passes a workbook, which relxl's bridge never does."""
    return getattr(sys.modules.get("xlwings._xlwindows"), "BOOK_CALLER", None) is not None


def _variant_error(_: ErrorValue) -> object:
    """The one error value that pywin32 can send. The stock add-in would show a tag as text."""
    import pythoncom
    from win32com.client import VARIANT

    return VARIANT(pythoncom.VT_ERROR, 0)


@cache
def _nowhere() -> int:
    return os.open(os.devnull, os.O_WRONLY)


@contextlib.contextmanager
def _ended_if_hung() -> Iterator[None]:
    """Excel waits on a COM call for ever, so the server must end itself. The bridge restarts it."""
    server = sys.modules.get("xlwings.com_server")
    if server is None or not server.loop.is_running():
        yield
        return
    seconds = float(os.environ.get("RELXL_TIMEOUT") or limits.HUNG_SECONDS)
    faulthandler.dump_traceback_later(seconds, exit=True, file=_nowhere())
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()
