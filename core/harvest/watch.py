"""One lake, month by month, under a rule that can change as it goes. Also the class exercise."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.harvest.criteria import objective, run_criteria
from core.harvest.dynamics import Lake, Month, history_of
from core.harvest.history import History
from core.harvest.lanes import Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import RECRUITING_MONTH
from core.harvest.rule import RULE_GROUP, RUNS_GROUP, RuleOptions, Strategy, strategy_lanes
from core.harvest.sweep import lake_caveats
from core.i18n import N_
from core.options import option

PAST_YEARS = 5
EXERCISE_YEARS = 20
EXERCISE_PENALTY = 0.5
# The first three are near the best objective for their b. The last two show what overfishing does.
FIXED_RULES = {
    N_("Constant effort"): Strategy(0.6, 0, 20),
    N_("The middle way"): Strategy(5.5, 0.5, 20),
    N_("Constant revenue"): Strategy(45, 1, 20),
    N_("Fish hard, close early"): Strategy(1.5, 0, 80),
    N_("Fish hard, close late"): Strategy(1.5, 0, 20),
}
_BEFORE_EXERCISE = Strategy(5, 0.5, 20)
_WARMUP = 20


@dataclass(frozen=True, kw_only=True)
class WatchOptions(RuleOptions):
    exercise: bool = option(
        False,
        N_("Class exercise"),
        hidden=True,
        help=N_("Manage the paper's lake for 20 years, and compare your score with fixed rules."),
    )
    lake_number: int = option(
        1,
        N_("Lake number"),
        low=1,
        high=9999,
        group=RULE_GROUP,
        help=N_("The same number and seed give everyone the same good and bad years."),
    )
    horizon: int = option(30, N_("Years to watch"), low=2, high=100, group=RUNS_GROUP, advanced=True)

    @property
    def watched_lake(self) -> LakeModel:
        """The exercise always uses the published lake, so that a whole class has the same one."""
        return LakeModel() if self.exercise else self.lake

    @property
    def timeline(self) -> Timeline:
        return Timeline(
            warmup=_WARMUP, horizon=EXERCISE_YEARS if self.exercise else self.horizon, seed=self.seed
        )

    def same_lake(self, other: "WatchOptions") -> bool:
        """Whether the two differ only in how the lake is fished or judged, so that a run can go on."""

        def setting(options: WatchOptions) -> tuple[object, ...]:
            lake = replace(options.watched_lake, closing_stock=0, effort_cap=None, low_stock=0, cost=0)
            return lake, options.exercise, options.lake_number, options.seed, options.timeline.horizon

        return setting(self) == setting(other)


class Standing(NamedTuple):
    rule: str | None  # a key of FIXED_RULES, or None for the player
    score: float
    revenue: float
    revenue_cv: float
    low_years: int
    last_stock: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Watched(Result):
    """The months so far. Lane 0 is the user's lake; in the exercise, the others follow the fixed rules."""

    options: WatchOptions
    lanes: Lanes
    past: tuple[Month, ...]  # the end of the warm-up
    months: tuple[Month, ...]
    failed_years: tuple[int, ...]  # forced by the user; the first year is 1
    rule_changes: tuple[int, ...]  # the months elapsed at each change

    @cached_property
    def history(self) -> History | None:
        """The whole years so far."""
        return self._add_up(self.months) if len(self.months) >= 12 else None

    @cached_property
    def history_with_past(self) -> History:
        return self._add_up(self.past + self.months)

    @cached_property
    def standings(self) -> tuple[Standing, ...]:
        """The best score first, once the exercise is over."""
        if not self.options.exercise or self.progress < 1 or self.history is None:
            return ()
        runs = run_criteria(self.options.watched_lake, self.lanes, self.history)
        columns = (
            objective(runs, EXERCISE_PENALTY),
            runs["revenue"],
            runs["revenue_cv"],
            (runs["risk"] * EXERCISE_YEARS).round().astype(int),
            self.history.biomass[-1],
        )
        rows = zip((None, *FIXED_RULES), *(column.tolist() for column in columns), strict=True)
        return tuple(sorted((Standing(*row) for row in rows), key=lambda standing: -round(standing.score, 6)))

    @property
    def years(self) -> list[dict[str, float]]:
        keys = {"revenue": "revenue", "yield": "catch", "effort": "effort", "biomass": "biomass"}
        keys |= {"recruits": "recruits", "closed_months": "closed_months"}
        return [
            {"year": year + 1, **{key: getattr(self.history, name)[year, 0] for key, name in keys.items()}}
            for year in range(len(self.months) // 12)
        ]

    def as_json(self) -> dict[str, Any]:
        return {"years": self.years, "standings": [standing._asdict() for standing in self.standings]}

    def _add_up(self, months: tuple[Month, ...]) -> History:
        years = (months[first : first + 12] for first in range(0, len(months) - 11, 12))
        return history_of(self.options.watched_lake, years)


class Watch:
    """A run in progress."""

    def __init__(self, options: WatchOptions) -> None:
        self.options = options
        self._months: list[Month] = []
        self._failed_years: list[int] = []
        self._rule_changes: list[int] = []
        strategies = self._strategies()
        before = [_BEFORE_EXERCISE] * len(strategies) if options.exercise else strategies
        self._lake = Lake(options.watched_lake, self._lanes(before), options.timeline)
        self._past = self._lake.warm_up(keep=12 * PAST_YEARS)
        self._lake.lanes = self._lanes(strategies)

    @property
    def progress(self) -> float:
        return len(self._months) / (12 * self.options.timeline.horizon)

    @property
    def can_fail(self) -> bool:
        year = self._next_year_class
        is_open = year <= self.options.timeline.horizon and year not in self._failed_years
        return is_open and not self.options.exercise

    def advance(self, months: int = 1) -> None:
        for _ in range(min(months, 12 * self.options.timeline.horizon - len(self._months))):
            self._months.append(self._lake.step())

    def change_rule(self, options: WatchOptions) -> None:
        """From the next month on. The options must describe the same lake."""
        is_change = options.strategy != self.options.strategy and 0 < self.progress < 1
        if is_change and len(self._months) not in self._rule_changes:
            self._rule_changes.append(len(self._months))
        self.options = options
        self._lake.lanes = self._lanes(self._strategies())

    def fail_next_year_class(self) -> None:
        if self.can_fail:
            self._failed_years.append(self._next_year_class)
            self._lake.deviates[_WARMUP + self._next_year_class - 1] *= self._lake.model.failure_share

    def result(self) -> Watched:
        return Watched(
            options=self.options,
            lanes=self._lake.lanes,
            past=self._past,
            months=tuple(self._months),
            failed_years=tuple(self._failed_years),
            rule_changes=tuple(self._rule_changes),
            progress=self.progress,
            caveats=(
                *lake_caveats(self._lake.model, self.options.timeline.horizon),
                *self.options.rule_notes,
            ),
        )

    @property
    def _next_year_class(self) -> int:
        return self._lake.year + 1 + (self._lake.month > RECRUITING_MONTH)

    def _strategies(self) -> list[Strategy]:
        return [self.options.strategy, *(FIXED_RULES.values() if self.options.exercise else ())]

    def _lanes(self, strategies: list[Strategy]) -> Lanes:
        return strategy_lanes(self.options.watched_lake, strategies, [self.options.lake_number - 1])


def watch_to_the_end(_data: Dataset, options: WatchOptions) -> Iterator[Watched | Progress]:
    """Simulate one future of a lake month by month, under the harvest rule f = a U^(−b), closed at U ≤ T.

    The model is that of `simulate_futures`, run through the reference equations after 20 years of warm-up. In
    the class exercise, five fixed rules face the same 20 years as the user's, and each gets

        score = 0.5 × mean − 0.5 × SD of yearly revenue

    Assumes all that `simulate_futures` does. One future illustrates a rule, and is no estimate of how it does
    on average.

    Source: Marjomäki (2005); the score is its equation 19.
    """
    watch = Watch(options)
    while watch.progress < 1:
        yield Progress(watch.progress)
        watch.advance(120)
    yield watch.result()


ANALYSIS = Analysis(WatchOptions, watch_to_the_end)
