"""The `cycles` analysis: every lake and life stage tested for a two-year cycle, and one series in detail."""

import time
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis import Analysis, Progress, Result
from core.cycles import significance
from core.cycles.autocorrelation import Autocorrelation, autocorrelation
from core.cycles.blade_test import BladeTest, Combined, combine, exact_test, summary_test
from core.cycles.power import Power, power
from core.cycles.shuffles import SHUFFLES, THREADS
from core.cycles.turns import indicator_ranges
from core.dataset import Dataset, name_key
from core.groups import left_out
from core.i18n import N_
from core.messages import InputError, Message, MissingData, note
from core.options import Options, Span, linked, option, seed_option
from core.samples.indices import IndexOptions
from core.samples.logbook_series import with_logbook_indices
from core.samples.series import MAX_YEARS, rows_by_series, series_label, stage_order, yearly_series
from core.system.pool import default_workers

_PARTIAL_RESULT_AFTER_S = 0.15  # if shuffling takes longer, first show the exact p, an upper bound


@dataclass(frozen=True, kw_only=True)
class CyclesOptions(Options):
    open_lake: str | None = option(None, N_("Lake to show"), hidden=True)
    open_series: str | None = option(None, N_("Series to show"), hidden=True)
    detrend: bool = option(
        True,
        N_("Remove the trend first"),
        help=N_("For the autocorrelation only. A long rise or fall would hide a two-year cycle there."),
        group=N_("Autocorrelation"),
        advanced=True,
    )
    power_against: float = option(
        -0.5,
        N_("Strength of the cycle to detect"),
        help=N_(
            "How strongly a good year is followed by a poor one, as the correlation between "
            "neighbouring years. The tests' power is the chance that they find such a cycle."
        ),
        low=-0.95,
        high=-0.05,
        group=N_("Autocorrelation"),
        advanced=True,
    )
    seed: int = seed_option()
    indices: IndexOptions = linked("indices", IndexOptions)


@dataclass(frozen=True, eq=False)
class SeriesResult:
    lake: str
    name: str
    test: BladeTest
    ranges: tuple[Span, Span] | None = None  # of LW and N, if years are missing

    def as_json(self) -> dict[str, Any]:
        test = self.test
        return {
            "lake": self.lake,
            "name": self.name,
            "years": test.years,
            "lw": test.lw,
            "turns": test.turns,
            "p_lw": test.p_lw,
            "p_turns": test.p_turns,
            "exact": not test.tied,
            "saw_blade": test.blade,
            "missing_years": test.series and test.series.missing_years,
            "lw_range": self.ranges and self.ranges[0],
            "turns_range": self.ranges and self.ranges[1],
        }


@dataclass(frozen=True)
class Stage:
    """One life stage over all the lakes that have it."""

    name: str
    lakes: int
    with_cycle: int
    lw: Combined | None
    turns: Combined | None


@dataclass(frozen=True, eq=False)
class Opened:
    """The one series that is shown in detail."""

    tested: SeriesResult
    autocorrelation: Autocorrelation | None
    power: Power
    noise_continues: float | None  # the chance of one more turn in pure noise, if the saw blade is running

    def as_json(self) -> dict[str, Any]:
        rises, correlation = self.tested.test.next_year_rises, self.autocorrelation
        return {
            "lake": self.tested.lake,
            "name": self.tested.name,
            "autocorrelation": correlation and {"by_lag": correlation.by_lag, "band": correlation.band},
            "power": self.power,
            "next_year": None if rises is None else {"rises": rises, "p_noise": self.noise_continues},
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Cycles(Result):
    series: tuple[SeriesResult, ...]
    stages: tuple[Stage, ...]  # those found in two or more lakes
    opened: Opened
    options: CyclesOptions

    def as_json(self) -> dict[str, Any]:
        return {
            "series": [tested.as_json() for tested in self.series],
            "fisher": [{"name": stage.name, "lw": stage.lw, "turns": stage.turns} for stage in self.stages],
            "opened": self.opened.as_json(),
        }


def find_cycles(data: Dataset, options: CyclesOptions) -> Iterator[Cycles | Progress]:
    """Test each yearly series for a two-year cycle, and combine the lakes for each life stage.

    A year is a turn if it is strictly above both neighbours, or strictly below both.

        N = the number of turns
        LW = the longest run of consecutive turns, plus its two end years
        X = −2 Σ ln p over k lakes, which is chi-square on 2k df (Fisher's method)

    Each p is the probability of at least that value if all orders of the years are equally likely. It is
    exact, or comes from 50,000 shuffles where values tie. A missing year breaks the series into pieces. One
    series also gets its autocorrelation and the power of the tests.

    Assumes, as the null hypothesis, independent years from one distribution. Fisher's method also assumes
    independent lakes, which neighbours with the same weather are not quite.

    Source: Marjomäki et al. (2021), who simulate the p-values that are calculated exactly here.
    """
    data, caveats = with_logbook_indices(data, options.indices)
    series: list[SeriesResult] = []
    failures: list[tuple[Message | str, InputError]] = []
    for lake, name, outcome in _exact_tests(data):
        if isinstance(outcome, InputError):
            failures.append((series_label(lake, name), outcome))
        else:
            series.append(SeriesResult(lake, name, outcome, _ranges(outcome)))
        if (len(series) + len(failures)) % 50 == 0:
            yield Progress(0.0)
    if not series:
        raise _nothing_to_test(failures)
    lake_order = {lake: position for position, lake in enumerate(data.lakes)}
    series.sort(key=lambda tested: (stage_order(tested.name), lake_order[tested.lake]))
    caveats += [left_out(label, error) for label, error in failures]

    tied = sum(one.test.tied for one in series)
    show_at = time.monotonic() + _PARTIAL_RESULT_AFTER_S
    with closing(_shuffling_ties(series, options.seed)) as shuffled:
        for done, (index, test) in enumerate(shuffled):
            if time.monotonic() > show_at:
                show_at = float("inf")
                yield replace(_summarise(series, caveats, options), progress=done / tied)
            series[index] = replace(series[index], test=test)
            yield Progress(done / tied)
    yield _summarise(series, caveats, options)


def _shuffling_ties(
    series: Sequence[SeriesResult], seed: int
) -> Generator[tuple[int, BladeTest], None, None]:
    """The place and the final test of each tied series. NumPy works on two threads at once here."""
    # Series of one length share their shuffles, so they follow each other on one thread.
    tied = sorted((i for i, one in enumerate(series) if one.test.tied), key=lambda i: _known(series[i]).sum())
    places: dict[Future[BladeTest], int] = {}
    with ExitStack() as threads:
        for part in np.array_split(tied, default_workers(THREADS)):
            thread = ThreadPoolExecutor(1)
            threads.callback(thread.shutdown, cancel_futures=True)
            places |= {thread.submit(series[i].test.with_ties_shuffled, seed): i for i in part.tolist()}
        for finished in as_completed(places):
            yield places[finished], finished.result()


def _exact_tests(data: Dataset) -> Iterator[tuple[str, str, BladeTest | InputError]]:
    seen = set()
    for lake, name, years, values in rows_by_series(data.series):
        seen.add((lake, name))
        try:
            yield lake, name, exact_test(yearly_series(years, values))
        except InputError as error:
            yield lake, name, error
    summaries = data.cycle_summaries[["lake", "name", "years", "lw", "turns"]]
    for lake, name, length, lw, turns in summaries.itertuples(index=False):
        try:
            # Rows without a lake name are taken as different lakes.
            if lake and (lake, name) in seen:
                raise InputError("duplicate_series", "It is given twice, and only the first is used.")
            seen.add((lake, name))
            yield lake, name, summary_test(length, lw, turns, MAX_YEARS)
        except InputError as error:
            yield lake, name, error


def _ranges(test: BladeTest) -> tuple[Span, Span] | None:
    return indicator_ranges(test.series.values) if test.series and test.series.missing_years else None


def _nothing_to_test(failures: Sequence[tuple[Message | str, InputError]]) -> InputError:
    if failures:
        return InputError.from_message(left_out(*failures[0]))
    return MissingData(
        "no_series",
        "The cycle test needs a yearly series: a year column and a column of recruits, spawning stock, "
        "larvae or another index. Logbooks with aged samples, or a table of LW, N and years, also do.",
    )


def _summarise(series: Sequence[SeriesResult], caveats: Sequence[Message], options: CyclesOptions) -> Cycles:
    stages = tuple(_stages(series))
    opened = _series_to_open(series, options)
    notes = []
    if stages:
        notes.append(
            note(
                "lakes_not_independent",
                "Neighbouring lakes share their weather, so they are not quite independent, "
                "and the combined p is somewhat too small.",
            )
        )
    if tied := sum(tested.test.tied for tested in series):
        notes.append(
            note(
                "ties",
                "Equal values make no turn. Series with equal values ({count}) take their p from "
                "{shuffles:,} shuffles.",
                count=tied,
                shuffles=SHUFFLES,
            )
        )
    if gapped := sum(tested.ranges is not None for tested in series):
        notes.append(
            note(
                "missing_years",
                "A missing year breaks a saw blade. Series with missing years ({count}) are counted "
                "within their unbroken pieces.",
                count=gapped,
            )
        )
    return Cycles(
        series=tuple(series),
        stages=stages,
        opened=_detailed_tests(opened, options),
        options=options,
        caveats=(*caveats, *notes),
    )


def _stages(series: Sequence[SeriesResult]) -> Iterator[Stage]:
    for name in dict.fromkeys(tested.name for tested in series):
        tests = [tested.test for tested in series if tested.name == name]
        if len(tests) > 1:
            yield Stage(
                name,
                len(tests),
                sum(test.has_cycle for test in tests),
                combine([test.p_lw for test in tests]),
                combine([test.p_turns for test in tests]),
            )


def _series_to_open(series: Sequence[SeriesResult], options: CyclesOptions) -> SeriesResult:
    """The series asked for, if it is selected; otherwise the first life stage's clearest cycle."""
    of_lake = [one for one in series if _is_named(one.lake, options.open_lake)] or series
    of_stage = [one for one in of_lake if _is_named(one.name, options.open_series)]
    candidates = of_stage or [one for one in of_lake if one.name == of_lake[0].name]
    return min(candidates, key=lambda one: np.nan_to_num(one.test.p_lw, nan=1.0))


def _is_named(name: str, wanted: str | None) -> bool:
    return wanted is not None and name_key(name) == name_key(wanted)


def _detailed_tests(tested: SeriesResult, options: CyclesOptions) -> Opened:
    test = tested.test
    return Opened(
        tested,
        autocorrelation(test.series, detrend=options.detrend) if test.series else None,
        power(_known(tested), options.power_against, options.seed),
        significance.p_continues(test.lw) if test.lw and test.next_year_rises is not None else None,
    )


def _known(tested: SeriesResult) -> np.ndarray:
    series = tested.test.series
    return np.ones(tested.test.years, bool) if series is None else series.known


ANALYSIS = Analysis(CyclesOptions, find_cycles)
