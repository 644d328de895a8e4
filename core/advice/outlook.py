"""Ten simulated years under each rule, from the lake's latest age structure: a what-if, not a forecast.

A sample gives shares, not numbers. The numbers and weights come from the years of the fitted lake that look
most like the latest one. An index of the spawning stock, where there is one, sets the level.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.advice.fitted_lake import FittedLake, never_zero
from core.advice.rules import Rule, batches
from core.advice.steps import Steps
from core.analysis import Progress
from core.dataset import Dataset
from core.harvest.criteria import quantiles
from core.harvest.dynamics import gear_selectivity
from core.harvest.engine import simulate
from core.harvest.lanes import Array, Stock
from core.harvest.months import AGES
from core.messages import MissingData
from core.samples.blanks import with_blanks_estimated
from core.samples.counts import count_fish
from core.samples.indices import IndexOptions, indices
from core.samples.length_key import build_key, count_through_key
from core.statistics import log_positive, ratio

YEARS = 10
BAND = (0.1, 0.5, 0.9)
_REPEATS = 3  # of each run on new noise, since one year's quantiles need more runs than a long mean
_SIMILAR_YEARS = 25  # simulated years that the starting stocks are drawn from
_MIN_FISH = 20  # in a sample that the outlook starts from
_MAX_EFFECTIVE_SIZE = 100  # fish; a sample comes from few hauls, so more fish add little information
_INDEX_ERROR = 0.2  # SD of the logarithm
_MIN_YEARS = 5  # to know the usual index, or the usual share of age 0+


@dataclass(frozen=True, eq=False)
class LatestSample:
    year: int
    adults: Array  # fish of ages 1+ to 6+; older ones count as 6+
    young: float | None  # age 0+ per adult, relative to the usual; None if the gear seldom catches them
    level: float | None  # that year's index of spawners, relative to its mean


@dataclass(frozen=True, eq=False)
class Future:
    """Per km². Bands are (low, median, high) by year."""

    biomass: Array
    catch: Array
    risk: Array  # the share of runs with a low stock


@dataclass(frozen=True, eq=False)
class Outlook:
    sample: LatestSample
    start_biomass: Array  # (low, median, high)
    futures: Mapping[Rule, Future]

    @property
    def years(self) -> Array:
        return self.sample.year + 1 + np.arange(YEARS)


def latest_sample(data: Dataset, key_width: float | None, logbook: IndexOptions) -> LatestSample | None:
    try:
        counts = count_through_key(build_key(data.fish, key_width)) if key_width else count_fish(data.fish)
    except MissingData:
        return None
    if (yearly := next(counts.yearly(), None)) is None:
        return None
    by_age = with_blanks_estimated(np.moveaxis(yearly.n, -1, 0)).sum(0)
    fish = by_age @ (counts.ages.clip(max=AGES - 1)[:, None] == np.arange(AGES))
    young, adults = fish[:, 0], fish[:, 1:].sum(axis=1)
    is_counted = counts.is_counted or counts.aged is not None
    usable = np.flatnonzero(adults >= _MIN_FISH if is_counted else adults > 0)
    if not usable.size:
        return None
    last, year = usable[-1], int(yearly.years[usable[-1]])
    strength = None
    if is_counted and usable.size >= _MIN_YEARS and (young[usable] > 0).mean() > 0.5:
        logs = np.log((young[usable] + 0.5) / adults[usable])
        strength = float(np.exp(logs[-1] - logs.mean()))
    return LatestSample(year, fish[last, 1:], strength, _stock_level(data, logbook, year))


def _stock_level(data: Dataset, options: IndexOptions, year: int) -> float | None:
    """The logbook's index comes first: a typed series may be dated by the year of the offspring."""
    try:
        from_logbook = [lake.series() for lake in indices(data, options).lakes]
    except MissingData:
        from_logbook = []
    for series in (*from_logbook, data.series):
        index = series[(series["name"] == "stock") & (series["value"] > 0)]
        latest = index["value"][index["year"] == year]
        if len(index) >= _MIN_YEARS and len(latest):
            return float(latest.mean() / index["value"].mean())
    return None


def starting_stock(lake: FittedLake, sample: LatestSample) -> Stock:
    """One stock a run, whose catch would have the sample's ages."""
    history, ages = lake.history, lake.history.ages
    assert ages is not None
    numbers, weights = (np.hstack(list(values)).astype(float) for values in (ages.numbers, ages.weights))
    selectivity = gear_selectivity(lake.model, weights[1:])
    catchable = numbers[1:] * selectivity
    shares = sample.adults / sample.adults.sum()
    effective_size = np.clip(sample.adults.sum(), _MIN_FISH, _MAX_EFFECTIVE_SIZE)
    log_likelihood = effective_size * shares @ log_positive(ratio(catchable, catchable.sum(axis=0)))
    usual_biomass = history.biomass.mean(axis=0, dtype=float)
    if sample.level is not None:
        misfit = log_positive(ratio(history.biomass, usual_biomass * sample.level)).ravel()
        log_likelihood -= (misfit / _INDEX_ERROR) ** 2 / 2
    similar = np.resize(np.argsort(-log_likelihood, kind="stable")[:_SIMILAR_YEARS], lake.runs)

    biomass = history.biomass.ravel()[similar]
    if sample.level is not None:
        error = np.random.default_rng(lake.timeline.seed).lognormal(0, _INDEX_ERROR, lake.runs)
        biomass = usual_biomass * sample.level * error
    adults = shares[:, None] / selectivity[:, similar]
    adults *= 1000 * biomass / (adults * weights[1:, similar]).sum(axis=0)
    young = numbers[0, similar]
    if sample.young is not None:
        usual = np.exp(np.nanmean(log_positive(ratio(numbers[0], numbers[1:].sum(axis=0)))))
        young = adults.sum(axis=0) * usual * sample.young
    return Stock(np.vstack([young, adults]), weights[:, similar])


def look_ahead(lake: FittedLake, sample: LatestSample, rules: Sequence[Rule]) -> Steps[Outlook]:
    start, many = starting_stock(lake, sample), lake.with_runs(_REPEATS * lake.runs)
    futures: dict[Rule, Future] = {}
    for batch in batches(many, rules):
        stock = Stock(*(np.tile(values, _REPEATS * len(batch)) for values in (start.numbers, start.weights)))
        timeline = replace(lake.timeline, horizon=YEARS, warmup=0, start=stock)
        history = simulate(lake.model, many.lanes([rule.strategy(lake) for rule in batch]), timeline)
        biomass, catch = (
            values.reshape(YEARS, len(batch), -1) for values in (history.biomass, history.catch)
        )
        bands = (
            quantiles(biomass, BAND),
            quantiles(catch, BAND),
            never_zero((biomass < lake.model.low_stock).mean(axis=-1), many.runs),
        )
        futures |= {rule: Future(*(band[..., index] for band in bands)) for index, rule in enumerate(batch)}
        yield Progress(len(futures) / len(rules))
    spawners = (start.numbers[1:] * start.weights[1:]).sum(axis=0) / 1000
    return Outlook(sample, quantiles(spawners, BAND), futures)
