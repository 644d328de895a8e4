"""The options of the logbook indices, and the months that they use."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.i18n import N_
from core.options import Options, linked, option
from core.samples.length_options import LengthAgeOptions
from core.statistics import Floats

_MIN_SUMMER_SHARE = 0.25  # of the logbook's rows


class Months(NamedTuple):
    """From `first` to `last`, over the new year if need be."""

    first: int
    last: int

    def covers(self, months: Any) -> Any:
        return (months - self.first) % 12 <= (self.last - self.first) % 12


SUMMER, WINTER, WHOLE_SEASON = Months(7, 10), Months(11, 4), Months(5, 4)


@dataclass(frozen=True, kw_only=True)
class IndexOptions(Options):
    gear: str | None = option(
        None, N_("Gear"), help=N_("Efforts of different gears do not add up. By default the most used gear.")
    )
    first_month: int | None = option(
        None,
        N_("From month"),
        help=N_("By default July to October, or the winter in a lake that is mostly fished then."),
        low=1,
        high=12,
    )
    last_month: int | None = option(
        None, N_("To month"), help=N_("May be in the new year: 11 to 4 is the winter."), low=1, high=12
    )
    recruit_age: str | None = option(
        None,
        N_("Count recruits at"),
        help=N_("Age 1, a year later, suits a gear that misses the young of the year."),
        choices={"0": N_("Age 0"), "1": N_("Age 1")},
    )
    lengths: LengthAgeOptions = linked("length-ages", LengthAgeOptions)

    def months_for(self, fished: Floats) -> Months:
        """The months to use in a logbook whose rows have these months."""
        if self.first_month or self.last_month:
            return Months(self.first_month or SUMMER.first, self.last_month or SUMMER.last)
        fished = fished[~np.isnan(fished)]
        if not fished.size or SUMMER.covers(fished).mean() >= _MIN_SUMMER_SHARE:
            return SUMMER
        return WINTER if WINTER.covers(fished).mean() >= 0.5 else WHOLE_SEASON

    def covers(self, months: Any) -> Any:
        """Which rows of one lake's logbook are used."""
        return self.months_for(np.asarray(months, float)).covers(months)
