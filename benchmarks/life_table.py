"""Bias and coverage of the life table in simulated lakes. Run: python -m benchmarks.life_table"""

from dataclasses import replace

import numpy as np
import pandas as pd

from core.dataset import table
from core.growth.life_history import life_history
from core.growth.life_options import LifeTableOptions

LAKES, YEARS, FISH_A_YEAR, AGES = 200, 15, 150, 10
LINF, K, T0, SURVIVAL = 152, 0.72, -0.30, 0.35  # Puula's growth; t0 in growing seasons
YEAR_CV, FISH_CV = 0.05, 0.06  # of length
QUANTITIES = ("length_at_maturity", "survival", "prem_s", "first_s")


def samples(sigma: float, rng: np.random.Generator) -> pd.DataFrame:
    """Yearly samples of a stock whose year classes are log-normal with this sigma."""
    ages, years = np.arange(AGES), np.arange(YEARS)
    numbers = rng.lognormal(0, sigma, YEARS + AGES)[years[:, None] - ages + AGES] * SURVIVAL**ages
    counts = rng.multinomial(FISH_A_YEAR, numbers / numbers.sum(axis=1, keepdims=True))
    year, age = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), AGES)
    scatter = rng.normal(1, YEAR_CV, YEARS)[year] * rng.normal(1, FISH_CV, len(age))
    return table("fish", year=2000 + year, age=age, length=-LINF * np.expm1(-K * (age + 1 - T0)) * scatter)


def main() -> None:
    truth = life_history(table("fish"), LifeTableOptions(linf=LINF, k=K, t0=T0, survival=SURVIVAL))
    print("median estimate / truth, and coverage of the 95 % interval")
    print(f"{'sigma':6}{'survival from':14}", *(f"{name:>19}" for name in QUANTITIES))
    published = LifeTableOptions()
    for sigma in (0.0, 1.2):
        for options in (published, replace(published, survival_from="leading")):
            rng = np.random.default_rng(1)
            lakes = [life_history(samples(sigma, rng), options) for _ in range(LAKES)]
            cells = []
            for name in QUANTITIES:
                true, found = getattr(truth, name).value, [getattr(lake, name) for lake in lakes]
                covered = np.mean([one.ci is not None and not one.excludes(true) for one in found])
                cells.append(f"{np.median([one.value for one in found]) / true:14.2f}{covered:5.0%}")
            print(f"{sigma:<6}{options.survival_from:14}", *cells)


if __name__ == "__main__":
    main()
