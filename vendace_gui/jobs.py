"""Work off the GUI thread. The newest job of a runner wins, and every job ends done, failed or cancelled."""

import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

from PySide6.QtCore import QEventLoop, QMetaObject, QObject, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QGuiApplication

from core.system.checkpoints import on_checkpoint
from vendace_gui.errors import explain

_SECONDS_BETWEEN_STEPS = 0.15
_SECONDS_BETWEEN_TURNS = 0.05

_PULSE_MS = 8
_LATE_SECONDS = (0.012, 0.25)  # later still, the GUI thread may be waiting for the job itself

_working: list["_Job"] = []  # oldest first


class _Pulse(QTimer):
    """Tells a job when the GUI thread is behind. Beside a busy job, it would draw at half its speed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=_PULSE_MS, timerType=Qt.TimerType.PreciseTimer)
        self._last = 0.0
        self.timeout.connect(self.beat)

    @Slot()
    def beat(self) -> None:
        self._last = time.perf_counter()

    def is_late(self) -> bool:
        return _LATE_SECONDS[0] < time.perf_counter() - self._last < _LATE_SECONDS[1]


class JobRunner(QObject):
    """Runs `work()` on a thread. Its signals arrive on the GUI thread, and only from the newest job.

    If `work` returns a generator, each value is a step, between which the job can be stopped. Steps tell how
    far they are by a `progress` attribute; a bare `Progress` has nothing else to show.
    """

    started = Signal()
    progressed = Signal(float)
    stepped = Signal(object)  # a partial result; some are skipped when they come faster than they are drawn
    done = Signal(object)  # the value of `work`, or its generator's last result
    failed = Signal(object)  # a Message
    cancelled = Signal()
    ended = Signal()  # after any of the three above

    _posted = Signal(object, str, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._thread: _Job | None = None
        self._out_of_view = threading.Event()
        self._pulse = _Pulse(self)
        self.ended.connect(self._pulse.stop)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[], Any], prepare: Callable[[Any], Any] = lambda value: value) -> None:
        """`prepare` also runs on the worker, on each result that is going to be sent."""
        if self._job:
            self._job.abandoned.set()
        self._job = self._thread = _Job(
            work, prepare, self._posted.emit, self._out_of_view, self._pulse.is_late, after=self._thread
        )
        self._pulse.beat()
        self._pulse.start()
        self._job.start()
        self.started.emit()

    def set_in_view(self, is_in_view: bool) -> None:
        """Jobs out of view go on one at a time, when no other runs: many busy threads stall the window."""
        if is_in_view:
            self._out_of_view.clear()
        else:
            self._out_of_view.set()

    def stop(self) -> None:
        if job := self._job:
            job.abandoned.set()
            self._job = None
            self.cancelled.emit()
            self.ended.emit()

    def shut_down(self) -> None:
        """Stop, and wait until the thread has gone."""
        self.stop()
        if self._thread:
            self._thread.join()

    @Slot(object, str, object)
    def _deliver(self, job: "_Job", signal: str, value: object) -> None:
        if job is not self._job:
            return
        is_last = signal in ("done", "failed")
        if is_last:
            self._job = None
        getattr(self, signal).emit(value)
        if is_last and not self.is_busy:
            self.ended.emit()
        elif signal == "stepped":
            job.drawn.set()


class _Abandoned(BaseException):
    """No analysis takes this for an error of its own."""


class _Job(threading.Thread):
    def __init__(
        self,
        work: Callable[[], Any],
        prepare: Callable[[Any], Any],
        post: Callable[["_Job", str, object], object],
        out_of_view: threading.Event,
        is_gui_late: Callable[[], bool],
        after: threading.Thread | None,
    ) -> None:
        super().__init__(name="vendace-job")
        self._work, self._prepare, self._post, self._after = work, prepare, post, after
        self.out_of_view, self._is_gui_late = out_of_view, is_gui_late
        self.abandoned = threading.Event()
        self.drawn = threading.Event()
        self.drawn.set()

    def run(self) -> None:
        if self._after:
            self._after.join()
            self._after = None
        on_checkpoint.set(self._checkpoint)
        _working.append(self)
        try:
            outcome = None if self.abandoned.is_set() else self._work()
            if isinstance(outcome, Generator):
                with closing(outcome):
                    outcome = self._step_through(outcome)
            if not self.abandoned.is_set():
                self._post(self, "done", self._prepare(outcome))
        except _Abandoned:
            pass
        except Exception as error:
            self._post(self, "failed", explain(error))
        finally:
            _working.remove(self)

    def _checkpoint(self) -> None:
        while not self.abandoned.is_set():
            first = min(_working.copy(), key=lambda job: job.out_of_view.is_set())
            if first is not self and self.out_of_view.is_set():
                self.abandoned.wait(_SECONDS_BETWEEN_TURNS)
            elif self._is_gui_late():
                self.abandoned.wait(_PULSE_MS / 2000)
            else:
                return
        raise _Abandoned

    def _step_through(self, steps: Generator[Any, None, None]) -> Any:
        from core.analysis import Progress  # imported late, since it loads pandas and would slow start-up

        latest, is_unsent = None, False
        sent_at = progress_sent_at = -_SECONDS_BETWEEN_STEPS
        for step in steps:
            self._checkpoint()
            progress, now = getattr(step, "progress", 1.0), time.monotonic()
            if not isinstance(step, Progress):
                latest, is_unsent = step, progress < 1
            if now - progress_sent_at >= _SECONDS_BETWEEN_STEPS / 2:
                progress_sent_at = now
                self._post(self, "progressed", progress)
            if is_unsent and self.drawn.is_set() and now - sent_at >= _SECONDS_BETWEEN_STEPS:
                self.drawn.clear()
                sent_at, is_unsent = now, False
                self._post(self, "stepped", self._prepare(latest))
        return latest


def run_aside(work: Callable[[], object]) -> None:
    """Wait for short work, such as writing a file. The window goes on drawing, and input waits its turn."""
    loop = QEventLoop()
    with ThreadPoolExecutor(1) as thread:
        outcome = thread.submit(work)
        # Queued, so that it also ends a loop that has not yet begun.
        outcome.add_done_callback(
            lambda _done: QMetaObject.invokeMethod(loop, "quit", Qt.ConnectionType.QueuedConnection)
        )
        QGuiApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QGuiApplication.restoreOverrideCursor()
    outcome.result()


def stop_jobs(owner: QObject) -> None:
    """End every job under `owner` and wait for them. Do this before deleting it."""
    runners = owner.findChildren(JobRunner)
    for runner in runners:
        runner.stop()
    for runner in runners:
        runner.shut_down()
