"""How well lengths alone give the share of 0+, and how fast.

Run as `python -m benchmarks.lengths [FIRST_SEED]`. The method was tuned on seeds under 1000.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.lakes.population import Lake
from benchmarks.lakes.records import records, sample
from benchmarks.length_samples import length_lake
from core.dataset import Dataset
from core.growth.curves import ANALYSIS as GROWTH
from core.samples.length_ages import ANALYSIS

LAKES = 200
REPORTED_SEED = 10_000
TOLERANCE = 0.05


def scored(fish: pd.DataFrame, ages: np.ndarray, **labels: object) -> pd.DataFrame:
    """A row a year, against the true ages of the very fish that were measured."""
    result = ANALYSIS.run(Dataset(fish=fish.assign(age=np.nan)))
    truth = pd.Series(ages == 0).groupby(fish["year"].to_numpy()).mean()
    intervals = [result.interval(index) or (np.nan, np.nan) for index in range(len(truth))]
    years = pd.DataFrame(intervals, index=truth.index, columns=["low", "high"])
    return years.assign(share=result.split.young_share, error=result.split.young_share - truth, **labels)  # type: ignore[arg-type]


def of_test_lake(seed: int) -> pd.DataFrame:
    lake = Lake.on_file(seed)
    ages = np.concatenate([sample(lake.traits, season)["true_age"] for season in lake.seasons])
    years = scored(records(lake, "measured").fish, ages, seed=seed, gear=lake.traits.gear)
    catchable = {season.year: season.at_sampling.catchable for season in lake.seasons}
    return years.assign(in_catch=[catchable[year][0] / catchable[year].sum() for year in years.index])


def of_hard_lake(seed: int) -> pd.DataFrame:
    lake = length_lake(seed)
    return scored(lake.fish, lake.fish["age"].to_numpy(), seed=seed, **lake.traits)


def row(name: str, years: pd.DataFrame) -> str:
    error = years["error"].abs()
    by_lake = (error <= TOLERANCE).astype(float).groupby(years["seed"].to_numpy()).mean()
    shares = ((error <= TOLERANCE).mean(), error.isna().mean(), (error > 0.25).mean(), by_lake.quantile(0.1))
    return f"| {name} | {len(years):,} | " + " | ".join(f"{100 * share:.1f} %" for share in shares) + " |"


def cpu_seconds(work: Callable[[], object]) -> float:
    times = []
    for _repeat in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else REPORTED_SEED
    seeds = range(first, first + LAKES)
    test, hard = (pd.concat(map(make, seeds)) for make in (of_test_lake, of_hard_lake))
    print("| Lakes | Years | Within 0.05 | Withheld | Off by over 0.25 | Within 0.05, worst tenth of lakes |")
    print("|---|---|---|---|---|---|")
    print(row("Test lakes", test))
    for gear, years in test.groupby("gear"):
        print(row(f"Test lakes, {gear}", years))
    print(row("Hard lakes", hard))
    for trait in length_lake(first).traits:
        for value, years in hard.groupby(trait):
            print(row(f"{trait}: {value}", years))

    given = test.dropna()
    near = ((test["share"] - test["in_catch"]).abs() <= TOLERANCE).mean()
    counted = ((given["share"] - given["error"] - given["in_catch"]).abs() <= TOLERANCE).mean()
    covers = given["in_catch"].between(given["low"], given["high"]).mean()
    print(f"\nWhole catch: within 0.05 {near:.0%}; by true ages {counted:.0%}; covered {covers:.0%}")

    aged = Dataset(fish=length_lake(first, years=30, fish_a_year=1200).fish)
    measured = Dataset(fish=aged.fish.assign(age=np.nan))
    split, growth = cpu_seconds(lambda: ANALYSIS.run(measured)), cpu_seconds(lambda: GROWTH.run(aged))
    print(f"{len(aged.fish):,} fish: {1000 * split:.0f} ms, {split / growth:.2f} growth fits")


if __name__ == "__main__":
    main()
