"""Standard output and error, on every system."""

import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TypeVar

Step = TypeVar("Step")

_ERROR_BOX_IN_FRONT = 0x10 | 0x10000  # MB_ICONERROR | MB_SETFOREGROUND


def prepare_streams() -> None:
    """A windowed program on Windows has no streams, and a piped one would write in the old code page."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def say(text: str) -> None:
    """Tell the person. Standard output is kept for results."""
    print(text, file=sys.stderr)


def alert_if_windowed(text: str) -> None:
    """What a windowed program on Windows says is seen by no one. Qt may be what failed, so it is not used."""
    if sys.platform == "win32" and sys.__stderr__ is None:
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Vendace", _ERROR_BOX_IN_FRONT)


def print_json(value: Any) -> None:
    import json

    # Escapes keep the text whole through PowerShell, which reads a pipe in the console's code page.
    escaped = sys.platform == "win32" and not sys.stdout.isatty()
    print(json.dumps(value, indent=2, allow_nan=False, ensure_ascii=escaped), flush=True)


def with_progress(steps: Iterator[Step]) -> Iterator[Step]:
    """Pass the steps on, showing their progress if standard error is a terminal."""
    shown = ""
    try:
        for step in steps:
            progress = getattr(step, "progress", 1.0)
            if progress < 1 and sys.stderr.isatty() and (text := f"{progress:4.0%}") != shown:
                shown = text
                print(text, end="\r", file=sys.stderr, flush=True)
            yield step
    finally:
        if shown:
            print(" " * len(shown), end="\r", file=sys.stderr, flush=True)
