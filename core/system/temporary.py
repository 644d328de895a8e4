"""Temporary files whose names say which process made them, so that what a kill leaves can be cleared away."""

import os
import re
import secrets
import shutil
import socket
import tempfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_NAME = re.compile(r"\..*\.vendace-(?P<computer>[0-9a-f]{8})-(?P<process>\d{1,10})-[0-9a-f]{6}\.tmp")
_MAX_SECONDS = 24 * 3600  # by then a file is left over, even if another computer made it


def temporary_name(stem: str) -> str:
    return f".{stem[:24]}.vendace-{_computer()}-{os.getpid()}-{secrets.token_hex(3)}.tmp"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A private folder among the system's temporary files, which goes when the block ends."""
    folder = Path(tempfile.gettempdir(), temporary_name("scratch"))
    clear_leftovers(folder.parent)
    folder.mkdir(mode=0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def clear_leftovers(folder: Path) -> None:
    """Remove the temporary files and folders whose makers have gone. What cannot be removed stays."""
    with suppress(OSError):
        for path in folder.glob(".*.vendace-*.tmp"):
            with suppress(OSError):
                if not _is_left_over(path):
                    continue
                if path.is_dir():
                    shutil.rmtree(path)
                else:
                    path.unlink()


def _is_left_over(path: Path) -> bool:
    import psutil

    if not (made_by := _NAME.fullmatch(path.name)):
        return False
    if made_by["computer"] == _computer() and int(made_by["process"]) not in psutil.pids():
        return True
    return time.time() - path.stat().st_mtime > _MAX_SECONDS


def _computer() -> str:
    return f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"
