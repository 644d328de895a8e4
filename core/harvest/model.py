"""Every constant of the simulated lake. The defaults are the published ones, with each extension off."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from core.i18n import N_
from core.options import Options, Span, option

RECRUITMENT_CURVES = {"ricker": N_("Ricker"), "cushing": N_("Cushing"), "beverton-holt": N_("Beverton-Holt")}
KG_PER_KM2 = N_("kg/km²")
_PER_MONTH = N_("a month")


def _folded(group: str) -> Any:
    return partial(option, group=group, advanced=True)


_recruitment = partial(option, group=N_("Recruitment"))
_rules = _folded(N_("More rules and costs"))
_hazards = _folded(N_("More hazards"))
_sexes = _folded(N_("Two sexes"))
_lake = _folded(N_("Adjust to a lake"))
_curve = _folded(N_("Constants: recruitment"))
_growth = _folded(N_("Constants: growth"))
_deaths = partial(_folded(N_("Constants: natural mortality")), unit=_PER_MONTH, low=0, high=1)
_gear = _folded(N_("Constants: gear and price"))

_RICKER = N_("R = a SB exp(−b SB), with R recruits per km² and SB the spawning stock in kg/km².")
_CUSHING = N_("R = a SB^b, with R recruits per km² and SB the spawning stock in kg/km².")
_BEVERTON_HOLT = N_("R = a SB / (1 + b SB). The defaults match the Ricker curve's slope and unfished stock.")
_DELAY = N_("Recruitment is multiplied by gain × exp(−strength × last year's recruits).")
_GROWTH = N_("Each month, weight w is divided by (α w^(−1/e) + β)^(−e) + κ N(0+) + τ N(older).")
_LENGTH = N_("Length in cm = (factor × weight in g)^exponent.")
_SELECTION = N_("Selectivity s = 1 / (1 + exp(steepness × (half-caught length − length))).")
_SCHOOLING = N_("Catchability is multiplied by (usual stock / catchable stock)^h. At h = 0 it is constant.")
_SHORTAGE = N_("A hypothesis: at r females per male, recruitment is multiplied by min(1, (r0/r)^k).")


@dataclass(frozen=True, kw_only=True)
class LakeModel(Options):
    """One km² of lake, its fish and its gear."""

    model: Literal["ricker", "cushing", "beverton-holt"] = _recruitment(
        "ricker",
        N_("Recruitment curve"),
        choices=RECRUITMENT_CURVES,
        help=N_("How the number of young fish depends on the spawning stock."),
    )
    sigma: float = _recruitment(
        1.2,
        N_("Variation between year classes"),
        low=0,
        high=3,
        slider=(0, 1.5),
        help=N_("σ, the SD of ln(recruits) about the curve. The paper uses 1.2, 0.6 and 0."),
    )
    delayed: bool = _recruitment(False, N_("A strong year class weakens the next"), help=_DELAY)
    low_stock: float = _recruitment(
        200.0,
        N_("The spawning stock is low under"),
        unit=KG_PER_KM2,
        low=0,
        high=100_000,
        help=N_("Risk is the share of years with less than this on 1 November."),
    )

    closing_stock: float = _rules(
        0.0,
        N_("Close when the spawning stock is under"),
        unit=KG_PER_KM2,
        low=0,
        high=100_000,
        help=N_("A November survey under this closes the whole next year. 0 is off."),
    )
    survey_error: float = _rules(
        0.0,
        N_("Error of the stock survey"),
        low=0,
        high=2,
        help=N_("The SD of ln(surveyed stock / true stock)."),
    )
    effort_cap: float | None = _rules(
        None, N_("Most effort in a month"), unit=N_("h/km²"), low=0, high=1000, unset=N_("no limit")
    )
    cost: float = _rules(
        0.0,
        N_("Cost of a trawl hour"),
        unit=N_("revenue units"),
        low=0,
        high=10_000,
        help=N_("Profit is revenue less this for each hour."),
    )

    autocorrelation: float = _hazards(
        0.0,
        N_("Good and bad years come in runs"),
        low=-0.95,
        high=0.95,
        help=N_("The lag-1 autocorrelation of recruitment noise. Its SD stays the same."),
    )
    failed_classes: int = _hazards(0, N_("Failed year classes in a row"), low=0, high=50)
    failure_year: int = _hazards(10, N_("First year of failure"), low=1, high=500)
    failure_share: float = _hazards(
        0.05, N_("Share of recruits left in a failed year"), low=0, high=1, percent=True
    )
    depensation: float = _hazards(
        0.0,
        N_("Stock at which recruitment is halved"),
        unit=KG_PER_KM2,
        low=0,
        high=10_000,
        help=N_("Depensation, SB50: recruitment is multiplied by SB / (SB + SB50). 0 is off."),
    )
    hyperstability: float = _hazards(
        0.0, N_("Catchability rises as the stock falls"), low=0, high=0.9, help=_SCHOOLING
    )
    usual_stock: float = _hazards(
        800.0, N_("Stock with the usual catchability"), unit=KG_PER_KM2, low=1, high=100_000, help=_SCHOOLING
    )
    escape_mortality: float = _hazards(
        0.0, N_("Small fish that die after passing the gear"), low=0, high=1, percent=True
    )

    d: float = _sexes(
        0.0,
        N_("Extra male mortality D"),
        unit=N_("a year"),
        low=-2,
        high=2,
        help=N_("The odds that a fish is female are multiplied by exp(D) with each year of age."),
    )
    start_female: float = _sexes(0.5, N_("Females at age 1+"), low=0.05, high=0.95, percent=True)
    male_shortage: float = _sexes(
        0.0, N_("Harm from a shortage of males, k (hypothesis)"), low=0, high=5, help=_SHORTAGE
    )
    harmless_ratio: float = _sexes(
        1.0, N_("Females per male that do no harm, r0"), low=0.1, high=20, help=_SHORTAGE
    )

    growth_factor: float = _lake(
        1.0,
        N_("Growth factor"),
        low=0.2,
        high=2.5,
        help=N_("g multiplies the logarithm of monthly growth from May to September."),
    )
    stock_scale: float = _lake(
        1.0,
        N_("Scale of the stock"),
        low=0.01,
        high=100,
        help=N_("c stretches both axes of the recruitment curve: R = c f(SB/c)."),
    )
    crowding_factor: float = _lake(
        1.0,
        N_("Crowding factor"),
        low=0,
        high=100,
        help=N_("Multiplies κ and τ. At 1/c, fish grow as they do in the paper's lake, whatever the scale."),
    )
    mortality_factor: float = _lake(
        1.0, N_("Natural mortality factor"), low=0.1, high=5, help=N_("Multiplies M at every age.")
    )
    fitted_to: str | None = option(None, N_("Lake"), hidden=True)  # only a name, for the views to show

    ricker_a: float = _curve(390.0, N_("Ricker a"), unit=N_("fish/kg"), low=1, high=100_000, help=_RICKER)
    ricker_b: float = _curve(0.0018, N_("Ricker b"), unit=N_("km²/kg"), low=1e-6, high=0.1, help=_RICKER)
    cushing_a: float = _curve(9748.0, N_("Cushing a"), unit=N_("fish/km²"), low=1, high=1e6, help=_CUSHING)
    cushing_b: float = _curve(0.27, N_("Cushing b"), low=0, high=0.99, help=_CUSHING)
    beverton_holt_a: float = _curve(
        390.0, N_("Beverton-Holt a"), unit=N_("fish/kg"), low=1, high=1e6, help=_BEVERTON_HOLT
    )
    beverton_holt_b: float = _curve(
        0.0047, N_("Beverton-Holt b"), unit=N_("km²/kg"), low=1e-6, high=10, help=_BEVERTON_HOLT
    )
    delay_gain: float = _curve(1.1, N_("Delayed effect: gain"), low=0.1, high=10, help=_DELAY)
    delay_strength: float = _curve(
        4e-6, N_("Delayed effect: strength"), unit=N_("km²/fish"), low=0, high=0.001, help=_DELAY
    )
    noise_limit: float = _curve(
        1.7,
        N_("Limit of the noise"),
        low=0.1,
        high=6,
        help=N_("The largest step of ln(recruits) off the curve."),
    )
    truncation: Literal["clip", "redraw"] = _curve(
        "clip", N_("Noise past the limit is"), choices={"clip": N_("clipped"), "redraw": N_("drawn again")}
    )

    recruit_weight: float = _growth(1.0, N_("Weight of a recruit on 1 July"), unit=N_("g"), low=0.1, high=10)
    young_alpha: float = _growth(0.6, N_("α in summer, age 0+"), low=0, high=1, help=_GROWTH)
    young_beta: float = _growth(0.83, N_("β in summer, age 0+"), low=0.7, high=1, help=_GROWTH)
    older_alpha: float = _growth(0.46, N_("α in summer, older fish"), low=0, high=1, help=_GROWTH)
    older_beta: float = _growth(0.885, N_("β in summer, older fish"), low=0.7, high=1, help=_GROWTH)
    winter_beta: float = _growth(0.995, N_("β in winter"), low=0.95, high=1, help=_GROWTH)
    spawning_beta: float = _growth(0.975, N_("β of spawners in November"), low=0.85, high=1, help=_GROWTH)
    growth_exponent: float = _growth(3.1, N_("Exponent e"), low=2.5, high=3.5, help=_GROWTH)
    kappa: float = _growth(7e-7, N_("κ, crowding by 0+"), unit=N_("km²/fish"), low=0, high=1e-4, help=_GROWTH)
    tau: float = _growth(
        1e-6, N_("τ, crowding by older fish"), unit=N_("km²/fish"), low=0, high=1e-4, help=_GROWTH
    )

    m_july: float = _deaths(0.28, N_("Age 0+ in July"))
    m_august: float = _deaths(0.14, N_("Age 0+ in August"))
    m_september: float = _deaths(0.07, N_("Age 0+ in September"))
    m_autumn: float = _deaths(0.042, N_("Age 0+ from October"))
    m_young: Literal["months", "sum"] = _deaths(
        "months",
        N_("Age 0+ follows"),
        unit="",
        choices={"months": N_("the monthly values"), "sum": N_("the printed sum")},
        help=N_(
            "The paper's months add up to 0.616, but its sum is 0.936. The sum raises them in that ratio."
        ),
    )
    m1: float = _deaths(0.042, N_("Age 1+"))
    m2: float = _deaths(0.058, N_("Age 2+"))
    m3: float = _deaths(0.075, N_("Age 3+"))
    m4: float = _deaths(0.092, N_("Age 4+"))
    m5: float = _deaths(0.108, N_("Age 5+"))
    m6: float = _deaths(0.125, N_("Age 6+"))

    season: Span = _gear(Span(6, 10), N_("Fishing months"), low=1, high=12)
    catchability: float = _gear(
        0.2, N_("Catchability q"), unit=N_("km²/h"), low=1e-4, high=10, help=N_("F = q s f, for effort f.")
    )
    selection_length: float = _gear(
        10.0, N_("Length at which half are caught"), unit=N_("cm"), low=1, high=20, help=_SELECTION
    )
    selection_steepness: float = _gear(
        2.0, N_("Steepness of selection"), unit=N_("per cm"), low=0.1, high=4, help=_SELECTION
    )
    length_factor: float = _gear(303.0, N_("Length from weight: factor"), low=50, high=1000, help=_LENGTH)
    length_exponent: float = _gear(
        0.305, N_("Length from weight: exponent"), low=0.25, high=0.4, help=_LENGTH
    )
    price: float = _gear(1.0, N_("Price of large fish"), unit=N_("revenue units/kg"), low=0.01, high=100)
    small_price: float = _gear(0.75, N_("Price of small fish"), unit=N_("revenue units/kg"), low=0, high=100)
    large_weight: float = _gear(10.0, N_("Fish are large from"), unit=N_("g"), low=0.1, high=200)

    @property
    def curve(self) -> tuple[float, float]:
        """The parameters a and b of the chosen recruitment curve."""
        return {
            "ricker": (self.ricker_a, self.ricker_b),
            "cushing": (self.cushing_a, self.cushing_b),
            "beverton-holt": (self.beverton_holt_a, self.beverton_holt_b),
        }[self.model]

    @property
    def season_months(self) -> range:
        return range(self.season.first, self.season.last + 1)

    @property
    def has_chance(self) -> bool:
        return bool(self.sigma or self.survey_error)

    @property
    def has_two_sexes(self) -> bool:
        return self.d != 0 or self.start_female != 0.5 or self.male_shortage > 0


OPTIONS = LakeModel
