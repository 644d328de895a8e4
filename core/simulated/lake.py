"""An invented lake, and what really happened in it."""

from dataclasses import dataclass, field

import numpy as np

from core.harvest.dynamics import Lake
from core.harvest.lanes import Array, Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import SPAWNING_MONTH
from core.harvest.rule import Strategy
from core.options import Span

_WARMUP = 30


@dataclass(frozen=True, kw_only=True)
class InventedLake:
    name: str
    area_km2: float
    years: Span  # in which it is sampled
    a: float  # its fishing, as in the harvest rule
    b: float = 0.5
    threshold: float = 20.0
    model: LakeModel = field(default_factory=LakeModel)
    seed: int = 1

    @property
    def fishing(self) -> Strategy:
        return Strategy(self.a, self.b, self.threshold)


@dataclass(frozen=True, eq=False)
class Past:
    """The truth, per km². The first axis of each array is the year."""

    lake: InventedLake
    numbers: Array  # fish by age on 1 November
    weights: Array  # g by age on 1 November
    effort: Array  # hours by fishing month
    catch: Array  # kg by fishing month
    recruits: Array
    parents: Array  # kg of spawners in the November before

    @property
    def years(self) -> Array:
        return np.arange(self.lake.years.first, self.lake.years.last + 1)

    @property
    def yearly_catch_kg(self) -> float:
        return float(self.catch.sum(axis=1).mean() * self.lake.area_km2)

    @property
    def fishing_mortality(self) -> float:
        """Mean yearly F of fish that are too large to pass the gear."""
        return float(self.effort.sum(axis=1).mean() * self.lake.model.catchability)

    def total_mortality(self, ages: Span) -> float:
        """The mean over years of ln(fish of these ages / the same fish a year later)."""
        before = self.numbers[:-1, ages.first : ages.last].sum(axis=1)
        after = self.numbers[1:, ages.first + 1 : ages.last + 1].sum(axis=1)
        return float(np.log(before / after).mean())


def live(lake: InventedLake) -> Past:
    """Simulate a warm-up, which removes the effect of the starting stock, and then the lake's years."""
    timeline = Timeline(horizon=lake.years.last - lake.years.first + 1, warmup=_WARMUP, seed=lake.seed)
    lanes = Lanes.of(lake.model, run=0, a=lake.a, b=lake.b, threshold=lake.threshold)
    simulation = Lake(lake.model, lanes, timeline)
    years = []
    for _ in range(timeline.years):
        parents = simulation.biomass
        months = [simulation.step() for _ in range(12)]
        season = [month.fishing for month in months if month.fishing]
        autumn = months[SPAWNING_MONTH - 1]
        effort = np.array([fishing.effort for fishing in season])
        catch = np.array([fishing.catch.sum(axis=0) for fishing in season])
        years.append((autumn.numbers, autumn.weights, effort, catch, simulation.recruits, parents))
    return Past(lake, *(np.array(values)[..., 0] for values in zip(*years[_WARMUP:], strict=True)))
