"""What reading has to warn of. A formula gathers it here, and adds it to its result's warning."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError
from relxl.tables.lives.report import DATES_AS_AGES

_gathered: ContextVar[list[Notice] | None] = ContextVar("notices", default=None)


@contextmanager
def gathered() -> Iterator[list[Notice]]:
    """The notices that are given inside the block. An enclosing block hears them too."""
    heard: list[Notice] = []
    token = _gathered.set(heard)
    try:
        yield heard
    except InputError as error:
        causes = Notices(each for each in heard if each.code == DATES_AS_AGES)
        if causes in str(error):
            raise
        raise type(error)(f"{error}. {causes}") from None
    finally:
        _gathered.reset(token)
        give(heard)


def give(notices: Iterable[Notice]) -> None:
    heard = _gathered.get()
    if heard is not None:
        heard += [notice for notice in notices if notice not in heard]
