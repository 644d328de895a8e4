"""What the selftest measures: start-up time, stalls of the GUI thread, and memory."""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
from PySide6.QtCore import QObject, Qt, QTimer

_HEARTBEAT_MS = 5
_SAMPLE_SECONDS = 0.25


def seconds_since_start() -> float:
    if sys.platform == "linux":  # psutil's figure rests on a boot time in whole seconds
        ticks = int(Path("/proc/self/stat").read_text(encoding="utf-8").rpartition(")")[2].split()[19])
        return time.clock_gettime(time.CLOCK_BOOTTIME) - ticks / os.sysconf("SC_CLK_TCK")
    return time.time() - psutil.Process().create_time()


class StallGauge(QObject):
    """The longest wait between the ticks of a fast timer on the GUI thread."""

    def __init__(self) -> None:
        super().__init__()
        self.doing = "start-up"
        self.by_step: dict[str, float] = {}
        self._timer = QTimer(self, interval=_HEARTBEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self._last = time.perf_counter()

    def _tick(self) -> None:
        now = time.perf_counter()
        self.by_step[self.doing] = max(self.by_step.get(self.doing, 0.0), (now - self._last) * 1000)
        self._last = now


class MemoryGauge(threading.Thread):
    """The most memory held at once by the program and its worker processes."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self._peak = 0
        self._is_over = threading.Event()
        self.start()

    def run(self) -> None:
        program = psutil.Process()
        while not self._is_over.wait(_SAMPLE_SECONDS):
            with suppress(psutil.Error):  # a worker may end while it is being measured
                # Until a new process has its own command line, its memory is still the program's.
                started = [
                    each for each in program.children(recursive=True) if each.cmdline() != program.cmdline()
                ]
                # The libraries that workers share with the program are counted once.
                workers = sum(each.memory_full_info().uss for each in started)
                self._peak = max(self._peak, program.memory_info().rss + workers)

    def finish(self) -> float:
        """Megabytes."""
        self._is_over.set()
        self.join()
        return max(self._peak, psutil.Process().memory_info().rss) / 1e6
