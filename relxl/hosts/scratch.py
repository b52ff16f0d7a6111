"""A private temporary folder, for the files that a command hands to its host."""

import tempfile
from pathlib import Path

_folders: list[tempfile.TemporaryDirectory[str]] = []


def folder() -> Path:
    _folders.append(tempfile.TemporaryDirectory(prefix="relxl-", ignore_cleanup_errors=True))
    return Path(_folders[-1].name)


def write(name: str, content: bytes) -> str:
    path = folder() / name
    path.write_bytes(content)
    return str(path)


def discard() -> None:
    """The host has done with them. They may hold the user's data."""
    while _folders:
        _folders.pop().cleanup()
