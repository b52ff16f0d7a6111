"""One long-lived worker process, spoken to in JSON lines, and replaced when it dies or hangs."""

from __future__ import annotations

import contextlib
import datetime
import json
import os
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from typing import Any

_FIX = "run `relxl install`, then restart LibreOffice; `relxl doctor` checks the chain"
# Calc sets these for its own Python, and they would mislead any other.
_CALC_ONLY = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
# A failed start is not tried again for every cell of the same calculation.
_RETRY_SECONDS = 3.0
# A command may write a workbook of a million rows, so it has this many times as long as a formula.
_COMMAND_PATIENCE = 10
_CHUNK = 1024


class Fault(Exception):
    """The worker gave no answer."""


class Worker:
    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._settings = settings
        self._seconds = float(os.environ.get("RELXL_TIMEOUT") or settings["seconds"])
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._deadline: float | None = None
        self._failed_start = (0.0, "")
        self._unreported: list[tuple[str, str]] = []
        self.first_reason = ""
        """The first refusal or fault since `start_afresh`. The menu shows it."""

    def start_afresh(self) -> None:
        """Forget the last reason, and try a failed start again."""
        self.first_reason, self._failed_start = "", (0.0, "")

    def call(self, name: str, arguments: Sequence[object], day_zero: int = 0) -> list[list[Any]]:
        """The rows that the cells show. An error is a list: ["#NUM!"], with any reason after it."""
        values = [trimmed(each) for each in arguments]
        with self._lock:
            try:
                self._keep_running()
                rows: list[list[Any]] = self._ask([name, values, self._unreported, day_zero])
                self._unreported = []
            except Fault as fault:
                # The next worker hears of it, so that RELXL_WHY can list it.
                self._unreported = [*self._unreported[-9:], (name, str(fault))]
                beside = [str(fault)] if self._is_whole_table(name, values) else []
                rows = [[["#VALUE!", str(fault)], *beside]]
            corner = rows[0][0] if rows else None
            if isinstance(corner, list) and not self.first_reason:
                self.first_reason = "".join(corner[1:])
            return rows

    def request(self, name: str, *arguments: object) -> list[str]:
        """The texts that one of relxl/hosts/commands.py gives. Its refusal is a `Fault`."""
        with self._lock:
            self._keep_running()
            problem, texts = self._ask({"name": name, "arguments": arguments}, _COMMAND_PATIENCE)
        if problem:
            raise Fault(problem)
        return list(texts)

    def _keep_running(self) -> None:
        if self._process is None or self._process.poll() is not None:
            self._start()

    def _is_whole_table(self, name: str, values: Sequence[object]) -> bool:
        """Only then may a reason stand beside the error, as in `Formula.show`."""
        if name not in self._settings["tables"]:
            return False
        field = self._settings["tables"][name]
        return field is None or values[field] in (None, "")

    def _start(self) -> None:
        self._stop()
        until, reason = self._failed_start
        if time.monotonic() < until:
            raise Fault(reason)
        python, built_for = self._settings["python"], self._settings["version"]
        try:
            self._process = process = subprocess.Popen(
                [python, "-I", "-m", "relxl.hosts.calc.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={key: value for key, value in os.environ.items() if key not in _CALC_ONLY},
                cwd=os.path.abspath(os.sep),  # noqa: PTH100
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            threading.Thread(target=self._watch, args=(process,), daemon=True).start()
            [[version]] = self._ask(["RELXL_VERSION", [], []])  # as every version takes it
        except (OSError, Fault):
            reason = f"relxl did not start in {python}, which may have been moved or deleted"
        else:
            if version == built_for:
                return
            reason = f"the extension was built for relxl {built_for}, but {version} is installed"
        self._stop()
        self._failed_start = time.monotonic() + _RETRY_SECONDS, f"{reason}; {_FIX}"
        raise Fault(self._failed_start[1])

    def _ask(self, request: object, patience: int = 1) -> Any:
        process = self._process
        assert process and process.stdin and process.stdout
        seconds = patience * self._seconds
        deadline = self._deadline = time.monotonic() + seconds
        try:
            process.stdin.write(json.dumps(request, default=_encoded).encode() + b"\n")
            process.stdin.flush()
            return json.loads(process.stdout.readline())
        except (OSError, ValueError):
            self._stop()
            hung = time.monotonic() >= deadline
            what = f"gave no answer in {seconds:g} seconds" if hung else "was stopped"
            raise Fault(f"relxl's worker {what}; press Ctrl+Shift+F9 to start a new one") from None
        finally:
            self._deadline = None

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        while process.poll() is None:
            deadline = self._deadline
            if deadline is not None and time.monotonic() > deadline:
                process.kill()
            time.sleep(0.25)

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()


def _encoded(value: object) -> object:
    return {"moment": value.isoformat()} if isinstance(value, datetime.datetime) else str(value)


def trimmed(argument: object) -> object:
    """One cell as its value, and a tall range without its blank end, so that a whole column costs
    only its filled rows."""
    if not isinstance(argument, tuple):
        return argument
    if len(argument) == len(argument[0]) == 1:
        return argument[0][0]
    if len(argument) <= _CHUNK:
        return argument
    blank, end = ("",) * len(argument[0]), len(argument)
    while end > _CHUNK and argument[end - _CHUNK : end].count(blank) == _CHUNK:
        end -= _CHUNK
    while end > 1 and argument[end - 1] == blank:
        end -= 1
    return {"rows": argument[:end], "height": len(argument)}
