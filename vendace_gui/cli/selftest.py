"""`vendace selftest`: drive the real window through every tab, with settings of its own."""

import os
import re
import traceback
from functools import partial
from importlib import import_module
from pathlib import Path

from core.messages import InputError
from core.system.files import make_folder
from core.system.temporary import scratch_folder
from vendace_gui.cli.arguments import Arguments
from vendace_gui.cli.console import print_json, say
from vendace_gui.cli.overwriting import check_output
from vendace_gui.selftest.driver import Driver
from vendace_gui.selftest.gauges import MemoryGauge, StallGauge, seconds_since_start
from vendace_gui.settings import set_setting
from vendace_gui.shell.application import start_application
from vendace_gui.shell.window import MainWindow

_PREFERENCES = {"theme": ("light", "dark"), "projector": ("off", "on")}


def selftest(arguments: Arguments) -> int:
    arguments.allow_only("language", "size", "overwrite", *_PREFERENCES)
    size = _size(arguments.settings.get("size", "1280x800"))
    with scratch_folder() as scratch:
        os.environ["VENDACE_HOME"] = str(scratch)
        start_application()
        for name, allowed in _PREFERENCES.items():
            if (value := arguments.settings.get(name, allowed[0])) not in allowed:
                raise _refusal(name, " | ".join(allowed))
            set_setting(name, value)
        folder = _folder(arguments.words or [str(scratch)])
        for name in ("report.pdf", "report.xlsx", "sheets.pdf"):
            check_output(folder / name, (), arguments.settings)
        window = MainWindow(language=arguments.settings.get("language", "en"))
        window.resize(*size)
        return _drive(
            Driver(window, folder, partial(check_output, inputs=(), settings=arguments.settings)),
            scratch,
        )


def _drive(driver: Driver, scratch: Path) -> int:
    window = driver.window
    window.show()
    driver.wait(window.windowHandle().isExposed, "the window")
    first_window, stalls, memory = seconds_since_start(), StallGauge(), MemoryGauge()
    try:
        driver.wait(lambda: window.is_ready or driver.failures, "start-up")
        driver.settle()
        first_result = seconds_since_start()
        for step in import_module("vendace_gui.selftest.tour").tour(driver, scratch):
            stalls.doing = step
    except Exception:
        first_result = None
        driver.failures.append(f"{stalls.doing}: {traceback.format_exc()}")
    driver.finish()
    for failure in driver.failures:
        say(f"FAILED {failure}")
    worst = max(stalls.by_step, key=stalls.by_step.__getitem__, default="")
    print_json(
        {
            "first_window_s": round(first_window, 3),
            "first_result_s": first_result and round(first_result, 3),
            "longest_stall_ms": round(stalls.by_step.get(worst, 0.0), 1),
            "stalls_ms": {step: round(stall) for step, stall in stalls.by_step.items()},
            "peak_memory_mb": round(memory.finish(), 1),
        }
    )
    return 1 if driver.failures else 0


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{3,4})x(\d{3,4})", text)
    if not match or not (800 <= int(match[1]) <= 7680 and 500 <= int(match[2]) <= 4320):
        raise _refusal("size", "800x500 … 7680x4320")
    return int(match[1]), int(match[2])


def _folder(words: list[str]) -> Path:
    if len(words) > 1:
        raise InputError("several_folders", "Name one folder for the screenshots.")
    make_folder(Path(words[0]))
    return Path(words[0])


def _refusal(name: str, allowed: str) -> InputError:
    return InputError("bad_option", "The option {name} must be: {allowed}.", name=name, allowed=allowed)
