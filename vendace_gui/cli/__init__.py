"""The command line. Each command imports only what it needs, so `run` and `save` load no Qt.

It stands on top, and may use everything else.
"""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from types import ModuleType

from core import __version__
from core.i18n import LANGUAGES, set_language
from core.messages import InputError
from core.system.pool import head_start, sharing_work
from vendace_gui.cli.arguments import Arguments
from vendace_gui.cli.console import alert_if_windowed, prepare_streams, say

# Command -> the module and function that carry it out.
_COMMANDS = {
    "run": ("vendace_gui.cli.batch", "run"),
    "save": ("vendace_gui.cli.batch", "save"),
    "report": ("vendace_gui.cli.report", "report"),
    "selftest": ("vendace_gui.cli.selftest", "selftest"),
}
_WINDOW = ("vendace_gui.cli.window", "open_window")
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """The exit status: 0, 2 for bad input or options, and 1 for a fault of the program's own."""
    prepare_streams()
    # The matrices here are small; a pool of BLAS threads would only cost time and memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    command = words.pop(0) if words and words[0] in _COMMANDS else ""
    try:
        return _dispatch(command, words)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        from vendace_gui.errors import explain

        text = explain(error).text
        say(text)
        if not command:  # a command may run unattended, with no one to close a box
            alert_if_windowed(text)
        return 2 if isinstance(error, InputError) else 1


def _dispatch(command: str, words: list[str]) -> int:
    arguments = Arguments.parse(words)
    if (language := arguments.settings.get("language")) is not None:
        set_language(_known_language(language))
    if "--version" in arguments.flags:
        print(f"vendace {__version__}")
        return 0
    if arguments.flags:
        from vendace_gui.cli.usage import usage

        print(usage(command, arguments.words))
        return 0
    module, function = _COMMANDS.get(command, _WINDOW)
    with sharing_work(), head_start("core.workflows.lake_task") if command == "report" else nullcontext():
        return getattr(_imported(module), function)(arguments)


def _imported(module: str) -> ModuleType:
    """The libraries' objects live to the end, so the garbage collector need never search them."""
    if module in sys.modules or not gc.isenabled():
        return import_module(module)
    gc.disable()
    try:
        return import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _known_language(code: str) -> str:
    if code not in LANGUAGES:
        raise InputError(
            "bad_option",
            "The language must be one of {codes}, not “{code}”.",
            codes=tuple(LANGUAGES),
            code=code,
        )
    return code
