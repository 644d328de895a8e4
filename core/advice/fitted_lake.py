"""A lake that the simulator can run, with the fishing that goes on in it today."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.harvest.criteria import Criteria, run_criteria
from core.harvest.engine import simulate
from core.harvest.history import History
from core.harvest.lanes import Array, Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import AGES, SPAWNING_MONTH, month_rates
from core.harvest.rule import Strategy

WARMUP = 20
HORIZON = 40


def never_zero(share: float | Array, years: int) -> Any:
    """A risk from this many simulated years. That none of them was low does not make the risk zero."""
    return np.maximum(share, 1 / (years + 1))


@dataclass(frozen=True, eq=False)
class FittedLake:
    model: LakeModel
    today: Strategy
    runs: int
    timeline: Timeline
    by_run: Mapping[str, Array] = field(default_factory=dict)  # fields of `Lanes` that each run draws anew

    def lanes(self, strategies: Sequence[Strategy]) -> Lanes:
        """Every run of the first strategy, then every run of the second, and so on."""
        a, b, threshold = np.array([strategy[:3] for strategy in strategies]).T[:, :, None]
        return Lanes.of(self.model, run=np.arange(self.runs), a=a, b=b, threshold=threshold, **self.by_run)

    def with_runs(self, runs: int) -> "FittedLake":
        """Fewer runs, or more that repeat the draws on new noise."""
        by_run = {name: np.resize(values, runs) for name, values in self.by_run.items()}
        lake = replace(self, runs=runs, by_run=by_run)
        return lake.with_history(self.history) if runs <= self.runs else lake

    def with_low_stock(self, limit: float) -> "FittedLake":
        """The limit only scores the runs, so they stay as they are."""
        return replace(self, model=replace(self.model, low_stock=limit)).with_history(self.history)

    def with_history(self, known: History) -> "FittedLake":
        """Spare a simulation, where the first lanes of `known` are this lake's runs under today's fishing."""
        lake = replace(self)
        vars(lake)["history"] = known.first_lanes(self.runs)
        return lake

    @cached_property
    def history(self) -> History:
        """The runs under today's fishing."""
        return simulate(self.model, self.lanes([self.today]), self.timeline, by_age=True)

    @cached_property
    def criteria(self) -> Criteria:
        return Criteria.of(run_criteria(self.model, self.lanes([self.today]), self.history))

    def judge(self, strategy: Strategy) -> Criteria:
        lanes = self.lanes([strategy])
        return Criteria.of(run_criteria(self.model, lanes, simulate(self.model, lanes, self.timeline)))

    @property
    def usual_rate(self) -> float:
        """Today's revenue over today's effort: the catch rate that logbooks show."""
        return self.criteria.median["revenue"] / self.criteria.median["effort"]

    @property
    def natural_mortality(self) -> dict[int, float]:
        """The yearly M of each adult age."""
        monthly = month_rates(self.model, SPAWNING_MONTH).mortality[:, 0] * self.model.mortality_factor
        return {age: 12 * float(monthly[age]) for age in range(1, AGES)}

    @property
    def fishing_mortality(self) -> float:
        """Today's yearly F of fish that are too large to pass the gear."""
        return self.model.catchability * self.criteria.median["effort"]
