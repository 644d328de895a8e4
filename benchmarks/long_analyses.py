"""The long analyses against an earlier release: python -m benchmarks.long_analyses RELEASE_FOLDER [NAME ...]

Each runs in a fresh process on the same simulated data. The time leaves out start-up and making the data.
The two run by turns, so that both meet the same load, and the medians are compared.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

from core.analyses import find_analysis
from core.dataset import Dataset, table

ROOT = Path(__file__).resolve().parents[1]
MAX_RATIO = 1 / 3
ROUNDS = 5
LAKES, YEARS, FISH_A_YEAR, AGES = 200, 12, 150, 8
SERIES_YEARS = 100


def sampled_lakes() -> Dataset:
    """360,000 fish. Each lake has its own growth and survival, and year classes with a σ of 1."""
    rng, ages, years = np.random.default_rng(1), np.arange(AGES), np.arange(YEARS)
    lakes = []
    for number in range(LAKES):
        survival, linf = rng.uniform(0.25, 0.5), rng.uniform(140, 220)
        stock = rng.lognormal(0, 1, YEARS + AGES)[years[:, None] - ages + AGES] * survival**ages
        counts = rng.multinomial(FISH_A_YEAR, stock / stock.sum(axis=1, keepdims=True))
        year, age = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), AGES)
        scatter = rng.normal(1, 0.05, YEARS)[year] * rng.normal(1, 0.06, age.size)
        length = (-linf * np.expm1(-0.7 * (age + 1.3)) * scatter).round()
        lakes.append(
            pd.DataFrame({"lake": f"Lake {number}", "year": 2000 + year, "age": age, "length": length})
        )
    return Dataset(fish=table("fish", pd.concat(lakes, ignore_index=True)))


def tied_series() -> Dataset:
    """Whole numbers, so that every lake has ties, and with 3 % of the years missing."""
    rng = np.random.default_rng(1)
    values = rng.lognormal(4, 1.2, LAKES * SERIES_YEARS).round()
    values[rng.random(values.size) < 0.03] = np.nan
    lake = np.repeat([f"Lake {number}" for number in range(LAKES)], SERIES_YEARS)
    year = np.tile(1920 + np.arange(SERIES_YEARS), LAKES)
    return Dataset(series=table("series", lake=lake, name="recruits", year=year, value=values))


CASES: dict[str, Callable[[], Dataset]] = {
    "across-lakes": sampled_lakes,
    "bias-study": Dataset,
    "cycles": tied_series,
}


def time_here(name: str) -> None:
    data, analysis = CASES[name](), find_analysis(name)
    start, before = time.perf_counter(), sum(os.times()[:4])
    with ExitStack() as stack:
        with suppress(ModuleNotFoundError):  # an earlier release may have no workers for these
            stack.enter_context(import_module("core.system.pool").sharing_work())
        analysis.run(data)
    print(json.dumps([time.perf_counter() - start, sum(os.times()[:4]) - before]))


def time_in(folder: Path, name: str) -> list[float]:
    """Seconds on the clock, and of processor time, with the code in `folder`."""
    environment = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    return json.loads(
        subprocess.check_output([sys.executable, "-P", __file__, "--time", name], env=environment)
    )


def main(release: Path, names: list[str]) -> int:
    ratios = []
    for name in names or CASES:
        rounds = np.array([[time_in(release, name), time_in(ROOT, name)] for _ in range(ROUNDS)])
        (then, then_cpu), (now, now_cpu) = np.median(rounds, axis=0)
        ratios.append(now / then)
        print(
            f"{name}: {now:.2f} s against {then:.2f} s, {now / then:.2f} (at most {MAX_RATIO:.2f}); "
            f"in processor time {now_cpu:.2f} s, {now_cpu / then_cpu:.2f}; "
            f"each round {np.round(rounds[:, 1, 0] / rounds[:, 0, 0], 2)}"
        )
    return int(max(ratios) > MAX_RATIO)


if __name__ == "__main__":
    if sys.argv[1] == "--time":
        time_here(sys.argv[2])
    else:
        sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
