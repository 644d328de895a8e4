"""Work that several analyses of one lake share, done once.

Only a dataset from `with_memo` keeps anything, and only for as long as it lives.
"""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

from core.dataset import Dataset

F = TypeVar("F", bound=Callable[..., Any])
G = TypeVar("G", bound=Callable[..., Generator[Any, None, Any]])


def with_memo(data: Dataset) -> Dataset:
    own = replace(data)
    object.__setattr__(own, "memo", [])
    return own


def memoised(function: F) -> F:
    """For a function of a dataset and options, whose value nobody changes."""

    @wraps(function)
    def once(data: Dataset, *args: Any, **kwargs: Any) -> Any:
        if found := _kept(data, key := (function, args, kwargs)):
            return found[0]
        return _keep(data, key, function(data, *args, **kwargs))

    return cast(F, once)


def memoised_steps(function: G) -> G:
    """As `memoised`, for a generator that returns its value. The second time it takes no steps."""

    @wraps(function)
    def once(data: Dataset, *args: Any, **kwargs: Any) -> Generator[Any, None, Any]:
        if found := _kept(data, key := (function, args, kwargs)):
            return found[0]
        return _keep(data, key, (yield from function(data, *args, **kwargs)))

    return cast(G, once)


def _kept(data: Dataset, key: Any) -> list[Any]:
    return [value for known, value in data.memo or () if known == key]


def _keep(data: Dataset, key: Any, value: Any) -> Any:
    if data.memo is not None:
        data.memo.append((key, value))
    return value
