"""Messages about one lake, series or other group among several."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from typing import TypeVar

from core.analysis import Progress
from core.dataset import Dataset
from core.messages import InputError, Message, caveat, phrase

T = TypeVar("T")


def of_group(label: Message | str, message: Message) -> Message:
    """The same message, with the name of the group that it concerns in front."""
    named = phrase("{lake}: {name}", lake=label, name=message)
    return replace(named, code=message.code, severity=message.severity)


def left_out(label: Message | str, error: InputError) -> Message:
    """The reason why one group has no result, as a caveat on the others."""
    return caveat(error.message.code, "No result for “{label}”. {reason}", label=label, reason=error.message)


def only_lake(data: Dataset) -> str:
    if len(data.lakes) > 1:
        raise InputError(
            "several_lakes",
            "This is about one lake at a time. Choose one (lake=NAME): {names}.",
            names=data.lakes[:30],
        )
    return next(iter(data.lakes), "")


def one_lake_shown(lake: str) -> Message:
    return caveat(
        "one_lake_shown", "Several lakes are selected. This is the result for “{lake}” alone.", lake=lake
    )


def first_with_result(
    lakes: Sequence[str], analyse: Callable[[str], T]
) -> Generator[Progress, None, tuple[str, T, list[Message]]]:
    """The first lake that gives a result, that result, and caveats on the lakes that are not shown."""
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
