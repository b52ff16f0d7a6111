"""The commands as xlwings functions. PythonServer.Request, in the add-in, is the other side."""

import sys
from collections.abc import Callable

from relxl.cells import com
from relxl.hosts import commands


def _as_xlwings_function(name: str) -> Callable[..., object]:
    def function(*arguments: object) -> list[list[str]]:
        """One text: the tag before a refusal, or else between the texts of the answer."""
        problem, texts = commands.answer(name, list(map(com.from_com, arguments)))
        return [[com.TAG + problem if problem else com.TAG.join(texts)]]

    if sys.platform == "win32":
        import xlwings as xw

        xw.func(xw.ret("raw")(xw.arg("arguments", "raw")(function)))
    return function


globals().update({name: _as_xlwings_function(name) for name in commands.COMMANDS})
