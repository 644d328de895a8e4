"""How often the warning of a partly caught youngest age is given, rightly and wrongly.

Run as `python -m benchmarks.youngest_age`.
"""

import numpy as np

from benchmarks.estimators import CATCHABILITIES, SIGMAS, SURVEYS
from core.dataset import Dataset, table
from core.mortality.total import MortalityOptions, lake_z
from core.options import Span
from core.sex_ratio.trials import Survey

LAKES = 100


def is_warned(survey: Survey, seed: int) -> bool:
    counts = survey.sample(np.random.default_rng(seed))[0].sum(-1)
    year, age = np.indices(counts.shape).reshape(2, -1)
    fish = table("fish", year=2001 + year, age=age + 1, count=counts.ravel())
    found = lake_z(Dataset(fish=fish), MortalityOptions(ages=Span(1, 7)))
    return found is not None and any(message.code == "youngest_partly_caught" for message in found.caveats)


def main() -> None:
    print("| Years × fish | σ | Age 1 fully caught | Caught at 60 % |\n|---|---|---|---|")
    for years, fish in SURVEYS:
        for sigma in SIGMAS:
            surveys = (
                Survey(z=1, d=0, sigma=sigma, years=years, fish=fish, youngest_caught=caught)
                for caught in CATCHABILITIES
            )
            rates = (np.mean([is_warned(survey, seed) for seed in range(LAKES)]) for survey in surveys)
            print(
                f"| {years} × {fish} | {sigma} | "
                + " | ".join(f"{100 * rate:.0f} %" for rate in rates)
                + " |"
            )


if __name__ == "__main__":
    main()
