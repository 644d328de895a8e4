"""The `lake-fit` analysis: the harvest simulator fitted to one lake, and how well it fits."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from core.advice.calibration import PAPER_THRESHOLD, Calibration, calibrate
from core.advice.fit_options import LakeFitOptions
from core.advice.fitted_lake import FittedLake
from core.advice.observations import Observations, observe_lake, only_lake
from core.advice.simulated_z import catchable_fish
from core.advice.steps import Steps
from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.harvest.lanes import Array
from core.harvest.model import LakeModel
from core.messages import Message, caveat
from core.mortality.mean_shares import age_shares
from core.statistics import Estimate, known_mean

Source = Literal["fitted", "typed", "published"]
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
        sources: dict[str, Source] = {
            "growth_factor": "fitted" if self.seen.weight else "published",
            "stock_scale": "fitted",
            "crowding_factor": "fitted",
            "low_stock": typed_or("low_stock", "fitted"),
            "mortality_factor": typed_or("mortality_factor", "published"),
            "d": "fitted" if self.seen.d else "published",
            "selection_length": typed_or("selection_length", "published"),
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
            Parameter("b", today.b, typed_or("b", "published")),
            Parameter(
                "threshold",
                today.threshold,
                typed_or("threshold", "fitted" if today.threshold < PAPER_THRESHOLD else "published"),
            ),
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
            "catchability": self.catchability,
            "parameters": [parameter._asdict() for parameter in self.parameters],
        }


def fit_steps(data: Dataset, options: LakeFitOptions) -> Steps[LakeFit]:
    name = only_lake(data)
    seen = observe_lake(data, options)
    calibration = yield from calibrate(seen, options)
    caveats = (*_caveats(seen, calibration, options), *seen.caveats)
    return LakeFit(name=name, options=options, seen=seen, calibration=calibration, caveats=caveats)


def _caveats(seen: Observations, calibration: Calibration, options: LakeFitOptions) -> Iterator[Message]:
    if calibration.failure:
        yield calibration.failure
        return
    lake = calibration.closest
    if seen.z.ci and lake.fishing_mortality < seen.z.value - seen.z.ci[0]:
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
    if not calibration.has_own_curve and lake.model.model != (options.model or "ricker"):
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


def fit_to_lake(data: Dataset, options: LakeFitOptions) -> Iterator[LakeFit | Progress]:
    """Estimate today's fishing mortality F, and the simulated lake that goes with it.

    Three unknowns (growth factor g, fishing intensity a, stock scale c) are solved by damped Newton steps, on
    fixed noise, so that simulated = observed for the autumn weight at 1+, Z, and the yearly catch per km².
    Z is estimated alike in both lakes, so the estimator's bias cancels. In effect F = Z − M, and F has the
    interval of Z.

    Assumes that M and the gear's selectivity are as given, and that the lake and its fishing were much the
    same through the sampled years. It matches averages, and does not follow the stock from year to year.

    The simulator is that of Marjomäki (2005), Boreal Environment Research 10: 255–273. The fit is our own.
    """
    fit = yield from fit_steps(data, options)
    yield fit


ANALYSIS = Analysis(LakeFitOptions, fit_to_lake)
