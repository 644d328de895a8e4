"""What the stock assessment may be told about a lake. It needs none of it."""

from dataclasses import dataclass
from functools import partial

from core.i18n import N_
from core.lake_facts import area_option, catch_option
from core.messages import InputError
from core.mortality.total import MortalityOptions
from core.options import Options, linked, option
from core.samples.length_options import LengthAgeOptions

_assumed = partial(option, group=N_("Assumptions"), per_lake=True, advanced=True)
_M_HELP = N_("Natural mortality M is not known, so the whole range is tried, and the intervals include it.")
_HYPERSTABILITY_HELP = N_(
    "Shoaling fish are easy to find even when few: the catch rate goes with the stock to this power, β. "
    "At 1 it follows the stock exactly; at 0.5 it only halves when the stock falls to a quarter."
)


@dataclass(frozen=True, kw_only=True)
class StockOptions(Options):
    area_km2: float | None = area_option(kept_in="lake-fit")
    catch_kg: float | None = catch_option(kept_in="lake-fit")
    logged_share: float = _assumed(
        1.0,
        N_("Share of the catch in the logbook"),
        help=N_("Used for tonnes and the expected catch when the lake's yearly catch is not known."),
        low=0.01,
        high=1,
        percent=True,
        kept_in="depletion",
    )
    survey: str | None = _assumed(
        None, N_("Survey of the stock"), help=N_("The yearly series that measures the stock, by its name.")
    )
    survey_unit: str | None = _assumed(
        None,
        N_("The survey gives the stock in"),
        choices={"t": N_("Tonnes"), "kg": N_("Kilograms"), "kg/ha": N_("kg/ha")},
        unset=N_("a relative index"),
        help=N_("A survey of the whole stock, such as an acoustic one, gives the stock in tonnes."),
    )
    m_low: float = _assumed(
        0.4, N_("Natural mortality, from"), unit=N_("a year"), low=0.02, high=4, help=_M_HELP
    )
    m_high: float = _assumed(
        1.3, N_("Natural mortality, to"), unit=N_("a year"), low=0.02, high=4, help=_M_HELP
    )
    beta_low: float = _assumed(0.4, N_("Hyperstability, from"), low=0.2, high=1.5, help=_HYPERSTABILITY_HELP)
    beta_high: float = _assumed(1.0, N_("Hyperstability, to"), low=0.2, high=1.5, help=_HYPERSTABILITY_HELP)
    lengths: LengthAgeOptions = linked("length-ages", LengthAgeOptions)
    mortality: MortalityOptions = linked("mortality", MortalityOptions)

    def check(self) -> None:
        for low, high in ((self.m_low, self.m_high), (self.beta_low, self.beta_high)):
            if low > high:
                raise InputError(
                    "bad_range",
                    "A range must run from low to high, not from {low} to {high}.",
                    low=low,
                    high=high,
                )
