"""Run strategies on the same noise, a batch of runs at a time, and keep what each run scored."""

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, starmap

import numpy as np

from core.harvest.criteria import Criteria, RunCriteria, run_criteria
from core.harvest.engine import simulating
from core.harvest.history import History
from core.harvest.lanes import Array, Timeline
from core.harvest.model import LakeModel
from core.harvest.rule import RunOptions, Strategy, strategy_lanes
from core.messages import Message, caveat
from core.system.pool import default_workers, map_in_workers

TRACED_RUNS = 2000  # the runs whose yearly values are kept: enough for a smooth fan, in bounded memory
_FIRST_LANES = 1100  # a small first batch gives a quick first result
_BATCH_LANES = 4096  # with more, each worker holds more memory and is no quicker
_LAKE_YEARS_A_WORKER = 1_500_000  # less work than this takes less time than starting a worker
_NEEDED_FOR_PENALTY = ("revenue", "revenue_cv", "risk")
_REDRAW_FACTOR = 2.5  # a new partial result needs this many times the runs of the last one


@dataclass(frozen=True, eq=False)
class Scores:
    """The criteria and yearly values of a batch of runs."""

    criteria: dict[str, Array]  # (strategies, runs)
    traces: dict[str, Array]  # (strategies, years, runs)

    @property
    def runs(self) -> int:
        return self.criteria["revenue"].shape[1]

    def outcome(self, index: int, strategy: Strategy) -> "Outcome":
        return self.outcomes([strategy], index)[0]

    def outcomes(self, strategies: Sequence[Strategy], first: int = 0) -> list["Outcome"]:
        """The outcomes of `strategies`, whose scores start at the row `first`."""
        runs = {name: values[first : first + len(strategies)] for name, values in self.criteria.items()}
        return [
            Outcome(strategy, summary, {name: runs[name][row].copy() for name in _NEEDED_FOR_PENALTY})
            for row, (strategy, summary) in enumerate(zip(strategies, Criteria.of_each(runs), strict=True))
        ]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A strategy's criteria. It keeps each run's revenue, so that λ can change without a new simulation."""

    strategy: Strategy
    summary: Criteria
    revenue_runs: RunCriteria

    def criteria(self, penalty: float) -> Criteria:
        return with_penalty([self], penalty)[0]


def with_penalty(outcomes: Sequence[Outcome], penalty: float) -> list[Criteria]:
    """Their criteria, with the objective for this λ."""
    runs = {name: np.array([each.revenue_runs[name] for each in outcomes]) for name in _NEEDED_FOR_PENALTY}
    return [
        Criteria(each.summary.median | new.median, each.summary.spread | new.spread, new.risk_mean)
        for each, new in zip(outcomes, Criteria.of_each(runs, penalty), strict=True)
    ]


def sweep(
    options: RunOptions, strategies: Sequence[Strategy], traced: Sequence[str] = ()
) -> Generator[tuple[float, Scores | None], None, None]:
    """Yield the share done, with the scores so far when enough runs have been added, and at the end."""
    runs, timeline = options.distinct_runs, options.timeline
    worthwhile = runs * len(strategies) * timeline.years // _LAKE_YEARS_A_WORKER
    workers = options.workers or default_workers(worthwhile)
    work = partial(_score, options.lake, tuple(strategies), timeline, tuple(traced))
    criteria: dict[str, Array] = {}
    traces: dict[str, Array] = {}
    done = shown = 0
    with closing(map_in_workers(work, _batches(runs, len(strategies), workers), workers)) as results:
        for batch in results:
            if batch is not None:
                _store(criteria, batch.criteria, done, runs)
                _store(traces, batch.traces, done, min(runs, TRACED_RUNS))
                done += batch.runs
            if done == runs:
                break
            if done > shown * _REDRAW_FACTOR:
                shown = done
                yield done / runs, Scores(_first(criteria, done), _first(traces, done))
            else:
                yield done / runs, None
    yield 1.0, Scores(criteria, traces)


def run_caveats(options: RunOptions) -> tuple[Message, ...]:
    """What a reader should know about the simulation's settings."""
    found = list(lake_caveats(options.lake, options.horizon))
    if options.runs < 100 and options.lake.has_chance:
        found.append(caveat("few_runs", "With under 100 futures, the figures depend much on the seed."))
    if options.warmup < 20:
        found.append(caveat("short_warmup", "With a warm-up under 20 years, the starting stock still shows."))
    return tuple(found)


def lake_caveats(lake: LakeModel, horizon: int) -> Iterator[Message]:
    if lake.male_shortage:
        yield caveat("male_shortage", "That a shortage of males harms recruitment is a hypothesis.")
    if lake.failed_classes and lake.failure_year > horizon:
        yield caveat("late_failure", "The failed year classes come after the last year, and have no effect.")


def _batches(runs: int, strategies: int, workers: int) -> list[range]:
    """After a small first batch, the workers get equal shares, so that they finish together."""
    first, largest = (max(lanes // strategies, 1) for lanes in (_FIRST_LANES, _BATCH_LANES))
    if runs <= first:
        return [range(runs)]
    count = min(workers * math.ceil((runs - first) / largest / workers), runs - first)
    return [
        range(first),
        *starmap(range, pairwise(first + (runs - first) * n // count for n in range(count + 1))),
    ]


def _score(
    lake: LakeModel, strategies: Sequence[Strategy], timeline: Timeline, traced: Sequence[str], runs: range
) -> Iterator[Scores | None]:
    lanes, shape = strategy_lanes(lake, strategies, runs), (len(strategies), len(runs))
    for step in simulating(lake, lanes, timeline):
        if not isinstance(step, History):
            yield None
            continue
        criteria = run_criteria(lake, lanes, step)
        yield Scores(
            {name: values.astype(np.float32).reshape(shape) for name, values in criteria.items()},
            {name: getattr(step, name).reshape(-1, *shape).swapaxes(0, 1) for name in traced},
        )


def _store(store: dict[str, Array], batch: dict[str, Array], first: int, room: int) -> None:
    for name, values in batch.items():
        if name not in store:
            store[name] = np.empty((*values.shape[:-1], room), values.dtype)
        place = store[name][..., first : first + values.shape[-1]]
        place[...] = values[..., : place.shape[-1]]


def _first(store: dict[str, Array], runs: int) -> dict[str, Array]:
    return {name: values[..., :runs] for name, values in store.items()}
