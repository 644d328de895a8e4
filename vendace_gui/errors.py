"""Errors that the program did not expect: logged in full, and shown in short."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from core import __version__
from core.messages import InputError, Message
from core.system.home import home_folder

UNEXPECTED, NO_MEMORY = "unexpected", "no_memory"
_MAX_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return home_folder() / "errors.log"


def explain(error: BaseException) -> Message:
    """The message to show for any error. An unexpected one is also logged."""
    if isinstance(error, InputError):
        return error.message
    if isinstance(error, MemoryError):
        return InputError(
            NO_MEMORY, "The computer ran out of memory. Try fewer rows or simulated futures."
        ).message
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} Vendace {__version__} on {platform.platform()}\n"
    details = heading + "".join(traceback.format_exception(error))
    _append_to_log(details)
    return InputError(
        UNEXPECTED,
        "Vendace met an error of its own ({cause}). Your work is unharmed. The details are in {log}.",
        cause=type(error).__name__,
        log=str(log_path()),
        details=details,
    ).message


def _append_to_log(details: str) -> None:
    path = log_path()
    with suppress(OSError):  # the details can still be copied from the message
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MAX_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as log:
            log.write(details + "\n")
