"""Share tasks among spawned worker processes, which all end when the work does.

The standard executors cannot stop a task under way, and their workers wait for ever if the parent is
killed. Here a worker ends as soon as its pipe closes.
"""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any, TypeVar, cast

from core.messages import InputError

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

T = TypeVar("T")
R = TypeVar("R")

_POLL_SECONDS = 0.02  # the longest wait before the caller can stop
_NICENESS = 10  # lowers the workers' priority, so that the window stays responsive


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_workers(
    work: Callable[[T], Iterator[R | None]], tasks: Sequence[T], workers: int
) -> Generator[R | None, None, None]:
    """Yield each task's result in order, and None whenever the caller may stop.

    `work` is a picklable generator function that yields None between short steps, and its result last.
    This process does the first task, so that it need not wait for the workers to start. After that it only
    hands out tasks, which leaves the GIL free for the window. If `workers` is 1, it does every task itself.
    """
    own = 1 if workers > 1 else len(tasks)
    for task in tasks[:own]:
        yield from work(task)
    pool = _Workers(work, tasks[own:])
    try:
        for _ in range(min(workers, len(pool.tasks))):
            pool.start()
        for number in range(len(pool.tasks)):
            while number not in pool.done:
                yield None
                pool.collect()
            yield pool.done.pop(number)
    finally:
        pool.stop()


class _Workers:
    def __init__(self, work: Callable[[Any], Iterator[Any]], tasks: Sequence[Any]) -> None:
        self.work, self.tasks = work, tasks
        self.waiting = deque(range(len(tasks)))
        self.done: dict[int, Any] = {}
        self.processes: list[multiprocessing.process.BaseProcess] = []
        self.pipes: list[Connection] = []

    def start(self) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            ours, theirs = context.Pipe()
            self.pipes.append(ours)
            with theirs:
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
        except OSError as error:
            raise _worker_died() from error
        self.processes.append(process)
        if sys.platform != "win32" and process.pid:  # Windows favours the window in front by itself
            with suppress(OSError):
                niceness = os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS
                os.setpriority(os.PRIO_PROCESS, process.pid, niceness)

    def collect(self) -> None:
        """Receive the finished results, and send each idle worker the next task."""
        for pipe in cast(list[Connection], wait(self.pipes, _POLL_SECONDS)):
            try:
                self.done.update(pipe.recv())
                if self.waiting:
                    number = self.waiting.popleft()
                    pipe.send((self.work, number, self.tasks[number]))
            except (EOFError, OSError) as error:
                raise _worker_died() from error
        # On Windows, the pipe of a worker that died at its start never ends.
        if not all(process.is_alive() for process in self.processes):
            raise _worker_died()

    def stop(self) -> None:
        for process in self.processes:
            process.kill()
        for process in self.processes:
            process.join()
            process.close()
        for pipe in self.pipes:
            pipe.close()


def _worker_died() -> InputError:
    return InputError(
        "worker_died",
        "A simulation process stopped unexpectedly, perhaps for lack of memory. "
        "Run again. If it happens again, use one processor core (workers=1).",
    )


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    with suppress(EOFError, OSError, MemoryError):  # the parent is gone, or will tell the user
        pipe.send({})
        while True:
            work, number, task = pipe.recv()
            *_, result = work(task)
            pipe.send({number: result})
