"""The sections that a report can have: which analyses each shows, and its method in a few words."""

from typing import NamedTuple

from core.analyses import linked_levels
from core.i18n import N_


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


def option_sets() -> list[str]:
    """The sets of options that a report depends on."""
    analyses = (name for section in (STATUS, *OF_A_LAKE) for name in section.analyses)
    linked = (name for analysis in analyses for level in linked_levels(analysis) for name in level)
    return ["report", *dict.fromkeys(linked)]
