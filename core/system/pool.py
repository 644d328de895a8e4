"""Share tasks among spawned worker processes, which all end when the work does.

The standard executors cannot stop a task under way, and their workers wait for ever if the parent is
killed. Here a worker ends as soon as its pipe closes.
"""

import gc
import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from importlib import import_module
from itertools import pairwise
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
_MAX_WORKERS = 4  # by default, to bound memory
_CALLS_A_TASK = 5

_is_sharing = False


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def default_workers(worthwhile: int) -> int:
    """How many processes should do work that has enough in it for `worthwhile` of them."""
    return max(min(usable_cores(), _MAX_WORKERS, worthwhile), 1)


@contextmanager
def sharing_work() -> Iterator[None]:
    """Let `share_with_workers` start workers.

    Each worker imports the main script again, which a user's script may not be written for.
    """
    global _is_sharing
    before, _is_sharing = _is_sharing, True
    try:
        yield
    finally:
        _is_sharing = before


def map_in_workers(
    work: Callable[[T], Iterator[R | None]], tasks: Sequence[T], workers: int
) -> Generator[R | None, None, None]:
    """Yield each task's result in order, and None whenever the caller may stop.

    `work` is a picklable generator function that yields None between short steps, and its result last.
    This process does the first task while the workers start. After that it only hands out tasks, which
    leaves the GIL free for the window. If `workers` is 1, it does every task itself.
    """
    own = 1 if workers > 1 else len(tasks)
    pool = _Workers(work, tasks[own:], lambda task: task)
    try:
        for _ in range(min(workers, len(pool.tasks))):
            pool.start(is_nice=True)
        for task in tasks[:own]:
            for step in work(task):
                pool.collect(0)
                yield step
        for number in range(len(pool.tasks)):
            while number not in pool.done:
                yield None
                pool.collect(_POLL_SECONDS)
            yield pool.done.pop(number)
    finally:
        pool.stop()


def share_with_workers(
    work: Callable[[Any], Iterator[R | float]], items: Sequence[T], task: Callable[[T], Any], worthwhile: int
) -> Generator[R | float, None, None]:
    """Yield the result of `work` on each item's `task` in order, and between them the share that is done.

    `work` yields the share of its task that is done, and its result last. Unlike in `map_in_workers`, this
    process works all along, which suits workers that are slow to start. They only save time: if one fails,
    this process does whatever is left, and so meets the same error.
    """
    pool, progress = _Workers(work, items, task), 0.0

    def collect(seconds: float) -> None:
        try:
            pool.collect(seconds)
        except InputError:
            pool.stop()

    try:
        with suppress(InputError):
            for _ in range(_helpers(min(worthwhile, len(items)))):
                pool.start(is_nice=False)  # on a busy computer, this process would wait long for it
        for number in range(len(items)):
            while number not in pool.done:
                if not pool.waiting:
                    yield progress
                    collect(_POLL_SECONDS)
                    continue
                own = pool.waiting.popleft()
                for step in work(task(items[own])):
                    collect(0)
                    if isinstance(step, float):
                        progress = max(progress, (number + len(pool.done) + min(step, 0.99)) / len(items))
                        yield progress
                    else:
                        pool.done[own] = step
            yield pool.done.pop(number)
    finally:
        pool.stop()


def for_each(
    function: Callable[..., R], items: Sequence[T], arguments: Callable[[T], tuple[Any, ...]], a_worker: int
) -> Generator[tuple[T, R | InputError] | float, None, None]:
    """`share_with_workers` for many short calls: each item with the value of its call, or with its error.

    Fewer items than `a_worker` take less time than starting a worker.
    """
    worthwhile = len(items) // a_worker
    # A worker gets a new task only between this process's calls, so its tasks must be several calls long.
    singly = _CALLS_A_TASK if _helpers(worthwhile) else len(items)
    starts = [*range(min(singly, len(items))), *range(singly, len(items), _CALLS_A_TASK), len(items)]
    batches = [items[first:end] for first, end in pairwise(starts)]

    def task(batch: Sequence[T]) -> list[Any]:
        return [_or_error(arguments, item) for item in batch]

    in_order = iter(items)
    with closing(share_with_workers(_Calls(function), batches, task, worthwhile)) as steps:
        for step in steps:
            if isinstance(step, float):
                yield step
            else:
                yield from ((next(in_order), value) for value in step)


def _helpers(worthwhile: int) -> int:
    return default_workers(worthwhile) - 1 if _is_sharing else 0


def _or_error(function: Callable[..., R], *arguments: Any) -> R | InputError:
    try:
        return function(*arguments)
    except InputError as error:
        return error


class _Calls:
    def __init__(self, func: Callable[..., Any]) -> None:
        self.func = func  # named as in `partial`, so that a worker knows what to import

    def __call__(self, batch: list[Any]) -> Iterator[list[Any] | float]:
        values: list[Any] = []
        for arguments in batch:
            yield len(values) / len(batch)
            values.append(
                arguments if isinstance(arguments, InputError) else _or_error(self.func, *arguments)
            )
        yield values


class _Workers:
    def __init__(
        self, work: Callable[[Any], Iterator[Any]], tasks: Sequence[Any], prepare: Callable[[Any], Any]
    ) -> None:
        self.work, self.tasks, self.prepare = work, tasks, prepare
        self.waiting = deque(range(len(tasks)))
        self.handed_out: set[int] = set()
        self.done: dict[int, Any] = {}
        self.processes: list[multiprocessing.process.BaseProcess] = []
        self.pipes: list[Connection] = []

    def start(self, *, is_nice: bool) -> None:
        module = getattr(self.work, "func", self.work).__module__
        context = multiprocessing.get_context("spawn")
        try:
            ours, theirs = context.Pipe()
            self.pipes.append(ours)
            with theirs:
                process = context.Process(target=_serve, args=(theirs, module), daemon=True)
                process.start()
        except OSError as error:
            raise _worker_died() from error
        self.processes.append(process)
        if sys.platform != "win32" and is_nice and process.pid:  # Windows favours the front window by itself
            with suppress(OSError):
                niceness = os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS
                os.setpriority(os.PRIO_PROCESS, process.pid, niceness)

    def collect(self, seconds: float) -> None:
        """Receive the finished results, and send each idle worker the next task."""
        for pipe in cast(list[Connection], wait(self.pipes, seconds) if self.pipes else []):
            try:
                self.done.update(finished := pipe.recv())
                self.handed_out -= finished.keys()
                if self.waiting:
                    self.handed_out.add(number := self.waiting.popleft())
                    pipe.send((self.work, number, self.prepare(self.tasks[number])))
            except (EOFError, OSError) as error:
                raise _worker_died() from error
        # On Windows, the pipe of a worker that died at its start never ends.
        if not all(process.is_alive() for process in self.processes):
            raise _worker_died()

    def stop(self) -> None:
        """End the workers. Their unfinished tasks wait again."""
        for process in self.processes:
            process.kill()
        for process in self.processes:
            process.join()
            process.close()
        for pipe in self.pipes:
            pipe.close()
        self.waiting.extendleft(sorted(self.handed_out, reverse=True))
        self.processes, self.pipes, self.handed_out = [], [], set()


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
