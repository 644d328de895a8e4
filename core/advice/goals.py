"""What the officer wants of the long-run advice."""

from dataclasses import dataclass
from functools import partial

from core.advice.fit_options import LakeFitOptions
from core.advice.rules import EFFORTS
from core.advice.status import StatusOptions
from core.harvest.rule import penalty_option
from core.i18n import N_
from core.options import Options, linked, option

_GOALS = N_("What you want")
_goal = partial(option, group=_GOALS, instant=True)


@dataclass(frozen=True, kw_only=True)
class AdviceOptions(Options):
    max_risk: float = _goal(
        0.2,
        N_("Acceptable share of low-stock years"),
        low=0,
        high=1,
        slider=(0, 0.5),
        percent=True,
        help=N_("Held against the mean over all futures, since a median would hide collapses."),
    )
    penalty: float = penalty_option(group=_GOALS, instant=True)
    most_effort: float = _goal(
        2.0,
        N_("Most effort to consider"),
        low=EFFORTS[0],
        high=EFFORTS[-1],
        percent=True,
        help=N_("As a share of today's. The further from today, the less the data can say."),
    )
    cautious: bool = _goal(
        True,
        N_("Go carefully while the stock is weak"),
        help=N_(
            "If the stock is low, recruitment weak or males few, always advise a closing rule. Such a stock "
            "never gets more effort."
        ),
    )
    margin: float = option(
        0.75,
        N_("Safety margin"),
        unit=N_("× the error of Z"),
        low=0,
        high=3,
        advanced=True,
        help=N_(
            "More effort is advised only if it keeps the risk limit even when total mortality Z is "
            "this many standard errors higher than estimated. 0 is no margin; at 1, Z is higher "
            "than that in about one lake of six."
        ),
    )
    fit: LakeFitOptions = linked("lake-fit", LakeFitOptions)
    status: StatusOptions = linked("status", StatusOptions)
