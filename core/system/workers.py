"""Spawned worker processes, and the tasks that they are handed.

The standard executors cannot stop a task under way, and their workers wait for ever if the parent is
killed. Here a worker ends as soon as its pipe closes.
"""

import gc
import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import wait
from typing import Any, cast

from core.messages import InputError

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

_NICENESS = 10  # lowers a worker's priority, so that the window stays responsive


class _Worker:
    """It imports `module`, and then says that it is ready."""

    def __init__(self, module: str) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            self.pipe, theirs = context.Pipe()
            with theirs:
                self.process = context.Process(target=_serve, args=(theirs, module), daemon=True)
                self.process.start()
        except OSError as error:
            raise _worker_died() from error

    def give_way(self) -> None:
        if sys.platform != "win32" and self.process.pid:  # Windows favours the front window by itself
            with suppress(OSError):
                niceness = os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS
                os.setpriority(os.PRIO_PROCESS, self.process.pid, niceness)


_spare: list[_Worker] = []


@contextmanager
def spare_workers(module: str, count: int) -> Iterator[None]:
    """Start workers ahead of their work, for the next `Workers` to take over."""
    try:
        with suppress(InputError):
            _spare.extend(_Worker(module) for _ in range(count))
        yield
    finally:
        _end(_spare)


class Workers:
    def __init__(
        self, work: Callable[[Any], Iterator[Any]], tasks: Sequence[Any], prepare: Callable[[Any], Any]
    ) -> None:
        self.work, self.tasks, self.prepare = work, tasks, prepare
        self.waiting = deque(range(len(tasks)))
        self.done: dict[int, Any] = {}
        self._handed_out: set[int] = set()
        self._running: list[_Worker] = []

    def start(self, *, is_nice: bool) -> None:
        worker = _spare.pop() if _spare else _Worker(getattr(self.work, "func", self.work).__module__)
        self._running.append(worker)
        if is_nice:
            worker.give_way()

    def collect(self, seconds: float) -> None:
        """Receive the finished results, and send each idle worker the next task."""
        pipes = [worker.pipe for worker in self._running]
        for pipe in cast(list[Connection], wait(pipes, seconds) if pipes else []):
            try:
                self.done.update(finished := pipe.recv())
                self._handed_out -= finished.keys()
                if self.waiting:
                    self._handed_out.add(number := self.waiting.popleft())
                    pipe.send((self.work, number, self.prepare(self.tasks[number])))
            except (EOFError, OSError) as error:
                raise _worker_died() from error
        # On Windows, the pipe of a worker that died at its start never ends.
        if not all(worker.process.is_alive() for worker in self._running):
            raise _worker_died()

    def stop(self) -> None:
        """End the workers. Their unfinished tasks wait again."""
        _end(self._running)
        self.waiting.extendleft(sorted(self._handed_out, reverse=True))
        self._handed_out = set()


def _end(workers: list[_Worker]) -> None:
    for worker in workers:
        worker.process.kill()
    while workers:
        worker = workers.pop()
        worker.process.join()
        worker.process.close()
        worker.pipe.close()


def _worker_died() -> InputError:
    return InputError(
        "worker_died",
        "A simulation process stopped unexpectedly, perhaps for lack of memory. "
        "Run again. If it happens again, use one processor core (workers=1).",
    )


def _serve(pipe: Connection, module: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    with suppress(EOFError, OSError, MemoryError):  # the parent is gone, or will tell the user
        gc.disable()  # the libraries that load now live to the end
        import_module(module)
        gc.freeze()
        gc.enable()
        pipe.send({})
        while True:
            work, number, task = pipe.recv()
            *_, result = work(task)
            pipe.send({number: result})
