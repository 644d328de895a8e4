"""One lake's share of a report. A worker loads this, and so needs neither the project nor the importer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from core.advice.status import lake_status
from core.analyses import find_analysis
from core.analysis import Progress
from core.memo import with_memo
from core.messages import InputError, Message


@dataclass(frozen=True)
class LakeTask:
    """What a worker needs of the project, which is far less than all of it. Any part may be a Message."""

    lake: str
    data: Any
    options: Mapping[str, Any]  # by analysis
    own_status: Any  # the options of `status` with this lake selected,
    table_status: Any  # and for the table, if there is to be one
    latest_year: int | None  # of all the lakes


Outcome = tuple[dict[str, Any], Any, Any]


def attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    """The value, or a Message: the function's own, or the first among the arguments."""
    try:
        return next((each for each in arguments if isinstance(each, Message)), None) or function(*arguments)
    except InputError as error:
        return error.message


def analyse_lake(task: LakeTask) -> Iterator[Outcome | float]:
    data, results = attempt(with_memo, task.data), dict[str, Any]()
    for done, (name, options) in enumerate(task.options.items()):
        results[name] = steps = attempt(partial(find_analysis(name).steps, are_fixed=True), data, options)
        try:
            for step in () if isinstance(steps, Message) else steps:
                results[name] = results[name] if isinstance(step, Progress) else step
                yield float(done + step.progress) / len(task.options)
        except InputError as error:
            results[name] = error.message
    season = results.get("season")
    own = season and attempt(lake_status, task.lake, data, task.own_status, None, season)
    row = task.table_status and attempt(lake_status, task.lake, data, task.table_status, task.latest_year)
    yield results, own, row
