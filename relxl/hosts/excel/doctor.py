"""Try each link from the add-in to the engine. Self-test, inside Excel, tries the last one."""

import os
from collections.abc import Iterator
from pathlib import Path

from relxl.cells.com import untagged
from relxl.engine.errors import InputError
from relxl.hosts.excel import addin, installer, obstacles
from relxl.hosts.excel.server import Server
from relxl.hosts.host import REINSTALL, Check
from relxl.hosts.known_answers import KNOWN_ANSWERS, check_answers
from relxl.hosts.python import version_in


def check() -> Iterator[Check]:
    if os.name != "nt":
        yield Check("Windows", False, "this is another system", "use --host calc")
        return
    path = installer.installed_path()
    if wrong_python := [*obstacles.processor(), *obstacles.redirection(path)]:
        yield from wrong_python
        return
    yield from obstacles.store_excel()
    settings = addin.settings_of(path)
    if settings is None:
        yield Check("add-in", False, f"{path} is missing or damaged", REINSTALL)
        return
    yield Check("add-in", True, str(path))
    for link, file in (("Python", Path(settings.python)), ("DLL", settings.dll)):
        if not file.is_file():
            yield Check(link, False, f"{file} was moved or deleted", REINSTALL)
            return
        yield Check(link, True, str(file))
    yield from obstacles.signatures()
    yield from obstacles.defender(settings.python, str(path))
    version = version_in(settings.python)
    found = f"relxl {version or 'is missing'}, and the add-in was built for {settings.version}"
    yield Check("package", version == settings.version, found, REINSTALL)
    if version is None:
        return
    try:
        server = Server(str(settings.dll), settings.command)
    except InputError as error:
        yield Check(
            "COM server", False, str(error), f"reinstall xlwings and pywin32, and {REINSTALL}"
        )
        return
    try:
        yield Check("COM server", True, "started by the add-in's command line")
        results = [untagged(server.call(each.name, each.arguments)) for each in KNOWN_ANSWERS]
        yield check_answers(results, REINSTALL)
    finally:
        server.stop()
