"""A private LibreOffice, with relxl installed by its own command, for tests and benchmarks."""

import contextlib
import os
import signal
import subprocess
import sys
import uuid
from pathlib import Path

from relxl.hosts.calc import office
from tests.hosts.cache import CACHE
from tests.hosts.remote import RemoteCall

NEWER = CACHE / "libreoffice-25.2"
"""Where .ci/fetch-calc unpacks it."""


def uno_python():
    """The Python that can drive Calc, or None."""
    soffice = office.find("soffice")
    if soffice is None:
        return None
    folder = Path(soffice).parent
    for python in (folder / "python", folder.parent / "Resources/python", Path("/usr/bin/python3")):
        if python.is_file() and not subprocess.run([python, "-c", "import uno"]).returncode:
            return python
    return None


class Profile:
    """Its user folder and its shared extensions are both private, so root harms nothing.

    It belongs to the system's LibreOffice, or to the one that is unpacked in `unpacked`.
    """

    def __init__(self, folder, unpacked=None):
        self.unpacked = unpacked
        self.soffice, first, self.driver_environment = office.find("soffice"), [], {}
        if unpacked:
            program = unpacked / "usr/lib/libreoffice/program"
            self.soffice, first = str(program / "soffice"), [str(program)]
            self.driver_environment = {"PYTHONPATH": str(program)}
        self.environment = os.environ | {
            "UserInstallation": (folder / "user").as_uri(),
            "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
            "PATH": os.pathsep.join([*first, os.defpath, os.environ["PATH"]]),
        }

    def relxl(self, *arguments, python=sys.executable):
        command = [python, "-m", "relxl", *arguments]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, cwd="/"
        )

    def install(self, python=sys.executable):
        done = self.relxl("install", "--host", "calc", python=python)
        assert done.returncode == 0, done.stderr
        return self


class Calc(RemoteCall):
    """See uno_driver.py for what it can do."""

    def __init__(self, profile, *, headless=True, **environment):
        pipe, environment = uuid.uuid4().hex, profile.environment | environment
        options = ["--norestore", "--nologo", "--nodefault", f"--accept=pipe,name={pipe};urp;"]
        self.office = subprocess.Popen(
            [profile.soffice, *options, *["--headless"] * headless],
            env=environment,
            start_new_session=True,
        )
        driver = [uno_python(), Path(__file__).with_name("uno_driver.py"), pipe]
        super().__init__(driver, environment | profile.driver_environment)

    def value(self, where):
        return self.get(where)[0][0]

    def __exit__(self, *_):
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            self.driver.communicate('["quit", []]\n', timeout=10)
            self.office.wait(10)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.office.pid, signal.SIGKILL)
        self.driver.kill()
        self.office.wait()
        self.driver.wait()
