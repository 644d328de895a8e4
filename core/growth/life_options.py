"""The options of the life table, which the comparison of lakes and first-year mortality share."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from core.growth.curves import BASES, BASIS_HELP
from core.growth.lengths import FORK_TO_TOTAL, Basis
from core.growth.steady_state import MAX_SURVIVAL, Breeding
from core.i18n import N_
from core.mortality.total import MortalityOptions
from core.options import Options, Span, linked, option, seed_option

_PAPER = Breeding()


def typed_option(label: str, **spec: Any) -> Any:
    return option(None, label, group=N_("Typed values"), unset=N_("from the data"), per_lake=True, **spec)


def linf_option() -> Any:
    meaning = N_("L∞, the length at which growth levels off.")
    return typed_option(N_("Greatest mean length"), unit="mm", help=meaning, low=30, high=3000)


def k_option() -> Any:
    meaning = N_("K, how fast the fish approach their greatest length.")
    return typed_option(N_("Growth rate"), unit=N_("per year"), help=meaning, low=0.01, high=10)


def _constant(default: float, label: str, **spec: Any) -> Any:
    return option(default, label, group=N_("Eggs and maturity"), advanced=True, **spec)


def _regime(label: str) -> Any:
    return option(
        None,
        label,
        help=N_(
            "If only one period is given, the other years make up the other. If neither is, the years are "
            "split where the length at 1+ shifts most."
        ),
        low=1000,
        high=3000,
        per_lake=True,
    )


@dataclass(frozen=True, kw_only=True)
class LifeTableOptions(Options):
    fit: Basis = option("means", N_("Fit the curve to"), choices=BASES, help=BASIS_HELP, advanced=True)
    survival_from: Literal["mean_shares", "leading"] = option(
        "mean_shares",
        N_("Adult survival from"),
        choices={"mean_shares": N_("Mean shares, as published"), "leading": N_("The leading estimate of Z")},
        help=N_("mS = exp(−Z). The mean shares give too high a survival where year classes vary much."),
    )
    abundant_years: Span | None = _regime(N_("Years of an abundant stock"))
    sparse_years: Span | None = _regime(N_("Years of a sparse stock"))
    survival: float | None = typed_option(
        N_("Adult survival a year"),
        help=N_("mS, the share of the adults that are still alive a year later."),
        low=0.001,
        high=MAX_SURVIVAL,
        percent=True,
    )
    linf: float | None = linf_option()
    k: float | None = k_option()
    t0: float | None = typed_option(
        N_("Age at length zero"),
        unit=N_("growing seasons"),
        help=N_("t0 as in the 2024 paper: the growth page's t0 plus 1."),
        low=-20,
        high=5,
    )
    maturity: int = _constant(
        _PAPER.maturity,
        N_("Age at first spawning"),
        unit=N_("growing seasons"),
        help=N_("Two growing seasons is age 1+. The 2024 paper calls this m."),
        low=1,
        high=10,
    )
    egg_scale: float = _constant(
        _PAPER.scale, N_("Egg factor"), help=N_("Eggs = factor × length^power, in mm"), low=1e-9, high=100
    )
    egg_power: float = _constant(
        _PAPER.power, N_("Egg power"), help=N_("Eggs = factor × length^power, in mm"), low=0.5, high=6
    )
    female_share: float = _constant(
        _PAPER.female_share, N_("Females among the eggs"), low=0.01, high=1, percent=True
    )
    fork_factor: float = _constant(
        FORK_TO_TOTAL,
        N_("Total length per fork length"),
        low=1,
        high=1.5,
        help=N_("Turns lengths measured to the fork of the tail into lengths to its tip."),
    )
    seed: int = seed_option()
    mortality: MortalityOptions = linked("mortality", MortalityOptions)

    @property
    def breeding(self) -> Breeding:
        return Breeding(self.egg_scale, self.egg_power, self.female_share, self.maturity)

    @property
    def typed_growth(self) -> tuple[float, float, float] | None:
        return (
            None if self.linf is None or self.k is None or self.t0 is None else (self.linf, self.k, self.t0)
        )

    def for_any_lake(self) -> Self:
        """Without the values that belong to one lake."""
        return replace(self, **{name: None for name, field in self.declared().items() if field.spec.per_lake})  # type: ignore[arg-type]
