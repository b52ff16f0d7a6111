"""What a user entered in an earlier workbook, read so that today's layout can hold it."""

import datetime
import io
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from relxl.engine.errors import InputError
from relxl.tables.values import describe, printable
from relxl.templates.kit.book import FORMAT_VERSION
from relxl.templates.kit.expression import Expr
from relxl.templates.kit.own_sheets import OwnSheet
from relxl.templates.kit.template import Template

_HIDDEN_SHEETS = {"Workings", "Drawing"}


@dataclass(frozen=True)
class Earlier:
    entered: dict[str, Any]
    own_sheets: list[OwnSheet]
    account: str
    """What was carried over and what was not, for people."""


def read_earlier(path: Path, template: Template) -> Earlier | None:
    """None unless the file is a workbook of this template."""
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return None
    with zipfile.ZipFile(path) as archive:
        part = "xl/workbook.xml"
        names = archive.read(part) if part in archive.namelist() else b""
    if not all(f'"{name}"'.encode() in names for name in ("relxl_inputs", template.marker)):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of features that openpyxl would not save
            return _read(path.read_bytes(), template)
    except InputError as error:
        raise InputError(f"{printable(path.name)}: {error}") from None


def _read(content: bytes, template: Template) -> Earlier:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    version = next((each.value for each in book.custom_doc_props if each.name == "relxl format"), 1)
    if version > FORMAT_VERSION:
        raise InputError("a later relxl made it; upgrade relxl")
    names = [name for (name,) in _rows(book, "relxl_inputs")]
    entered: dict[str, Any] = {}
    for name in names:
        if name.endswith("_rows"):
            entered |= _list(book, name)
        elif name.endswith("_list"):
            entered[name] = _whole_sheet(book, name)
        elif ":" in book.defined_names[name].value:
            entered[name] = _without_blank_end(_rows(book, name, to_the_edges=name == "returns"))
        else:
            entered[template.renamed.get(name, name)] = _input(_rows(book, name)[0][0])

    # A sheet of the template that was renamed still holds its names.
    known = {*names, template.marker}
    pages = (name for name in book.defined_names if name.startswith("relxl_page_"))
    known |= {name for name in pages if "#REF!" not in book.defined_names[name].value}
    ours = _HIDDEN_SHEETS | {_place(book, name)[0] for name in known}
    ours.update(*template.sheets.values())
    has_register = "register" in book.defined_names
    others = [sheet.title for sheet in book.worksheets if sheet.title not in ours]
    own_sheets = []
    if others or has_register:
        formulas, values = (
            openpyxl.load_workbook(io.BytesIO(content), data_only=each) for each in (False, True)
        )
        own_sheets = [OwnSheet(formulas[name], values[name]) for name in others]
        if has_register:
            entered["register"] = _register(formulas, values)
    return Earlier(entered, own_sheets, _account(entered, own_sheets))


def _place(book: Any, name: str) -> tuple[str, tuple[int, int, int, int]]:
    """The sheet, and the left, top, right and bottom of the cells."""
    defined = book.defined_names.get(name)
    if defined is None or "#REF!" in defined.value:
        raise InputError(f"the cells named {name} were deleted; put them back from a copy")
    sheet, address = next(defined.destinations)
    return sheet.replace("''", "'"), range_boundaries(address)


def _rows(book: Any, name: str, *, to_the_edges: bool = False) -> list[list[Any]]:
    sheet, (left, top, right, bottom) = _place(book, name)
    if to_the_edges:
        bottom, right = max(bottom, book[sheet].max_row), max(right, book[sheet].max_column)
    rows = [list(row) for row in book[sheet].iter_rows(top, bottom, left, right, values_only=True)]
    return rows or [[None]]


def _without_blank_end(rows: list[list[Any]]) -> list[list[Any]]:
    trimmed = [_trimmed([_datum(cell) for cell in row]) for row in rows]
    return _trimmed(trimmed, blank=[])


def _trimmed(cells: list[Any], blank: object = None) -> list[Any]:
    while cells and cells[-1] == blank:
        cells.pop()
    return cells


def _list(book: Any, rows_name: str) -> dict[str, list[Any]]:
    """Each column under its heading, with any rows below the shaded ones."""
    sheet, (left, top, right, _) = _place(book, rows_name)
    book[sheet].reset_dimensions()
    rows = list(book[sheet].iter_rows(top + 1, None, left, right, values_only=True))
    prefix = rows_name.removesuffix("rows")
    names = (n for n in book.defined_names if n.startswith(prefix) and n != rows_name)
    named = {name: _place(book, name) for name in names}
    places = {name: box[0] - left for name, (on, box) in named.items() if on == sheet}
    return {
        name: _trimmed([_datum(row[index]) for row in rows])
        for name, index in places.items()
        if 0 <= index <= right - left
    }


def _whole_sheet(book: Any, name: str) -> list[list[Any]]:
    sheet = book[_place(book, name)[0]]
    sheet.reset_dimensions()
    rows = sheet.iter_rows(1, None, 1, values_only=True)
    return _trimmed([_trimmed(list(map(_input, row))) for row in rows], blank=[])


def _register(formulas: Any, values: Any) -> list[list[Any]]:
    """Its lines. A result stays a formula, which reads the plan's own sheet."""
    sheet, (left, top, _, _) = _place(values, "register")
    lines = []
    for row in formulas[sheet].iter_rows(min_row=top + 1, min_col=left):
        line = []
        for cell in row:
            value = _datum(values[sheet][cell.coordinate].value)
            is_result = cell.data_type == "f" and str(cell.value).startswith("=IFERROR(")
            line.append(Expr(cell.value[1:], value or "") if is_result else value)
        lines.append(_trimmed(line))
    return _trimmed(lines, blank=[])


def _input(cell: object) -> object:
    return cell if isinstance(cell, datetime.date) else _datum(cell)


def _datum(cell: object) -> object:
    """A date or a duration becomes text: a lot keeps its name, and a time is refused in view."""
    if isinstance(cell, datetime.date):
        return cell.isoformat().removesuffix("T00:00:00")
    if isinstance(cell, datetime.time | datetime.timedelta):
        return str(cell)
    return None if cell == "" else cell


def _account(entered: dict[str, Any], own_sheets: list[OwnSheet]) -> str:
    inputs = sum(not isinstance(value, list | None) for value in entered.values())
    rows = max(
        (len(cells) for name, cells in entered.items() if name.startswith("data_")), default=0
    )
    carried = {
        "inputs": inputs,
        "rows of data": rows,
        "rows of the shipment list": len(entered.get("shipment_list", ())),
        "rows of the claim list": len(entered.get("claim_list", ())),
        "lots of the Nevada chart": len(entered.get("shipped", ())),
        "issued plans": sum(each.is_issued_plan for each in own_sheets),
    }
    listed = ", ".join(f"{what}: {count:,}" for what, count in carried.items() if count)
    lines = [f"Carried over {listed or 'nothing, since it is empty'}."]
    plain = [describe(each.values.title) for each in own_sheets if not each.is_issued_plan]
    if plain:
        lines.append(f"Copied as values, without charts or pictures: {', '.join(plain)}.")
    lines.append(
        "A formula in an input became its value. Whatever else was added to the template's own "
        "sheets stays only in the earlier workbook."
    )
    return "\n".join(lines)
