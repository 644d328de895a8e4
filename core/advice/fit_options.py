"""What the fit needs to be told about a lake, and what it assumes."""

from dataclasses import dataclass
from functools import partial

from core.cycles.recruitment import RecruitmentOptions
from core.harvest.model import KG_PER_KM2, RECRUITMENT_CURVES
from core.harvest.rule import B_HELP, CATCH_RATE_UNIT, MAX_THRESHOLD
from core.i18n import N_
from core.lake_facts import area_option, catch_option
from core.mortality.total import MortalityOptions
from core.options import Options, linked, option, seed_option
from core.sex_ratio.extra_mortality import SexMortalityOptions

_FROM_DATA = N_("from the data")
_NOT_KNOWN = N_("not known")
_fact = partial(option, group=N_("This lake"), per_lake=True)
_assumed = partial(option, group=N_("Assumptions"), per_lake=True, advanced=True)
_typed = partial(option, group=N_("Typed values"), per_lake=True, advanced=True, unset=_FROM_DATA)


@dataclass(frozen=True, kw_only=True)
class LakeFitOptions(Options):
    area_km2: float | None = area_option()
    catch_kg: float | None = catch_option()
    total_effort: float | None = _fact(
        None,
        N_("Yearly effort"),
        unit=N_("hours or hauls"),
        low=1,
        high=1e8,
        unset=_NOT_KNOWN,
        help=N_("What it takes to land the yearly catch. With it, advice is also given in hours or hauls."),
    )
    low_stock: float | None = _fact(
        None,
        N_("The spawning stock is low under"),
        unit=KG_PER_KM2,
        low=0,
        high=100_000,
        help=N_(
            "By default the paper's 200 kg/km² scaled to this lake, at most a quarter of its unfished stock."
        ),
    )

    mortality_factor: float = _assumed(
        1.0,
        N_("Natural mortality factor"),
        low=0.3,
        high=3,
        help=N_("Multiplies M at every age. With any value but 1, more effort is never advised."),
    )
    b: float | None = _assumed(
        None,
        N_("Today's added effort when catches fall, b"),
        low=0,
        high=1,
        unset=N_("from the logbook"),
        help=B_HELP,
    )
    threshold: float | None = _assumed(
        None,
        N_("Today, fishing stops below"),
        unit=CATCH_RATE_UNIT,
        low=0,
        high=MAX_THRESHOLD,
        help=N_("By default 20, or less in a lake that yields under half as much as the paper's."),
    )
    selection_length: float = _assumed(
        10.0, N_("Length at which half are caught"), unit=N_("cm"), low=1, high=20
    )
    own_recruitment: bool = _assumed(
        True,
        N_("Use the lake's own recruitment"),
        help=N_("Needs ten years of spawning stock and recruits. Otherwise the published curve is used."),
    )
    model: str | None = _assumed(
        None,
        N_("Recruitment curve"),
        choices=RECRUITMENT_CURVES,
        help=N_("By default Ricker, unless the lake's data clearly favour another."),
    )

    z: float | None = _typed(None, N_("Total mortality Z"), unit=N_("a year"), low=0.01, high=6)
    weight: float | None = _typed(None, N_("Autumn weight at age 1+"), unit=N_("g"), low=1, high=500)
    sigma: float | None = _typed(None, N_("Variation between year classes"), low=0, high=3)

    runs: int = option(100, N_("Simulated futures"), low=20, high=500, group=N_("Simulation"), advanced=True)
    seed: int = seed_option()
    mortality: MortalityOptions = linked("mortality", MortalityOptions)
    sex_mortality: SexMortalityOptions = linked("sex-mortality", SexMortalityOptions)
    recruitment: RecruitmentOptions = linked("recruitment", RecruitmentOptions)
