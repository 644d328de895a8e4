"""The options of depletion, and the natural mortality that both abundance methods need."""

from dataclasses import dataclass
from typing import Any

from core.abundance.leslie import HYPERSTABILITY
from core.i18n import N_
from core.messages import InputError
from core.options import Options, option
from core.samples.index_options import WHOLE_SEASON, Months

USUAL_M = 0.7  # a year, at age 2+ in Marjomäki (2005)


def m_option() -> Any:
    return option(
        USUAL_M,
        N_("Natural mortality M"),
        unit=N_("a year"),
        help=N_("Allows for the fish that die naturally during the fishing. 0 ignores them."),
        low=0,
        high=5,
        per_lake=True,
    )


_DETAIL: dict[str, Any] = {"group": N_("Months and shoaling"), "advanced": True}


@dataclass(frozen=True, kw_only=True)
class DepletionOptions(Options):
    m: float = m_option()
    logged_share: float = option(
        1.0,
        N_("Share of the catch in the logbook"),
        help=N_("If the logbooks hold half of the lake's catch, the stock is twice what they alone suggest."),
        low=0.01,
        high=1,
        percent=True,
        per_lake=True,
    )
    from_month: int | None = option(
        None,
        N_("From month"),
        help=N_("By default the whole season, or its days from October on if most of the fishing is then."),
        low=1,
        high=12,
        per_lake=True,
        **_DETAIL,
    )
    to_month: int | None = option(
        None,
        N_("To month"),
        help=N_("May be in the new year: 11 to 4 is the winter."),
        low=1,
        high=12,
        per_lake=True,
        **_DETAIL,
    )
    rate_power: float = option(
        HYPERSTABILITY,
        N_("Effect of shoaling (1 for none)"),
        help=N_(
            "The interval allows for a catch rate that goes with the stock to this power, as when the fish "
            "keep shoaling while they grow few. At 1 the rate is proportional to the stock."
        ),
        low=0.1,
        high=1,
        **_DETAIL,
    )
    open_season: int | None = option(
        None, N_("Season to show"), low=0, high=3000, unset=N_("latest"), instant=True
    )

    def check(self) -> None:
        if (span := self._span) and not Months(WHOLE_SEASON.first, span.last).covers(span.first):
            raise InputError(
                "bad_option", "A season runs from May to April, so the months must be in that order."
            )

    @property
    def months(self) -> tuple[int, ...] | None:
        span = self._span
        return span and tuple(month for month in range(1, 13) if span.covers(month))

    @property
    def _span(self) -> Months | None:
        if self.from_month is None and self.to_month is None:
            return None
        return Months(self.from_month or WHOLE_SEASON.first, self.to_month or WHOLE_SEASON.last)
