"""Length samples with known ages, from lakes made to be hard to split. They share no code with the estimator.

Growth is by yearly increments that shrink with the density of the year class and of the whole stock. Lengths
are normal, skewed or heavy-tailed. The gear may miss small fish, and lengths may come in classes.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.dataset import table

AGES = np.arange(7)
SEASONS = {"autumn": [10], "winter": [2, 3], "summer": [8], "July to October": [7, 8, 9, 10]}
_GROWN = {7: 0.55, 8: 0.75, 9: 0.92}  # of the season's increment, by month; later all of it


@dataclass(frozen=True)
class LengthLake:
    fish: pd.DataFrame  # with the true ages
    traits: dict[str, str]


def length_lake(seed: int, years: int | None = None, fish_a_year: int | None = None) -> LengthLake:
    rng = np.random.default_rng(seed)
    years = years or int(rng.integers(5, 31))
    grams = np.exp(rng.uniform(np.log(6), np.log(55)))
    yearling = (grams / 7e-6) ** (1 / 3)
    first = yearling * rng.uniform(0.6, 0.78)
    increments = np.r_[first, (yearling - first) * rng.uniform(0.4, 0.65) ** AGES[:-1]]
    strength = rng.normal(0, rng.uniform(0.5, 1.4), years + len(AGES))
    strength -= 4 * (rng.random(len(strength)) < 0.08)  # failed year classes
    cohort = np.arange(years)[:, None] + len(AGES) - AGES
    numbers = np.exp(strength[cohort] - rng.uniform(0.6, 2) * AGES)
    crowding = np.log((numbers * np.cumsum(increments) ** 2).sum(1))
    crowding = np.r_[np.zeros(len(AGES)), crowding - crowding.mean()]
    density_effect = rng.uniform(0, 0.12)
    growth = np.exp(-density_effect * crowding + rng.normal(0, 0.04, len(crowding)))
    season = str(rng.choice(list(SEASONS)))
    half_caught = first * rng.choice([0.0, 0.85, 1.1])
    width = int(rng.choice([1, 1, 5, 10]))
    spread, shape = rng.uniform(0.045, 0.09), rng.integers(3)
    size = fish_a_year or int(rng.choice([100, 200, 400]))
    samples = []
    for year in range(years):
        for month in SEASONS[season]:
            means = np.empty(len(AGES))
            for age in AGES:
                grown = increments[: age + 1] * growth[cohort[year, age] : cohort[year, age] + age + 1]
                means[age] = grown.sum() - (1 - _GROWN.get(month, 1.0)) * grown[-1]
            n = size // len(SEASONS[season])
            ages = rng.choice(AGES, 30 * n, p=numbers[year] / numbers[year].sum())
            noise = (
                rng.normal(size=len(ages)),
                (rng.gamma(12, size=len(ages)) - 12) / np.sqrt(12),
                rng.standard_t(8, len(ages)).clip(-5, 5) / np.sqrt(8 / 6),
            )[shape]
            lengths = means[ages] * (1 + spread * noise)
            caught = 1 / (1 + np.exp((half_caught - lengths) / (0.07 * first))) + 1e-9
            kept = rng.choice(len(ages), n, p=caught / caught.sum())
            measured = (lengths[kept] // width + 0.5) * width
            samples.append(
                pd.DataFrame({"year": 1990 + year, "month": month, "age": ages[kept], "length": measured})
            )
    traits = {
        "Weight at 1+": "6-12 g" if grams < 12 else "12-27 g" if grams < 27 else "27-55 g",
        "Sampled in": season,
        "The gear catches": "all 0+" if not half_caught else "most 0+" if half_caught < first else "few 0+",
        "Length classes": f"{width} mm",
        "Density slows growth": "much" if density_effect > 0.06 else "little",
    }
    return LengthLake(table("fish", pd.concat(samples, ignore_index=True)), traits)
