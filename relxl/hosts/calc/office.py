"""LibreOffice's own programs."""

import os
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import platformdirs

from relxl.engine.errors import InputError

_USUAL_FOLDERS = (
    "/Applications/LibreOffice.app/Contents/MacOS",
    r"C:\Program Files\LibreOffice\program",
)


def find(program: str) -> str | None:
    """`soffice` or `unopkg`, from one installation."""
    soffice = shutil.which("soffice") or shutil.which("libreoffice")
    folders = [str(Path(soffice).resolve().parent)] if soffice else _USUAL_FOLDERS
    return shutil.which(program, path=os.pathsep.join(folders))


def profile() -> Path:
    """Where LibreOffice keeps this user's settings and extensions."""
    if chosen := os.environ.get("UserInstallation"):  # noqa: SIM112, as LibreOffice spells it
        return Path(url2pathname(urlparse(chosen).path))
    return platformdirs.user_config_path(roaming=True) / "libreoffice" / "4"


def run(program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    path = find(program)
    if path is None:
        raise InputError(f"LibreOffice's {program} was not found; install Calc, or add it to PATH")
    # LibreOffice would take the first python3 on PATH for its own, and a venv's has no UNO.
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
    environment["PATH"] = os.pathsep.join([os.defpath, os.environ.get("PATH", "")])
    try:
        return subprocess.run(
            [path, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=environment,
            timeout=120,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(
            f"{program} did not finish ({error}); close LibreOffice, and retry"
        ) from None


def unopkg(command: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """For this user; as root, which unopkg allows no other way, for all users."""
    shared = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return run("unopkg", command, *shared, *arguments)
