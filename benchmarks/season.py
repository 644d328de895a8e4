"""Following `season` for 20 years in the independent test lakes, beside unadvised fishing on the same chance.

python -m benchmarks.season [--lakes 120] [--first-seed 10000] [--only aged:balanced] [--save]

`--save` writes the figures that the window shows beside each stance. Seeds under 1000 were used for tuning.
"""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise, product
from typing import cast

import numpy as np
import pandas as pd

from benchmarks.lakes.population import LOW_STOCK, Lake
from benchmarks.lakes.records import Samples, records
from benchmarks.stock import logged_rate
from core.season.decision import SeasonOptions, decide
from core.season.rule import STANCES
from core.stock.assessment import stock
from resources import resource_path

YEARS = 20
CASES = [*map(":".join, product(("aged", "none"), STANCES)), "measured:balanced"]
_FIXED_RULES = list(product((0.3, 0.5, 0.75, 1.0, 1.4, 2.0, 3.0), (0.0, 0.4, 0.7)))  # effort, closing rate


def follow(lake: Lake, samples: Samples, stance: str) -> dict[str, float]:
    """Each year's decision is made from the records so far, and carried out to the letter."""
    lake, options, actions, catches_held = lake.fork(), SeasonOptions(stance=stance), [], []
    for _year in range(YEARS):
        # This is `season` without its look back at last year's answer, which does not bear on the decision.
        decision = decide(stock(records(lake, samples), options.stock), options)
        reference = np.mean([each.effort for each in lake.seasons if each.year in decision.reference_years])
        fished = lake.advance(decision.effort_share * float(reference), decision.proposal.closing_rate or 0.0)
        actions.append(decision.action)
        if expected := decision.proposal.catch_kg:
            catches_held.append(expected.low <= fished.catch_kg * lake.traits.reported <= expected.high)
    allowed = np.array([each.effort_allowed for each in lake.seasons[-YEARS - 1 :]])
    return {
        **_outcome(lake),
        "jumps": float(np.mean(np.abs(np.diff(allowed)) > 0.25 * allowed[:-1])),
        "closed": sum(each.closed_months for each in lake.seasons[-YEARS:]) / YEARS / len(lake.traits.months),
        "reversals": float(np.mean([{*pair} == {"increase", "reduce"} for pair in pairwise(actions)])),
        "catch_held": float(np.mean(catches_held)),
    }


def _outcome(lake: Lake) -> dict[str, float]:
    seasons = lake.seasons[-YEARS:]
    return {
        "catch": sum(each.catch_kg for each in seasons),
        "low": float(np.mean([each.spawners_kg < LOW_STOCK * lake.unfished_kg for each in seasons])),
    }


def _fixed(lake: Lake, effort: float, closing: float) -> dict[str, float]:
    effort *= float(np.mean([each.effort for each in lake.seasons]))
    closing *= float(np.mean([logged_rate(each) for each in lake.seasons]))
    lake = lake.fork()
    for _year in range(YEARS):
        lake.advance(effort, closing)
    return _outcome(lake)


def one_lake(seed: int, cases: list[str]) -> dict[str, dict[str, float]]:
    lake = Lake.on_file(seed)
    outcomes = {
        "unadvised": _outcome(lake.fork().run(YEARS)),
        "no fishing": _fixed(lake, 0.0, 0.0),
        "best fixed rule": max(
            (_fixed(lake, *rule) for rule in _FIXED_RULES), key=lambda each: each["catch"]
        ),
    }
    for case in cases:
        samples, stance = case.split(":")
        outcomes[case] = follow(lake, cast(Samples, samples), stance)
    return outcomes


def summary(outcomes: dict[str, pd.DataFrame], case: str) -> dict[str, float]:
    own, unadvised = outcomes[case], outcomes["unadvised"]
    catch = own["catch"] / unadvised["catch"]
    figures = {
        "catch": catch.median(),
        "catch_worst_tenth": catch.quantile(0.1),
        "catch_of_best": (own["catch"] / outcomes["best fixed rule"]["catch"]).median(),
        "low_years": own["low"].sum() / unadvised["low"].sum(),
        "low_share": own["low"].mean(),
        "low_share_worst_tenth": own["low"].quantile(0.9),
    }
    for name in own.columns.difference(["catch", "low"]):
        figures |= {
            name: own[name].mean(),
            f"{name}_worst_tenth": own[name].quantile(0.1 if name == "catch_held" else 0.9),
        }
    return {name: round(float(value), 3) for name, value in figures.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=120)
    parser.add_argument("--first-seed", type=int, default=10_000)
    parser.add_argument("--only", nargs="+", choices=[*CASES], default=CASES)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--save", action="store_true")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.lakes)
    with ProcessPoolExecutor(arguments.workers) as pool:
        lakes = list(pool.map(partial(one_lake, cases=arguments.only), seeds))
    outcomes = {case: pd.DataFrame([lake[case] for lake in lakes]) for case in lakes[0]}
    figures = {case: summary(outcomes, case) for case in outcomes}
    for case, each in figures.items():
        print(case, json.dumps(each))
    if arguments.save:
        saved = {
            samples: {
                stance: {key: figures[f"{samples}:{stance}"][key] for key in ("catch", "low_years")}
                for stance in STANCES
            }
            for samples in ("aged", "none")
        }
        text = json.dumps({"lakes": arguments.lakes, **saved}, indent=1)
        resource_path("measured", "stances.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
