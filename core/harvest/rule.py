"""The harvest rule, effort f = a U^(−b) while the catch rate U is over a threshold, and its options."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.harvest.lanes import Lanes, Timeline
from core.harvest.model import LakeModel
from core.i18n import N_
from core.messages import Message, note
from core.options import Options, linked, option, seed_option

REFERENCE_RATE = 100.0  # revenue per hour at which the effort slider is read
MAX_INTENSITY = 1e6
MAX_THRESHOLD = 1e5
CATCH_RATE_UNIT = N_("revenue units per trawl hour")
RULE_GROUP = N_("Harvest rule")
RUNS_GROUP = N_("Simulation")
RULE_HELP = N_("Monthly effort is f = a U^(−b) while U, the revenue per trawl hour, is over the threshold T.")
B_HELP = N_("At b = 0 effort is constant. At b = 1 it rises as catches fall, to keep revenue constant.")


class Strategy(NamedTuple):
    a: float
    b: float
    threshold: float
    closing_stock: float = 0.0
    effort_cap: float | None = None

    @classmethod
    def on(cls, lake: LakeModel, a: float, b: float, threshold: float) -> "Strategy":
        """The rule, with the closing stock and effort cap of this lake."""
        return cls(a, b, threshold, lake.closing_stock, lake.effort_cap)


def strategy_lanes(lake: LakeModel, strategies: Sequence[Strategy], runs: Sequence[int]) -> Lanes:
    """Every run of the first strategy, then every run of the second, and so on."""
    table = np.array([[np.inf if value is None else value for value in each] for each in strategies])
    return Lanes.of(lake, run=runs, **dict(zip(Strategy._fields, table.T[:, :, None], strict=True)))


def rule_settings(a: float, b: float, threshold: float) -> dict[str, Any]:
    """The values of `RuleOptions` that give this rule through `effort`, so that its slider still works."""
    return {"effort": a / REFERENCE_RATE**b, "a": None, "b": b, "threshold": threshold}


def penalty_option(**spec: Any) -> Any:
    return option(
        0.5,
        N_("Weight on steady revenue"),
        low=0,
        high=1,
        slider=(0, 1),
        help=N_(
            "At 0 only the mean revenue counts, and at 1 only how little it varies from year to "
            "year. With this weight as λ, the objective is (1 − λ) × mean − λ × standard deviation."
        ),
        **spec,
    )


@dataclass(frozen=True, kw_only=True)
class OnLake(Options):
    lake: LakeModel = linked("model", LakeModel)
    seed: int = seed_option()


@dataclass(frozen=True, kw_only=True)
class RuleOptions(OnLake):
    """The useful range of `a` changes a hundredfold with `b`, so the slider sets an effort instead."""

    effort: float = option(
        0.5,
        N_("Effort in a month"),
        unit=N_("h/km²"),
        low=0,
        high=MAX_INTENSITY,
        slider=(0, 3),
        group=RULE_GROUP,
        help=N_(
            "Trawl hours when an hour earns 100 revenue units. One unit is the price of a kilogram "
            "of large fish. The intensity is a = effort × 100^b."
        ),
    )
    b: float = option(
        0.5,
        N_("Fish harder when catches fall, b"),
        low=0,
        high=1,
        slider=(0, 1),
        group=RULE_GROUP,
        help=B_HELP,
    )
    threshold: float = option(
        20.0,
        N_("Stop fishing below"),
        unit=CATCH_RATE_UNIT,
        low=0,
        high=MAX_THRESHOLD,
        slider=(0, 150),
        group=RULE_GROUP,
        help=RULE_HELP,
    )
    a: float | None = option(
        None,
        N_("Intensity a, in place of the effort"),
        low=0,
        high=MAX_INTENSITY,
        unset=N_("from the effort"),
        group=RUNS_GROUP,
        advanced=True,
        help=RULE_HELP,
    )

    @property
    def strategy(self) -> Strategy:
        a = float(f"{self.effort * REFERENCE_RATE**self.b:.12g}") if self.a is None else self.a
        return Strategy.on(self.lake, a, self.b, self.threshold)

    @property
    def rule_notes(self) -> list[Message]:
        if self.a is None or self.effort == self.declared()["effort"].default:
            return []
        return [
            note("a_typed", "The intensity a is set under Simulation, so the effort slider has no effect.")
        ]


@dataclass(frozen=True, kw_only=True)
class RunOptions(OnLake):
    runs: int = option(
        500,
        N_("Simulated futures"),
        low=1,
        high=50_000,
        group=RUNS_GROUP,
        advanced=True,
        help=N_(
            "Each future has its own good and bad years. More futures give steadier figures, and take longer."
        ),
    )
    horizon: int = option(100, N_("Years counted"), low=2, high=500, group=RUNS_GROUP, advanced=True)
    warmup: int = option(
        50,
        N_("Years of warm-up before them"),
        low=0,
        high=500,
        group=RUNS_GROUP,
        advanced=True,
        help=N_("The lake is first fished for this many years, so that the starting stock no longer shows."),
    )
    workers: int | None = option(
        None,
        N_("Processor cores to use"),
        low=1,
        high=32,
        group=RUNS_GROUP,
        advanced=True,
        help=N_("This changes the speed, never the result."),
    )

    @property
    def timeline(self) -> Timeline:
        return Timeline(horizon=self.horizon, warmup=self.warmup, seed=self.seed)

    @property
    def distinct_runs(self) -> int:
        """Without random variation all runs are the same, so one is enough."""
        return self.runs if self.lake.has_chance else 1
