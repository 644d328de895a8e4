"""The cycle test's speed and its false alarms. Run: python -m benchmarks.cycles"""

import time
from collections.abc import Callable

import numpy as np

from core.cycles import significance
from core.cycles.blade_test import blade_test
from core.cycles.saw_blade import ANALYSIS, Cycles, CyclesOptions
from core.cycles.turns import count_many, find_turns
from core.dataset import Dataset, table
from core.samples.series import yearly_series
from vendace_gui.presenters.cycles.overview import present_cycles

YEARS, LW, TURNS = 49, 16, 38  # recruits in SW Pyhäjärvi
SIMULATED = 50_000
MIN_SPEEDUP = 10
LAKES, LAKE_YEARS = 200, 100
RANDOM_SERIES, RANDOM_YEARS, RANDOM_GAPS = 2000, 26, 2


def exact() -> tuple[float, float]:
    return significance.p_lw(LW, (YEARS,)), significance.p_turns(TURNS, (YEARS,))


def simulated() -> tuple[float, float]:
    """With uniform numbers, which are the quickest to draw, and the program's own vectorised count."""
    lws, turns = count_many(find_turns(np.random.default_rng(1).random((YEARS, SIMULATED))), SIMULATED)
    return float(np.mean(lws >= LW)), float(np.mean(turns >= TURNS))


def uncached_seconds(work: Callable[[], object], repeats: int = 15) -> float:
    times = []
    for _ in range(repeats):
        significance.clear_caches()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def archive(*, gaps: bool, ties: bool) -> Dataset:
    rng = np.random.default_rng(1)
    values = rng.lognormal(4, 1.2, LAKES * LAKE_YEARS)
    if gaps:
        values[rng.random(len(values)) < 0.03] = np.nan
    return Dataset(
        series=table(
            "series",
            lake=np.repeat([f"Lake {number}" for number in range(LAKES)], LAKE_YEARS),
            name="recruits",
            year=np.tile(1920 + np.arange(LAKE_YEARS), LAKES),
            value=values.round() if ties else values,
        )
    )


def view_seconds(data: Dataset, options: CyclesOptions) -> tuple[float, float]:
    """Until the first view of all the lakes, and until the final one."""
    start, shown = time.perf_counter(), []
    for step in ANALYSIS.steps(data, options):
        if isinstance(step, Cycles):
            present_cycles(step)
            shown.append(time.perf_counter() - start)
    return shown[0], shown[-1]


def false_alarms(levels: int) -> np.ndarray:
    """How often LW, N and either reject random series with gaps, whose values take so many levels."""
    rng, alarms = np.random.default_rng(1), []
    for _ in range(RANDOM_SERIES):
        values = rng.integers(levels, size=RANDOM_YEARS).astype(float)
        values[rng.choice(RANDOM_YEARS, RANDOM_GAPS, replace=False)] = np.nan
        test = blade_test(yearly_series(np.arange(RANDOM_YEARS), values))
        alarms.append((test.has_cycle, test.turns_often, test.has_cycle or test.turns_often))
    return np.mean(alarms, axis=0)


def main() -> int:
    exact_s, simulated_s = uncached_seconds(exact), uncached_seconds(simulated)
    print("exact p     {:.5f} {:.5f}".format(*exact()), f"{1000 * exact_s:6.2f} ms")
    print("simulated p {:.5f} {:.5f}".format(*simulated()), f"{1000 * simulated_s:6.2f} ms")
    print(f"exact is {simulated_s / exact_s:.0f} times faster (target {MIN_SPEEDUP})\n")
    print(f"{LAKES} lakes of {LAKE_YEARS} years    first view    final    opening a series")
    cases = {"unbroken": (False, False), "3 % missing": (True, False), "missing and tied": (True, True)}
    for name, (gaps, ties) in cases.items():
        data = archive(gaps=gaps, ties=ties)
        significance.clear_caches()
        first, final = view_seconds(data, CyclesOptions())
        again = view_seconds(data, CyclesOptions(open_lake="Lake 7"))[1]
        print(f"{name:26}{first:8.2f} s{final:7.2f} s{again:18.2f} s")
    print("\nfalse alarms     LW      N either")
    for name, levels in {"no ties": 10**12, "30 levels": 30, "4 levels": 4}.items():
        print(f"{name:12}", *(f"{share:6.1%}" for share in false_alarms(levels)))
    return int(simulated_s < MIN_SPEEDUP * exact_s)


if __name__ == "__main__":
    raise SystemExit(main())
