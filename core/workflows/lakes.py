"""A project lake by lake, as the home tab and the meeting sheet show it."""

from dataclasses import dataclass

from core.advice.status import lake_status
from core.project import Project
from core.season.decision import Season, decide
from core.stock.assessment import stock

OTHER_SIGNS = ("cycle", "sex_ratio", "growth")


@dataclass(frozen=True, eq=False)
class LakeReview:
    season: Season
    signs: tuple[str, ...]  # those of OTHER_SIGNS that `status` flags, and "old" if its data end early


def quick_season(project: Project) -> Season:
    """The selected lake's decision, in half the time: it does not look back at last year's."""
    options = project.options("season")
    return decide(stock(project.data("season"), options.stock), options)


def other_signs(project: Project, season: Season) -> tuple[str, ...]:
    """What `status` flags in the selected lake besides its stock and its fishing."""
    data = project.data("season")
    flags = lake_status(season.stock.lake, data, project.options("status"), None, season).flags
    latest = project.selection.years or project.archive.dataset.years
    is_old = bool(latest and season.year and season.year < min(latest.last, _last_year(project)))
    return (*["old"] * is_old, *(sign for sign in OTHER_SIGNS if flags[sign]))


def _last_year(project: Project) -> int:
    years = project.archive.dataset.years
    return years.last if years else 0


def review_lake(project: Project) -> LakeReview:
    season = project.run("season")
    return LakeReview(season, other_signs(project, season))
