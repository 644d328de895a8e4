"""Places in a long loop where the thread that runs it may pause, or give the work up.

They serve functions that many analyses call, and that therefore cannot be generators.
"""

from collections.abc import Callable
from contextvars import ContextVar

on_checkpoint: ContextVar[Callable[[], None]] = ContextVar("on_checkpoint", default=lambda: None)


def checkpoint() -> None:
    on_checkpoint.get()()
