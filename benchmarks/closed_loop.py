"""Does the advice work? Invent lakes, sample them, fit, advise, and apply the advice to the true lake.

python -m benchmarks.closed_loop [--lakes 60] [--first-seed 1] [--true-m 1 0.667 1.333] [--margin 0 1]
                                 [--other-lakes 20]

The first lakes come from the model that is fitted. The other lakes share no code with it, and show how far
its what-if is from a forecast.
"""

import argparse
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from benchmarks.lakes import population
from benchmarks.lakes.records import records
from core.advice.choice import gains
from core.advice.fit_options import LakeFitOptions
from core.advice.fitted_lake import FittedLake
from core.advice.recommendation import Advice, AdviceOptions, advise
from core.advice.refusals import HECTARES_PER_KM2
from core.advice.rules import NO_FISHING, Trials, candidate_rules, todays_rule, try_rules
from core.advice.steps import finish
from core.dataset import Dataset
from core.harvest.criteria import Criteria
from core.harvest.lanes import Timeline
from core.harvest.model import LakeModel
from core.options import Span
from core.simulated.lake import InventedLake, Past, live
from core.simulated.records import catch_samples, logbook

YEARS = Span(2011, 2025)
FISH_A_YEAR = 150
TOLERANCE = 0.05
GOALS = ((0.2, 0.0), (0.1, 0.0), (0.2, 0.5))  # the risk limit and λ
_TRUE_RUNS = 100


class Score(NamedTuple):
    verdict: str
    f_error: float  # NaN if nothing fitted
    b_error: float
    revenue: float  # as a share of the best possible; NaN if no rule is safe in the true lake
    excess_risk: float
    revenue_unadvised: float
    excess_risk_unadvised: float
    excess_risk_own_limit: float  # against 200 kg/km² times the true scale, which the officer cannot know


def invent_lake(seed: int, true_m: float) -> InventedLake:
    """Only the natural mortality, the gear's selectivity and the form of growth are as the fit assumes."""
    rng = np.random.default_rng(seed)

    def spread(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    scale, productivity, q = spread(0.5, 3), spread(0.75, 1.5), spread(0.05, 0.5)
    published = LakeModel()
    model = LakeModel(
        model="ricker" if rng.random() < 0.7 else "cushing",
        ricker_a=published.ricker_a * productivity,
        cushing_a=published.cushing_a * productivity,
        sigma=rng.uniform(0.6, 1.2),
        growth_factor=rng.uniform(0.9, 1.4),
        stock_scale=scale,
        crowding_factor=spread(0.7, 1.4) / scale,
        low_stock=published.low_stock * scale,
        catchability=q,
        mortality_factor=true_m,
        d=0.3,
    )
    rate = 650 * scale * q  # revenue per hour in a moderately fished lake
    b, monthly_f = rng.uniform(0.25, 0.75), rng.uniform(0.04, 0.14)
    return InventedLake(
        name=f"Lake {seed}",
        area_km2=spread(5, 100),
        years=YEARS,
        a=monthly_f / q * rate**b,
        b=b,
        threshold=rng.uniform(0.1, 0.2) * rate,
        model=model,
        seed=seed,
    )


def advice_for(past: Past, margin: float) -> Advice:
    """From samples and a logbook alone. The later test against other M does not change the advice."""
    rng = np.random.default_rng([past.lake.seed, 1])
    data = Dataset(fish=catch_samples(past, FISH_A_YEAR, rng), logbook=logbook(past, rng))
    options = AdviceOptions(fit=LakeFitOptions(area_km2=past.lake.area_km2), margin=margin)
    return next(step for step in advise(data, options) if isinstance(step, Advice))


def true_trials(lake: InventedLake, advice: Advice) -> Trials:
    """Risk is held against the low-stock limit that the advice states in kg/km²: that is its promise."""
    model = replace(lake.model, low_stock=advice.trials.lake.model.low_stock) if advice.trials else lake.model
    timeline = Timeline(horizon=50, warmup=30, seed=lake.seed + 10**6)
    truth = FittedLake(model, lake.fishing, _TRUE_RUNS, timeline)
    return finish(try_rules(truth, candidate_rules(truth)))


def score(past: Past, truth: Trials, advice: Advice) -> Score:
    """Where no strategy is safe the fishery closes, and where no advice can be given it goes on as today."""
    lake, goal = truth.lake, advice.options
    # The officer knows the usual catch rate only from the years that were logged.
    logged = past.catch.sum() / past.effort.sum()
    usual = logged * lake.criteria.median["revenue"] / lake.criteria.median["yield"]
    rule = advice.rule or (todays_rule(lake) if advice.refusal else NO_FISHING)
    if advice.trials and rule.b == advice.trials.lake.today.b:
        rule = rule._replace(b=lake.today.b)  # told nothing about b, the fishers go on as they truly do
    strategy = rule.relative_to(lake.today, usual)
    reached, by_own_limit = lake.judge(strategy), replace(lake, model=past.lake.model).judge(strategy)
    safe = [rule for rule in truth.outcomes if rule.effort and truth.risk(rule) <= goal.max_risk]
    gain = gains(truth, safe, goal.penalty)
    best = max(gain, key=gain.__getitem__, default=None)
    possible = truth.median(best, "revenue") if best else math.nan
    fitted = advice.trials.lake.fishing_mortality if advice.trials else math.nan

    def against_goal(criteria: Criteria) -> tuple[float, float]:
        return criteria.median["revenue"] / possible, criteria.risk_mean - goal.max_risk

    error = fitted / past.fishing_mortality - 1
    return Score(
        advice.verdict,
        error,
        advice.fit.seen.b - past.lake.b if advice.fit else math.nan,
        *against_goal(reached),
        *against_goal(lake.criteria),
        against_goal(by_own_limit)[1],
    )


def close_the_loop(seed: int, true_m: float, margins: Sequence[float]) -> dict[AdviceOptions, Score]:
    past = live(invent_lake(seed, true_m))
    advised = [advice_for(past, margin) for margin in margins]
    truth = true_trials(past.lake, advised[0])
    scores = {}
    for (risk, penalty), advice in product(GOALS, advised):
        goal = AdviceOptions(max_risk=risk, penalty=penalty, margin=advice.options.margin)
        scores[goal] = score(past, truth, replace(advice, options=goal))
    return scores


def summary(scores: Sequence[Score]) -> Iterator[str]:
    verdicts, *columns = zip(*scores, strict=True)
    error, b_error, revenue, excess, revenue_before, excess_before, excess_own = np.array(columns)
    yield f"F error: median {np.nanmedian(np.abs(error)):.0%} (bias {np.nanmedian(error):+.0%})"
    yield f"b error: median {np.nanmedian(np.abs(b_error)):.2f} (bias {np.nanmedian(b_error):+.2f})"
    for name, share, over in (("advised", revenue, excess), ("as today", revenue_before, excess_before)):
        yield (
            f"{name}: revenue median {np.nanmedian(share):.0%}, mean {np.nanmean(share.clip(max=1)):.0%}, "
            f"over the limit {(over > TOLERANCE).sum()}/{len(over)}"
        )
    yield f"over by the true lake's own limit {(excess_own > TOLERANCE).sum()}"
    yield str(dict(Counter(verdicts)))


def on_other_lake(seed: int) -> Counter[str]:
    """What is advised, given the true area and catch, and whether next year falls within the bands."""
    lake = population.Lake.on_file(seed)
    area = lake.traits.area_ha / HECTARES_PER_KM2
    catch = float(np.mean([season.catch_kg for season in lake.seasons]))
    steps = advise(records(lake), AdviceOptions(fit=LakeFitOptions(area_km2=area, catch_kg=catch)))
    advice = next(step for step in steps if isinstance(step, Advice))
    counts = Counter([advice.refusal.code if advice.refusal else advice.verdict])
    if advice.rule:
        change = ("less", "the same", "more")[int(np.sign(advice.rule.effort - 1)) + 1]
        is_low = lake.seasons[-1].spawners_kg < population.LOW_STOCK * lake.unfished_kg
        counts[f"{change} effort" + ", stock truly low" * is_low] += 1
    if advice.outlook and advice.trials and advice.outlook.sample.year == lake.seasons[-1].year:
        future, season = advice.outlook.futures[todays_rule(advice.trials.lake)], lake.advance()
        counts["with bands"] += 1
        for name, band, truth in (
            ("stock", future.biomass, season.spawners_kg),
            ("catch", future.catch, season.catch_kg),
        ):
            counts[f"band held next year's {name}"] += int(band[0, 0] <= truth / area <= band[2, 0])
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=60)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--true-m", type=float, nargs="+", default=[1, 2 / 3, 4 / 3])
    parser.add_argument("--margin", type=float, nargs="+", default=[AdviceOptions().margin])
    parser.add_argument("--other-lakes", type=int, default=20)
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.lakes)
    for true_m in given.true_m:
        by_lake = [close_the_loop(seed, true_m, given.margin) for seed in seeds]
        for goal in by_lake[0]:
            case = f"M × {true_m:.2f}, limit {goal.max_risk:.0%}, λ {goal.penalty}, margin {goal.margin}"
            print(case, *summary([lake[goal] for lake in by_lake]), sep=" | ", flush=True)
    others: Counter[str] = Counter()
    for seed in range(given.first_seed, given.first_seed + given.other_lakes):
        others.update(on_other_lake(seed))
    print(f"{given.other_lakes} other lakes", dict(sorted(others.items())), sep=" | ")


if __name__ == "__main__":
    main()
