"""Small datasets, and simulated ones with a known answer."""

import json

import numpy as np
import pandas as pd

from core.dataset import Dataset, table
from core.sex_ratio.trials import Survey


def by_age(counts, first=1, **columns):
    return Dataset(fish=table("fish", age=range(first, first + len(counts)), count=counts, **columns))


def from_cells(cells, first_year=2001, **columns):
    """From counts [year, age from 1] or [year, age from 1, sex]."""
    cells = np.asarray(cells, float)
    year, age, *sex = (index.ravel() for index in np.indices(cells.shape))
    if sex:
        columns["sex"] = np.array(["female", "male"])[sex[0]]
    return Dataset(fish=table("fish", year=first_year + year, age=age + 1, count=cells.ravel(), **columns))


def joined(*datasets):
    return Dataset(fish=table("fish", pd.concat([data.fish for data in datasets], ignore_index=True)))


def simulated_cells(seed=1, **survey):
    settings = {"z": 1.0, "d": 0.0, "sigma": 1.0, "years": 10, "fish": 200} | survey
    return Survey(**settings).sample(np.random.default_rng(seed))[0]


def simulated(seed=1, lake="", **survey):
    return from_cells(simulated_cells(seed, **survey), lake=lake)


def measured_fish(rng, n=3000, z=0.8, aged_a_class=15):
    """Fish of known age, of which a fixed number are aged in each 10 mm class. Also gives the true ages."""
    age = rng.geometric(1 - np.exp(-z), n)
    length = rng.normal(220 * (1 - np.exp(-0.45 * (age + 1))), 9)
    is_aged = pd.Series(length // 10).groupby(length // 10).cumcount() < aged_a_class
    return table("fish", age=np.where(is_aged, age, np.nan), length=length), age


def codes(result):
    return {message.code for message in result.caveats}


def reference_cases(shared, method):
    cases = json.loads((shared / "data" / "reference.json").read_text(encoding="utf-8"))
    chosen = [case for case in cases if case["method"] == method]
    assert chosen
    return chosen
