"""What an analysis is: frozen options, and a function from tables and options to a frozen result."""

import math
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from core.dataset import Dataset
from core.messages import Message
from core.options import Options

Interval = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Result:
    """Base of every result. Results cross threads and enter reports, so they never change."""

    caveats: tuple[Message, ...] = ()
    progress: float = 1.0  # below 1 in a partial result

    def as_json(self) -> dict[str, Any]:
        """The keys that `vendace run` prints, which are a public contract. Caveats are added for it."""
        raise NotImplementedError


@dataclass(frozen=True)
class Progress:
    """A step of a long analysis that has nothing new to show. It lets the caller stop."""

    progress: float


O = TypeVar("O", bound=Options)  # noqa: E741
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Analysis(Generic[O, R]):
    """A long analysis is a generator: short steps, partial results, and the whole result last."""

    options: type[O]
    function: Callable[[Dataset, O], R] | Callable[[Dataset, O], Iterator[R | Progress]]
    all_lakes: bool = False  # gets the data of every lake, even when one is selected
    # A quicker `function`, whose result reads the same but cannot follow a change of the instant options.
    for_fixed_options: Callable[[Dataset, O], Iterator[R | Progress]] | None = None

    def steps(
        self, data: Dataset, options: O, *, are_fixed: bool = False
    ) -> Generator[R | Progress, None, None]:
        function = self.for_fixed_options if are_fixed and self.for_fixed_options else self.function
        outcome = function(data, options)
        if isinstance(outcome, Iterator):
            yield from outcome
        else:
            yield outcome

    def run(self, data: Dataset, options: O | None = None) -> R:
        return final(self.steps(data, options or self.options()))


def final(steps: Iterator[R | Progress]) -> R:
    """Run a generator to its end and return its last result."""
    result = None
    for step in steps:
        if not isinstance(step, Progress):
            result = step
    if result is None:
        raise RuntimeError("the analysis ended without a result")
    return result


def result_json(result: Result) -> dict[str, Any]:
    return strict_json({**result.as_json(), "caveats": result.caveats})


def strict_json(value: Any) -> Any:
    """Plain JSON values, with null for whatever is undefined."""
    if isinstance(value, Message):
        return {"code": value.code, "text": value.text}
    if is_dataclass(value):
        return {item.name: strict_json(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): strict_json(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return strict_json(value.tolist())
    if isinstance(value, list | tuple):
        return [strict_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
