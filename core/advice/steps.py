"""Long work that reports its progress and then returns a value."""

from collections.abc import Generator
from typing import TypeVar

from core.analysis import Progress

T = TypeVar("T")
Steps = Generator[Progress, None, T]


def between(start: float, end: float, steps: Steps[T]) -> Steps[T]:
    """Run `steps` as that stretch of a longer job."""
    while True:
        try:
            step = next(steps)
        except StopIteration as stop:
            return stop.value
        yield Progress(start + (end - start) * step.progress)


def finish(steps: Steps[T]) -> T:
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value
