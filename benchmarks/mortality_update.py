"""How long the Mortality tab's first page takes to answer a changed option, on 36,000 fish.

Run as `python -m benchmarks.mortality_update`. Times cover selecting the fish, both analyses and their
views, but not drawing. They are also given against a pandas cross-tabulation of the same fish.
"""

import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from core.analysis import Progress
from core.dataset import Dataset, Selection, table
from core.mortality import total
from core.options import Span
from core.sex_ratio import extra_mortality
from core.sex_ratio.trials import Survey
from vendace_gui.presenters.mortality.sexes import present_sex_mortality
from vendace_gui.presenters.mortality.total import present_mortality

FISH = 36_000
ARCHIVES = ((1, 30), (12, 20))  # lakes and years
AIM_S = 0.2
REPEATS = 9


def archive(lakes: int, years: int) -> Dataset:
    rng = np.random.default_rng(1)
    cells = Survey(z=0.9, d=0.3, sigma=1.0, years=years, fish=FISH // (lakes * years)).sample(rng, lakes)
    lake, year, age, sex = np.repeat(
        np.indices(cells.shape).reshape(4, -1), cells.ravel().astype(int), axis=1
    )
    fish = table(
        "fish",
        lake=[f"Lake {number}" for number in lake],
        year=1990 + year,
        age=age + 1,
        sex=np.array(["female", "male"])[sex],
        length=rng.normal(200 * (1 - np.exp(-0.6 * (age + 2))), 8),
    )
    return Dataset(fish=fish)


def update(data: Dataset, *, until_intervals: bool) -> None:
    data, ages = data.select(Selection()), Span(2, 6)
    for step in total.ANALYSIS.steps(data, total.MortalityOptions(ages=ages)):
        if not isinstance(step, Progress):
            present_mortality(step)
            if not until_intervals:
                break
    present_sex_mortality(extra_mortality.ANALYSIS.run(data, extra_mortality.SexMortalityOptions(ages=ages)))


def seconds(work: Callable[[], object]) -> float:
    """The median processor time, which other programs disturb less than the clock's."""
    times = []
    for _ in range(REPEATS):
        start = time.thread_time()
        work()
        times.append(time.thread_time() - start)
    return statistics.median(times)


def main() -> int:
    print(
        "| Lakes × years | Estimates | With all intervals | Estimates / cross-tabulation |\n|---|---|---|---|"
    )
    slowest = 0.0
    for lakes, years in ARCHIVES:
        data = archive(lakes, years)
        baseline = seconds(partial(pd.crosstab, data.fish["year"], data.fish["age"]))
        first, whole = (seconds(partial(update, data, until_intervals=wait)) for wait in (False, True))
        slowest = max(slowest, first)
        print(f"| {lakes} × {years} years | {first:.2f} s | {whole:.2f} s | {first / baseline:.0f} |")
    print(f"\nThe slowest estimates took {slowest / AIM_S:.2f} times the aim of {AIM_S} s.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
