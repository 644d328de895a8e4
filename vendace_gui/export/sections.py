"""The sections that a report can have: which analyses each shows, and its method in a few words."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from core.analyses import linked_levels
from core.i18n import N_
from core.messages import Message


class Section(NamedTuple):
    switch: str  # in ReportOptions
    analyses: tuple[str, ...]  # the first page gives the findings of all but the last
    method: str


STATUS = Section(
    "with_status",
    ("status",),
    N_(
        "Each lake is flagged by the rules stated under the table. A lake with too little data is marked as "
        "such, never as fine."
    ),
)
SEASON = Section(
    "with_season",
    ("season", "stock"),
    N_(
        "The spawning stock and the year classes are estimated relative to the lake's own mean: by a "
        "catch-at-age model where there are samples (with two age groups, the catch-survey analysis of "
        "Collie & Sissenwine 1983), and otherwise from the lake's index. Natural mortality and the catch "
        "rate's link to the stock are taken as ranges, and intervals are 80 %. The proposal follows a fixed "
        "rule: total mortality sets the fishing that the lake bears, a low stock cuts it, and it rises by a "
        "fifth a year at most. The rule has been tested only in simulated lakes."
    ),
)
ADVICE = Section(
    "with_advice",
    ("advice", "lake-fit"),
    N_(
        "The monthly, age-structured model of Marjomäki (2005) is fitted so that it gives the lake's size at "
        "1+, its total mortality and its yearly catch. Natural mortality is assumed, not measured. Harvest "
        "rules are then simulated on the same random year classes, and of those that do best within the "
        "accepted risk of a low spawning stock, the nearest to today's fishing is advised. The catches, "
        "risks and bands are the simulator's what-if for the long run, not a forecast."
    ),
)
OF_A_LAKE = (
    SEASON,
    ADVICE,
    Section(
        "with_mortality",
        ("mortality", "sex-mortality", "spawner-ratio"),
        N_(
            "Total mortality Z is the yearly rate at which adults disappear. With five or more consecutive "
            "years it follows year classes; otherwise it is the Chapman-Robson estimate from the age "
            "distribution. Extra male mortality D is the slope of the log odds of being female on age, shown "
            "beside the two methods of Marjomäki et al. (2023). Intervals are 95 %."
        ),
    ),
    Section(
        "with_natural_mortality",
        ("natural-mortality",),
        N_(
            "Natural mortality M is predicted from the oldest age (Then et al. 2015; Hamel & Cope 2022) and "
            "from growth (Then et al. 2015; Jensen 1996), and from how total mortality follows the fishing "
            "effort. These rules are rough, so they are given as a range, which ends at the lake's total "
            "mortality."
        ),
    ),
    Section(
        "with_abundance",
        ("depletion", "removal-ratio"),
        N_(
            "Where the catch rate falls clearly within a season, the stock at its start is estimated from "
            "the catch taken (Leslie & Davis 1939) and from the effort spent (DeLury 1947). Where a known "
            "catch has changed the sex ratio, the stock is estimated from that change (Chapman & Murphy "
            "1965)."
        ),
    ),
    Section(
        "with_lengths",
        ("length-ages",),
        N_(
            "Each year's lengths are split into 0+ and older fish by a mixture of normal groups on the log "
            "scale, fitted to all the lake's years together and to any aged fish. A dividing length set by "
            "hand takes the place of the fit in that year."
        ),
    ),
    Section(
        "with_growth",
        ("growth", "life-table"),
        N_(
            "Growth is the von Bertalanffy curve fitted by least squares. The life table of Marjomäki et al. "
            "(2024) gives the survival from egg to first spawning that a steady stock needs, from its growth "
            "and adult survival."
        ),
    ),
    Section(
        "with_cycles",
        ("cycles", "recruitment"),
        N_(
            "A year is a turn if it lies above both its neighbours or below both. The longest run of turns "
            "and their number are tested against independent years (Marjomäki et al. 2021), with exact "
            "p-values unless there are ties. Stock-recruit curves are fitted on the log scale and compared "
            "by AICc."
        ),
    ),
)


def is_worth_reporting(analysis: str, result: Any) -> bool:
    """Some methods suit only some lakes, and a report is silent about them in the others."""
    if analysis not in _SUITS:
        return True
    return not isinstance(result, Message) and _SUITS[analysis](result)


_SUITS: Mapping[str, Callable[[Any], bool]] = {
    "length-ages": lambda result: result.has_unaged_fish,
    "depletion": lambda result: result.has_daily_records,
    "removal-ratio": lambda result: result.counts is not None,
    "natural-mortality": lambda result: result.is_from_the_lake,
}


def option_sets() -> list[str]:
    """The sets of options that a report depends on."""
    analyses = (name for section in (STATUS, *OF_A_LAKE) for name in section.analyses)
    linked = (name for analysis in analyses for level in linked_levels(analysis) for name in level)
    return ["report", *dict.fromkeys(linked)]
