"""What an officer knows of a lake without sampling it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from core.i18n import N_
from core.options import Options, Span, option

_fact = partial(option, group=N_("This lake"), per_lake=True)


def area_option(kept_in: str = "") -> Any:
    return _fact(
        None,
        N_("Area"),
        unit=N_("km²"),
        low=0.01,
        high=400_000,
        unset=N_("not known"),
        help=N_("1 km² is 100 ha."),
        shown_in=(N_("ha"), 100),
        kept_in=kept_in,
    )


def catch_option(kept_in: str = "") -> Any:
    return _fact(
        None,
        N_("Yearly catch"),
        unit=N_("kg"),
        low=1,
        high=1e9,
        unset=N_("from the logbook"),
        help=N_("The mean over the sampled years, for the whole lake and all fishers."),
        kept_in=kept_in,
    )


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
        N_("Fully caught ages"),
        low=0,
        high=100,
        per_lake=True,
        help=N_("Such as 2-6, if small fish slip through. A range set on the Mortality tab goes before it."),
    )


OPTIONS = LakeFacts
