"""The `lake-fit` analysis: the harvest simulator fitted to one lake, and how well it fits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from core.advice.calibration import Calibration, calibrate
from core.advice.fit_options import LakeFitOptions
from core.advice.fitted_lake import FittedLake
from core.advice.observations import Observations, observe_lake
from core.advice.refusals import implausible_facts, implausible_stock
from core.advice.simulated_z import catchable_fish
from core.advice.steps import Steps
from core.advice.variability import Variability, compare_variability
from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.groups import only_lake
from core.harvest.lanes import Array
from core.harvest.model import LakeModel
from core.memo import memoised_steps
from core.messages import Message, caveat, note
from core.mortality.mean_shares import age_shares
from core.statistics import Estimate, known_mean

Source = Literal["fitted", "typed", "assumed", "published"]  # a published value is assumed to suit this lake
_OFTEN_CLOSED = 0.25


class Parameter(NamedTuple):
    name: str  # a field of `LakeModel`, or a, b or threshold of today's fishing
    value: float | str
    source: Source


@dataclass(frozen=True, kw_only=True, eq=False)
class LakeFit(Result):
    name: str
    options: LakeFitOptions
    seen: Observations
    calibration: Calibration

    @property
    def lake(self) -> FittedLake | None:
        return None if self.calibration.failure else self.calibration.closest

    @property
    def fishing_mortality(self) -> Estimate | None:
        """Today's F. With M taken as known, it is as uncertain as Z."""
        if self.lake is None:
            return None
        f, z = self.lake.fishing_mortality, self.seen.z
        return Estimate(f, z.se, z.ci and (max(f + z.ci[0] - z.value, 0.0), f + z.ci[1] - z.value))

    @property
    def is_fishing_measurable(self) -> bool:
        """Whether the 95 % interval of F lies above zero."""
        f = self.fishing_mortality
        return bool(f and f.ci and f.ci[0] > 0)

    @property
    def implausibility(self) -> Message | None:
        """Why this cannot be a real lake, even if the simulator matches it."""
        stock = self.calibration.simulated.biomass
        return implausible_facts(self.seen) or (implausible_stock(self.seen, stock) if self.lake else None)

    @property
    def variability(self) -> list[Variability]:
        return compare_variability(self.seen.series, self.lake.history) if self.lake else []

    @property
    def catchability(self) -> float | None:
        """q of the lake's own gear, in km² an hour or haul. The simulator keeps the published trawl's."""
        if self.lake is None or self.options.total_effort is None:
            return None
        return self.lake.fishing_mortality * self.seen.area_km2 / self.options.total_effort

    @property
    def catch_ages(self) -> tuple[Array, Array, Array] | None:
        """The ages behind Z, and each one's mean share of the real and of the simulated catch."""
        sampled, lake = self.seen.sampled, self.lake
        if sampled is None or lake is None or lake.history.ages is None:
            return None
        simulated = np.vstack(list(catchable_fish(lake.model, lake.history.ages, sampled.ages)))
        real, modelled = (known_mean(age_shares(fish), axis=0) for fish in (sampled.counts, simulated))
        return np.arange(sampled.ages.first, sampled.ages.last + 1), real, modelled

    @property
    def parameters(self) -> list[Parameter]:
        if self.lake is None:
            return []
        model, options = self.lake.model, self.options
        curve: Source = "fitted" if self.calibration.has_own_curve else "published"

        def typed_or(name: str, otherwise: Source) -> Source:
            return "typed" if getattr(options, name) != options.declared()[name].default else otherwise

        prefix = model.model.replace("-", "_")
        scaled = ("recruit_weight", "young_alpha", "older_alpha")
        sources: dict[str, Source] = {
            "growth_factor": "fitted" if self.seen.weight else "published",
            **{name: "fitted" for name in scaled if getattr(model, name) != getattr(LakeModel, name)},
            "stock_scale": "fitted",
            "crowding_factor": "assumed",
            "low_stock": typed_or("low_stock", "assumed"),
            "mortality_factor": typed_or("mortality_factor", "assumed"),
            "d": "fitted" if self.seen.d else "published",
            "selection_length": typed_or("selection_length", "assumed"),
            "model": typed_or("model", curve),
            f"{prefix}_a": curve,
            f"{prefix}_b": curve,
            "sigma": typed_or("sigma", curve),
            "autocorrelation": curve,
            "noise_limit": "published" if model.noise_limit == LakeModel().noise_limit else "fitted",
        }
        today = self.lake.today
        return [
            Parameter("a", today.a, "fitted"),
            Parameter("b", today.b, typed_or("b", "fitted" if self.seen.logged_b else "assumed")),
            Parameter("threshold", today.threshold, typed_or("threshold", "assumed")),
            *(Parameter(name, getattr(model, name), source) for name, source in sources.items()),
        ]

    def as_json(self) -> dict[str, Any]:
        seen, simulated, f = self.seen, self.calibration.simulated, self.fishing_mortality
        return {
            "lake": self.name,
            "fitted": self.lake is not None,
            "observed": {
                "weight": seen.weight and seen.weight.value,
                "z": seen.z.value,
                "yield": seen.yield_,
            },
            "simulated": {"weight": simulated.weight, "z": simulated.z, "yield": simulated.yield_},
            "fishing_mortality": f and f.as_json("f"),
            "assumed_m": self.lake
            and [{"age": age, "m": m} for age, m in self.lake.natural_mortality.items()],
            "logbook_b": seen.logged_b and seen.logged_b.as_json("b"),
            "variability": [row._asdict() for row in self.variability],
            "catchability": self.catchability,
            "parameters": [parameter._asdict() for parameter in self.parameters],
        }


@memoised_steps
def fit_steps(data: Dataset, options: LakeFitOptions) -> Steps[LakeFit]:
    name = only_lake(data)
    seen = observe_lake(data, options)
    calibration = yield from calibrate(seen, options)
    fit = LakeFit(name=name, options=options, seen=seen, calibration=calibration)
    return replace(fit, caveats=(*_warnings(fit), *seen.caveats, *_assumptions(fit)))


def _warnings(fit: LakeFit) -> Iterator[Message]:
    seen, calibration, lake = fit.seen, fit.calibration, fit.lake
    yield from filter(None, (calibration.failure, fit.implausibility))
    if lake is None:
        return
    if seen.z.ci and not fit.is_fishing_measurable:
        yield caveat(
            "fishing_uncertain",
            "Fishing mortality is too small or too uncertain to tell from none, so percentages of today's "
            "effort are rough.",
        )
    if seen.curve and not calibration.has_own_curve:
        yield caveat(
            "published_recruitment",
            "Recruitment is as published: the lake's own curve cannot sustain its mortality and catch.",
        )
    if not calibration.has_own_curve and lake.model.model != (fit.options.model or "ricker"):
        yield caveat(
            "cushing_instead",
            "The published Ricker stock would collapse at this mortality, so the published Cushing curve is "
            "used. It cannot collapse, and may understate the risk.",
        )
    if (closed := lake.criteria.median["closed"]) > _OFTEN_CLOSED:
        yield caveat(
            "often_closed",
            "In the fitted lake, today's fishing stands still in {share:.0%} of the season. If the real "
            "fishery does not, lower the catch rate at which it stops.",
            share=closed,
        )
    if any(row.is_understated for row in fit.variability):
        yield caveat(
            "varies_more",
            "The real lake has varied more from year to year than the simulated one does, so the simulated "
            "risks are probably too low.",
        )


def _assumptions(fit: LakeFit) -> Iterator[Message]:
    if fit.lake is None:
        return
    m = fit.lake.natural_mortality
    yield note(
        "m_assumed",
        "Natural mortality is assumed, not measured: {m1:.2f} a year at age 1+, {m2:.2f} at 2+ and {m3:.2f} "
        "at 3+. The rest of total mortality is put down to fishing.",
        m1=m[1],
        m2=m[2],
        m3=m[3],
    )
    yield note(
        "what_if",
        "Catches, risks and bands are the simulator's what-if, not a forecast. It matches the lake's "
        "averages, and a real stock often moves outside its bands.",
    )


def fit_to_lake(data: Dataset, options: LakeFitOptions) -> Iterator[LakeFit | Progress]:
    """Estimate today's fishing mortality F, and the simulated lake that goes with it.

    Three unknowns (growth factor g, fishing intensity a, stock scale c) are solved by damped Newton steps, on
    fixed noise, so that simulated = observed for the autumn weight at 1+, Z, and the yearly catch per km².
    Z is estimated alike in both lakes, so the estimator's bias cancels. In effect F = Z − M, and F has the
    interval of Z. Today's b comes from the logbook where it can (`effort_response`).

    Assumes that M and the gear's selectivity are as given, and that the lake and its fishing were much the
    same through the sampled years. It matches averages, and does not follow the stock from year to year.

    Source of the simulator: Marjomäki (2005), Boreal Environment Research 10: 255–273. The fit is our own.
    """
    fit = yield from fit_steps(data, options)
    yield fit


ANALYSIS = Analysis(LakeFitOptions, fit_to_lake)
