"""Several analyses of each of many lakes, for a report: on all cores, and with nothing worked out twice."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core.advice.status import LakeStatus, lake_status, survey_lakes
from core.analyses import find_analysis
from core.analysis import Progress, Result, final
from core.data_doubts import doubts_about
from core.memo import with_memo
from core.messages import InputError, Message
from core.project import Project
from core.system.pool import share_with_workers
from core.workflows.lakes import LakeReview, flagged_signs

_ANALYSES_A_WORKER = 6  # fewer take less time than starting a worker


@dataclass(frozen=True)
class LakeResults:
    """Wherever something could not be worked out, a Message says why."""

    lake: str
    results: Mapping[str, Any]  # by analysis
    review: LakeReview | Message | None  # if `season` is among the analyses
    row: LakeStatus | Message | None  # in the status table


@dataclass(frozen=True)
class _Task:
    """What a worker needs of the project, which is far less than all of it. Any part may be a Message."""

    lake: str
    data: Any
    options: Mapping[str, Any]  # by analysis
    own_status: Any  # the options of `status` with this lake selected,
    table_status: Any  # and for the table, if there is to be one
    latest_year: int | None  # of all the lakes


_Outcome = tuple[dict[str, Any], Any, Any]


def analyse_lakes(
    project: Project, lakes: Sequence[str], analyses: Sequence[str], *, with_status: bool
) -> Generator[LakeResults | Progress, None, None]:
    """Lake by lake, the results that `Project.run` would give with that lake selected."""
    years = project.archive.dataset.select(project.selection).years
    table_status = _attempt(project.options, "status") if with_status else None

    def task(lake: str) -> _Task:
        own = project.select(lake=lake)
        data = _attempt(own.archive.dataset.select, own.selection)
        options = {name: _attempt(own.options, name) for name in analyses}
        return _Task(
            lake, data, options, _attempt(own.options, "status"), table_status, years.last if years else None
        )

    in_order, worthwhile = iter(lakes), len(lakes) * max(len(analyses), 1) // _ANALYSES_A_WORKER
    with closing(share_with_workers(_analyse, lakes, task, worthwhile)) as steps:
        for step in steps:
            yield Progress(step) if isinstance(step, float) else _completed(project, next(in_order), step)


def status_table(project: Project, rows: Sequence[LakeStatus]) -> Any:
    """`status` from the rows that `analyse_lakes` gave. Unlike its tab, it has only the selected lakes."""
    try:
        data = project.data("status", project.selection)
        return _with_doubts(project, "status", final(survey_lakes(data, project.options("status"), rows)))
    except InputError as error:
        return error.message


def _attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    """The value, or a Message: the function's own, or the first among the arguments."""
    try:
        return next((each for each in arguments if isinstance(each, Message)), None) or function(*arguments)
    except InputError as error:
        return error.message


def _analyse(task: _Task) -> Iterator[_Outcome | float]:
    data, results = _attempt(with_memo, task.data), dict[str, Any]()
    for done, (name, options) in enumerate(task.options.items()):
        results[name] = steps = _attempt(partial(find_analysis(name).steps, are_fixed=True), data, options)
        try:
            for step in () if isinstance(steps, Message) else steps:
                results[name] = results[name] if isinstance(step, Progress) else step
                yield float(done + step.progress) / len(task.options)
        except InputError as error:
            results[name] = error.message
    season = results.get("season")
    own = season and _attempt(lake_status, task.lake, data, task.own_status, None, season)
    row = task.table_status and _attempt(lake_status, task.lake, data, task.table_status, task.latest_year)
    yield results, own, row


def _completed(project: Project, lake: str, outcome: _Outcome) -> LakeResults:
    project, (found, own, row) = project.select(lake=lake), outcome
    results = {name: _with_doubts(project, name, result) for name, result in found.items()}
    review = (
        LakeReview(results["season"], flagged_signs(project, own)) if isinstance(own, LakeStatus) else own
    )
    return LakeResults(lake, results, review, row)


def _with_doubts(project: Project, analysis: str, result: Any) -> Any:
    if not isinstance(result, Result):
        return result
    return replace(
        result, caveats=(*result.caveats, *doubts_about(analysis, project.archive, project.selection))
    )
