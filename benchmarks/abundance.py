"""Depletion's coverage and false estimates, and the range of natural mortality, on the test lakes.

Run as `python -m benchmarks.abundance [FIRST_SEED]`. The methods were tuned on seeds under 1000.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.lakes.population import Lake
from benchmarks.lakes.records import records
from benchmarks.lakes.traits import SEINING, draw_traits
from core.abundance.leslie import deplete_seasons
from core.abundance.options import USUAL_M
from core.growth.natural_mortality import ANALYSIS as NATURAL_MORTALITY
from core.growth.natural_mortality import METHODS

LAKES = 200
REPORTED_SEED = 10_000


def seasons(lakes: Sequence[Lake], *, knows_m: bool = False, knows_share: bool = True) -> pd.DataFrame:
    """A row a season. The truth is the weight that the gear can catch when the fishing begins."""
    rows = []
    for lake in lakes:
        traits, stocks = lake.traits, {season.year: season.weeks[0].stock_kg for season in lake.seasons}
        m, share = traits.m if knows_m else USUAL_M, traits.reported if knows_share else 1.0
        for season in deplete_seasons(records(lake, "none").logbook, m, logged_share=share):
            truth, found = stocks[season.year or 0], season.leslie
            rows.append(
                {
                    "ratio": found.stock / truth,
                    "covers": float(found.ci[0] <= truth <= found.ci[1]),
                    "fieller_covers": float(found.proportional_ci[0] <= truth <= found.proportional_ci[1]),
                    "width": found.ci[1] / found.ci[0] if found.ci[0] else np.inf,
                }
                if found
                else {"ratio": np.nan}
            )
    return pd.DataFrame(rows, columns=["ratio", "covers", "fieller_covers", "width"])


def print_coverage(name: str, found: pd.DataFrame) -> None:
    given = found.dropna()
    shares = (len(given) / len(found), given["covers"].mean(), given["fieller_covers"].mean())
    cells = " | ".join(f"{100 * share:.1f} %" for share in shares)
    ratio, width = given["ratio"].median(), given["width"].median()
    print(f"| {name} | {len(found):,} | {cells} | {ratio:.2f} | {width:.1f} |")


def print_depletion(lakes: Sequence[Lake]) -> None:
    seined = [lake for lake in lakes if lake.traits.months == SEINING]
    print(
        "| Lakes | Seasons | With an estimate | `ci` covers | Fieller alone | Estimate / truth | High / low |"
    )
    print("|---|---|---|---|---|---|---|")
    print_coverage("All", seasons(lakes))
    print_coverage("Summer trawling", seasons([lake for lake in lakes if lake not in seined]))
    print_coverage("Winter seining", seasons(seined))
    print_coverage("The same, true M given", seasons(seined, knows_m=True))
    print_coverage("The same, logbook's share not given", seasons(seined, knows_share=False))
    proportional = [Lake(replace(lake.traits, hyperstability=1.0)).run() for lake in seined]
    print_coverage("The same, no shoaling", seasons(proportional))

    print("\n| No real fall | Seasons | With an estimate |\n|---|---|---|")
    unfished = [Lake(replace(lake.traits, f=1e-4)).run() for lake in seined]
    steady = [Lake(replace(lake.traits, f=1e-4, m=0.01)).run() for lake in seined]
    for name, found in (
        ("Natural deaths only, true M given", seasons(unfished, knows_m=True)),
        ("Natural deaths only, default M", seasons(unfished)),
        ("No deaths, true M given", seasons(steady, knows_m=True)),
    ):
        print(f"| {name} | {len(found):,} | {100 * found['ratio'].notna().mean():.1f} % |")


def print_natural_mortality(lakes: Sequence[Lake]) -> None:
    rows = []
    for lake in lakes:
        truth = np.mean([season.z - season.f for season in lake.seasons])
        found = NATURAL_MORTALITY.run(records(lake))
        values = {method: rule.m and rule.m.value for method, rule in found.rules.items()}
        low, high = found.range or (np.nan, np.nan)
        rows.append({**values, "middle": found.middle, "low": low, "high": high, "truth": truth})
    table = pd.DataFrame(rows).astype(float)
    print("\n| Estimator | Lakes | Estimate / truth | Middle 80 % | Correlation |\n|---|---|---|---|---|")
    for method, name in {**METHODS, "middle": "Middle of the range"}.items():
        ratios = (table[method] / table["truth"]).dropna()
        low, median, high = ratios.quantile([0.1, 0.5, 0.9])
        follows = table[method].corr(table["truth"]) if table[method].nunique() > 2 else np.nan
        print(f"| {name} | {len(ratios)} | {median:.2f} | {low:.2f}–{high:.2f} | {follows:.2f} |")
    holds = table["truth"].between(table["low"], table["high"]).mean()
    width = (table["high"] / table["low"]).median()
    print(f"\nThe range holds M in {holds:.0%} of lakes; high / low {width:.1f}")


def main() -> None:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else REPORTED_SEED
    lakes = [Lake(draw_traits(seed)).run() for seed in range(first, first + LAKES)]
    print_depletion(lakes)
    print_natural_mortality(lakes)


if __name__ == "__main__":
    main()
