"""A project lake by lake, as the home tab and the meeting sheet show it."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from core.advice.status import LAKES_A_WORKER, LakeStatus, lake_status
from core.dataset import Dataset
from core.messages import InputError
from core.project import Project
from core.season.decision import Season, SeasonOptions, decide
from core.stock.assessment import stock
from core.system.pool import for_each

OTHER_SIGNS = ("cycle", "sex_ratio", "growth")


@dataclass(frozen=True, eq=False)
class LakeReview:
    season: Season
    signs: tuple[str, ...]  # those of OTHER_SIGNS that `status` flags, and "old" if its data end early


def quick_seasons(
    project: Project, lakes: Sequence[str]
) -> Generator[tuple[str, Season | InputError], None, None]:
    """Each lake's decision, in half the time: it does not look back at last year's."""

    def arguments(lake: str) -> tuple[Dataset, SeasonOptions]:
        own = project.select(lake=lake)
        return own.data("season"), own.options("season")

    with closing(for_each(_quick_season, lakes, arguments, LAKES_A_WORKER)) as steps:
        yield from (step for step in steps if not isinstance(step, float))


def _quick_season(data: Dataset, options: SeasonOptions) -> Season:
    return decide(stock(data, options.stock), options)


def other_signs(
    project: Project, seasons: Mapping[str, Season]
) -> Generator[tuple[str, tuple[str, ...]], None, None]:
    """What `status` flags in each lake besides its stock and its fishing."""

    def arguments(lake: str) -> tuple[Any, ...]:
        own = project.select(lake=lake)
        return lake, own.data("season"), own.options("status"), None, seasons[lake]

    with closing(for_each(lake_status, list(seasons), arguments, 2 * LAKES_A_WORKER)) as steps:
        for lake, status in (step for step in steps if not isinstance(step, float)):
            if isinstance(status, InputError):
                raise status
            yield lake, flagged_signs(project, status)


def flagged_signs(project: Project, status: LakeStatus) -> tuple[str, ...]:
    season = status.season
    latest = project.selection.years or project.archive.dataset.years
    is_old = bool(latest and season and season.year and season.year < min(latest.last, _last_year(project)))
    return (*["old"] * is_old, *(sign for sign in OTHER_SIGNS if status.flags[sign]))


def _last_year(project: Project) -> int:
    years = project.archive.dataset.years
    return years.last if years else 0


def review_lake(project: Project) -> LakeReview:
    season, data = project.run("season"), project.data("season")
    status = lake_status(season.stock.lake, data, project.options("status"), None, season)
    return LakeReview(season, flagged_signs(project, status))
