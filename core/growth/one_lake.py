"""For an analysis that describes one lake while several may be selected."""

from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from core.analysis import Progress
from core.cycles.series import left_out, one_lake_shown
from core.messages import InputError, Message

T = TypeVar("T")


def first_with_result(
    lakes: Sequence[str], analyse: Callable[[str], T]
) -> Generator[Progress, None, tuple[str, T, list[Message]]]:
    """The first lake that gives a result, that result, and what the reader must know of the choice."""
    failures = []
    for done, lake in enumerate(lakes):
        try:
            found = analyse(lake)
        except InputError as error:
            failures.append((lake, error))
            yield Progress(done / len(lakes))
        else:
            shown = [one_lake_shown(lake)] if len(lakes) > 1 else []
            return lake, found, [*shown, *(left_out(*failure) for failure in failures)]
    raise failures[0][1]
