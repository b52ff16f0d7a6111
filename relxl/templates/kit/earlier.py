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
from relxl.tables.values import ErrorValue, describe, printable
from relxl.templates.kit.book import FORMAT_VERSION, Rows
from relxl.templates.kit.expression import Expr
from relxl.templates.kit.own_sheets import OwnSheet, own_sheets_of
from relxl.templates.kit.template import Template

_HIDDEN_SHEETS = {1: ("Workings",), 2: ("Drawing",)}
_ERRORS = {each.value: each for each in ErrorValue if each is not ErrorValue.OTHER}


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
        parts = archive.namelist()
        names = archive.read("xl/workbook.xml") if "xl/workbook.xml" in parts else b""
    if not all(f'"{name}"'.encode() in names for name in ("relxl_inputs", template.marker)):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of features that openpyxl would not save
            has_comments = any("comments" in part for part in parts)
            return _read(path.read_bytes(), template, has_comments)
    except InputError as error:
        raise InputError(f"{printable(path.name)}: {error}") from None


def _read(content: bytes, template: Template, has_comments: bool) -> Earlier:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    version = next((each.value for each in book.custom_doc_props if each.name == "relxl format"), 1)
    if version > FORMAT_VERSION:
        raise InputError("a later relxl made it; upgrade relxl")
    names = [name for (name,) in _rows(book, "relxl_inputs")]
    entered: dict[str, Any] = {}
    tables: dict[str, int] = {}
    left_behind = [f"the chart sheet {describe(each.title)}" for each in book.chartsheets]
    for name in names:
        if name == "data_rows":
            entered["data_list"], beside = _fixed_columns(book, template)
            left_behind += [f"the cells beside the list on {_sheet_of(book, name)}"] * beside
        elif name.endswith("_list"):
            entered[name] = _whole_sheet(book[_sheet_of(book, name)])
        elif _is_a_block(book, name):
            rows = _rows(book, name, to_the_edges=name == "returns")
            entered[name] = _without_blank_end([list(map(_as_text, row)) for row in rows])
        else:
            entered[template.renamed.get(name, name)] = _input(_rows(book, name)[0][0])
        if name.endswith(("_rows", "_list")):
            tables[_sheet_of(book, name)] = len(entered[name.replace("_rows", "_list")]) - 1

    ours = _sheets_up_to(version, template) | _renamed_sheets(book, [*names, template.marker])
    others = [sheet.title for sheet in book.worksheets if sheet.title not in ours]
    own_sheets = []
    if others or has_comments or "register" in book.defined_names:
        formulas, values = (
            openpyxl.load_workbook(io.BytesIO(content), data_only=each) for each in (False, True)
        )
        taken = _sheets_up_to(FORMAT_VERSION, template)
        own_sheets = own_sheets_of(formulas, values, others, taken)
        left_behind += _comments_on([each for each in values.worksheets if each.title in ours])
        left_behind += [
            f"the charts and pictures on {describe(each.values.title)}"
            for each in own_sheets
            if each.has_drawings
        ]
        if "register" in book.defined_names:
            entered["register"] = _register(formulas, values)
    return Earlier(entered, own_sheets, _account(entered, tables, own_sheets, left_behind))


def _sheets_up_to(version: int, template: Template) -> set[str]:
    added = [*_HIDDEN_SHEETS.items(), *template.sheets.items()]
    return {name for since, names in added if since <= version for name in names}


def _renamed_sheets(book: Any, names: list[str]) -> set[str]:
    """A sheet of the template still holds its names, whatever it is called."""
    pages = [name for name in book.defined_names if name.startswith("relxl_page_")]
    kept = [name for name in pages if "#REF!" not in book.defined_names[name].value]
    return {_sheet_of(book, name) for name in (*names, *kept)}


def _sheet_of(book: Any, name: str) -> str:
    """A table's sheet is still known when all its cells were deleted."""
    if name.endswith("_list") and name in book.defined_names:
        sheet = book.defined_names[name].value.rpartition("!")[0].removesuffix("!#REF")
        if (sheet := sheet.strip("'").replace("''", "'")) in book.sheetnames:
            return str(sheet)
    return _place(book, name)[0]


def _place(book: Any, name: str) -> tuple[str, tuple[int, int, int, int]]:
    """The sheet, and the left, top, right and bottom of the cells."""
    defined = book.defined_names.get(name)
    if defined is None or "#REF!" in defined.value:
        raise InputError(f"the cells named {name} were deleted; put them back from a copy")
    sheet, address = next(defined.destinations)
    return sheet.replace("''", "'"), range_boundaries(address)


def _is_a_block(book: Any, name: str) -> bool:
    left, top, right, bottom = _place(book, name)[1]
    return (left, top) != (right, bottom)


def _rows(book: Any, name: str, *, to_the_edges: bool = False) -> list[list[Any]]:
    sheet, (left, top, right, bottom) = _place(book, name)
    if to_the_edges:
        bottom, right = max(bottom, book[sheet].max_row), max(right, book[sheet].max_column)
    rows = [list(row) for row in book[sheet].iter_rows(top, bottom, left, right, values_only=True)]
    return rows or [[None]]


def _without_blank_end(rows: Rows) -> Rows:
    return _trimmed(list(map(_trimmed, rows)), blank=[])


def _trimmed(cells: list[Any], blank: object = None) -> list[Any]:
    while cells and cells[-1] == blank:
        cells.pop()
    return cells


def _fixed_columns(book: Any, template: Template) -> tuple[Rows, bool]:
    """The list of formats 1 and 2 under today's headings, and whether it has cells beside it."""
    sheet, (left, top, right, _) = _place(book, "data_rows")
    book[sheet].reset_dimensions()
    titles, *rows = (list(row) for row in book[sheet].iter_rows(top, None, left, values_only=True))
    width = right - left + 1
    # The template's own notes stand two columns from the list.
    beside = (cell for row in rows for at, cell in enumerate(row[width:]) if at != 1)
    has_cells_beside = any(cell is not None for cell in beside)
    roles = [role for role in template.headings if f"data_{role}" in book.defined_names]
    places = [_place(book, f"data_{role}")[1][0] - left for role in roles]

    def cells_of(row: list[Any]) -> list[object]:
        return [_in_a_list(row[at]) if at < len(row) else None for at in places]

    # Those with a Start column were read by their headings, which a user may have pasted over.
    headings = cells_of(titles) if "start" in roles else [template.headings[r] for r in roles]
    headings += [heading for role, heading in template.headings.items() if role not in roles]
    return _without_blank_end([headings, *map(cells_of, rows)]), has_cells_beside


def _whole_sheet(sheet: Any) -> Rows:
    sheet.reset_dimensions()
    rows = sheet.iter_rows(1, None, 1, values_only=True)
    return _without_blank_end([[_ERRORS.get(cell) or _input(cell) for cell in row] for row in rows])


def _register(formulas: Any, values: Any) -> list[list[Any]]:
    """Its lines. A result stays a formula, which reads the plan's own sheet."""
    sheet, (left, top, _, _) = _place(values, "register")
    lines = []
    for row in formulas[sheet].iter_rows(min_row=top + 1, min_col=left):
        line = []
        for cell in row:
            value = _as_text(values[sheet][cell.coordinate].value)
            is_result = cell.data_type == "f" and str(cell.value).startswith("=IFERROR(")
            line.append(Expr(cell.value[1:], value or "") if is_result else value)
        lines.append(_trimmed(line))
    return _trimmed(lines, blank=[])


def _input(cell: object) -> object:
    return cell if isinstance(cell, datetime.date) else _as_text(cell)


def _as_text(cell: object) -> object:
    """A date or a duration becomes text: a lot keeps its name, and a time is refused in view."""
    if isinstance(cell, datetime.date):
        return cell.isoformat().removesuffix("T00:00:00")
    if isinstance(cell, datetime.time | datetime.timedelta):
        return str(cell)
    return None if cell == "" else cell


def _in_a_list(cell: Any) -> object:
    return _ERRORS.get(cell) or _as_text(cell)


def _comments_on(sheets: list[Any]) -> list[str]:
    cells = ((sheet, cell) for sheet in sheets for row in sheet.iter_rows() for cell in row)
    return [
        f"the comment at {sheet.title}!{cell.coordinate}" for sheet, cell in cells if cell.comment
    ]


def _account(
    entered: dict[str, Any], tables: dict[str, int], own_sheets: list[OwnSheet], left: list[str]
) -> str:
    carried = {
        "inputs": sum(not isinstance(value, list | None) for value in entered.values()),
        **{f"rows on {printable(sheet)}": rows for sheet, rows in tables.items()},
        "lots of the Nevada chart": len(entered.get("shipped", ())),
        "issued plans": sum(each.is_issued_plan for each in own_sheets),
    }
    listed = ", ".join(f"{what}: {count:,}" for what, count in carried.items() if count > 0)
    lines = [f"Carried over {listed or 'nothing, since it is empty'}."]
    if plain := [each.in_words for each in own_sheets if not each.is_issued_plan]:
        lines.append(f"Copied as values: {', '.join(plain)}.")
    if left:
        lines.append(f"Left behind: {printable(', '.join(left))}.")
    lines.append(
        "A formula in an input became its value. Whatever else was added to the template's own "
        "sheets stays only in the earlier workbook."
    )
    return "\n".join(lines)
