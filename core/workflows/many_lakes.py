"""Several analyses of each of many lakes, for a report: on all cores, and with nothing worked out twice."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from core.advice.status import LakeStatus, survey_lakes
from core.analysis import Progress, Result, final
from core.data_doubts import Doubts, with_doubts
from core.messages import InputError, Message
from core.project import Project
from core.system.pool import share_with_workers
from core.workflows.lake_task import LakeTask, Outcome, analyse_lake, attempt
from core.workflows.lakes import LakeReview, flagged_signs

_ANALYSES_A_WORKER = 6  # fewer take less time than starting a worker


@dataclass(frozen=True)
class LakeResults:
    """Wherever something could not be worked out, a Message says why."""

    lake: str
    results: Mapping[str, Any]  # by analysis
    review: LakeReview | Message | None  # if `season` is among the analyses
    row: LakeStatus | Message | None  # in the status table


def analyse_lakes(
    project: Project, lakes: Sequence[str], analyses: Sequence[str], *, with_status: bool
) -> Generator[LakeResults | Progress, None, None]:
    """Lake by lake, the results that `Project.run` would give with that lake selected."""
    years = project.archive.dataset.select(project.selection).years
    table_status = attempt(project.options, "status") if with_status else None

    def task(lake: str) -> LakeTask:
        own = project.select(lake=lake)
        data = attempt(own.archive.dataset.select, own.selection)
        options = {name: attempt(own.options, name) for name in analyses}
        return LakeTask(
            lake, data, options, attempt(own.options, "status"), table_status, years.last if years else None
        )

    in_order, worthwhile = iter(lakes), len(lakes) * max(len(analyses), 1) // _ANALYSES_A_WORKER
    with closing(share_with_workers(analyse_lake, lakes, task, worthwhile)) as steps:
        for step in steps:
            yield Progress(step) if isinstance(step, float) else _completed(project, next(in_order), step)


def status_table(project: Project, rows: Sequence[LakeStatus]) -> Any:
    """`status` from the rows that `analyse_lakes` gave. Unlike its tab, it has only the selected lakes."""
    try:
        data = project.data("status", project.selection)
        status = final(survey_lakes(data, project.options("status"), rows))
        return with_doubts(status, Doubts(project.archive, project.selection).about("status"))
    except InputError as error:
        return error.message


def _completed(project: Project, lake: str, outcome: Outcome) -> LakeResults:
    project, (found, own, row) = project.select(lake=lake), outcome
    doubts = Doubts(project.archive, project.selection)
    results: dict[str, Any] = {
        name: with_doubts(result, doubts.about(name)) if isinstance(result, Result) else result
        for name, result in found.items()
    }
    review = (
        LakeReview(results["season"], flagged_signs(project, own)) if isinstance(own, LakeStatus) else own
    )
    return LakeResults(lake, results, review, row)
