"""The rows of one sheet of a workbook: .xlsx, .xlsm, .xlsb, .xls or .ods."""

import io
import zipfile
from collections.abc import Iterator

from relxl.engine import limits
from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line, Row
from relxl.tables.files.grid import Grid, NumberedRows, Progress, Sheet, first_lines
from relxl.tables.values import describe, is_blank, listed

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
        f"it is damaged ({type(error).__name__}); open it, and save it again as .xlsx or CSV"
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
    names = archive.namelist()
    if "content.xml" in names or "encrypted-package" in names:
        from relxl.tables.files import ods

        return ods.sheets_of(archive)
    from relxl.tables.files import package, xlsb, xlsx

    links = b"".join(archive.read(name) for name in names if name.endswith("workbook.xml.rels"))
    if b"\\" in links or any("\\" in entry.orig_filename for entry in archive.infolist()):
        content = package.repacked(archive, {})
        archive = zipfile.ZipFile(io.BytesIO(content))
    has_links = "_rels/.rels" in archive.namelist()
    main = next(
        iter(package.related(archive, "", "officeDocument").values() if has_links else ()), ""
    )
    if not has_links or main.startswith(("word/", "ppt/")):
        raise InputError(
            f"it is a zip file with {listed(names, 3)}, and no workbook; unpack it, or save the "
            "table as .xlsx or CSV"
        )
    sheets_of = xlsb.sheets_of if main.endswith(".bin") else xlsx.sheets_of
    return sheets_of(content, archive, main)


def _choose(sheets: list[Sheet], schema: Schema, choices: Choices) -> tuple[str, NumberedRows]:
    """The sheet that is named, or else the one whose header names the most, or the only one."""
    if choices.sheet is not None:
        found = [each for each in sheets if each.name.casefold() == choices.sheet.casefold()]
    else:
        found = [each for each in sheets if each.is_visible] or sheets[:1]
    if len(found) > 1:
        tops = {each: first_lines(each.rows()) for each in found}
        filled = [each for each in found if tops[each]]
        filled = [each for each in filled if not _is_one_cell(tops[each])] or filled
        headers = {each: find_header(tops[each], schema, choices) for each in filled}
        named = [each for each in filled if headers[each].roles]
        found = [each for each in named if headers[each].has_data] or named or filled or found[:1]
    if len(found) != 1:
        names = ", ".join(describe(each.name) for each in found or sheets)
        raise InputError(f"name the sheet that holds the data with --sheet: one of {names}")
    return found[0].name, found[0].rows()


def _is_one_cell(lines: list[Line]) -> bool:
    return len(lines) == 1 and sum(not is_blank(cell) for cell in lines[0].cells) == 1
