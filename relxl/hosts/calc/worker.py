"""The process that calculates for Calc: a JSON line in, a JSON line out, until Calc is gone."""

import datetime
import json
import os
import sys
import threading
import time
from typing import Any

from relxl.cells import refusals
from relxl.engine.errors import InputError
from relxl.tables.dates import counting_from
from relxl.tables.ranges import Trimmed
from relxl.udfs import find, misplaced


def serve() -> None:
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    encode = json.JSONEncoder(default=lambda error: [error.value]).encode
    for line in sys.stdin.buffer:
        request = json.loads(line, object_hook=_decoded)
        reply = _command(**request) if isinstance(request, dict) else _answer(*request)
        sys.stdout.buffer.write(encode(reply).encode() + b"\n")
        sys.stdout.buffer.flush()


def _decoded(item: dict[str, Any]) -> Any:
    return datetime.datetime.fromisoformat(item["moment"]) if "moment" in item else item


def _command(name: str, arguments: list[Any]) -> tuple[str, list[str]]:
    from relxl.hosts import commands  # slow to import, and no formula needs it

    return commands.answer(name, arguments)


def _answer(
    name: str, arguments: list[Any], faults: list[tuple[str, str]], day_zero: int = 0
) -> list[list[Any]]:
    """The rows that the cells show. A refusal's error value carries its reason."""
    for failed, reason in faults:
        refusals.remember(failed, InputError(reason))
    formula = find(name)
    cells = [Trimmed(**each) if isinstance(each, dict) else each for each in arguments]
    with counting_from(day_zero):
        shown = formula.show(cells)
    rows: list[list[Any]] = shown if isinstance(shown, list) else [[shown]]
    if formula.is_refusal(shown):
        reason = refusals.latest()[0].reason
        misplaced.keep(formula, cells, reason)
        rows[0][0] = [rows[0][0].value, reason]
    return rows


def _end_with_parent(parent: int) -> None:
    """The closed pipe ends an idle worker. This ends a busy one."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    serve()
