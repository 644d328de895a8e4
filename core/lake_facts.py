"""What an officer knows of a lake without sampling it. Its area and yearly catch are options of `stock`."""

from dataclasses import dataclass

from core.i18n import N_
from core.options import Options, Span, option


@dataclass(frozen=True, kw_only=True)
class LakeFacts(Options):
    permits: int | None = option(
        None,
        N_("Permits or gear"),
        low=1,
        high=1_000_000,
        unset=N_("how many?"),
        per_lake=True,
        help=N_("How many were in use in the seasons that the proposal is compared with."),
    )
    permit_kind: str = option(
        "permits",
        N_("Counted as"),
        choices={
            "permits": N_("Permits"),
            "seines": N_("Seines"),
            "trawls": N_("Trawls"),
            "units": N_("Gear units"),
        },
        per_lake=True,
    )
    own_ages: Span | None = option(
        None,
        N_("Ages that the gear catches fully"),
        low=0,
        high=100,
        per_lake=True,
        help=N_("Such as 2-6, if small fish slip through. A range set on the Mortality tab goes before it."),
    )


OPTIONS = LakeFacts
