"""The half of the tab's and the menu's commands that is the same in both hosts.

Each takes what its host has read, and gives a list of texts. The hosts only read cells, show
dialogs and open files.
"""

from collections.abc import Callable, Sequence

from relxl.engine.errors import InputError
from relxl.hosts import analysing, scratch
from relxl.hosts.help_workbook import help_workbook
from relxl.hosts.number_formats import number_formats
from relxl.udfs import misplaced
from relxl.udfs.spelling import Separators


def _help_workbook(separators: str) -> list[str]:
    return [scratch.write("relxl help.xlsx", help_workbook(Separators(*separators)))]


def _right_call(reason: str, typed: str, separators: str) -> list[str]:
    advice = misplaced.right_call(reason, typed, Separators(*separators))
    return [advice] if advice else []


def _discard() -> list[str]:
    scratch.discard()
    return []


COMMANDS: dict[str, Callable[..., list[str]]] = {
    "propose": analysing.propose,
    "choose": analysing.choose,
    "cancel": analysing.cancel,
    "help_workbook": _help_workbook,
    "right_call": _right_call,
    "number_formats": number_formats,
    "scratch_folder": lambda: [str(scratch.folder())],
    "discard": _discard,
}


def answer(name: str, arguments: Sequence[object]) -> tuple[str, list[str]]:
    """Why the command failed, or else an empty text and what it gives."""
    try:
        return "", COMMANDS[name](*arguments)
    except (InputError, OSError) as reason:
        return f"That did not work: {reason}.", []
    except Exception as fault:  # a host must get an answer, whatever went wrong
        return f"That did not work, which is a fault in relxl: {fault!r}", []
