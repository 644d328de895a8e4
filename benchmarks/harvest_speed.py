"""The fast simulator against the reference equations: `python -m benchmarks.harvest_speed`, four minutes."""

import gc
import multiprocessing
import os
import statistics
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import psutil

from core.harvest.criteria import run_criteria
from core.harvest.dynamics import simulate_reference
from core.harvest.rule import RunOptions, Strategy, strategy_lanes

if TYPE_CHECKING:
    from core.harvest.strategies import StrategiesOptions

# The analyses are imported inside the functions, since each worker imports this module and needs no pandas.

BLOCK = 4096  # lanes
ROUNDS = 5  # the medians are compared


def baseline(options: RunOptions, strategies: Sequence[Strategy]) -> None:
    """The reference equations in one process, by blocks: all lanes at once take more time and memory."""
    lanes = strategy_lanes(options.lake, strategies, range(options.runs))
    for first in range(0, len(lanes), BLOCK):
        block = lanes[first : first + BLOCK]
        run_criteria(options.lake, block, simulate_reference(options.lake, block, options.timeline))


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def timed_comparison(options: "StrategiesOptions") -> tuple[float, float, float, list[Strategy]]:
    """Seconds in all, to the first picture and between two chances to stop; and the strategies tried."""
    from core.dataset import Dataset
    from core.harvest.strategies import ANALYSIS, Comparison

    moments, pictures = [time.perf_counter()], []
    for step in ANALYSIS.steps(Dataset(), options):
        moments.append(time.perf_counter())
        if isinstance(step, Comparison):
            pictures.append(moments[-1])
            last = step
    strategies = [outcome.strategy for curve in last.outcomes for outcome in curve]
    longest = max(later - earlier for earlier, later in pairwise(moments))
    return moments[-1] - moments[0], pictures[0] - moments[0], longest, strategies


def stopping_time(options: "StrategiesOptions") -> float:
    from core.dataset import Dataset
    from core.harvest.strategies import ANALYSIS

    with closing(ANALYSIS.steps(Dataset(), options)) as steps:
        next(step for step in steps if step.progress > 0.5)
        return seconds(steps.close)


def compare_with(runs: int) -> None:
    from core.harvest.strategies import StrategiesOptions

    timed_comparison(StrategiesOptions(runs=runs))


def peak_megabytes(runs: int) -> float:
    """Of a fresh process and all its workers together. Shared libraries are counted in each."""
    process = multiprocessing.get_context("spawn").Process(target=compare_with, args=(runs,))
    process.start()
    peak, parent = 0, psutil.Process(process.pid)
    while process.is_alive():
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (parent, *parent.children())))
        time.sleep(0.02)
    if process.exitcode:
        raise RuntimeError("the comparison failed")
    return peak / 1e6


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the workers, as in the program
    from core.dataset import Dataset
    from core.harvest.futures import ANALYSIS, FuturesOptions
    from core.harvest.strategies import StrategiesOptions

    one = FuturesOptions()
    compared = (lambda: ANALYSIS.run(Dataset(), one), lambda: baseline(one, [one.strategy]))
    times = [[seconds(work) for work in compared] for _ in range(10)]  # by turns, so both meet the same load
    fast, plain = map(min, zip(*times, strict=True))
    print(f"One strategy: {fast:.3f} s, baseline {plain:.3f} s, ratio {fast / plain:.2f} (at most 0.5)")

    whole = StrategiesOptions()
    *_, strategies = timed_comparison(whole)
    rounds = []
    for _round in range(ROUNDS):
        shared, alone = timed_comparison(whole)[:3], timed_comparison(replace(whole, workers=1))[0]
        gc.collect()
        rounds.append((*shared, alone, seconds(lambda: baseline(whole, strategies))))
    total, first, longest, alone, plain = map(statistics.median, zip(*rounds, strict=True))
    lake_years = len(strategies) * whole.runs * whole.timeline.years
    print(f"Whole experiment, {lake_years:,} lake-years:")
    for name, taken in (("baseline", plain), ("one core", alone), ("all cores", total)):
        print(f"  {name}: {taken:.2f} s, {taken / lake_years * 1e9:.0f} ns each, {plain / taken:.1f}× speed")
    print("  all cores, each round:", *(f"{each[-1] / each[0]:.1f}×" for each in rounds))
    print(f"  first picture: {first:.3f} s, {first / total:.0%} of the total (at most 10%)")
    print(f"  Stop: {longest:.3f} s in the longest step, {stopping_time(whole):.3f} s to end (at most 0.3 s)")
    for runs in (whole.runs, 10 * whole.runs):
        print(f"Peak memory with {runs:,} runs: {peak_megabytes(runs):.0f} MB (under 500)")


if __name__ == "__main__":
    main()
