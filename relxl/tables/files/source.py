"""Open a data file as a table."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables import headings
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Table, about
from relxl.tables.files import encodings
from relxl.tables.files.grid import Progress, quietly, tabulate
from relxl.tables.files.text import read_text
from relxl.tables.files.workbook import is_workbook, read_workbook
from relxl.tables.values import printable

_MARKUP = re.compile(
    r"[\s\ufeff]*(?:<!--.*?-->\s*)?(?:<|(?=mime-version:))"
    r"(\?xml|workbook|!doctype|html|head|meta|body|div|style|table|mime-version)\b",
    re.I | re.S,
)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """A refusal inside the block names the file."""
    try:
        with about(printable(path.name)):
            yield
    except OSError as error:
        raise InputError(f"cannot read {printable(str(path))}: {error.strerror}") from None


def read_table(path: Path, schema: Schema, choices: Choices, progress: Progress = quietly) -> Table:
    content = _content(path)
    if is_workbook(content):
        return tabulate(read_workbook(content, schema, choices, progress), schema, choices)
    text, encoding = encodings.decode(content, choices.encoding)
    if markup := _MARKUP.match(text):
        kind = "XML" if markup[1].lower() in ("?xml", "workbook") else "a web page (HTML)"
        raise InputError(
            f"it is {kind}, whatever its name says; open it in a spreadsheet, and save it as .xlsx "
            "or CSV"
        )
    source = (encoding or "an unknown code page").removesuffix("-sig")
    grid = read_text(text, source.upper() if encoding else source, schema, choices, progress)
    table = tabulate(grid, schema, choices)
    if encoding is None and _letters_matter(table):
        raise encodings.unknown_encoding(content)
    return table


def _content(path: Path) -> bytes:
    size = path.stat().st_size
    with path.open("rb") as file:
        # A pipe has no size until it is read.
        content = b"" if size > limits.FILE_BYTES else file.read(size or limits.FILE_BYTES + 1)
    if max(size, len(content)) > limits.FILE_BYTES:
        raise InputError(f"it is over the limit of {limits.FILE_BYTES // 10**6} MB; use counts")
    return content


def _letters_matter(table: Table) -> bool:
    """They do not in a title above the table, nor in a column such as Notes."""
    chosen = table.choices.columns
    return any(
        not column.title.isascii()
        or (
            (chosen or not headings.is_harmless(column.title))
            and not all(str(word).isascii() for word in column.cells.words)
        )
        for column in table.columns
    )
