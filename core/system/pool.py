"""Share tasks among this process and workers, which all end when the work does."""

import os
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from itertools import pairwise
from typing import Any, TypeVar

from core.messages import InputError
from core.system.workers import Workers, spare_workers

T = TypeVar("T")
R = TypeVar("R")

_POLL_SECONDS = 0.02  # the longest wait before the caller can stop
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


def head_start(module: str) -> AbstractContextManager[None]:
    """Let a worker load `module` while this process starts up, ahead of work that may be shared."""
    return spare_workers(module, _helpers(2))


def map_in_workers(
    work: Callable[[T], Iterator[R | None]], tasks: Sequence[T], workers: int
) -> Generator[R | None, None, None]:
    """Yield each task's result in order, and None whenever the caller may stop.

    `work` is a picklable generator function that yields None between short steps, and its result last.
    This process does the first task while the workers start. After that it only hands out tasks, which
    leaves the GIL free for the window. If `workers` is 1, it does every task itself.
    """
    own = 1 if workers > 1 else len(tasks)
    pool = Workers(work, tasks[own:], lambda task: task)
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
    pool, progress = Workers(work, items, task), 0.0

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
