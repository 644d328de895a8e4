"""The paper's experiment: a curve of fishing intensities for each b and threshold, all on the same noise."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.harvest.criteria import Criteria
from core.harvest.intensities import choose_intensities
from core.harvest.rule import (
    B_HELP,
    CATCH_RATE_UNIT,
    MAX_INTENSITY,
    MAX_THRESHOLD,
    RULE_HELP,
    OnLake,
    RunOptions,
    Strategy,
    penalty_option,
)
from core.harvest.sweep import Outcome, run_caveats, sweep, with_penalty
from core.i18n import N_
from core.messages import InputError, Message, caveat
from core.options import option

_MAX_CURVES = 36
_MAX_STRATEGIES = 2000
_MAX_LANES = 3_000_000  # their scores take 200 MB
_SUMMARIES_A_STEP = 50
_CHOICE = {"group": N_("Pick the best"), "instant": True}
_GRID = {"group": N_("Rules to compare"), "advanced": True}
_TODAY = {"group": N_("Today's fishing"), "advanced": True, "help": RULE_HELP}


@dataclass(frozen=True, kw_only=True)
class _Comparison(OnLake):
    penalty: float = penalty_option(**_CHOICE)
    max_risk: float = option(
        0.2,
        N_("Acceptable share of low-stock years"),
        low=0,
        high=1,
        slider=(0, 1),
        percent=True,
        help=N_("Held against the mean over all futures, since a median would hide collapses."),
        **_CHOICE,
    )
    b: tuple[float, ...] = option((0.0, 0.5, 1.0), N_("Values of b"), low=0, high=1, help=B_HELP, **_GRID)
    threshold: tuple[float, ...] = option(
        (20.0, 40.0, 80.0),
        N_("Thresholds"),
        unit=CATCH_RATE_UNIT,
        low=0,
        high=MAX_THRESHOLD,
        **_GRID,
        help=RULE_HELP,
    )
    levels: int = option(30, N_("Intensities on each curve"), low=1, high=200, **_GRID)
    a: tuple[float, ...] | None = option(
        None, N_("Intensities a"), low=0, high=MAX_INTENSITY, help=RULE_HELP, **_GRID
    )
    today_a: float | None = option(
        None, N_("Intensity a"), low=0, high=MAX_INTENSITY, unset=N_("not marked"), **_TODAY
    )
    today_b: float = option(0.5, N_("Fish harder when catches fall, b"), low=0, high=1, **_TODAY)
    today_threshold: float = option(
        20.0, N_("Stop fishing below"), unit=CATCH_RATE_UNIT, low=0, high=MAX_THRESHOLD, **_TODAY
    )


@dataclass(frozen=True, kw_only=True)
class StrategiesOptions(RunOptions, _Comparison):
    def check(self) -> None:
        if len(self.rules) > _MAX_CURVES:
            raise InputError(
                "too_many_curves",
                "At most {most} pairs of b and threshold can be compared.",
                most=_MAX_CURVES,
            )
        count = len(self.rules) * (self.levels if self.a is None else len(self.a))
        if count > _MAX_STRATEGIES or count * self.runs > _MAX_LANES:
            raise InputError(
                "too_much_work",
                "{count:,} rules with {runs:,} futures each are too many. The limits are {most:,} "
                "rules and {lanes:,} futures in all.",
                count=count,
                runs=self.runs,
                most=_MAX_STRATEGIES,
                lanes=_MAX_LANES,
            )

    @property
    def rules(self) -> list[tuple[float, float]]:
        """The b and threshold of each curve."""
        return list(product(dict.fromkeys(self.b), dict.fromkeys(self.threshold)))


class Point(NamedTuple):
    strategy: Strategy
    criteria: Criteria

    def as_json(self) -> dict[str, Any]:
        a, b, threshold = self.strategy[:3]
        return {"a": a, "b": b, "threshold": threshold, "criteria": self.criteria.as_json()}


class Curve(NamedTuple):
    b: float
    threshold: float
    points: tuple[Point, ...]

    def medians(self, criterion: str) -> list[float]:
        return [point.criteria.median[criterion] for point in self.points]

    def peak(self, criterion: str) -> Point:
        return max(self.points, key=lambda point: point.criteria.median[criterion])


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Result):
    """λ and the risk limit are read from `options` on demand, so changing them needs no new simulation."""

    options: StrategiesOptions
    runs: int  # so far
    outcomes: tuple[tuple[Outcome, ...], ...]  # by curve
    today_outcome: Outcome | None

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        return tuple(
            Curve(b, threshold, self._points(outcomes))
            for (b, threshold), outcomes in zip(self.options.rules, self.outcomes, strict=True)
        )

    @cached_property
    def today(self) -> Point | None:
        return self._points([self.today_outcome])[0] if self.today_outcome else None

    @cached_property
    def best(self) -> Point | None:
        """The highest objective within the risk limit."""
        return self.best_of(*self.curves)

    def best_of(self, *curves: Curve) -> Point | None:
        limit = self.options.max_risk + 1e-7  # the shares were kept in single precision
        safe = [point for curve in curves for point in curve.points if point.criteria.risk_mean <= limit]
        return max(safe, key=lambda point: point.criteria.median["objective"], default=None)

    def as_json(self) -> dict[str, Any]:
        curves = [
            {**curve._asdict(), "points": [point.as_json() for point in curve.points]}
            for curve in self.curves
        ]
        marked = {"best": self.best, "today": self.today}
        return {"curves": curves, **{name: point and point.as_json() for name, point in marked.items()}}

    def _points(self, outcomes: Sequence[Outcome]) -> tuple[Point, ...]:
        return tuple(
            map(Point, (each.strategy for each in outcomes), with_penalty(outcomes, self.options.penalty))
        )


def compare_strategies(_data: Dataset, options: StrategiesOptions) -> Iterator[Comparison | Progress]:
    """Compare harvest rules f = a U^(−b), closed at U ≤ T, and pick the best within a limit on risk.

    Each pair of b and T gives a curve over the intensities a, which a pilot run chooses unless they are
    given. Every strategy is simulated as in `simulate_futures`, on the same random deviates. In each run

        objective = (1 − λ) × mean − λ × SD of yearly revenue

    The best strategy has the highest median objective among those whose mean share of low-stock years is at
    most `max_risk`.

    Assumes all that `simulate_futures` does. The best is only the best of the strategies tried.

    Source: Marjomäki (2005), equation 19 and Figures 3 to 7. The limit on risk is an addition.
    """
    lake, rules = options.lake, options.rules
    if options.a is None:
        intensities = choose_intensities(lake, rules, options.levels).tolist()
    else:
        intensities = [sorted(set(options.a))] * len(rules)
    strategies = [
        Strategy.on(lake, a, *rule) for rule, curve in zip(rules, intensities, strict=True) for a in curve
    ]
    on_curves, levels = len(strategies), len(intensities[0])
    if options.today_a is not None:
        strategies.append(Strategy.on(lake, options.today_a, options.today_b, options.today_threshold))
    with closing(sweep(options, strategies)) as steps:
        for progress, scores in steps:
            if scores is None:
                yield Progress(progress)
                continue
            outcomes: list[Outcome] = []
            for first in range(0, len(strategies), _SUMMARIES_A_STEP):
                outcomes += scores.outcomes(strategies[first : first + _SUMMARIES_A_STEP], first)
                yield Progress(progress)
            curves = tuple(tuple(outcomes[first : first + levels]) for first in range(0, on_curves, levels))
            yield Comparison(
                options=options,
                runs=scores.runs,
                outcomes=curves,
                today_outcome=None if options.today_a is None else outcomes[-1],
                progress=progress,
                caveats=(*run_caveats(options), *(_unfinished_curves(curves) if progress == 1 else ())),
            )


def _unfinished_curves(curves: tuple[tuple[Outcome, ...], ...]) -> Iterator[Message]:
    revenues = ([outcome.summary.median["revenue"] for outcome in curve] for curve in curves)
    if any(len(revenue) > 1 and revenue[-1] > max(revenue[:-1]) for revenue in revenues):
        yield caveat("no_peak", "On some curves, revenue is still rising at the highest intensity tried.")


ANALYSIS = Analysis(StrategiesOptions, compare_strategies)
