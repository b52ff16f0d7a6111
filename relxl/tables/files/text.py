"""Delimited text: its delimiter and its rows."""

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from relxl.engine.errors import InputError
from relxl.tables.columns.choices import Choices
from relxl.tables.columns.header import TITLE_ROWS, find_header
from relxl.tables.columns.schema import Schema
from relxl.tables.columns.table import Line, Row
from relxl.tables.files import spaces
from relxl.tables.files.grid import Grid, NumberedRows, Progress, first_lines
from relxl.tables.rows import is_title

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_RULE = re.compile(r"[\s|+:]*[-=_]{3}[-=_\s|+:]*|```\w*\s*")
_ENOUGH_TO_TELL = 100_000


def read_text(
    text: str, encoding: str, schema: Schema, choices: Choices, progress: Progress
) -> Grid:
    if "\0" in text:
        raise InputError("it is not text; save it as CSV or as .xlsx")
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    count = max(text.count("\n"), text.count("\r"))
    if count > schema.most_rows + TITLE_ROWS:
        raise InputError(
            f"it has {count:,} lines; the limit is {schema.most_rows:,} rows, so use counts"
        )
    top = [
        (number, line)
        for number, line in _lines(text[:_ENOUGH_TO_TELL])
        if number not in choices.skipped_rows
    ][:TITLE_ROWS]
    merits = {each: _merit(top, each, schema, choices) for each in _DELIMITERS}
    delimiter = max(merits, key=merits.__getitem__)
    best = merits[delimiter]
    spacing = None if best.splits_the_header else spaces.spacing_of(top, schema, choices)
    rows: NumberedRows
    if spacing is not None and (spacing.roles or not best.is_on_most_lines):
        lines = (line for line in _lines(text) if line[0] not in choices.skipped_rows)
        return Grid(progress(spacing.rows(lines), "Reading", count), f"{encoding}, spaces", " ")
    rows = progress(_rows(text, delimiter), "Reading", count)
    if delimiter == "\t" and _is_padded(top, schema, choices):
        rows = ((number, [cell for cell in row if cell]) for number, row in rows)
    if delimiter == "," and "," in text and all(_is_one_value(line) for _, line in top):
        rows = list(rows)
        if _has_decimal_commas([row for _, row in rows], choices):
            return Grid([(n, [",".join(map(str, row))]) for n, row in rows], encoding, "\n")
    return Grid(rows, f"{encoding}, {_DELIMITERS[delimiter]}", delimiter)


def _stream(text: str) -> Iterator[str]:
    """As `io.StringIO`, which would take four bytes for each character."""
    encoded = io.BytesIO(text.encode("utf-8", "surrogatepass"))
    return io.TextIOWrapper(encoded, "utf-8", "surrogatepass", newline="")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(_stream(text), 1):
        if line.strip() and not _RULE.fullmatch(line):
            yield number, line.rstrip("\r\n")


def _split(top: list[tuple[int, str]], delimiter: str) -> list[Line]:
    rows = csv.reader((line for _, line in top), delimiter=delimiter, skipinitialspace=True)
    return first_lines(zip((number for number, _ in top), rows, strict=False))


class _Merit(NamedTuple):
    """How well a delimiter fits the first lines. The first field counts most."""

    splits_the_header: bool
    roles: int
    is_on_most_lines: bool
    is_default: bool


def _merit(top: list[tuple[int, str]], delimiter: str, schema: Schema, choices: Choices) -> _Merit:
    header = find_header(_split(top, delimiter), schema, choices)
    table = top[header.place or 0 :]
    is_usual = 2 * sum(delimiter in line for _, line in table) > len(table)
    splits = is_usual and len(header.titles) > 1
    return _Merit(splits, header.roles * splits, is_usual, delimiter == "," and not is_usual)


def _is_padded(top: list[tuple[int, str]], schema: Schema, choices: Choices) -> bool:
    """Whether tabs line the columns up on the screen, so that two together are no blank cell."""
    lines = _split(top, "\t")
    rows = [line.cells for line in lines[find_header(lines, schema, choices).place or 0 :]]
    places = {tuple(index for index, cell in enumerate(row) if cell) for row in rows}
    is_ragged = len(set(map(len, rows))) > 1
    return is_ragged and len(places) > 1 and len(set(map(len, places))) == 1


def _is_one_value(line: str) -> bool:
    return "," not in line or '"' in line or _is_comma_number(line.strip())


def _is_comma_number(text: str) -> bool:
    return bool(re.fullmatch(r">?[\d. ]+(, *\d+)+( *\+| [^\W\d]+\+?)?", text))


def _has_decimal_commas(rows: list[Row], choices: Choices) -> bool:
    """A single column has no delimiter, so the commas in it belong to its numbers."""
    split = [row for row in rows if len(row) > 1]
    if not split or not all(_is_comma_number(",".join(map(str, row))) for row in split):
        return False
    # With a comma on every row, it may as well set off a status or a count.
    whole = [row for row in rows if len(row) == 1]
    two_columns = not whole or (
        all(is_title(row[0]) for row in whole) and {row[-1] for row in split} <= {"0", "1"}
    )
    return not two_columns or choices.decimal == "comma"


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless, but a quote that never closes swallows rows.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text)
    reader = csv.reader(_stream(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for row in reader:
            joined = "".join(row).strip()
            if joined and not (joined[0] in "-=_+:`" and _RULE.fullmatch(joined)):
                yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {number} has a stray or unclosed quote ({error}); fix it") from None
