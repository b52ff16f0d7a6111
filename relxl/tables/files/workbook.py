"""The rows of one sheet of a workbook: .xlsx, .xlsm, .xls or .ods."""

import io
import zipfile
from collections.abc import Iterator

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Row
from relxl.tables.files.grid import Grid, NumberedRows, Progress, Sheet, first_lines
from relxl.tables.values import describe

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(content: bytes, schema: Schema, choices: Choices, progress: Progress) -> Grid:
    try:
        name, rows = _choose(_sheets(content), schema, choices)
    except InputError:
        raise
    except Exception as error:  # a damaged package can fail anywhere in its zip, XML or records
        raise _unreadable(error) from None
    return Grid(progress(_guarded(rows), "Reading", None), f"sheet {describe(name)}")


def _unreadable(error: Exception) -> InputError:
    return InputError(
        f"it is damaged or has a password ({type(error).__name__}); open it, and save it again "
        "as .xlsx or CSV, with no password"
    )


def _guarded(rows: NumberedRows) -> Iterator[tuple[int, Row]]:
    try:
        yield from rows
    except InputError:
        raise
    except Exception as error:
        raise _unreadable(error) from None


def _sheets(content: bytes) -> list[Sheet]:
    # Each kind's library is imported only for a file of that kind.
    if content.startswith(_COMPOUND_FILE):
        from relxl.tables.files import xls

        return xls.sheets_of(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(each.file_size for each in archive.infolist()) > limits.FILE_BYTES * 4:
        raise InputError("it unpacks to more than the limit of 1 GB; save the data alone")
    if "content.xml" in archive.namelist():
        from relxl.tables.files import ods

        return ods.sheets_of(archive)
    from relxl.tables.files import xlsx

    return xlsx.sheets_of(content, archive)


def _choose(sheets: list[Sheet], schema: Schema, choices: Choices) -> tuple[str, NumberedRows]:
    """The sheet that is named, or else the one whose header names the most, or the only one."""
    if choices.sheet is not None:
        found = [each for each in sheets if each.name.casefold() == choices.sheet.casefold()]
    else:
        found = [each for each in sheets if each.is_visible] or sheets[:1]
    if len(found) > 1:
        tops = {each: first_lines(each.rows()) for each in found}
        filled = [each for each in found if tops[each]]
        headers = {each: find_header(tops[each], schema, choices) for each in filled}
        named = [each for each in filled if headers[each].roles]
        found = [each for each in named if headers[each].has_data] or named or filled or found[:1]
    if len(found) != 1:
        listed = ", ".join(describe(each.name) for each in found or sheets)
        raise InputError(f"name the sheet that holds the data with --sheet: one of {listed}")
    return found[0].name, found[0].rows()
