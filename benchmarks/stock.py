"""How well `stock` knows the present and forecasts next season, on the independent test lakes.

python -m benchmarks.stock [--lakes 300] [--first-seed 20000]

Seeds under 1000 were used for tuning, and 10000-10299 showed that the intervals needed widening.
"""

import argparse
import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.lakes.population import Lake, Season
from benchmarks.lakes.records import Samples, records
from core.stock.assessment import stock
from core.stock.estimates import Range
from core.stock.options import StockOptions

KINDS: dict[str, Callable[[Lake], bool]] = {
    "all": lambda lake: True,
    "trawl": lambda lake: lake.traits.gear == "trawl",
    "seine": lambda lake: lake.traits.gear == "seine",
    "M under 0.8": lambda lake: lake.traits.m < 0.8,
    "M over 0.8": lambda lake: lake.traits.m >= 0.8,
    "power under 0.7": lambda lake: lake.traits.hyperstability < 0.7,
    "power over 0.7": lambda lake: lake.traits.hyperstability >= 0.7,
    "under 18 g": lambda lake: lake.traits.weight < 18,
    "over 18 g": lambda lake: lake.traits.weight >= 18,
    "8-15 years": lambda lake: lake.traits.years <= 15,
    "16-25 years": lambda lake: lake.traits.years > 15,
    "prone to slumps": lambda lake: lake.traits.slump_chance > 0,
}


def logged_rate(season: Season) -> float:
    return sum(float(week.logged_kg.sum()) for week in season.weeks) / season.effort


def score(lake: Lake, samples: Samples) -> dict[str, float]:
    """The errors, as logs, of one assessment at the end of the lake's record."""
    data = records(lake, samples)
    found = stock(data, StockOptions())
    years = [year for year in found.years if year.spawners]
    truth = {season.year: season for season in lake.seasons}
    usual = float(np.mean([truth[year.year].spawners_kg for year in years]))
    totals = data.logbook.groupby("year")[["catch", "effort"]].sum()
    rates = totals["catch"] / totals["effort"]
    assert found.forecast
    following = truth.get(found.forecast.year) or lake.fork().advance(
        float(np.mean([season.effort for season in lake.seasons[-3:]]))
    )
    present = truth[years[-1].year].spawners_kg / usual
    scores = {
        "plain_present": math.log(rates.iloc[-1] / rates.mean() / present),
        "plain_rate": math.log(rates.iloc[-1] / logged_rate(following)),
        "fell_back": float(samples != "none" and found.method == "index"),
        **_judged("present", years[-1].spawners, present),
        **_judged("rate", found.forecast.catch_rate, logged_rate(following)),
        **_judged("next", found.forecast.spawners, following.spawners_kg / usual),
    }
    if found.tonnes:
        scores |= _judged(
            f"tonnes_{found.tonnes.basis}", found.tonnes.mean, usual * lake.traits.reported / 1000
        )
    if classes := [(year.year_class.value, truth[year.year].recruits) for year in years if year.year_class]:
        scores["class_correlation"] = float(np.corrcoef(np.log(classes).T)[0, 1])
    if found.mortality:
        scores["z"] = found.mortality.usual - float(np.mean([truth[year.year].z for year in years]))
    return scores


def _judged(name: str, estimate: Range | None, truth: float) -> dict[str, float]:
    if estimate is None:
        return {}
    return {
        name: math.log(estimate.value / truth),
        f"{name}_holds": float(estimate.low <= truth <= estimate.high),
    }


def rms(errors: pd.Series) -> float:
    return float(np.sqrt((errors**2).mean()))


def report(scores: pd.DataFrame, lakes: list[Lake]) -> None:
    for name in ("present", "rate"):
        ours, plain = scores[name], scores[f"plain_{name}"]
        tails = [f"{ours.abs().quantile(q):.2f} / {plain.abs().quantile(q):.2f}" for q in (0.5, 0.9)]
        print(
            f"  {name}: RMSE {rms(ours):.3f} / {rms(plain):.3f} = {rms(ours) / rms(plain):.2f}; "
            f"median lake {tails[0]}; worst tenth from {tails[1]}"
        )
    print(f"  next spawners: RMSE {rms(scores['next']):.3f}; fell back: {scores['fell_back'].sum():.0f}")
    for name in ("z", "tonnes_natural_mortality", "tonnes_depletion"):
        if name in scores:
            holds = f", holds {scores[f'{name}_holds'].mean():.0%}" if f"{name}_holds" in scores else ""
            errors = scores[name]
            print(
                f"  {name}: {errors.count()} lakes, bias {errors.mean():+.2f}, SD {errors.std():.2f}{holds}"
            )
    if "class_correlation" in scores:
        print(f"  year classes: median correlation {scores['class_correlation'].median():.2f}")
    for kind, is_of_kind in KINDS.items():
        own = scores[[is_of_kind(lake) for lake in lakes]]
        held = ", ".join(f"{name} {own[f'{name}_holds'].mean():.0%}" for name in ("present", "rate", "next"))
        print(f"  80 % intervals, {kind} ({len(own)}): {held}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=300)
    parser.add_argument("--first-seed", type=int, default=20_000)
    arguments = parser.parse_args()
    lakes = [Lake.on_file(arguments.first_seed + number) for number in range(arguments.lakes)]
    every: tuple[Samples, ...] = ("aged", "measured", "none")
    for samples in every:
        print(f"Samples: {samples}")
        report(pd.DataFrame([score(lake, samples) for lake in lakes]), lakes)


if __name__ == "__main__":
    main()
